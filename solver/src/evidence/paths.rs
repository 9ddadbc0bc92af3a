//! Paths and loops in a knowledge game, for the checkers.

use std::collections::VecDeque;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};

use super::explorer::{KnowledgeGame, Position};
use super::play::{Defeat, Play};
use crate::game::{Action, Game, State};
use crate::support::budget::{Budget, Stop};

/// A shortest play to a position that is lost, or has no row.
pub fn dead_end(game: &Game, graph: &KnowledgeGame) -> Option<Play> {
    let end = graph.positions.iter().position(|position| position.is_dead_end(game))?;
    let defeat = match &graph.positions[end] {
        position if position.knowledge == [State::SINK] => Defeat::Sink,
        position if position.is_lost(game) => Defeat::Unsafe,
        _ => Defeat::MissingRow,
    };
    Some(play(game, graph, path(graph, 0..graph.initial, end, |_| true), end, defeat))
}

/// A position whose priority has that parity, with a strongly connected set round it that has no smaller priority.
pub fn find_loop(
    game: &Game,
    graph: &KnowledgeGame,
    parity: u32,
    budget: &mut Budget<'_>,
) -> Result<Option<(usize, FxHashSet<usize>)>, Stop> {
    let priorities: Vec<_> = graph.positions.iter().map(|position| position.priority(game)).collect();
    let priority = |place: usize| priorities[place];
    let mut parts = vec![(0..graph.positions.len()).collect::<Vec<_>>()];
    while let Some(part) = parts.pop() {
        let mut subgraph = DiGraph::<usize, ()>::default();
        let nodes: FxHashMap<usize, NodeIndex> = part.iter().map(|&place| (place, subgraph.add_node(place))).collect();
        for &place in &part {
            for next in graph.positions[place].successors().filter_map(|next| nodes.get(&next)) {
                subgraph.add_edge(nodes[&place], *next, ());
            }
        }
        budget.work(8 * (subgraph.node_count() + subgraph.edge_count()))?;
        for component in kosaraju_scc(&subgraph) {
            if component.len() == 1 && !subgraph.contains_edge(component[0], component[0]) {
                continue;
            }
            let places = component.iter().map(|&node| subgraph[node]);
            let candidates = places.clone().filter(|&place| priority(place) % 2 == parity);
            let Some(root) = candidates.min_by_key(|&place| (priority(place), place)) else { continue };
            // Any smaller priority has the other parity, and would decide a loop through it.
            let rest: Vec<_> = places.filter(|&place| priority(place) >= priority(root)).collect();
            if rest.len() == component.len() {
                return Ok(Some((root, rest.into_iter().collect())));
            }
            parts.push(rest);
        }
    }
    Ok(None)
}

/// A shortest way from one of `starts` to `end`, which it leaves out.
pub fn path(
    graph: &KnowledgeGame,
    starts: impl Iterator<Item = usize>,
    end: usize,
    within: impl Fn(usize) -> bool,
) -> Vec<(usize, Option<Action>)> {
    let mut queue: VecDeque<usize> = starts.collect();
    let mut parents: FxHashMap<usize, Option<usize>> = queue.iter().map(|&start| (start, None)).collect();
    while let Some(place) = queue.pop_front().filter(|&place| place != end) {
        for next in graph.positions[place].successors().filter(|&next| within(next)) {
            parents.entry(next).or_insert_with(|| {
                queue.push_back(next);
                Some(place)
            });
        }
    }
    let (mut steps, mut here) = (Vec::new(), end);
    while let Some(&Some(parent)) = parents.get(&here) {
        steps.push((parent, action_to(&graph.positions[parent], here)));
        here = parent;
    }
    steps.reverse();
    steps
}

pub fn action_to(position: &Position, next: usize) -> Option<Action> {
    position.moves.iter().find(|step| step.1.contains(&next)).map(|step| step.0)
}

pub fn play(
    game: &Game,
    graph: &KnowledgeGame,
    steps: Vec<(usize, Option<Action>)>,
    end: usize,
    defeat: Defeat,
) -> Play {
    let steps = steps.into_iter().chain([(end, None)]);
    Play::new(game, steps.map(|(place, action)| (graph.positions[place].knowledge.clone(), action)).collect(), defeat)
}
