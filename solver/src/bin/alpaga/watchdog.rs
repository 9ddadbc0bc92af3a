//! The last line of defence: a thread that ends the command if a stage overruns its budgets without noticing.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use alpaga::Stop;
use alpaga::driver::{Advice, Cutoff, Headway};

use crate::failure::Failure;
use crate::terminal::say;

pub const LOOK_EVERY: Duration = Duration::from_millis(5);
/// A stage has this long to stop by itself, which gives better advice. Ending the process takes the rest of a second.
const GRACE_SECONDS: f64 = 0.6;
const FINISHING_SECONDS: f64 = 30.0;
/// What the allocator and the stack may add to even the smallest budget.
const SLACK_BYTES: usize = 4 << 20;

/// Prints what is known without the stage that overran, and gives the exit status.
type Fallback = Box<dyn FnOnce(&Cutoff) -> u8 + Send>;

#[derive(Default)]
struct Limits {
    is_armed: bool,
    /// What a stage may take beyond the time limit and its grace.
    extra_seconds: f64,
    most_bytes: Option<usize>,
    headway: Option<Headway>,
    fallback: Option<Fallback>,
}

pub struct Watchdog {
    limits: Arc<Mutex<Limits>>,
    mib: u32,
}

pub fn resident_bytes() -> Option<usize> {
    memory_stats::memory_stats().map(|usage| usage.physical_mem)
}

/// The resident memory that a budget allows from now on: it may grow by less than twice that.
pub fn most_resident_bytes(mib: u32) -> Option<usize> {
    let budget = (mib as usize).saturating_mul(1 << 20);
    let growth = budget.saturating_add((budget / 4 * 3).max(SLACK_BYTES));
    resident_bytes().map(|bytes| bytes.saturating_add(growth))
}

/// The stop for work that has had its time limit and the grace after it.
pub fn overdue(started: Instant, timeout: Option<f64>) -> Option<Stop> {
    let seconds = timeout.filter(|seconds| started.elapsed().as_secs_f64() > seconds + GRACE_SECONDS)?;
    Some(Stop::Time { seconds })
}

fn give_up(cutoff: &Cutoff) -> u8 {
    let failure = Failure::stopped(cutoff, Advice::against(&cutoff.stop));
    say(&format!("error: {}", failure.message.unwrap_or_default()));
    failure.status
}

impl Watchdog {
    pub fn start(started: Instant, timeout: Option<f64>, mib: u32) -> Self {
        let limits = Arc::new(Mutex::new(Limits::default()));
        let shared = limits.clone();
        let watch = move || {
            loop {
                std::thread::sleep(LOOK_EVERY);
                // The lock is held until the process exits, so that a stage which finishes now cannot print half an
                // answer.
                let mut limits = shared.lock().unwrap_or_else(PoisonError::into_inner);
                let large = limits.most_bytes.filter(|&most| resident_bytes() > Some(most));
                let stop = overdue(started, timeout.map(|seconds| seconds + limits.extra_seconds))
                    .and(timeout.map(|seconds| Stop::Time { seconds }))
                    .or(large.map(|_| Stop::Memory { mib }));
                if let Some(stop) = stop.filter(|_| limits.is_armed) {
                    let end = limits.fallback.take().unwrap_or_else(|| Box::new(give_up));
                    std::process::exit(end(&Cutoff::new(stop, limits.headway)).into());
                }
            }
        };
        // If the thread cannot be started, the solver's own polling still enforces the limits.
        _ = std::thread::Builder::new().spawn(watch);
        Self { limits, mib }
    }

    fn change(&self, change: impl FnOnce(&mut Limits)) {
        change(&mut self.limits.lock().unwrap_or_else(PoisonError::into_inner));
    }

    /// Starts to watch the memory. Call it once the game is read.
    pub fn limit_memory(&self) {
        self.change(|limits| limits.most_bytes = most_resident_bytes(self.mib));
    }

    /// A value is tightened until the time limit, so the check of its controller and the output come after that.
    pub fn leave_time_to_finish(&self) {
        self.change(|limits| limits.extra_seconds = FINISHING_SECONDS);
    }

    pub fn note(&self, headway: Headway) {
        self.change(|limits| limits.headway = Some(headway));
    }

    /// How far the last stage got.
    pub fn headway(&self) -> Option<Headway> {
        self.limits.lock().unwrap_or_else(PoisonError::into_inner).headway
    }

    /// If the next stage overruns, this ends the command in place of an error.
    pub fn fall_back_on(&self, fallback: impl FnOnce(&Cutoff) -> u8 + Send + 'static) {
        self.change(|limits| limits.fallback = Some(Box::new(fallback)));
    }

    /// Enforces the limits while one stage runs. They are off between stages, where the command may wait for a pipe or
    /// for the user.
    pub fn guard<T>(&self, stage: impl FnOnce() -> T) -> T {
        self.change(|limits| limits.is_armed = true);
        let outcome = stage();
        self.change(|limits| (limits.is_armed, limits.fallback) = (false, None));
        outcome
    }
}
