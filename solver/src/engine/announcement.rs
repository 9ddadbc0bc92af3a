//! Probability 1 in a game whose goal is knowledge. Those engines judge each state by itself, so they get the game in
//! which she must announce what she knows, and the announcements are taken out of their solution.

use crate::game::Game;
use crate::solution::Solution;
use crate::solution::strategy::Strategy;
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;

/// Lets `solve` work on a game with a plain TARGET, and gives its solution for this game.
pub fn with_plain_target(
    game: &Game,
    budget: &mut Budget<'_>,
    solve: impl FnOnce(&Game, &mut Budget<'_>) -> Result<Solution, Stop>,
) -> Result<Solution, Stop> {
    if !game.has_target_classes() {
        return solve(game, budget);
    }
    budget.part(|budget| {
        budget.hold(game.stored_count().saturating_mul(if game.has_chance() { 32 } else { 8 }))?;
        budget.work(2 * game.stored_count())?;
        Ok(without_announcements(game, budget.part(|budget| solve(&game.with_announcements(), budget))?))
    })
}

/// She can announce only where the play has already ended, so no row that can fire is lost.
pub fn without_announcements(game: &Game, solution: Solution) -> Solution {
    if !game.has_target_classes() {
        return solution;
    }
    let (mut strategy, mut cells) = (Strategy::default(), Lists::default());
    let (mut rank, mut last) = (0, None);
    for row in solution.strategy.rows().filter(|row| row.action.index() < game.actions().len()) {
        rank += u32::from(last.replace(row.rank) != Some(row.rank));
        strategy.push(rank, row.action, row.cell);
    }
    let own = solution.cells.iter().filter(|cell| cell[0].index() < game.states().len());
    own.for_each(|cell| cells.push(cell.iter().copied()));
    Solution { strategy, cells, ..solution }
}
