//! A short proof that a table wins with probability 1, if her knowledge has no bearing on what it draws from.
//!
//! A shield allows all that keeps the win, so it may lead to exponentially much knowledge and yet treat it all alike.
//! Suppose that the states which a play can reach have the same rows of least rank whenever they look alike. Then those
//! are also the rows of any knowledge that can arise. So the table plays as it would if she saw the state, and it is
//! enough to check it in that game.

use super::check::find_trap;
use crate::evidence::explorer::follow;
use crate::game::Game;
use crate::policy::{Opponent, PolicyKind, Table};
use crate::solution::strategy::Strategy;
use crate::support::budget::{Budget, Stop};

/// The number of states that a play can reach, if the table is of that kind and wins. `None` proves nothing.
pub fn states_won(
    game: &Game,
    table: &Strategy,
    kind: PolicyKind,
    most_cells: usize,
    budget: &mut Budget<'_>,
) -> Result<Option<usize>, Stop> {
    budget.work(8 * game.stored_count())?;
    let seeing = game.with_perfect_information();
    let policy = Table::new(&seeing, table, kind);
    budget.exploring(most_cells, |budget| {
        let graph = follow(&seeing, &policy, budget)?;
        let mut firsts = vec![None; game.observations().len()];
        for position in &graph.positions {
            // One state outside SAFE puts all knowledge that holds it there, so the two games would differ.
            if position.left_safe || position.is_dead_end(&seeing) {
                return Ok(None);
            }
            let state = position.knowledge[0];
            let first = *firsts[game.observation(state).index()].get_or_insert(state);
            let is_target = game.is_target(state);
            if game.is_target(first) != is_target
                || !is_target && !policy.least_rows(first).eq(policy.least_rows(state))
            {
                return Ok(None);
            }
            budget.work(16 + 4 * position.moves.len())?;
        }
        let graph = find_trap(&seeing, graph, kind.opponent == Opponent::Chance, budget)?.ok();
        Ok(graph.map(|graph| graph.positions.len()))
    })
}
