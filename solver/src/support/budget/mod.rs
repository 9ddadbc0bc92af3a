//! The one budget that every stage is given, and passes on.
//!
//! It counts work in steps and not in time, so that every machine gives the same answer. Budgets nest: a part has its
//! own counts and limits, while its work and memory also count against every budget around it. The outermost one
//! reports to the caller's [`Monitor`].

mod headway;
mod monitor;
mod stop;

pub use headway::{Cutoff, Headway, Stage};
pub use monitor::{Monitor, Progress, Timer};
pub use stop::Stop;

/// The memory budget of a solve, unless its options give another.
pub const DEFAULT_MEMORY_MIB: u32 = 2048;
/// Logs address their words with 32 bits, so 16 GiB is the most that one solve can use.
pub const MOST_MEMORY_MIB: u32 = 16 << 10;
/// Roughly the word operations between two polls: well under a millisecond.
const POLL_EVERY: usize = 1 << 17;
/// For each knowledge set that an exploration may find, it may store this many states and moves.
const SIZE_PER_CELL: usize = 50;
/// What it keeps for each such set beside those, in tables and in the headers of lists.
const BYTES_PER_CELL: usize = 256;
/// For each such set, it may do this much work.
const WORK_PER_CELL: u64 = 2000;

/// What a nested budget reports to.
trait Outer {
    /// `work` is new since the last call. `spent` is all the work of the innermost budget.
    fn charge(&mut self, work: u64, spent: u64, progress: &Progress) -> Result<(), Stop>;

    fn note(&mut self, headway: Headway);

    fn clock_ms(&self) -> f64;
}

enum Parent<'a> {
    Nobody,
    Monitor(&'a mut dyn Monitor),
    Budget(&'a mut dyn Outer),
}

/// Counts work and memory, and polls the monitor now and then.
pub struct Budget<'a> {
    /// What the monitor hears at the next poll.
    pub progress: Progress,
    stage: Stage,
    /// The latest headway of this budget or of a part.
    noted: Option<Headway>,
    parent: Parent<'a>,
    mib: u32,
    most_bytes: usize,
    /// The memory that is in use outside this budget.
    outer_bytes: usize,
    /// The progress to report in place of its own.
    reported: Option<Progress>,
    /// The work since the last poll.
    work: usize,
    /// The work between two polls.
    period: usize,
    /// The work up to the last poll.
    spent: u64,
    /// The first poll after this much work ends it with [`Stop::Quota`].
    quota: u64,
    /// The knowledge sets that an exploration may find.
    most_cells: usize,
    /// The states and moves that an exploration has stored.
    stored: usize,
}

impl<'a> Budget<'a> {
    /// An outermost budget.
    pub fn new(monitor: &'a mut dyn Monitor, mib: u32) -> Self {
        Self::under(Parent::Monitor(monitor), mib.min(MOST_MEMORY_MIB), 0)
    }

    /// An outermost budget with no monitor, and so with no clock and no time limit.
    pub fn unwatched(mib: u32) -> Self {
        Self::under(Parent::Nobody, mib.min(MOST_MEMORY_MIB), 0)
    }

    fn under(parent: Parent<'a>, mib: u32, outer_bytes: usize) -> Self {
        Self {
            progress: Progress::default(),
            stage: Stage::default(),
            noted: None,
            parent,
            mib,
            most_bytes: (mib as usize).saturating_mul(1 << 20),
            outer_bytes,
            reported: None,
            work: 0,
            period: POLL_EVERY,
            spent: 0,
            quota: u64::MAX,
            most_cells: usize::MAX,
            stored: 0,
        }
    }

    /// Turns to a stage, whose steps count from 0.
    pub fn begin(&mut self, stage: Stage) {
        (self.stage, self.progress.steps, self.progress.rows) = (stage, 0, 0);
        self.note_own();
    }

    /// The stop that this budget or a part has just met, with how far the work had come.
    pub fn cutoff(&self, stop: Stop) -> Cutoff {
        Cutoff { stop, headway: self.noted }
    }

    fn note_own(&mut self) {
        let Progress { steps, rows, .. } = self.reported.unwrap_or(self.progress);
        self.note(Headway { stage: self.stage, steps, rows });
    }

    fn note(&mut self, headway: Headway) {
        self.noted = Some(headway);
        match &mut self.parent {
            Parent::Nobody => {}
            Parent::Monitor(monitor) => monitor.note(headway),
            Parent::Budget(outer) => outer.note(headway),
        }
    }

