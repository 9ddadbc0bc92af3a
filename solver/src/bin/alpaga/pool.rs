//! The threads that work through a sweep, and the budgets that they keep together.
//!
//! Each instance has the whole time limit and memory budget, so that its result does not depend on the others. But
//! those that run at once must also fit in that memory together. If they do not, all but the first give way, and each
//! starts again when its turn to be first comes.

use std::collections::BTreeMap;
use std::num::NonZero;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError, mpsc};
use std::time::Instant;

use alpaga::driver::{Advice, Cutoff, Headway, Stage};
use alpaga::{Monitor, Progress, Stop};

use crate::clock::Clock;
use crate::failure::Failure;
use crate::watchdog::{LOOK_EVERY, most_resident_bytes, overdue, resident_bytes};

/// An instance that a thread has taken.
#[derive(Clone, Copy, Default)]
struct Job {
    /// When its clock started, while that runs.
    started: Option<Instant>,
    headway: Option<Headway>,
    /// The memory that building its game took, and that its solve takes.
    game_bytes: usize,
    solve_bytes: usize,
}

impl Job {
    fn is_reading(&self) -> bool {
        self.headway.is_none_or(|headway| headway.stage == Stage::Reading)
    }
}

#[derive(Default)]
struct Schedule {
    /// How many instances have been taken.
    taken: usize,
    jobs: BTreeMap<usize, Job>,
    /// The limit on resident memory. As for a single game, there is none while one is read or a result is written.
    most_resident: Option<usize>,
}

pub struct Pool {
    count: usize,
    timeout: Option<f64>,
    mib: u32,
    schedule: Mutex<Schedule>,
    job_ended: Condvar,
}

/// The monitor of one attempt at an instance.
pub struct Attempt<'a> {
    pool: &'a Pool,
    index: usize,
    clock: Clock<'a>,
    has_given_way: bool,
}

impl Attempt<'_> {
    /// Says that only the result is left to write, which no budget covers.
    pub fn stop_clock(&mut self) {
        self.pool.update(self.index, |job| job.started = None);
    }
}

impl Monitor for Attempt<'_> {
    fn poll(&mut self, progress: &Progress) -> Result<(), Stop> {
        self.clock.poll(progress)?;
        let jobs = &mut self.pool.schedule().jobs;
        jobs.entry(self.index).and_modify(|job| match job.is_reading() {
            true => job.game_bytes = progress.bytes,
            false => job.solve_bytes = progress.bytes,
        });
        let bytes: u64 = jobs.values().map(|job| job.game_bytes as u64 + job.solve_bytes as u64).sum();
        self.has_given_way |= bytes > u64::from(self.pool.mib) << 20 && jobs.range(..self.index).next().is_some();
        if self.has_given_way { Err(Stop::Cancelled) } else { Ok(()) }
    }

    fn note(&mut self, headway: Headway) {
        self.clock.note(headway);
        self.pool.update(self.index, |job| job.headway = Some(headway));
    }

    fn headway(&self) -> Option<Headway> {
        self.clock.headway()
    }

    fn now_ms(&self) -> f64 {
        self.clock.now_ms()
    }
}

impl Pool {
    pub fn new(count: usize, timeout: Option<f64>, mib: u32) -> Arc<Self> {
        Arc::new(Self { count, timeout, mib, schedule: Mutex::default(), job_ended: Condvar::new() })
    }

    fn schedule(&self) -> MutexGuard<'_, Schedule> {
        self.schedule.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn update(&self, index: usize, change: impl FnOnce(&mut Job)) {
        let mut schedule = self.schedule();
        let job = schedule.jobs.entry(index).or_default();
        change(job);
        if job.started.is_none() || job.is_reading() {
            schedule.most_resident = None;
        }
    }

    fn take(&self) -> Option<usize> {
        let mut schedule = self.schedule();
        let index = Some(schedule.taken).filter(|&index| index < self.count)?;
        schedule.taken += 1;
        schedule.jobs.insert(index, Job::default());
        Some(index)
    }

