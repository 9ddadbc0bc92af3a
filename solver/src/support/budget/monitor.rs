//! The caller's side of a budget: the clock, progress reports and cancelling.

use serde::{Deserialize, Serialize};

use super::headway::Headway;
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

    /// Hears how far the work has come: when a stage begins, before each poll, and when a budget is reached.
    fn note(&mut self, _headway: Headway) {}

    /// The last that it was told by [`Monitor::note`], if it keeps that. After a stop, this is how far the work got.
    fn headway(&self) -> Option<Headway> {
        None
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
    headway: Option<Headway>,
}

impl<C: Fn() -> f64, R: FnMut(&Progress)> Timer<C, R> {
    /// Starts the timer. `clock` gives milliseconds.
    pub fn new(clock: C, seconds: Option<f64>, report: R) -> Self {
        let started = clock();
        Self { clock, report, seconds, started, reported: started, headway: None }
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

    fn note(&mut self, headway: Headway) {
        self.headway = Some(headway);
    }

    fn headway(&self) -> Option<Headway> {
        self.headway
    }

    fn now_ms(&self) -> f64 {
        (self.clock)()
    }
}
