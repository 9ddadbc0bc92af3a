//! An independent check of Player 2's side of a sure loss.
//!
//! It follows his strategy through the explicit knowledge game, under every action of hers, and looks for a play that
//! she wins. It uses no cell, antichain, arena or fixpoint of an engine.

use super::explorer::{Guide, Position, explore};
use super::paths::find_loop;
use crate::game::{Action, Game};
use crate::policy::{Policy, Situation, Solved, Tracker};
use crate::solution::Solution;
use crate::solution::basis::Basis;
use crate::support::budget::{Budget, Stop};

/// Player 2's strategy. Given the next situations and whether the play had left SAFE before them, it returns the index
/// of the one that he picks.
pub type Spoil<'a> = &'a dyn Fn(&[Situation], bool) -> Option<usize>;

/// Decides whether a strategy of Player 2 beats every strategy of Player 1 from INIT.
pub fn refute(game: &Game, spoil: Spoil<'_>, most_cells: usize, budget: &mut Budget<'_>) -> Result<bool, Stop> {
    budget.exploring(most_cells, |budget| {
        let mut guide = SpoilerGuide { game, spoil, left_safe: false, has_failed: false };
        let graph = explore(Tracker::without_memory(game), &mut guide, budget)?;
        Ok(!guide.has_failed && find_loop(game, &graph, 0, budget)?.is_none())
    })
}

/// The same for the strategy of a solution. For a formula, that is followed through the game that was solved.
pub fn refute_solution(
    game: &Game,
    solution: &Solution,
    most_cells: usize,
    budget: &mut Budget<'_>,
) -> Result<bool, Stop> {
    match &solution.basis {
        Basis::Reduced(inner) => refute_solution(&inner.game, &inner.solution, most_cells, budget),
        Basis::BeyondBuchi(Some((game, solution))) => refute_solution(game, solution, most_cells, budget),
        _ => {
            let policy = Solved::new(solution);
            refute(game, &|next, _| policy.spoil(game, next), most_cells, budget)
        }
    }
}

struct SpoilerGuide<'a> {
    game: &'a Game,
    spoil: Spoil<'a>,
    /// Whether the play has left SAFE, in the situation that is being expanded.
    left_safe: bool,
    /// Whether he has had no answer, or has let her into TARGET.
    has_failed: bool,
}

impl Guide for SpoilerGuide<'_> {
    fn actions(&mut self, at: &Situation, budget: &mut Budget<'_>) -> Result<Vec<Action>, Stop> {
        let actions = self.game.distinct_actions(&at.knowledge);
        self.left_safe = at.left_safe;
        budget.work(64 * actions.len()).map(|()| actions)
    }

    fn narrow(&mut self, next: &mut Vec<Situation>) {
        let answer = (self.spoil)(next, self.left_safe).filter(|&answer| answer < next.len());
        *next = Vec::from_iter(answer.map(|answer| next.swap_remove(answer)));
        self.has_failed |= next.is_empty();
    }

    fn should_stop(&mut self, position: &Position) -> bool {
        self.has_failed |= position.is_won(self.game);
        self.has_failed
    }
}
