//! The command's monitor: it keeps a time limit, and shows how far the work has come.

use std::time::Instant;

use alpaga::driver::Headway;
use alpaga::{Monitor, Progress, Stop};
use indicatif::{ProgressBar, ProgressFinish};

use crate::watchdog::Watchdog;

/// The seconds before a spinner appears, and between two of its messages.
const SHOW_AFTER: f64 = 0.5;
const SHOW_EVERY: f64 = 0.1;

pub struct Clock<'a> {
    started: Instant,
    seconds: Option<f64>,
    /// When the spinner, which only a terminal shows, gets its next message.
    show_at: f64,
    spinner: Option<ProgressBar>,
    headway: Option<Headway>,
    watchdog: Option<&'a Watchdog>,
}

impl<'a> Clock<'a> {
    /// The time limit counts from `started`.
    pub fn new(started: Instant, seconds: Option<f64>, quiet: bool) -> Self {
        let show_at = if quiet { f64::INFINITY } else { SHOW_AFTER };
        Self { started, seconds, show_at, spinner: None, headway: None, watchdog: None }
    }

    /// Lets the watchdog know how far the work has come.
    pub fn telling(self, watchdog: &'a Watchdog) -> Self {
        Self { watchdog: Some(watchdog), ..self }
    }
}

impl Monitor for Clock<'_> {
    fn poll(&mut self, progress: &Progress) -> Result<(), Stop> {
        let elapsed = self.started.elapsed().as_secs_f64();
        if let Some(headway) = self.headway.filter(|_| elapsed > self.show_at) {
            self.show_at = elapsed + SHOW_EVERY;
            let new = || ProgressBar::new_spinner().with_finish(ProgressFinish::AndClear);
            let spinner = self.spinner.get_or_insert_with(new);
            spinner.set_message(format!("{elapsed:.1} s, {}, {} MiB", headway.amount(), progress.bytes >> 20));
            spinner.tick();
        }
        self.seconds.filter(|&seconds| elapsed >= seconds).map_or(Ok(()), |seconds| Err(Stop::Time { seconds }))
    }

    fn note(&mut self, headway: Headway) {
        self.headway = Some(headway);
        self.watchdog.inspect(|watchdog| watchdog.note(headway));
    }

    fn headway(&self) -> Option<Headway> {
        self.headway
    }

    fn now_ms(&self) -> f64 {
        self.started.elapsed().as_secs_f64() * 1000.0
    }
}
