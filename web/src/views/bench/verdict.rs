//! The line that is always in view: who wins, or what is happening instead.

use alpaga::driver::{Advice, Finding};
use alpaga::model::Outline;
use alpaga::unstable::has_formula;
use alpaga::write::count;
use alpaga::{Progress, Variant, Winning};
use yew::prelude::*;

use super::closing;
use super::length::LengthLine;
use crate::content::value::{Point, Valued};
use crate::settings::{self, Settings};
use crate::views::parts::words::{failure, milliseconds, sentence, with_code};
use crate::views::question::{Scope, next_question};
use crate::views::state::change::Ask;
use crate::views::state::jobs::Run;
use crate::views::state::shown::Shown;
use crate::views::state::solving::{Answered, Check, Phase};
use crate::work::Failure;

/// After this long, a way round is suggested.
const LONG_SECONDS: f64 = 2.0;
/// Bounds that have closed faster than this get no plot.
const PLOTTED_MS: f64 = 300.0;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub phase: Phase,
    pub answered: Option<Answered<Run>>,
    pub scope: Scope,
    pub is_stale: bool,
    /// The verdict for probability 1, while there is no value yet.
    pub decided: Option<String>,
    /// While a better run is to come: the bounds since the last.
    pub refining: Option<Vec<Point>>,
    /// Whether the solve, or the work that follows it, is still under way.
    pub is_busy: bool,
    /// Asks the question in place of answering it.
    pub is_hidden: bool,
    /// Without an editor, Solve and Cancel stand here.
    pub has_editor: bool,
    pub settings: Settings,
    pub on_settings: Callback<Settings>,
    /// Where the view can show the answer to another question.
    pub on_ask: Option<Callback<Ask>>,
    pub on_solve: Callback<()>,
    pub on_cancel: Callback<()>,
    pub on_go_on: Callback<()>,
    pub on_shorten: Callback<()>,
}

struct Line {
    class: &'static str,
    icon: &'static str,
    headline: String,
    detail: String,
}

fn line(class: &'static str, icon: &'static str, headline: impl Into<String>, detail: impl Into<String>) -> Line {
    Line { class, icon, headline: headline.into(), detail: detail.into() }
}

fn check_badge(check: Check, wins: bool) -> Html {
    let (class, text) = match check {
        Check::Done(Finding::Holds) => ("good", if wins { "strategy checked" } else { "checked" }),
        Check::Done(Finding::Fails) => ("bad", "the check failed"),
        Check::Done(Finding::TooLarge) => ("", "too large to check"),
        Check::UnderWay => ("", "checking…"),
        _ => ("", "not checked"),
    };
    let title = match wins {
        true => "Independent code follows the table from INIT, under every tie",
        false => "Independent code confirms that nothing she does wins",
    };
    html! { <span class={classes!("badge", class)} {title}>{text}</span> }
}

/// The badge of a bound that a controller achieves.
fn bound_badge(value: &Valued, is_refining: bool, is_busy: bool) -> Html {
    let (class, text) = match value.check {
        // The graph of the game has settled the value, and there is no controller.
        Finding::Unchecked if value.controller_states == 0 => return Html::default(),
        Finding::Holds => ("good", "checked"),
        Finding::Fails => ("bad", "the check failed"),
        _ if is_refining => ("", "not checked yet"),
        _ if is_busy => ("", "checking…"),
        Finding::TooLarge => ("", "too large to check"),
        _ => ("", "not checked"),
    };
    html! { <span class={classes!("badge", class)} title="Independent code evaluates her controller as a Markov chain">{text}</span> }
}

fn valued(value: &Valued, mut facts: Vec<String>, is_hidden: bool) -> Line {
    if is_hidden {
        return line("", "?", &value.question, facts.join(" · "));
    }
    facts.insert(0, format!("`{}`", value.measure.text));
    let (class, icon) = match (value.holds, value.measure.threshold) {
        (Some(true), _) => ("won", "✓"),
        (Some(false), _) => ("lost", "✗"),
        (None, Some(_)) => ("valued", "?"),
        (None, None) => ("valued", "≈"),
    };
    line(class, icon, &value.sentence, facts.join(" · "))
}

