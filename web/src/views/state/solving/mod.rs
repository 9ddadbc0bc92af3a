//! What a workbench is solving and showing, as a pure reducer.
//!
//! It starts no job and reads no clock. It says which jobs it wants, and each reply comes back with its job, and so with
//! the text and the question that it answers. `R` is a solved run, of which it knows nothing.

#[cfg(test)]
mod tests;

use std::rc::Rc;

use alpaga::Progress;
use alpaga::driver::{Cutoff, Finding};
use alpaga::language::Format;
use alpaga::model::Outline;

use super::same::Same;
use crate::content::length::Measured;
use crate::content::properties::PropertyLine;
use crate::content::value::Point;
use crate::settings::{self, Settings};
use crate::utf16::Problem;
use crate::work::Failure;

/// A solve that typing set off is announced only if it lasts this long.
const QUIET_MS: f64 = 300.0;

/// A text, and the question that is asked of it.
#[derive(Clone, Debug, PartialEq)]
pub struct Asked {
    pub text: Rc<str>,
    pub settings: Settings,
}

impl Asked {
    fn of_any_property(&self) -> Self {
        Self { text: self.text.clone(), settings: settings::changed(&self.settings, |all| all.property = None) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    /// Solve, and then explain the verdict.
    Solve,
    /// Tighten the bounds of the shown run.
    Tighten,
    /// Look for a shorter strategy than that of the shown run.
    Shorten,
    /// Check the controller behind the value of the shown run.
    CheckValue,
    /// Only find the problems.
    Inspect,
    /// Replace the text by the export of that name.
    Convert(&'static str),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Job {
    /// Tells it from an earlier job that asked the same.
    pub number: u32,
    pub asked: Asked,
    pub purpose: Purpose,
}

pub enum Event<R> {
    /// Another game is opened.
    Open(Rc<str>),
    Edit(Rc<str>),
    Settings(Settings),
    /// A field has given these constants these values. The outline shows them before a worker confirms it.
    Constants(Vec<(String, String)>),
    Solve {
        now_ms: f64,
        is_quiet: bool,
    },
    /// Start a job that leaves the solve alone.
    Aside(Purpose),
    /// Also stops the work on a run that is shown, which then stays as it is.
    Cancel,
    /// Tighten the bounds of the shown run.
    GoOn,
    /// Look further for a shorter strategy than that of the shown run.
    Shorten,
    /// Check the controller of the shown run, whose tightening has been stopped.
    CheckValue,
    Tick {
        now_ms: f64,
    },
    Reply(Job, Reply<R>),
}

pub enum Reply<R> {
    /// What the text declares, if it is a model.
    Outline(Option<Box<Outline>>),
    Read(Format, Vec<Problem>),
    Progress(Progress),
    /// An early run is solved from INIT, while all cells or the shield take long.
    Solved {
        run: R,
        is_early: bool,
    },
    /// The verdict for probability 1, while the value is still sought.
    Decided(String),
    Bounds(Point),
    /// A run that a better one is to follow.
    Interim(R),
    /// The shown run with a shorter strategy, or with its check. The verdict is no news.
    Shortened(R),
    Measured(Measured),
    Properties(Vec<PropertyLine>),
    Checked(Finding, Option<Cutoff>),
    /// Whether she wins in the other way than was asked.
    OtherWay(bool),
    Converted(Rc<str>),
    Done(Option<Failure>),
    /// The worker that kept this job's run has died.
    Lost(Failure),
}

/// What the owner must act on.
#[derive(Debug, PartialEq)]
pub enum News {
    Solved,
    Failed(Failure),
    Converted(Rc<str>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Phase {
    Idle,
    Running { seconds: f64, progress: Progress, is_reading: bool },
    Failed(Failure),
    Cancelled,
}

/// How far the independent check of a verdict has come.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Check {
    UnderWay,
    Done(Finding),
    Skipped,
}

impl Check {
    pub fn is_done(self) -> bool {
        matches!(self, Self::Done(_))
    }
}

/// A solved run, and what has been found out about it since.
#[derive(Clone, PartialEq)]
pub struct Answered<R> {
    pub run: R,
    pub check: Check,
    /// The budget that ended the check.
    pub cutoff: Option<Cutoff>,
    pub other_way: Option<bool>,
    /// What a search has found out about the shortest strategy, beyond what the run knows.
    pub measured: Option<Measured>,
    pub is_early: bool,
    /// What ended the work that was to improve on it.
    pub setback: Option<Failure>,
    job: Job,
    game: u32,
}

impl<R> Answered<R> {
    /// Each search starts from the run, so one that is cut off may not get as far as an earlier one.
    fn learn(&mut self, new: Measured) {
        let gap = |measured: &Measured| measured.length.worst_case - measured.length.at_least;
        let known = self.measured.take().filter(|old| gap(old) < gap(&new));
        self.measured = Some(Measured { limit: new.limit.clone(), ..known.unwrap_or(new) });
    }
}

/// The problems of one text.
pub struct Review {
    pub text: Rc<str>,
    pub format: Format,
    pub problems: Vec<Problem>,
}

/// A solve that has no verdict yet.
struct Running {
    started_ms: f64,
    now_ms: f64,
    is_reading: bool,
    is_quiet: bool,
    progress: Progress,
}

pub struct Solving<R> {
    pub asked: Asked,
    /// How many games have been opened.
    pub game: u32,
    pub review: Option<Same<Review>>,
    /// What the text declares, if it is a model, and the game that this was last heard of.
    pub outline: Option<(u32, Same<Outline>)>,
    /// It stays until the next comes, so that the panels keep their tab and what was typed.
    pub answered: Option<Answered<R>>,
    /// While a better run is to come: the bounds that have been found since the last.
    pub refining: Option<Vec<Point>>,
    /// The verdict for probability 1, until there is a run, and what it answers.
    decided: Option<(Asked, String)>,
    /// With what they answer, but for the choice among them.
    properties: Option<(Asked, Rc<[PropertyLine]>)>,
    jobs: u32,
    solve: Option<Job>,
    running: Option<Running>,
    aside: Option<Job>,
    /// How the last job ended without an answer, and what it was asked.
    ending: Option<(Asked, Phase)>,
}

impl<R> Solving<R> {
    pub fn new(asked: Asked) -> Self {
        let (review, outline, answered, solve, running, aside, ending) = Default::default();
        let (refining, decided, properties) = Default::default();
        Self {
            asked,
            game: 0,
            review,
            outline,
            answered,
            refining,
            decided,
            properties,
            jobs: 0,
            solve,
            running,
            aside,
            ending,
        }
    }

    /// The jobs that should be under way. Any other is to be stopped.
    pub fn jobs(&self) -> [Option<&Job>; 2] {
        [self.solve.as_ref(), self.aside.as_ref()]
    }

    pub fn is_running(&self) -> bool {
        self.running.is_some()
    }

    /// Whether the shown run answers another text or question than the present one.
    pub fn is_stale(&self) -> bool {
        self.answered.as_ref().is_some_and(|answered| answered.job.asked != self.asked)
    }

    /// The verdict for probability 1, while it is all that is known.
    pub fn decided(&self) -> Option<&str> {
        self.decided.as_ref().filter(|pair| pair.0 == self.asked).map(|pair| &*pair.1)
    }

    /// The properties of the text, if it has several. They stay while another of them is solved.
    pub fn properties(&self) -> Option<&Rc<[PropertyLine]>> {
        self.properties.as_ref().filter(|pair| pair.0 == self.asked.of_any_property()).map(|pair| &pair.1)
    }

    pub fn phase(&self) -> Phase {
        match (&self.running, &self.ending) {
            (Some(running), _) if !running.is_quiet || running.now_ms - running.started_ms > QUIET_MS => {
                let seconds = (running.now_ms - running.started_ms) / 1000.0;
                Phase::Running { seconds, progress: running.progress, is_reading: running.is_reading }
            }
            (_, Some((asked, phase))) if *asked == self.asked => phase.clone(),
            _ => Phase::Idle,
        }
    }

    pub fn update(&mut self, event: Event<R>) -> Option<News> {
        match event {
            Event::Open(text) => (self.asked.text, self.review, self.game) = (text, None, self.game + 1),
            Event::Edit(text) => self.asked.text = text,
            Event::Settings(settings) => self.asked.settings = settings,
            Event::Constants(values) => self.expect_constants(&values),
            Event::Solve { now_ms, is_quiet } => {
                self.stop_solve();
                (self.solve, self.ending, self.decided) = (Some(self.job(Purpose::Solve)), None, None);
                let progress = Progress::default();
                self.running = Some(Running { started_ms: now_ms, now_ms, is_reading: true, is_quiet, progress });
            }
            Event::Aside(purpose) => self.aside = Some(self.job(purpose)),
            Event::Cancel => {
                let news = self.settle();
                self.end_solve();
                if self.answered.is_none() || self.is_stale() {
                    self.ending = Some((self.asked.clone(), Phase::Cancelled));
                }
                return news;
            }
            Event::GoOn | Event::Shorten | Event::CheckValue
                if self.answered.is_none() || self.is_stale() || self.is_running() => {}
            Event::GoOn => {
                self.stop_solve();
                (self.solve, self.refining) = (Some(self.job(Purpose::Tighten)), Some(Vec::new()));
                self.answered.as_mut()?.setback = None;
            }
            Event::Shorten => {
                self.stop_solve();
                self.solve = Some(self.job(Purpose::Shorten));
                self.answered.as_mut()?.setback = None;
            }
            Event::CheckValue => self.solve = Some(self.job(Purpose::CheckValue)),
            Event::Tick { now_ms } => self.running.as_mut()?.now_ms = now_ms,
            Event::Reply(job, reply) => return self.hear(job, reply),
        }
        None
    }

    fn hear(&mut self, job: Job, reply: Reply<R>) -> Option<News> {
        let is_solve = self.solve.as_ref() == Some(&job);
        if let Reply::Lost(failure) = reply {
            self.answered.take_if(|answered| answered.job == job)?;
            if is_solve {
                self.stop_solve();
            }
            return self.fail(job, failure);
        } else if !is_solve && self.aside.as_ref() != Some(&job) {
            return None;
        }
        // The editor knows its text by identity, so a review gets the present one.
        let text = Some(self.asked.text.clone()).filter(|text| *text == job.asked.text);
        match reply {
            Reply::Outline(outline) => self.outline = text.map(|_| outline.map(|new| (self.game, Same::new(*new))))?,
            Reply::Read(format, problems) => {
                self.running.iter_mut().for_each(|running| running.is_reading &= !is_solve);
                self.review = Some(Same::new(Review { text: text?, format, problems }));
            }
            Reply::Progress(progress) => {
                self.running.as_mut().filter(|_| is_solve)?.progress = progress;
                // A model that is being built has no static error left.
                let text = text?;
                let format = self.review.as_ref().filter(|review| review.text != text)?.format;
                self.review = Some(Same::new(Review { text, format, problems: Vec::new() }));
            }
            Reply::Solved { run, is_early } => {
                self.show(run, is_early, job);
                if !is_early {
                    (self.running, self.refining) = (None, None);
                    return Some(News::Solved);
                }
            }
            Reply::Decided(verdict) => self.decided = Some((job.asked, verdict)),
            Reply::Bounds(point) => self.refining.get_or_insert_default().push(point),
            Reply::Interim(run) => {
                self.show(run, false, job);
                (self.running, self.refining) = (None, Some(Vec::new()));
            }
            Reply::Shortened(run) => self.show(run, false, job),
            Reply::Measured(measured) => self.answered.as_mut()?.learn(measured),
            Reply::Properties(lines) => self.list(&job.asked, lines),
            Reply::Checked(finding, cutoff) => {
                let answered = self.answered.as_mut()?;
                (answered.check, answered.cutoff) = (Check::Done(finding), cutoff);
            }
            Reply::OtherWay(wins) => self.answered.as_mut()?.other_way = Some(wins),
            Reply::Converted(converted) => return text.map(|_| News::Converted(converted)),
            Reply::Done(failure) if is_solve => {
                if let Some(news) = self.settle() {
                    self.answered.as_mut()?.setback = failure;
                    self.end_solve();
                    return Some(news);
                }
                if job.purpose == Purpose::Shorten {
                    self.answered.as_mut()?.setback.clone_from(&failure);
                }
                // Once there is a verdict, a failure costs only its check.
                let failure = failure.filter(|_| self.is_running());
                self.end_solve();
                return self.fail(job, failure?);
            }
            Reply::Done(failure) => {
                self.aside = None;
                self.fail(job, failure?);
            }
            Reply::Lost(_) => {}
        }
        None
    }

    fn show(&mut self, run: R, is_early: bool, job: Job) {
        let check = if is_early { Check::Skipped } else { Check::UnderWay };
        let (cutoff, other_way, measured, setback) = Default::default();
        self.answered =
            Some(Answered { run, check, cutoff, other_way, measured, is_early, setback, job, game: self.game });
        self.decided = None;
    }

    /// Takes the shown run for the answer, if a better one was to follow it.
    fn settle(&mut self) -> Option<News> {
        self.refining.take().filter(|_| !self.is_running()).map(|_| News::Solved)
    }

    /// An answer that was known before is kept until it comes again.
    fn list(&mut self, asked: &Asked, mut lines: Vec<PropertyLine>) {
        let asked = asked.of_any_property();
        if let Some((_, before)) = self.properties.take().filter(|pair| pair.0 == asked) {
            let unknown = lines.iter_mut().zip(before.iter()).filter(|pair| pair.0.answer.is_none());
            unknown.for_each(|(line, before)| line.clone_from(before));
        }
        self.properties = Some((asked, lines.into()));
    }

    /// A failure is news only while its text and its question are the present ones.
    fn fail(&mut self, job: Job, failure: Failure) -> Option<News> {
        (job.asked == self.asked).then(|| {
            self.ending = Some((job.asked, Phase::Failed(failure.clone())));
            News::Failed(failure)
        })
    }

    fn job(&mut self, purpose: Purpose) -> Job {
        self.jobs += 1;
        Job { number: self.jobs, asked: self.asked.clone(), purpose }
    }

    fn stop_solve(&mut self) {
        (self.solve, self.running, self.refining) = (None, None, None);
        if let Some(answered) = self.answered.as_mut().filter(|answered| answered.check == Check::UnderWay) {
            answered.check = Check::Skipped;
        }
    }

    /// Stops a solve that no other follows. Another game's result is of no use beside this one's errors.
    fn end_solve(&mut self) {
        self.stop_solve();
        self.answered.take_if(|answered| answered.game != self.game);
    }

    fn expect_constants(&mut self, values: &[(String, String)]) {
        let Some((_, outline)) = &mut self.outline else { return };
        let mut changed = (**outline).clone();
        for constant in &mut changed.constants {
            if let Some((_, value)) = values.iter().find(|pair| pair.0 == constant.name) {
                (constant.value, constant.missing) =
                    (Some(value.clone()).filter(|value| !value.is_empty()), value.is_empty());
            }
        }
        *outline = Same::new(changed);
    }
}
