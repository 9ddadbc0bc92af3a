//! Tightens the bounds of a value in steps. A job is stopped by ending its worker, so each step's run is sent on.

use alpaga::driver::{Finding, Run};
use alpaga::unstable::{Effort, check_value, may_tighten, tighten, valuation};
use alpaga::{Monitor, Progress};

use super::clock::{self, UNASKED_SECONDS};
use super::failure::Failure;
use super::protocol::{Answer, Ending, Post, Reply};
use crate::content::encode;
use crate::content::value::Point;

/// Sends the run back with its controller checked.
pub fn check_stopped(mut run: Run, post: Post<'_>) -> Ending {
    check_value(&mut run, &mut clock::start(Some(UNASKED_SECONDS), post))?;
    post(Reply::Deadline(None), None);
    post(Reply::Shortened, Some(encode(&run)));
    Ok((Answer::Nothing, None))
}

/// Sends a run on, with its result object if that is wanted.
#[derive(Clone, Copy)]
pub struct Sender<'a> {
    pub post: Post<'a>,
    pub with_report: bool,
}

impl Sender<'_> {
    pub fn send(self, run: &Run, reply: Reply) {
        if let Some(report) = run.report().filter(|_| self.with_report) {
            (self.post)(Reply::Report, Some(report.to_json().into()));
        }
        (self.post)(reply, Some(encode(run)));
    }

    /// Spends a little effort, so that the views come soon, and then the command's. The last run is not sent.
    pub fn tighten(self, run: &mut Run, monitor: &mut dyn Monitor) -> Result<(), Failure> {
        if self.step(run, Effort::FIXED_WORK / 16, monitor)?.is_some() {
            self.send(run, Reply::Interim);
            self.step(run, Effort::FIXED_WORK, monitor)?;
        }
        self.check(run)
    }

    /// Goes on until the value is settled or the time is up. The last run is not sent.
    pub fn go_on(self, run: &mut Run, monitor: &mut dyn Monitor) -> Result<(), Failure> {
        let (mut work, mut before) = (Effort::FIXED_WORK, None);
        while let Some(bounds) = self.step(run, work, monitor)? {
            self.send(run, Reply::Interim);
            // Stop loses a step's work, so the steps grow only if they are too short to get anywhere.
            if before.replace(bounds) == Some(bounds) {
                work = work.saturating_mul(2);
            }
        }
        self.check(run)
    }

    /// Gives the check of a large controller more time than each step does.
    fn check(self, run: &mut Run) -> Result<(), Failure> {
        if valuation(run).is_some_and(|valuation| valuation.value().check == Finding::TooLarge) {
            self.send(run, Reply::Interim);
            check_value(run, &mut clock::start(Some(UNASKED_SECONDS), self.post))?;
        }
        Ok(())
    }

    /// Gives the bounds, if another step may improve on them.
    fn step(self, run: &mut Run, work: u64, monitor: &mut dyn Monitor) -> Result<Option<(f64, f64)>, Failure> {
        let mut on_bounds = |ms, bounds| (self.post)(Reply::Bounds(Point::new(ms, bounds)), None);
        let value = tighten(run, Effort::Work(work), &mut on_bounds, monitor)?;
        Ok((may_tighten(run) && monitor.poll(&Progress::default()).is_ok()).then_some((value.lower, value.upper)))
    }
}