fn answer(shown: &Shown, is_hidden: bool) -> Line {
    let question = shown.question;
    let mut facts = vec![count(shown.states, "state"), count(shown.observations, "observation")];
    let is_almost = question.winning == Winning::Almost;
    if let Some(value) = &shown.value {
        facts.extend(question.random_opponent.then(|| "against a random opponent".into()));
        return valued(value, facts, is_hidden);
    } else if is_hidden {
        let headline = if is_almost { "Can Player 1 win with probability 1?" } else { "Can Player 1 force a win?" };
        let asks_fewest = !is_almost && shown.asked.settings.shortest;
        return line(
            "",
            "?",
            if asks_fewest { "How fast can Player 1 force a win?" } else { headline },
            facts.join(" · "),
        );
    }
    // Who writes a model cares for the method only once he has chosen one.
    let settings = &shown.asked.settings;
    if !has_formula(shown.kind.format) || settings.engine.is_some() || settings.cpre.is_some() {
        facts.push(shown.method());
    }
    facts.push(milliseconds(shown.times.total()));
    facts.extend(shown.start_vertex.as_ref().map(|start| {
        format!(
            "from vertex {start}, read as {}-parity, Player 1 is Even",
            if shown.is_max_parity { "max" } else { "min" }
        )
    }));
    let notes = [
        (
            question.options.from_init && (!has_formula(shown.kind.format) || shown.asked.settings.all_cells),
            "from INIT only",
        ),
        (!shown.is_totalized, "not totalized"),
        (is_almost && question.random_opponent, "against a random opponent"),
    ];
    facts.extend(notes.into_iter().filter(|note| note.0).map(|note| note.1.into()));
    let (class, icon) = if shown.wins { ("won", "✓") } else { ("lost", "✗") };
    line(class, icon, &shown.verdict, facts.join(" · "))
}

fn progress(seconds: f64, Progress { steps, rows, bytes }: Progress, is_reading: bool) -> String {
    let work =
        if is_reading { String::new() } else { format!(" · {} · {}", count(steps, "step"), count(rows, "row")) };
    format!("{seconds:.1} s{work} · {} MiB", bytes >> 20)
}

fn advice(failure: &Failure, has_editor: bool) -> String {
    let words = |advice: &Advice| match advice {
        Advice::FromInit => Some("solving from INIT only"),
        Advice::Enumerative => Some("the enumerative variant"),
        Advice::AnyEngine if has_editor => Some("the automatic engine and variant"),
        Advice::MoreTime if has_editor => Some("a longer time limit under Options"),
        Advice::MoreMemory if has_editor => Some("a larger memory budget under Options"),
        Advice::SmallerConstants => Some("smaller constants"),
        Advice::SmallerObservations => Some("smaller observations"),
        _ => None,
    };
    match failure {
        Failure::Stopped(_, advice) => {
            let ways: String = advice.iter().filter_map(words).flat_map(|way| [way, ", "]).collect();
            format!("Try {ways}{}the alpaga command.", if ways.is_empty() { "" } else { "or " })
        }
        Failure::Died(_) => "Solving again starts a new one.".into(),
        _ => String::new(),
    }
}

/// What a model lacks that the fields can give it.
fn wanted(outline: &Outline) -> Option<String> {
    let missing = outline.constants.iter().filter(|constant| constant.missing);
    let mut parts: Vec<_> = missing.map(|constant| format!("`{}`", constant.name)).collect();
    if parts.len() > 4 {
        parts = vec![count(parts.len(), "constant")];
    }
    parts.extend(outline.objective.is_none().then(|| "an objective".into()));
    let last = parts.pop().filter(|_| outline.is_well_formed)?;
    Some(if parts.is_empty() { last } else { format!("{} and {last}", parts.join(", ")) })
}

