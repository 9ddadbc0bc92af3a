//! How many moves a strategy takes at worst. It follows the policy through the explicit knowledge game, and uses no rank
//! or depth of an engine.

use super::explorer::{Guide, Position, explore};
use crate::game::{Action, Game};
use crate::policy::{Policy, Situation, Tracker};
use crate::support::budget::{Budget, Stop};

/// Plays the first action that the policy allows, as her controller does.
struct FirstAction<'a>(&'a Game, &'a dyn Policy);

impl Guide for FirstAction<'_> {
    fn actions(&mut self, at: &Situation, budget: &mut Budget<'_>) -> Result<Vec<Action>, Stop> {
        Ok(self.1.allowed(self.0, at, budget)?.into_iter().take(1).collect())
    }

    fn should_stop(&mut self, position: &Position) -> bool {
        position.is_dead_end(self.0)
    }
}

/// The moves of the longest play from INIT, or `None` if some play is not won after finitely many.
pub fn worst_case(
    game: &Game,
    policy: &dyn Policy,
    most_cells: usize,
    budget: &mut Budget<'_>,
) -> Result<Option<u32>, Stop> {
    let follow = |budget: &mut Budget<'_>| explore(Tracker::new(game, policy), &mut FirstAction(game, policy), budget);
    let graph = budget.exploring(most_cells, follow)?;
    let positions = &graph.positions;
    if positions.iter().any(|position| position.is_dead_end(game)) {
        return Ok(None);
    }
    // In topological order. A position on a loop is never freed of its predecessors.
    let (mut waiting, mut moves) = (vec![0usize; positions.len()], vec![0u32; positions.len()]);
    positions.iter().flat_map(Position::successors).for_each(|next| waiting[next] += 1);
    let mut ready: Vec<_> = (0..positions.len()).filter(|&place| waiting[place] == 0).collect();
    let mut longest = 0;
    while let Some(place) = ready.pop() {
        let after = moves[place] + u32::from(!positions[place].moves.is_empty());
        longest = longest.max(after);
        for next in positions[place].successors() {
            (moves[next], waiting[next]) = (moves[next].max(after), waiting[next] - 1);
            ready.extend((waiting[next] == 0).then_some(next));
        }
    }
    Ok(waiting.iter().all(|&count| count == 0).then_some(longest))
}
