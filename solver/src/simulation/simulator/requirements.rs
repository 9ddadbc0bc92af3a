//! How a play stands under a formula of LTL.

use super::Simulator;
use crate::evidence::temporal::lasso::{failed_guarantee, lost_loop};
use crate::objective::Temporal;
use crate::objective::owed::{Debt, owed};
use crate::support::budget::{Budget, DEFAULT_MEMORY_MIB, Stop};

/// The work for one question in the middle of a play: about a tenth of a second.
const MOST_WORK: u64 = 1 << 27;

fn briefly<T>(work: impl FnOnce(&mut Budget<'_>) -> Result<T, Stop>) -> Option<T> {
    Budget::unwatched(DEFAULT_MEMORY_MIB / 8).attempt(MOST_WORK, work).ok().flatten()
}

impl Simulator {
    /// What the guarantees ask for from the next round on, while the play goes on.
    pub(crate) fn owed(&self) -> Option<Vec<Debt>> {
        let temporal = Temporal::of(&self.game).filter(|_| self.outcome().is_none() && !self.rounds.is_empty())?;
        let actions = [None].into_iter().chain(self.rounds.iter().map(|round| round.action));
        let rounds: Vec<_> = actions.zip(self.rounds.iter().map(|round| &round.knowledge[..])).collect();
        briefly(|budget| owed(&self.game, temporal, &rounds, budget))
    }

    /// The line of a guarantee that may fail if the loop that has just closed goes on for ever.
    pub(crate) fn failing_guarantee(&self) -> Option<usize> {
        self.failing_in_loop(Temporal::of(&self.game)?, self.closed_loop()?.start, self.rounds.len() - 1)?
    }

    /// The same for a loop from the round at `start` up to that at `end`. The outer `None` is for one that takes too long
    /// to judge.
    pub(super) fn failing_in_loop(&self, temporal: &Temporal, start: usize, end: usize) -> Option<Option<usize>> {
        let rounds = self.rounds[..end].iter().map(|round| Some((&round.knowledge[..], round.action?)));
        let rounds: Vec<_> = rounds.collect::<Option<_>>()?;
        let lost = briefly(|budget| lost_loop(&self.game, temporal, &rounds, start, budget))?;
        Some(lost.and_then(|play| failed_guarantee(temporal, &play)))
    }
}