fn present(props: &Props) -> Line {
    match (&props.phase, &props.answered) {
        (Phase::Running { .. } | Phase::Failed(Failure::Stopped(..) | Failure::Died(_)), Some(answered))
            if answered.is_early && !props.is_stale =>
        {
            answer(&answered.run, props.is_hidden)
        }
        (&Phase::Running { seconds, .. }, _) if props.decided.is_some() || props.refining.is_some() => {
            match props.decided.as_ref().filter(|_| !props.is_hidden) {
                Some(verdict) => line("busy", "", verdict, format!("Working out the value… {seconds:.1} s")),
                None => line("busy", "", "Working out the value…", format!("{seconds:.1} s")),
            }
        }
        (&Phase::Running { seconds, progress: so_far, is_reading }, _) => {
            let is_building = is_reading && so_far != Progress::default();
            line(
                "busy",
                "",
                if is_building { "Building the game…" } else { "Solving…" },
                progress(seconds, so_far, is_reading),
            )
        }
        (Phase::Failed(Failure::Invalid(error)), _) => {
            if let Some(wanted) =
                props.scope.outline.as_deref().filter(|_| props.has_editor && !error.over_limit).and_then(wanted)
            {
                return line(
                    "",
                    "?",
                    format!("The model needs {wanted}"),
                    "Fill in the marked fields, which write into its text.",
                );
            }
            let first = error.errors().next().map(|first| format!("Line {}: {}", first.line, first.message));
            let headline = format!("The game has {}", count(error.errors().count(), "error"));
            line(
                "bad",
                "!",
                if error.over_limit { "The game is too large".into() } else { headline },
                first.unwrap_or_default(),
            )
        }
        (Phase::Failed(failure), _) => {
            let (message, advice) = (sentence(&failure.message()), advice(failure, props.has_editor));
            let (first, rest) = message.split_at(message.find(". Here ").map_or(message.len(), |end| end + 2));
            line("bad", "!", first.trim_end(), rest.to_owned() + &advice)
        }
        (Phase::Cancelled, _) if props.decided.is_some() => {
            line("", "–", "Cancelled", "There is no value for this game.")
        }
        (Phase::Cancelled, _) => line("", "–", "Cancelled", "There is no result for this game."),
        (Phase::Idle, None) => line("", "–", "Not solved yet", "Press Solve, or Ctrl+Enter."),
        (Phase::Idle, Some(answered)) => answer(&answered.run, props.is_hidden),
    }
}

/// What more is known than the verdict says: how all cells or the shield are getting on, and what to ask next.
fn remarks(props: &Props, answered: &Answered<Run>) -> Html {
    // With probability 1, a search may find one strategy long before all that keep the win are known.
    let lacks_shield = answered.run.question.winning == Winning::Almost && !answered.run.kind.policy.is_shield;
    let whole = if lacks_shield { "the shield" } else { "all cells" };
    let rest = match &props.phase {
        &Phase::Running { seconds, progress: so_far, .. } => {
            format!("Still solving for {whole}: {}.", progress(seconds, so_far, false))
        }
        Phase::Failed(failure) => format!("For {whole}, {}.", failure.message()),
        _ => format!("The solve for {whole} was cancelled."),
    };
    let (remark, offer) = next_question(answered, &props.scope);
    html! {<>
        for remark in &answered.run.remarks { <p class="note warn">{"But "}{with_code(remark)}{"."}</p> }
        if answered.is_early { <p class="faint">{rest}</p> }
        if let Some(cutoff) = &answered.cutoff { <p class="faint">{cutoff.unchecked(answered.run.wins)}</p> }
        if let Some(setback) = &answered.setback { <p class="faint">{"The work on it ended early. "}{failure(setback)}</p> }
        <p class="other" aria-live="polite">
            {remark}
            if let Some((offer, on_ask)) = offer.zip(props.on_ask.as_ref()) {
                {" "}{offer.sentence}{" "}<button onclick={on_ask.reform(move |_| offer.ask.clone())}>{offer.label}</button>
            }
        </p>
    </>}
}

