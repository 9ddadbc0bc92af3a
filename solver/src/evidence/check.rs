//! An independent check of a policy.
//!
//! It follows the policy through the explicit knowledge game, under every action that it allows, and looks for a lost
//! play. It uses no cell, antichain, CPre or fixpoint of an engine.

use super::almost::check::{TrappedPlay, find_trap};
use super::explorer::{KnowledgeGame, follow};
use super::paths::{action_to, dead_end, find_loop, path, play};
use super::play::{Defeat, Play};
use super::temporal::{self, plays::Plays};
use crate::game::Game;
use crate::objective::Temporal;
use crate::policy::{Opponent, Policy};
use crate::support::budget::{Budget, Stop};

/// The finding of a finished [`check`].
pub enum Checked {
    /// The policy wins. The graph has every position that it can lead to, with the actions that it allows.
    Wins(KnowledgeGame),
    /// This play follows the policy and is lost. In a check for probability 1 the play has a positive probability, and
    /// if it does not end, Player 2 wins from the round at `trapped_from` on, whatever she draws.
    Beaten { play: Play, trapped_from: Option<usize> },
}

/// Decides whether a policy wins from INIT against its opponent. The check stops after about `most_cells` knowledge
/// sets.
pub fn check(game: &Game, policy: &dyn Policy, most_cells: usize, budget: &mut Budget<'_>) -> Result<Checked, Stop> {
    let kind = policy.kind();
    budget.exploring(most_cells, |budget| {
        let graph = follow(game, policy, budget)?;
        if let Some(play) = dead_end(game, &graph) {
            return Ok(Checked::Beaten { play, trapped_from: None });
        } else if let Some(temporal) = Temporal::of(game) {
            let plays = Plays::of(game, &graph, budget)?;
            let beaten = match kind.opponent {
                Opponent::Player2 => {
                    temporal::lasso::lost_play(game, temporal, &plays, budget)?.map(|play| (play, None))
                }
                opponent => temporal::almost::trap(game, temporal, &plays, opponent == Opponent::Chance, budget)?
                    .map(|trapped| (trapped.play, Some(trapped.from))),
            };
            return Ok(
                beaten.map_or(Checked::Wins(graph), |(play, trapped_from)| Checked::Beaten { play, trapped_from })
            );
        } else if kind.is_sure() {
            let lost = lost_lasso(game, &graph, budget)?;
            return Ok(lost.map_or(Checked::Wins(graph), |play| Checked::Beaten { play, trapped_from: None }));
        }
        Ok(match find_trap(game, graph, kind.opponent == Opponent::Chance, budget)? {
            Ok(graph) => Checked::Wins(graph),
            Err(TrappedPlay { play, from }) => Checked::Beaten { play, trapped_from: Some(from) },
        })
    })
}

/// A play that ends in a loop whose least priority is odd.
fn lost_lasso(game: &Game, graph: &KnowledgeGame, budget: &mut Budget<'_>) -> Result<Option<Play>, Stop> {
    let Some((root, component)) = find_loop(game, graph, 1, budget)? else { return Ok(None) };
    let mut steps = path(graph, 0..graph.initial, root, |_| true);
    let (start, position) = (steps.len(), &graph.positions[root]);
    let onward = position.successors().filter(|next| component.contains(next));
    let back = path(graph, onward, root, |next| component.contains(&next));
    steps.push((root, action_to(position, back.first().map_or(root, |step| step.0))));
    steps.extend(back);
    let priority = game.cell_priority(&position.knowledge);
    let defeat = if position.left_safe { Defeat::UnsafeLoop { start } } else { Defeat::OddLoop { start, priority } };
    Ok(Some(play(game, graph, steps, root, defeat)))
}
