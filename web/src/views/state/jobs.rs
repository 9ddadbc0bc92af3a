//! Runs the jobs that a [`Solving`] wants, and turns what the workers say into its events.

use std::any::Any;
use std::cell::Cell;
use std::rc::Rc;

use futures_channel::mpsc::{self, UnboundedReceiver};
use gloo::timers::callback::Interval;
use yew::Callback;

use super::same::Same;
use super::shown::Shown;
use super::solving::{Event, Job, Purpose, Reply, Solving};
use crate::host::{decoded, now_ms};
use crate::work::{self, Answer, Body, Handle, Request, RunJob, TextJob, submit};

const TICK_MS: u32 = 200;

pub type Run = Same<Shown>;

pub struct Jobs {
    emit: Callback<Event<Run>>,
    /// Each with the number of its job, which dropping it stops.
    tickets: [Option<(u32, Box<dyn Any>)>; 2],
    ticks: Option<Interval>,
    /// The result object of the latest run, where it is wanted.
    report: Option<Rc<Cell<Option<Body>>>>,
}

impl Jobs {
    pub fn new(emit: Callback<Event<Run>>, wants_report: bool) -> Self {
        Self { emit, tickets: [None, None], ticks: None, report: wants_report.then(Rc::default) }
    }

    pub fn take_report(&self) -> Option<Body> {
        self.report.as_ref()?.take()
    }

    /// Stops and starts jobs until they are the wanted ones.
    pub fn follow(&mut self, solving: &Solving<Run>) {
        for (place, job) in solving.jobs().into_iter().enumerate() {
            if self.tickets[place].as_ref().map(|ticket| ticket.0) != job.map(|job| job.number) {
                self.tickets[place] = None;
                self.tickets[place] = job.map(|job| (job.number, self.start(job, solving)));
            }
        }
        let emit = self.emit.clone();
        let ticks = || Interval::new(TICK_MS, move || emit.emit(Event::Tick { now_ms: now_ms() }));
        self.ticks = solving.is_running().then(|| self.ticks.take().unwrap_or_else(ticks));
    }

    fn start(&self, job: &Job, solving: &Solving<Run>) -> Box<dyn Any> {
        let (sender, replies) = mpsc::unbounded();
        wasm_bindgen_futures::spawn_local(relay(job.clone(), replies, self.emit.clone(), self.report.clone()));
        let on_reply = move |reply, body| _ = sender.unbounded_send((reply, body));
        let with_report = self.report.is_some();
        let task = match job.purpose {
            Purpose::Solve => {
                let knows_properties =
                    solving.properties().is_some_and(|all| all.iter().all(|one| one.answer.is_some()));
                TextJob::Explain { with_report, knows_properties }
            }
            Purpose::Inspect => TextJob::Inspect,
            Purpose::Convert(name) => TextJob::Export(name.into()),
            Purpose::Tighten | Purpose::Shorten | Purpose::CheckValue => {
                let task = match job.purpose {
                    Purpose::Shorten => RunJob::Shorten,
                    Purpose::CheckValue => RunJob::CheckValue,
                    _ => RunJob::Tighten { with_report },
                };
                let timeout = job.asked.settings.timeout;
                return Box::new(
                    solving.answered.as_ref().map(|shown| shown.run.handle.start(task, timeout, on_reply)),
                );
            }
        };
        let request = Request::Text { text: &job.asked.text, settings: job.asked.settings.clone(), job: task };
        Box::new(submit(&request, None, on_reply))
    }
}

/// Passes a job's replies on in their order, though a run must first reach its keeper.
async fn relay(
    job: Job,
    mut replies: UnboundedReceiver<(work::Reply, Option<Body>)>,
    emit: Callback<Event<Run>>,
    report: Option<Rc<Cell<Option<Body>>>>,
) {
    let (asked, purpose) = (job.asked.clone(), job.purpose);
    let tell = emit.reform(move |reply| Event::Reply(job.clone(), reply));
    let (mut latest, mut next_report) = (None::<Run>, None);
    while let Ok((reply, body)) = replies.recv().await {
        match reply {
            work::Reply::Outline(outline) => tell.emit(Reply::Outline(outline)),
            work::Reply::Read(format, problems) => tell.emit(Reply::Read(format, problems)),
            work::Reply::Progress(progress, _) => tell.emit(Reply::Progress(progress)),
            work::Reply::Report => next_report = body,
            work::Reply::Solved { .. } | work::Reply::Interim | work::Reply::Shortened => {
                let on_loss = tell.reform(Reply::Lost);
                let (handle, overview) =
                    match Handle::keep(body.unwrap_or_default(), move |cause| on_loss.emit(cause)).await {
                        Ok(kept) => kept,
                        Err(failure) => return tell.emit(Reply::Done(Some(failure))),
                    };
                let is_shortened = matches!(reply, work::Reply::Shortened) && purpose != Purpose::CheckValue;
                let run = latest.insert(Same::new(Shown::new(handle, overview, asked.clone(), is_shortened))).clone();
                report.iter().for_each(|report| report.set(next_report.take()));
                tell.emit(match reply {
                    work::Reply::Solved { is_early } => Reply::Solved { run, is_early },
                    work::Reply::Shortened => Reply::Shortened(run),
                    _ => Reply::Interim(run),
                });
            }
            work::Reply::Decided(verdict) => tell.emit(Reply::Decided(verdict)),
            work::Reply::Measured(measured) => tell.emit(Reply::Measured(measured)),
            work::Reply::Bounds(point) => tell.emit(Reply::Bounds(point)),
            work::Reply::Properties(lines) => tell.emit(Reply::Properties(lines)),
            work::Reply::Explained(finding, cutoff) => {
                latest.iter().for_each(|run| run.handle.attach(body.clone()));
                tell.emit(Reply::Checked(finding, cutoff));
            }
            work::Reply::Done(answer) => {
                match (&*answer, body) {
                    (Ok(Answer::OtherWay(wins)), _) => tell.emit(Reply::OtherWay(*wins)),
                    (_, Some(text)) if matches!(purpose, Purpose::Convert(_)) => {
                        tell.emit(Reply::Converted(String::from(decoded(&text)).into()));
                    }
                    _ => {}
                }
                return tell.emit(Reply::Done(answer.err()));
            }
            work::Reply::Deadline(_) | work::Reply::Sensors(_) | work::Reply::Worth(_) => {}
        }
    }
}
