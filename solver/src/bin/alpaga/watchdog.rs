//! The last line of defence: a thread that ends the command if a stage overruns its budgets without noticing.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use alpaga::Stop;
use alpaga::driver::Advice;

use crate::failure::Failure;
use crate::terminal::say;

const LOOK_EVERY: Duration = Duration::from_millis(5);
/// A stage has this long to stop by itself, which gives better advice. Ending the process takes the rest of a second.
const GRACE_SECONDS: f64 = 0.6;
/// What the allocator and the stack may add to even the smallest budget.
const SLACK_BYTES: usize = 4 << 20;

#[derive(Clone, Copy, Default)]
struct Limits {
    is_armed: bool,
    most_bytes: Option<usize>,
}

pub struct Watchdog {
    limits: Arc<Mutex<Limits>>,
    mib: u32,
}

fn resident_bytes() -> Option<usize> {
    memory_stats::memory_stats().map(|usage| usage.physical_mem)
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
                let limits = shared.lock().unwrap_or_else(PoisonError::into_inner);
                let late = timeout.filter(|seconds| started.elapsed().as_secs_f64() > seconds + GRACE_SECONDS);
                let large = limits.most_bytes.filter(|&most| resident_bytes() > Some(most));
                let stop = late.map(|seconds| Stop::Time { seconds }).or(large.map(|_| Stop::Memory { mib }));
                if let Some(stop) = stop.filter(|_| limits.is_armed) {
                    let failure = Failure::stopped(&stop, Advice::against(&stop));
                    say(&format!("error: {}", failure.message.unwrap_or_default()));
                    std::process::exit(failure.status.into());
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

    /// From now on, memory may grow by less than twice the budget. Call it once the game is read.
    pub fn limit_memory(&self) {
        let budget = (self.mib as usize).saturating_mul(1 << 20);
        let growth = budget.saturating_add((budget / 4 * 3).max(SLACK_BYTES));
        self.change(|limits| limits.most_bytes = resident_bytes().map(|bytes| bytes.saturating_add(growth)));
    }

    /// Enforces the limits while one stage runs. They are off between stages, where the command may wait for a pipe or
    /// for the user.
    pub fn guard<T>(&self, stage: impl FnOnce() -> T) -> T {
        self.change(|limits| limits.is_armed = true);
        let outcome = stage();
        self.change(|limits| limits.is_armed = false);
        outcome
    }
}
