//! A solution as a policy: its table, which for probability 1 is the shield, and what it knows of the winner.

use std::borrow::Borrow;
use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::sync::{Arc, OnceLock};

use super::interface::{Policy, PolicyKind, Situation};
use super::table::RowIndex;
use crate::engine::answer_almost_from;
use crate::engine::search::{self, Arena, Objective};
use crate::game::{Action, Game};
use crate::objective::Standing;
use crate::solution::strategy::Strategy;
use crate::solution::{EngineKind, Solution, Verdict, Winning};
use crate::support::budget::{Budget, DEFAULT_MEMORY_MIB, Stop};

/// The work that a solve in the middle of a play may take: about a tenth of a second.
const MOST_WORK: u64 = 100_000_000;

/// `S` is a reference to the solution, or shares it.
#[derive(Debug)]
pub struct Solved<S> {
    solution: S,
    index: OnceLock<RowIndex>,
    /// What a search in the middle of a play needs. Its extensions share it.
    arena: Arc<OnceLock<Option<Arena>>>,
}

impl<S: Borrow<Solution>> Solved<S> {
    pub fn new(solution: S) -> Self {
        Self { solution, index: OnceLock::new(), arena: Arc::default() }
    }

    fn solution(&self) -> &Solution {
        self.solution.borrow()
    }

    /// A short solve from knowledge that this one has not explored. A search follows only one action in each cell. For
    /// probability 1, a solve from INIT does not follow an action that may lose at once, and she may get away with it.
    pub(super) fn solved_beyond(&self, game: &Game, at: &Situation) -> Option<Solved<Arc<Solution>>> {
        let solution = self.solution();
        let is_partial = solution.engine() == EngineKind::Search || solution.question().winning == Winning::Almost;
        let is_new = is_partial && at.standing(game) == Standing::Open && !solution.has_explored(game, &at.knowledge);
        is_new.then(|| self.solved_from(game, at))?
    }

    fn solved_from(&self, game: &Game, at: &Situation) -> Option<Solved<Arc<Solution>>> {
        let (solution, starts) = (self.solution(), std::slice::from_ref(&at.knowledge));
        let (question, is_searched) = (solution.question(), solution.engine() == EngineKind::Search);
        let budget = &mut Budget::unwatched(DEFAULT_MEMORY_MIB / 8);
        let found = if is_searched {
            let arena = self.arena.get_or_init(|| Arena::new(game, Objective::of(game)?, budget).ok()).as_ref()?;
            let search = |budget: &mut Budget<'_>| search::solve_from((game, arena), question, starts, budget);
            let found = budget.attempt(MOST_WORK, search).ok()??;
            if question.winning == Winning::Sure { found } else { found.with_wins_only(game) }
        } else {
            [EngineKind::Explicit, EngineKind::Antichain].into_iter().find_map(|engine| {
                budget.attempt(MOST_WORK, |budget| answer_almost_from(game, starts, question, engine, budget)).ok()?
            })?
        };
        Some(Solved { arena: self.arena.clone(), ..Solved::new(Arc::new(found)) })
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

    fn extended(&self, game: &Game, at: &Situation) -> Option<Arc<dyn Policy>> {
        Some(Arc::new(self.solved_beyond(game, at)?))
    }

    fn renewed(&self, game: &Game, at: &Situation) -> Option<Arc<dyn Policy>> {
        let is_searched = self.solution().engine() == EngineKind::Search && at.standing(game) == Standing::Open;
        let is_covered = is_searched && self.verdict(game, at) == Verdict::Won;
        Some(Arc::new(is_covered.then(|| self.solved_from(game, at))??))
    }
}