/// The bounds over time, and the button that stops or resumes the work on them.
fn tightening(props: &Props, value: Option<&Valued>) -> Html {
    let refining = props.refining.as_ref();
    let points: Vec<Point> = value.map(|value| &value.history).into_iter().chain(refining).flatten().copied().collect();
    let is_open = value.is_some_and(|value| value.is_open);
    let is_plotted = is_open || points.last().is_some_and(|last| last.ms > PLOTTED_MS);
    // One element serves as both, so that it keeps the focus.
    let button = match refining {
        Some(_) if value.is_some() => Some(("Stop", &props.on_cancel, "Keep the bounds that the verdict shows")),
        None if is_open => {
            Some(("Go on", &props.on_go_on, "Tighten the bounds, until they are precise or the time limit comes"))
        }
        _ => None,
    };
    html! {
        if is_plotted {
            <div class="tightening">
                {closing::plot(&points, props.settings.precision, value.is_some() && refining.is_some())}
                if let Some((label, action, title)) = button { <button {title} onclick={action.reform(|_| ())}>{label}</button> }
            </div>
        }
    }
}

#[component]
pub fn Verdict(props: &Props) -> Html {
    let Line { class, icon, headline, detail } = present(props);
    let present_answer =
        props.answered.as_ref().filter(|_| ["won", "lost", "valued"].contains(&class) && !props.is_stale);
    let value = present_answer.and_then(|answered| answered.run.value.as_ref());
    let is_running = matches!(props.phase, Phase::Running { .. });
    // Once the work has ended without a value, this is all that it found.
    let leftover = props.decided.as_ref().filter(|_| !props.is_hidden && !is_running && props.phase != Phase::Idle);
    let (advice, is_over) = match &props.phase {
        Phase::Running { seconds, .. } if *seconds > LONG_SECONDS && props.settings.cpre == Some(Variant::Bdd) => {
            (&[Advice::Enumerative][..], false)
        }
        Phase::Failed(Failure::Stopped(_, advice)) => (&advice[..], true),
        Phase::Failed(failure) => (&[][..], !matches!(failure, Failure::Invalid(_))),
        phase => (&[][..], *phase == Phase::Cancelled),
    };
    let change = |change: fn(&mut Settings)| {
        let settings = settings::changed(&props.settings, change);
        props.on_settings.reform(move |_| settings.clone())
    };
    let shortest = settings::asking_for_shortest(&props.settings);
    let shortest = props.on_settings.reform(move |()| shortest.clone());
    html! {
        <div class={classes!("verdict", class)}>
            <div class="headline">
                <span class="icon" aria-hidden="true">{icon}</span>
                <div role="status">
                    <strong>{with_code(&headline)}</strong>
                    if props.is_stale {
                        {" "}<span class="badge warn">{if props.phase == Phase::Idle { "stale: the game has changed" } else { "the result below is stale" }}</span>
                    } else if let Some(answered) = present_answer {
                        {" "}{value.filter(|_| answered.run.kind.policy.optimises).map_or_else(|| check_badge(answered.check, answered.run.wins), |value| bound_badge(value, props.refining.is_some(), props.is_busy))}
                    }
                </div>
            </div>
            <div class="words">
                <p class="faint">{with_code(&detail)}</p>
                if let Some(answered) = present_answer {
                    <LengthLine answered={answered.clone()} is_busy={props.is_busy} on_stop={&props.on_cancel} on_go_on={&props.on_shorten} on_use={shortest} />
                    {remarks(props, answered)}
                }
                if let Some(verdict) = leftover { <p class="other">{verdict}{"."}</p> }
                if !props.is_hidden && (value.is_some() || is_running) { {tightening(props, value)} }
                if advice.contains(&Advice::Enumerative) {
                    <button onclick={change(|settings| settings.cpre = None)}>{"Try enumerative"}</button>
                }
                if advice.contains(&Advice::FromInit) {
                    <button title="Skips knowledge that cannot arise. The verdict is the same."
                        onclick={change(|settings| (settings.from_init, settings.all_cells) = (true, false))}>{"Try from INIT only"}</button>
                }
                if !props.has_editor && is_running {
                    <button onclick={props.on_cancel.reform(|_| ())}>{"Cancel"}</button>
                } else if !props.has_editor && is_over {
                    <button onclick={props.on_solve.reform(|_| ())}>{"Solve"}</button>
                }
            </div>
        </div>
    }
}
