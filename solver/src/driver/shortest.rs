//! What a [`Run`] adds to a sure win that ends: its length, and the search for the shortest strategy.

use std::sync::Arc;

use super::failure::Failure;
use super::memory::Preference;
use super::run::Run;
use crate::engine::search::{self, Arena, Objective};
use crate::evidence::length::worst_case;
use crate::game::Game;
use crate::language::Diagnostic;
use crate::objective::{Temporal, Translation};
use crate::policy::{self, Tracker};
use crate::solution::basis::{Basis, Reduction, Strength};
use crate::solution::{EngineKind, Length, Solution, Winning};
use crate::support::budget::{Budget, Stop};

/// The work to measure a strategy that nobody asked to be short: some tens of milliseconds, and more after a long solve.
const LEAST_WORK: u64 = 1 << 25;

impl Run {
    /// How many moves her strategy takes at worst, once the game is solved. There is none unless she wins surely, and
    /// every play ends. Without the option `shortest`, a very large strategy is not measured.
    pub fn length(&self) -> Option<Length> {
        self.length
    }

    /// Measures the strategy that has just been kept, with work in proportion to that of its solve.
    pub(super) fn measure_length(&mut self, solution: &Arc<Solution>, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let (game, is_searched) = (&*self.game, solution.engine() == EngineKind::Search);
        let can_end = game.can_win_unsafely() || game.has_target_classes();
        if !can_end || !solution.initial_winning() || solution.question().winning != Winning::Sure {
            return Ok(());
        }
        let policy = policy::of(solution.clone());
        let measure = |budget: &mut Budget<'_>| {
            let starts = Tracker::new(game, &*policy).starts(game.initial());
            match is_searched || starts.iter().all(|at| policy.reaches_target(game, at)) {
                true => worst_case(game, &*policy, self.bounds.cells, budget),
                false => Ok(None),
            }
        };
        let quota = if is_searched { u64::MAX } else { LEAST_WORK + budget.spent() / 2 };
        self.length = match budget.attempt(quota, measure) {
            Ok(found) => found.flatten().map(|worst_case| Length { worst_case, at_least: worst_case.min(1) }),
            // The verdict is worth having without it.
            Err(Stop::Knowledge { .. } | Stop::Memory { .. } | Stop::Time { .. }) => None,
            Err(stop) => return Err(stop),
        };
        Ok(())
    }

    /// Looks for a strategy with the least worst case, and keeps it if it is shorter than hers. A limit of time or memory
    /// is no failure: the run then has what was found until then.
    pub(crate) fn shorten(&mut self, budget: &mut Budget<'_>) -> Result<(), Failure> {
        let solution = self.solve_game(budget)?;
        (self.wants_shortest, self.shortest_stop) = (false, None);
        if !solution.initial_winning() {
            return Ok(());
        } else if self.question.winning != Winning::Sure {
            let message = "the shortest strategy is found only for sure winning, and not for probability 1";
            self.remarks.push(Diagnostic::warning(0..0, message));
            return Ok(());
        }
        match self.deepen(budget) {
            Err(stop @ (Stop::Time { .. } | Stop::Memory { .. } | Stop::Knowledge { .. })) => {
                self.shortest_stop = Some(stop)
            }
            outcome => outcome?,
        }
        Ok(())
    }

    fn deepen(&mut self, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let (game, question) = (&*self.game.clone(), self.question);
        if self.length.is_none() {
            let first = budget.part(|budget| {
                let arena = Arena::new(game, Objective::Reachability, budget)?;
                search::solve_from((game, &arena), &question, &game.initial_cells(), budget)
            })?;
            if !first.initial_winning() {
                let message = "she wins, but cannot force the play to end, so there is no shortest strategy";
                self.remarks.push(Diagnostic::warning(0..0, message));
                return Ok(());
            }
            self.adopt(first, budget)?;
        }
        let Some(length) = self.length.as_mut().filter(|length| !length.is_shortest()) else { return Ok(()) };
        let bounds = (&mut length.at_least, length.worst_case);
        let shorter = budget.part(|budget| search::shortest(game, &question, bounds, budget))?;
        shorter.map_or(Ok(()), |shorter| self.adopt(shorter, budget))
    }

    /// Makes her strategy that of a solution for reaching TARGET, once independent code has measured it.
    fn adopt(&mut self, mut found: Solution, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let (game, old) = (&*self.game.clone(), self.solution.clone().expect("the game is solved"));
        let is_same_objective = Objective::of(game) == Some(Objective::Reachability);
        found.times = old.times;
        // The warnings on the old strategy go with it, once the new one is there.
        let old_remarks = std::mem::take(&mut self.remarks);
        let solution = match Temporal::of(game) {
            Some(temporal) => self.with_controller(as_reduction(game, temporal, found), Preference::FewMoves, budget),
            None if is_same_objective && old.options().from_init => Ok(found),
            None if old.engine() == EngineKind::Search => Ok(found.with_wins_only(game)),
            // The old solution knows more cells, or who wins where TARGET cannot be forced.
            None => Ok(Solution { strategy: found.strategy.before(old.strategy()), ..(*old).clone() }),
        };
        let remarks = std::mem::replace(&mut self.remarks, old_remarks);
        let solution = Arc::new(solution?);
        let moves = worst_case(game, &*policy::of(solution.clone()), self.bounds.cells, budget)?;
        let worst_case = moves.expect("the search's strategy forces TARGET");
        let at_least = self.length.map_or(worst_case.min(1), |length| length.at_least);
        assert!(at_least <= worst_case, "a strategy beats the lower bound");
        (self.solution, self.policy, self.remarks) = (Some(solution), None, remarks);
        self.length = Some(Length { worst_case, at_least });
        Ok(())
    }
}

/// Under a formula, TARGET is where it is settled. To get there is all of the formula, or more than it asks.
fn as_reduction(game: &Game, temporal: &Temporal, found: Solution) -> Solution {
    let translation = Translation::of(temporal.requirements());
    let strength =
        if translation.is_cosafety() && !translation.is_safety() { Strength::Same } else { Strength::Stronger };
    let outer =
        Solution { times: found.times, ..Solution::without_cells(game, *found.question(), found.engine(), true) };
    let (origins, game) = (game.states().collect(), game.without_extras().into());
    Solution { basis: Basis::Reduced(Reduction { game, solution: found.into(), origins, strength }), ..outer }
}
