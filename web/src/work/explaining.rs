//! The page's own job: the verdict, the value, the other properties and the evidence, each sent as soon as it is known.

use alpaga::driver::{self, Cutoff, Run};
use alpaga::unstable::{Measure, Quantity, kind, listed_properties};
use alpaga::{Monitor, Progress, Timer};

use super::checking::send_evidence;
use super::clock::{self, UNASKED_SECONDS};
use super::failure::Failure;
use super::protocol::{Answer, Ending, Post, Reply};
use super::shortening;
use super::tightening::Sender;
use crate::content::encode;
use crate::content::properties::PropertyLine;
use crate::content::value::out_of_reach;
use crate::host::now_ms;
use crate::settings::{self, Settings};

/// The time in which to find out whether solving from INIT would help.
const PROBE_SECONDS: f64 = 0.25;

/// What a run was read from.
pub struct Source<'a> {
    pub text: &'a str,
    pub settings: &'a Settings,
}

impl Source<'_> {
    /// Gives each property a fixed effort, and not its share of the time limit.
    fn answer_properties(&self, run: &mut Run, monitor: &mut dyn Monitor) -> Result<(), driver::Failure> {
        let settings = settings::changed(self.settings, |settings| settings.timeout = None);
        run.answer_properties(self.text, &settings.reading(), &settings, monitor)
    }

    /// The answers to all properties, though one is picked.
    fn all_answers(&self, post: Post<'_>) -> Result<Vec<PropertyLine>, driver::Failure> {
        let monitor = &mut clock::start(self.settings.timeout, post);
        let settings = settings::changed(self.settings, |settings| settings.property = None);
        let mut run = Run::read(self.text, &settings, monitor)?;
        Source { text: self.text, settings: &settings }.answer_properties(&mut run, monitor)?;
        Ok(PropertyLine::all(run.properties()))
    }
}

pub fn explain(
    mut run: Run,
    source: &Source<'_>,
    knows_properties: bool,
    sender: Sender<'_>,
    monitor: &mut dyn Monitor,
) -> Ending {
    let (post, listed) = (sender.post, listed_properties(source.text, &source.settings.reading()));
    let (has_several, is_picked) = (listed.len() > 1, source.settings.property.is_some());
    if has_several {
        post(Reply::Properties(PropertyLine::all(&listed)), None);
    }
    match solve(&mut run, monitor, post) {
        Ok(()) => {
            find_value(&mut run, sender, monitor)?;
            if has_several && !is_picked {
                sender.send(&run, Reply::Interim);
            }
        }
        // The first property that can be answered takes its place.
        Err(Failure::Refused(_) | Failure::Unavailable(_)) if has_several && !is_picked => {}
        Err(failure) => return Err(failure),
    }
    if !listed.is_empty() {
        let monitor = &mut clock::start(source.settings.timeout, post);
        clock::leave_time_to_finish(source.settings.timeout, post);
        source.answer_properties(&mut run, monitor)?;
    }
    if has_several && !is_picked {
        post(Reply::Properties(PropertyLine::all(run.properties())), None);
    }
    post(Reply::Deadline(None), None);
    sender.send(&run, Reply::Solved { is_early: false });
    // A controller that only does its best comes with its own check.
    let other_way = if kind(&run).policy.optimises { None } else { back_verdict(&mut run, post)? };
    if has_several && is_picked && !knows_properties {
        source.all_answers(post).into_iter().for_each(|lines| post(Reply::Properties(lines), None));
    }
    // With the option, the solve has already searched for as long as it may.
    if !source.settings.shortest && run.length().is_some_and(|length| !length.is_shortest()) {
        let limit = source.settings.timeout.filter(|&seconds| seconds > 0.0);
        shortening::search(run, Some(limit.map_or(UNASKED_SECONDS, |limit| limit.min(UNASKED_SECONDS))), post)?;
    }
    Ok((other_way.map_or(Answer::Nothing, Answer::OtherWay), None))
}

/// Shows the verdict from INIT early if all cells or the shield take long, and gives advice at a limit.
fn solve(run: &mut Run, monitor: &mut dyn Monitor, post: Post<'_>) -> Result<(), Failure> {
    let mut preview = |early: Run| {
        // A keeper must not get a run that still lacks its value.
        if !kind(&early).has_value {
            post(Reply::Solved { is_early: true }, Some(encode(&early)));
        } else if let Some(verdict) = decided(&early) {
            post(Reply::Decided(verdict), None);
        }
    };
    // Unlike the solve below, this gives a refusal that tells what may help.
    if Measure::of(&run.game).is_some_and(|measure| !measure.has_verdict()) && !kind(run).has_value {
        run.verdict(monitor)?;
    }
    match run.solve_with_preview(monitor, &mut preview) {
        Ok(_) => Ok(()),
        Err(driver::Failure::Stopped(stop)) => {
            let advice = run.advice(&stop, &mut Timer::new(now_ms, Some(PROBE_SECONDS), |_: &Progress| ()));
            Err(Failure::Stopped(Cutoff::new(stop, monitor.headway()), advice))
        }
        Err(failure) => Err(failure.into()),
    }
}

/// The verdict for probability 1, where the value is a probability.
fn decided(run: &Run) -> Option<String> {
    let measure = Measure::of(&run.game).filter(|measure| measure.quantity == Quantity::Probability)?;
    let solution = run.solution()?;
    Some(
        if measure.maximises || solution.initial_winning() { solution.verdict() } else { out_of_reach(measure) }.into(),
    )
}

fn find_value(run: &mut Run, sender: Sender<'_>, monitor: &mut dyn Monitor) -> Result<(), Failure> {
    if !kind(run).has_value {
        return Ok(());
    } else if let Some(verdict) = decided(run) {
        (sender.post)(Reply::Decided(verdict), None);
    }
    sender.tighten(run, monitor)
}

/// Sends the evidence, and gives whether she wins in the other way than was asked.
fn back_verdict(run: &mut Run, post: Post<'_>) -> Result<Option<bool>, Failure> {
    let other_way = send_evidence(run, post)?;
    // The other way of winning is no answer to a least probability, or to a threshold.
    if !kind(run).asks_for_verdict {
        return Ok(None);
    }
    Ok(other_way.or_else(|| run.wins_other_way(&mut clock::start(Some(UNASKED_SECONDS), post)).ok()?))
}