    /// Runs a part of the work under a nested budget. The memory that the part holds is free again afterwards.
    pub fn part<T>(&mut self, part: impl FnOnce(&mut Budget<'_>) -> T) -> T {
        self.interleaved(&mut |_, _, _| Ok(()), part)
    }

    /// Like [`Self::part`]. At each of the part's polls, `between` gets this budget, and the part's work and progress.
    pub fn interleaved<T>(&mut self, between: Between<'_>, part: impl FnOnce(&mut Budget<'_>) -> T) -> T {
        let (mib, outer_bytes, stage) = (self.mib, self.bytes(), self.stage);
        let mut outer = Interleaved { budget: self, between };
        let mut inner = Budget::under(Parent::Budget(&mut outer), mib, outer_bytes);
        inner.stage = stage;
        let result = part(&mut inner);
        let (unreported, last) = (inner.work, inner.progress);
        // Whatever is done next comes after the part's steps.
        if inner.stage == stage && last.steps > 0 {
            (self.progress.steps, self.progress.rows) = (last.steps, last.rows);
        }
        self.work = self.work.saturating_add(unreported);
        result
    }

    /// Runs a part that may do about `quota` work, and gives `None` if that was not enough.
    pub fn attempt<T>(
        &mut self,
        quota: u64,
        part: impl FnOnce(&mut Budget<'_>) -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        self.part(|inner| {
            (inner.quota, inner.period) = (quota, quota.min(POLL_EVERY as u64) as usize);
            match part(inner) {
                Err(Stop::Quota) if inner.spent > quota => Ok(None),
                result => result.map(Some),
            }
        })
    }

    /// Runs an exploration that may find about `most_cells` knowledge sets. It must report them with [`Self::store`].
    pub fn exploring<T>(
        &mut self,
        most_cells: usize,
        part: impl FnOnce(&mut Budget<'_>) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        self.begin(Stage::Exploring);
        let explored = self.attempt((most_cells as u64).saturating_mul(WORK_PER_CELL), |inner| {
            inner.most_cells = most_cells;
            part(inner)
        });
        explored?.ok_or(Stop::Knowledge { cells: most_cells })
    }

    /// Notes that an exploration now has `cells` knowledge sets, and has stored `size` more states and moves.
    pub fn store(&mut self, cells: usize, size: usize) -> Result<(), Stop> {
        (self.progress.steps, self.stored) = (cells as u64, self.stored.saturating_add(size));
        if cells > self.most_cells || self.stored > self.most_cells.saturating_mul(SIZE_PER_CELL) {
            self.note_own();
            return Err(Stop::Knowledge { cells: self.most_cells });
        }
        self.hold(self.stored.saturating_mul(8).saturating_add(cells.saturating_mul(BYTES_PER_CELL)))
    }

    /// Makes this the budget of work that is interleaved with another engine's. The monitor keeps hearing of that
    /// engine's progress, and its memory counts against the limit.
    pub fn beside(&mut self, other: Progress) {
        (self.reported, self.outer_bytes) = (Some(other), other.bytes);
    }

    /// The work so far, which is the same on every machine.
    pub fn spent(&self) -> u64 {
        self.spent + self.work as u64
    }

    /// The monitor's clock.
    pub fn now_ms(&self) -> f64 {
        match &self.parent {
            Parent::Nobody => 0.0,
            Parent::Monitor(monitor) => monitor.now_ms(),
            Parent::Budget(outer) => outer.clock_ms(),
        }
    }

    /// Counts about that many word operations.
    #[inline]
    pub fn work(&mut self, amount: usize) -> Result<(), Stop> {
        self.work = self.work.saturating_add(amount);
        if self.work < self.period {
            return Ok(());
        }
        self.poll()
    }

    /// Counts one CPre computation as a step, and charges its fixed overhead.
    #[inline]
    pub fn step(&mut self) -> Result<(), Stop> {
        self.progress.steps += 1;
        self.work(32)
    }

    #[cold]
    fn poll(&mut self) -> Result<(), Stop> {
        let progress = Progress { bytes: self.bytes(), ..self.reported.unwrap_or(self.progress) };
        self.note_own();
        self.report(0, self.spent(), &progress)
    }

    /// Reports this budget's new work to its parent, together with the new `work` of a nested budget.
    fn report(&mut self, work: u64, spent: u64, progress: &Progress) -> Result<(), Stop> {
        let work = work.saturating_add(std::mem::take(&mut self.work) as u64);
        self.spent = self.spent.saturating_add(work);
        match &mut self.parent {
            Parent::Nobody => {}
            Parent::Monitor(monitor) => monitor.poll_after(spent, progress)?,
            Parent::Budget(outer) => outer.charge(work, spent, progress)?,
        }
        if self.spent > self.quota { Err(Stop::Quota) } else { Ok(()) }
    }

    #[inline]
    fn bytes(&self) -> usize {
        self.progress.bytes.saturating_add(self.outer_bytes)
    }

    /// Sets the memory that stays in use.
    #[inline]
    pub fn hold(&mut self, bytes: usize) -> Result<(), Stop> {
        self.progress.bytes = bytes;
        self.fits(0)
    }

    /// Checks that a temporary allocation of this size fits beside the memory that is held.
    #[inline]
    pub fn fits(&mut self, bytes: usize) -> Result<(), Stop> {
        if self.bytes().saturating_add(bytes) > self.most_bytes { Err(self.out_of_memory()) } else { Ok(()) }
    }

    /// Adds to the held memory what lists of that many states take, with a copy for sorting them.
    pub fn reserve_states(&mut self, states: usize) -> Result<(), Stop> {
        self.hold(self.progress.bytes.saturating_add(states.saturating_mul(8)))
    }

    pub(crate) fn spare(&self) -> usize {
        self.most_bytes.saturating_sub(self.bytes())
    }

    #[cold]
    pub(crate) fn out_of_memory(&mut self) -> Stop {
        self.note_own();
        Stop::Memory { mib: self.mib }
    }
}

