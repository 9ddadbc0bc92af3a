//! A solution as a policy: its table, which for probability 1 is the shield, and what it knows of the winner.

use std::borrow::Borrow;
use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::sync::{Arc, OnceLock};

use super::interface::{Policy, PolicyKind, Situation};
use super::table::RowIndex;
use crate::engine::almost::solve_from;
use crate::game::{Action, Game};
use crate::objective::Standing;
use crate::solution::strategy::Strategy;
use crate::solution::{EngineKind, Solution, Verdict};
use crate::support::budget::{Budget, DEFAULT_MEMORY_MIB, Stop};

/// The work that a solve in the middle of a play may take: about a tenth of a second.
const MOST_WORK: u64 = 100_000_000;

/// `S` is a reference to the solution, or shares it.
#[derive(Debug)]
pub struct Solved<S> {
    solution: S,
    index: OnceLock<RowIndex>,
}

impl<S: Borrow<Solution>> Solved<S> {
    pub fn new(solution: S) -> Self {
        Self { solution, index: OnceLock::new() }
    }

    fn solution(&self) -> &Solution {
        self.solution.borrow()
    }
}

impl<S: Borrow<Solution> + Debug + Send + Sync + RefUnwindSafe> Policy for Solved<S> {
    fn kind(&self) -> PolicyKind {
        PolicyKind::of_solution(self.solution())
    }

    fn allowed(&self, game: &Game, at: &Situation, budget: &mut Budget<'_>) -> Result<Vec<Action>, Stop> {
        // Every row wins while the play is safe. After that, only those that force TARGET do.
        if at.standing(game) != Standing::Open || at.left_safe && !self.reaches_target(game, at) {
            return Ok(Vec::new());
        }
        let table = self.solution().strategy();
        self.index.get_or_init(|| RowIndex::new(game, table)).tied(table, &at.knowledge, budget)
    }

    fn verdict(&self, game: &Game, at: &Situation) -> Verdict {
        self.solution().verdict_with(game, &at.knowledge, at.left_safe)
    }

    fn reaches_target(&self, game: &Game, at: &Situation) -> bool {
        self.solution().verdict_with(game, &at.knowledge, true) == Verdict::Won
    }

    fn spoil(&self, game: &Game, next: &[Situation]) -> Option<usize> {
        self.solution().spoil_among(game, next.iter().map(|at| (&at.knowledge[..], at.left_safe)))
    }

    fn table(&self) -> Option<&Strategy> {
        Some(self.solution().strategy())
    }

    /// For probability 1, a solve from INIT does not follow an action that may lose at once. She may get away with it.
    fn extended(&self, game: &Game, at: &Situation) -> Option<Arc<dyn Policy>> {
        let solution = self.solution();
        if self.kind().is_sure() || at.standing(game) != Standing::Open || solution.has_explored(game, &at.knowledge) {
            return None;
        }
        let attempt = |engine| {
            let starts = std::slice::from_ref(&at.knowledge);
            let solve = |budget: &mut Budget<'_>| solve_from(game, starts, solution.question(), engine, budget);
            Budget::unwatched(DEFAULT_MEMORY_MIB / 8).attempt(MOST_WORK, solve).ok().flatten()
        };
        Some(Arc::new(Solved::new(attempt(EngineKind::Explicit).or_else(|| attempt(EngineKind::Antichain))?)))
    }
}
