//! A job's monitor: it keeps a time limit, and tells the pool how far the work has come.

use std::cell::Cell;
use std::rc::Rc;

use alpaga::driver::Headway;
use alpaga::{Monitor, Progress, Stop, Timer};

use super::protocol::{Post, Reply};
use crate::host::now_ms;

/// The time for each thing that nobody asked for: a check, the reason behind a verdict, and the other way of winning.
pub const UNASKED_SECONDS: f64 = 10.0;
const FINISHING_SECONDS: f64 = 10.0;

struct Clock<T> {
    timer: T,
    /// Shared with the timer's reports.
    headway: Rc<Cell<Option<Headway>>>,
}

/// Starts a time limit, and tells the pool, which ends a worker that overruns it. A limit of 0 is none.
pub fn start(seconds: Option<f64>, post: Post<'_>) -> impl Monitor {
    let seconds = seconds.filter(|&seconds| seconds > 0.0);
    post(Reply::Deadline(seconds), None);
    let headway = Rc::<Cell<_>>::default();
    let latest = headway.clone();
    let report = move |progress: &Progress| post(Reply::Progress(*progress, latest.get()), None);
    Clock { timer: Timer::new(now_ms, seconds, report), headway }
}

impl<T: Monitor> Monitor for Clock<T> {
    fn poll(&mut self, progress: &Progress) -> Result<(), Stop> {
        self.timer.poll(progress)
    }

    fn note(&mut self, headway: Headway) {
        self.headway.set(Some(headway));
    }

    fn headway(&self) -> Option<Headway> {
        self.headway.get()
    }

    fn now_ms(&self) -> f64 {
        self.timer.now_ms()
    }
}

/// A value is tightened until the time limit, so the check of its controller comes after that.
pub fn leave_time_to_finish(seconds: Option<f64>, post: Post<'_>) {
    post(Reply::Deadline(seconds.filter(|&seconds| seconds > 0.0).map(|seconds| seconds + FINISHING_SECONDS)), None);
}