type Between<'a> = &'a mut dyn FnMut(&mut Budget<'_>, u64, &Progress) -> Result<(), Stop>;

struct Interleaved<'a, 'b, 'm> {
    budget: &'a mut Budget<'m>,
    between: Between<'b>,
}

impl Outer for Interleaved<'_, '_, '_> {
    fn charge(&mut self, work: u64, spent: u64, progress: &Progress) -> Result<(), Stop> {
        self.budget.report(work, spent, progress)?;
        (self.between)(self.budget, spent, progress)
    }

    fn note(&mut self, headway: Headway) {
        self.budget.note(headway);
    }

    fn clock_ms(&self) -> f64 {
        self.budget.now_ms()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn for_ever(budget: &mut Budget<'_>) -> Result<(), Stop> {
        loop {
            budget.work(1000)?;
        }
    }

    #[test]
    fn a_quota_ends_only_the_part_that_it_was_set_for() {
        let mut budget = Budget::unwatched(1);
        assert_eq!(budget.attempt(1 << 24, |outer| outer.attempt(1 << 20, for_ever)), Ok(Some(None)));
        assert_eq!(budget.attempt(1 << 20, |outer| outer.attempt(1 << 24, for_ever)), Ok(None));
        assert!((2 << 20..3 << 20).contains(&budget.spent()), "{}", budget.spent());
    }

    #[test]
    fn the_monitor_stops_a_part_at_any_depth() {
        let monitor = &mut Timer::new(|| 0.0, Some(0.0), |_: &Progress| ());
        let stopped = Budget::new(monitor, 1).attempt(1 << 24, |outer| outer.exploring(1 << 20, for_ever));
        assert_eq!(stopped, Err(Stop::Time { seconds: 0.0 }));
    }

    #[test]
    fn a_part_has_the_memory_that_is_left_and_gives_it_back() {
        let mut budget = Budget::unwatched(3);
        budget.hold(2 << 20).unwrap();
        assert_eq!(budget.part(|inner| inner.hold(2 << 20)), Err(Stop::Memory { mib: 3 }));
        assert_eq!(budget.part(|inner| inner.hold(1 << 20)), Ok(()));
        assert_eq!(budget.spare(), 1 << 20);
    }

    #[test]
    fn an_exploration_ends_at_its_cells_or_at_their_work() {
        let mut budget = Budget::unwatched(1);
        assert_eq!(budget.exploring(5, |inner| inner.store(5, 10)), Ok(()));
        assert_eq!(budget.exploring(5, |inner| inner.store(6, 10)), Err(Stop::Knowledge { cells: 5 }));
        assert_eq!(budget.exploring(5, for_ever), Err(Stop::Knowledge { cells: 5 }));
    }
}