    fn work_on<T>(&self, index: usize, solve: impl Fn(usize, &mut Attempt<'_>) -> T) -> T {
        loop {
            let started = Instant::now();
            self.update(index, |job| job.started = Some(started));
            let clock = Clock::new(started, self.timeout, true);
            let mut attempt = Attempt { pool: self, index, clock, has_given_way: false };
            let outcome = solve(index, &mut attempt);
            if !attempt.has_given_way {
                return outcome;
            }
            drop(outcome);
            self.update(index, |job| *job = Job::default());
            drop(self.job_ended.wait_while(self.schedule(), |schedule| schedule.jobs.range(..index).next().is_some()));
        }
    }

    /// The instances that have overrun the time limit without noticing.
    fn late(&self) -> Vec<(usize, Cutoff)> {
        let late = |(&index, job): (&usize, &Job)| {
            Some((index, Cutoff::new(overdue(job.started?, self.timeout)?, job.headway)))
        };
        self.schedule().jobs.iter().filter_map(late).collect()
    }

    fn has_overrun_memory(&self) -> bool {
        let mut schedule = self.schedule();
        // A job that waits for its turn has no headway.
        let is_exempt = |job: &Job| if job.started.is_some() { job.is_reading() } else { job.headway.is_some() };
        if schedule.jobs.values().any(is_exempt) {
            schedule.most_resident = None;
        } else if schedule.most_resident.is_none() {
            schedule.most_resident = most_resident_bytes(self.mib);
        }
        schedule.most_resident.is_some_and(|most| resident_bytes() > Some(most))
    }

    /// Shows `done` what `solve` makes of each instance, in order, as soon as it and those before it are solved. One
    /// that overruns a budget is shown as `cut_off` makes it, and its thread is left behind.
    ///
    /// Memory cannot be taken from a thread. So that overrun cancels all that is left, and is returned as a failure.
    pub fn run<T: Send + 'static>(
        self: Arc<Self>,
        solve: impl Fn(usize, &mut Attempt<'_>) -> T + Clone + Send + 'static,
        cut_off: impl Fn(usize, Cutoff) -> T,
        mut done: impl FnMut(usize, T) -> Result<(), Failure>,
    ) -> Result<Option<Failure>, Failure> {
        let (sender, receiver) = mpsc::channel();
        for sender in vec![sender; std::thread::available_parallelism().map_or(1, NonZero::get).min(self.count)] {
            let (pool, solve) = (self.clone(), solve.clone());
            std::thread::spawn(move || {
                while let Some(index) = pool.take() {
                    let outcome = catch_unwind(AssertUnwindSafe(|| pool.work_on(index, &solve)));
                    pool.schedule().jobs.remove(&index);
                    pool.job_ended.notify_all();
                    if sender.send((index, outcome)).is_err() {
                        break;
                    }
                }
            });
        }
        let (mut waiting, mut next, mut overrun) = (BTreeMap::new(), 0, None);
        while next < self.count {
            let mut ended = match receiver.recv_timeout(LOOK_EVERY) {
                Ok((index, outcome)) => vec![(index, outcome.unwrap_or_else(|panic| resume_unwind(panic)))],
                Err(_) => Vec::new(),
            };
            ended.extend(self.late().into_iter().map(|(index, cutoff)| (index, cut_off(index, cutoff))));
            if self.has_overrun_memory() {
                let cancelled = |index| (index, cut_off(index, Cutoff::new(Stop::Cancelled, None)));
                ended.extend((next..self.count).map(cancelled));
                let headway = self.schedule().jobs.values().find_map(|job| job.headway);
                let cutoff = Cutoff::new(Stop::Memory { mib: self.mib }, headway);
                overrun = Some(Failure::stopped(&cutoff, Advice::against(&cutoff.stop)));
            }
            for (index, outcome) in ended.into_iter().filter(|ended| ended.0 >= next) {
                waiting.entry(index).or_insert(outcome);
            }
            while let Some(outcome) = waiting.remove(&next) {
                done(next, outcome)?;
                next += 1;
            }
        }
        Ok(overrun)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn holding(mib: usize) -> Progress {
        Progress { bytes: mib << 20, ..Progress::default() }
    }

    #[test]
    fn all_but_the_first_instance_give_way_when_they_do_not_fit_together() {
        let pool = Pool::new(2, None, 8);
        let [mut first, mut second] = [(); 2].map(|()| {
            let (index, clock) = (pool.take().unwrap(), Clock::new(Instant::now(), None, true));
            Attempt { pool: &pool, index, clock, has_given_way: false }
        });
        assert_eq!([first.poll(&holding(4)), second.poll(&holding(4))], [Ok(()), Ok(())]);
        assert_eq!([first.poll(&holding(5)), second.poll(&holding(4))], [Ok(()), Err(Stop::Cancelled)]);
    }

    /// The outcome of each instance, and whether the sweep as a whole failed.
    fn outcomes(
        pool: Arc<Pool>,
        solve: impl Fn(usize, &mut Attempt<'_>) -> Option<Stop> + Clone + Send + 'static,
    ) -> (Vec<Option<Stop>>, bool) {
        let mut outcomes = Vec::new();
        let done = |_, outcome| {
            outcomes.push(outcome);
            Ok(())
        };
        let overrun = pool.run(solve, |_, cutoff| Some(cutoff.stop), done);
        (outcomes, matches!(overrun, Ok(Some(_))))
    }

    fn hang() -> ! {
        loop {
            std::thread::park();
        }
    }

    #[test]
    fn an_instance_that_never_polls_is_cut_off_at_the_time_limit() {
        let found = outcomes(Pool::new(2, Some(0.1), 2048), |index, _| if index == 1 { hang() } else { None });
        assert_eq!(found, (vec![None, Some(Stop::Time { seconds: 0.1 })], false));
    }

    #[test]
    fn memory_that_no_budget_was_told_of_ends_the_sweep() {
        let hoard = |_, attempt: &mut Attempt<'_>| {
            let mut budget = alpaga::unstable::Budget::new(attempt, 1);
            budget.begin(Stage::Solving);
            let more = |_| {
                std::thread::sleep(LOOK_EVERY);
                vec![1u8; 1 << 20]
            };
            let _held = std::hint::black_box((0..200).map(more).collect::<Vec<_>>());
            hang()
        };
        assert_eq!(outcomes(Pool::new(1, Some(60.0), 1), hoard), (vec![Some(Stop::Cancelled)], true));
    }
}
