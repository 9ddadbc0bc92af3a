//! The caller's side of a budget: the clock, progress reports and cancelling.

use serde::{Deserialize, Serialize};

use super::stop::Stop;

/// How far a solve has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Progress {
    /// The steps so far: CPre computations, or states or knowledge sets explored.
    pub steps: u64,
    /// The strategy rows so far.
    pub rows: usize,
    /// An estimate of the memory in use.
    pub bytes: usize,
}

/// Watches a solve, and supplies the clock that the library lacks.
pub trait Monitor {
    /// Called about every millisecond.
    ///
    /// # Errors
    /// The solve ends with the [`Stop`] that this returns.
    fn poll(&mut self, _progress: &Progress) -> Result<(), Stop> {
        Ok(())
    }

    /// The method that a solve calls. Unlike [`Monitor::poll`], it also gets the work so far of the engine whose turn
    /// it is, which is the same on every machine.
    ///
    /// # Errors
    /// The same.
    fn poll_after(&mut self, _work: u64, progress: &Progress) -> Result<(), Stop> {
        self.poll(progress)
    }

    /// Milliseconds since any fixed moment, for [`Times`](crate::Times).
    fn now_ms(&self) -> f64 {
        0.0
    }
}

/// No reports, no clock and no time limit.
impl Monitor for () {}

/// A [`Monitor`] that stops after a time limit, and reports progress ten times a second.
pub struct Timer<C, R> {
    clock: C,
    report: R,
    seconds: Option<f64>,
    started: f64,
    reported: f64,
}

impl<C: Fn() -> f64, R: FnMut(&Progress)> Timer<C, R> {
    /// Starts the timer. `clock` gives milliseconds.
    pub fn new(clock: C, seconds: Option<f64>, report: R) -> Self {
        let started = clock();
        Self { clock, report, seconds, started, reported: started }
    }

    /// Lets the time limit count from that reading of the clock, for a stage that shares it with those before.
    #[must_use]
    pub fn since(self, started: f64) -> Self {
        Self { started, ..self }
    }
}

impl<C: Fn() -> f64, R: FnMut(&Progress)> Monitor for Timer<C, R> {
    fn poll(&mut self, progress: &Progress) -> Result<(), Stop> {
        let now = self.now_ms();
        if now - self.reported >= 100.0 {
            self.reported = now;
            (self.report)(progress);
        }
        match self.seconds {
            Some(seconds) if now - self.started >= seconds * 1000.0 => Err(Stop::Time { seconds }),
            _ => Ok(()),
        }
    }

    fn now_ms(&self) -> f64 {
        (self.clock)()
    }
}
