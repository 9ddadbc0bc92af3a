//! Checks that a policy wins with probability 1, once it is known to meet no dead end.
//!
//! With the policy fixed, only Player 2 and chance are left. He wins with positive probability if and only if the play
//! can reach a *trap*. That is a set of pairs of a position and a true state in which he can keep the play, and whose
//! least priority is odd and is seen again and again.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::pairs::{Pair, Pairs, Successors, choices};
use crate::evidence::explorer::KnowledgeGame;
use crate::evidence::paths::path;
use crate::evidence::play::{Defeat, Play, Turn};
use crate::game::{Action, Game};
use crate::support::budget::{Budget, Stop};

/// A play that leads into a trap.
pub struct TrappedPlay {
    pub play: Play,
    /// The index of the round from which it is in the trap.
    pub from: usize,
}

/// Returns the graph if drawing among its moves wins with probability 1, and otherwise a play into a trap. It works for
/// any priorities.
pub fn find_trap(
    game: &Game,
    graph: KnowledgeGame,
    random_opponent: bool,
    budget: &mut Budget<'_>,
) -> Result<Result<KnowledgeGame, TrappedPlay>, Stop> {
    let pairs = Pairs::new(game, graph, random_opponent);
    // After SAFE is left, every infinite play loses.
    let priorities = pairs.graph.positions.iter().map(|position| match position {
        _ if position.is_won(game) => 0,
        _ if position.left_safe => u64::MAX,
        _ => game.cell_priority(&position.knowledge).into(),
    });
    let priorities: Vec<u64> = priorities.collect();
    let mut distinct = priorities.clone();
    distinct.sort_unstable();
    distinct.dedup();
    // Odd priorities with no even one between them act as one.
    for odd in distinct.chunk_by(|a, b| a % 2 == b % 2).filter(|run| run[0] % 2 == 1) {
        // `escapes` grows to the pairs outside the trap. From those, she has a chance of a smaller priority, or Player
        // 2 cannot bring the play back to this one.
        let recurs = |pair: Pair| priorities[pair.place] <= odd[odd.len() - 1];
        let all = pairs.places().flat_map(|place| pairs.at(place));
        let mut escapes: Vec<_> = all.clone().map(|pair| priorities[pair.place] < odd[0]).collect();
        loop {
            pairs.positive_attractor(game, &mut escapes, |_, _| true, budget)?;
            let mut returns: Vec<_> = all.clone().map(|pair| !escapes[pair.index] && recurs(pair)).collect();
            let suffice = |successors: &Successors, returns: &[bool]| {
                choices(successors)
                    .any(|mut next| next.clone().all(|to| !escapes[to.index]) && next.any(|to| returns[to.index]))
            };
            pairs.propagate(game, &mut returns, |pair, _| !escapes[pair.index], suffice, budget)?;
            if escapes.iter().zip(&returns).all(|(escapes, returns)| escapes != returns) {
                break;
            }
            escapes = returns.into_iter().map(|returns| !returns).collect();
        }
        if let Some(entry) = all.clone().find(|&pair| !escapes[pair.index] && recurs(pair)) {
            return Ok(Err(play_into_trap(game, &pairs, entry, &escapes, recurs)));
        }
    }
    Ok(Ok(pairs.graph))
}

/// A play that goes to the trap's `entry`, and then from one pair that `recurs` to the next until one repeats.
fn play_into_trap(
    game: &Game,
    pairs: &Pairs,
    entry: Pair,
    escapes: &[bool],
    recurs: impl Fn(Pair) -> bool,
) -> TrappedPlay {
    let positions = &pairs.graph.positions;
    let steps =
        path(&pairs.graph, 0..pairs.graph.initial, entry.place, |_| true).into_iter().chain([(entry.place, None)]);
    let steps = steps.map(|(place, action)| (positions[place].knowledge.clone(), action)).collect();
    let mut turns = Play::turns_to(game, steps, Some(entry.state));
    let (from, mut rounds, mut here) = (turns.len() - 1, FxHashMap::default(), entry);
    let start = loop {
        if let Some(start) = rounds.insert(here, turns.len() - 1) {
            break start;
        }
        for (action, next) in path_to_recurring(game, pairs, here, escapes, &recurs) {
            turns.last_mut().into_iter().for_each(|turn| turn.action = Some(action));
            turns.push(Turn { knowledge: positions[next.place].knowledge.clone(), state: next.state, action: None });
            here = next;
        }
    };
    let priority = turns[start..].iter().map(|turn| game.cell_priority(&turn.knowledge)).min().unwrap_or(1);
    let defeat = if positions[here.place].left_safe {
        Defeat::UnsafeLoop { start }
    } else {
        Defeat::OddLoop { start, priority }
    };
    TrappedPlay { play: Play { turns, defeat }, from }
}

/// A shortest path of at least one round to a pair that `recurs`, through choices that stay in the trap.
fn path_to_recurring(
    game: &Game,
    pairs: &Pairs,
    start: Pair,
    escapes: &[bool],
    recurs: impl Fn(Pair) -> bool,
) -> Vec<(Action, Pair)> {
    let (mut queue, mut parents, mut successors) = (VecDeque::from([start]), FxHashMap::default(), Vec::new());
    while let Some(here) = queue.pop_front() {
        for step in &pairs.graph.positions[here.place].moves {
            pairs.successors(game, here, step, &mut successors);
            for next in choices(&successors).filter(|next| next.clone().all(|to| !escapes[to.index])).flatten() {
                if recurs(next) {
                    let (mut way, mut last) = (vec![(step.0, next)], here);
                    while let Some(&(action, parent)) = parents.get(&last) {
                        way.push((action, last));
                        last = parent;
                    }
                    way.reverse();
                    return way;
                }
                parents.entry(next).or_insert_with(|| {
                    queue.push_back(next);
                    (step.0, here)
                });
            }
        }
    }
    Vec::new()
}
