//! What a [`Run`] adds to a sure win that ends: its length, and the search for the shortest strategy.

use std::sync::Arc;

use super::failure::Failure;
use super::memory::Preference;
use super::run::Run;
use crate::engine;
use crate::engine::search::{self, Arena, Objective};
use crate::evidence::tree::DecisionTree;
use crate::game::Game;
use crate::language::Diagnostic;
use crate::objective::{Temporal, Translation};
use crate::policy::{self, Policy};
use crate::solution::basis::{Basis, Reduction, Strength};
use crate::solution::{EngineKind, Length, Options, Question, Solution, Variant, Winning};
use crate::support::budget::{Budget, Stop};

/// The work to measure a strategy that nobody asked to be short: a few hundredths of a second, and more after a long solve.
const LEAST_WORK: u64 = 1 << 23;
/// The work of the first turn in the search for the shortest strategy. Each later one has four times as much.
const FIRST_TURN: u64 = 1 << 26;
/// What each transition adds to that, so that the set-up is a small part of it.
const FIRST_TURN_PER_TRANSITION: u64 = 512;

impl Run {
    /// How many moves her strategy takes at worst, once the game is solved. There is none unless she wins surely, and
    /// every play ends. Without the option `shortest`, a very large strategy is not measured.
    pub fn length(&self) -> Option<Length> {
        self.length
    }

    /// Measures the strategy that has just been kept, with work in proportion to that of its solve.
    pub(super) fn measure_length(&mut self, solution: &Arc<Solution>, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let can_end = self.game.can_win_unsafely() || self.game.has_target_classes();
        if !can_end || !solution.initial_winning() || solution.question().winning != Winning::Sure {
            return Ok(());
        }
        let quota = if solution.engine() == EngineKind::Search { u64::MAX } else { LEAST_WORK + budget.spent() / 16 };
        self.length = match solution.least_moves {
            Some(least) => Some(Length { worst_case: least, at_least: least }),
            None => self.measured(&*policy::of(solution.clone()), quota, budget)?.flatten().map(Length::unproven),
        };
        Ok(())
    }

    /// The depth of a policy's decision tree, if it has one. That is made by code that shares nothing with the engines.
    fn depth(&self, policy: &dyn Policy, budget: &mut Budget<'_>) -> Result<Option<u32>, Stop> {
        Ok(DecisionTree::of(&self.game, policy, self.bounds.cells, budget)?.ok().map(|tree| tree.depth() as u32))
    }

    /// The same, or `None` at a limit, since the verdict is worth having without it.
    fn measured(&self, policy: &dyn Policy, quota: u64, budget: &mut Budget<'_>) -> Result<Option<Option<u32>>, Stop> {
        match budget.attempt(quota, |budget| self.depth(policy, budget)) {
            Err(Stop::Knowledge { .. } | Stop::Memory { .. } | Stop::Time { .. }) => Ok(None),
            outcome => outcome,
        }
    }

    /// Whether a length that an engine has given turns out to be wrong.
    pub(super) fn is_length_refuted(&self, solution: &Arc<Solution>, budget: &mut Budget<'_>) -> Result<bool, Stop> {
        let Some(claimed) = solution.least_moves else { return Ok(false) };
        Ok(self.measured(&*policy::of(solution.clone()), u64::MAX, budget)?.is_some_and(|depth| depth != Some(claimed)))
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
        // Deepening and antichains take turns, as either can be hopeless where the other is quick.
        let mut quota = FIRST_TURN + FIRST_TURN_PER_TRANSITION * game.stored_count() as u64;
        let mut tries_antichains =
            question.engine != Some(EngineKind::Search) && Objective::of(game) == Some(Objective::Reachability);
        while let Some(length) = self.length.as_mut().filter(|length| !length.is_shortest()) {
            let (bounds, turn) =
                ((&mut length.at_least, length.worst_case), if tries_antichains { quota } else { u64::MAX });
            if let Some(shorter) = budget.attempt(turn, |budget| search::shortest(game, &question, bounds, budget))? {
                return shorter.map_or(Ok(()), |shorter| self.adopt(shorter, budget));
            }
            match budget.attempt(quota / 2, |budget| self.by_antichains(budget)) {
                Ok(Some((found, least))) => return self.adopt_if_shorter(found, least, budget),
                Err(Stop::Memory { .. } | Stop::Knowledge { .. }) => tries_antichains = false,
                outcome => quota = outcome.map(|_| quota.saturating_mul(4))?,
            }
        }
        Ok(())
    }

    /// A shortest strategy for a game that she wins by reaching TARGET, and its number of moves.
    fn by_antichains(&self, budget: &mut Budget<'_>) -> Result<(Solution, u32), Stop> {
        let options = Options { from_init: true, cpre: Variant::Enumerative, ..self.question.options };
        let question = Question { engine: Some(EngineKind::Antichain), options, ..self.question };
        budget.hold(self.game.stored_count().saturating_mul(8))?;
        let game = self.game.without_extras();
        let found = budget.part(|budget| engine::answer(&game, &question, budget))?;
        let least = found.least_moves.expect("she can force TARGET");
        Ok((found, least))
    }

    fn adopt_if_shorter(&mut self, found: Solution, least: u32, budget: &mut Budget<'_>) -> Result<(), Stop> {
        self.length = self.length.map(|length| Length { at_least: least, ..length });
        if self.length.is_some_and(|length| length.is_shortest()) { Ok(()) } else { self.adopt(found, budget) }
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
        let worst_case = self.depth(&*policy::of(solution.clone()), budget)?.expect("the strategy forces TARGET");
        let at_least = self.length.unwrap_or(Length::unproven(worst_case)).at_least;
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
