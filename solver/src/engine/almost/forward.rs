//! The forward engine's fixpoint, on the explicit knowledge graph. Each node has a bit set of the states for which its
//! cell is attracted, that is, in the positive attractor.

use std::cmp::Reverse;
use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::graph::{Graph, NOWHERE};
use super::shield::{WinningRegion, WinningRegions};
use crate::sets::cell;
use crate::support::budget::{Budget, Stop};

/// Most games need no more rounds than this. The later ones also look for closed sets.
const PLAIN_ROUNDS: usize = 8;

/// Runs the fixpoint for reachability, and then for Büchi if that can add anything.
pub fn solve(graph: &Graph<'_>, budget: &mut Budget<'_>) -> Result<WinningRegions, Stop> {
    let (arena, game, nodes) = (&graph.arena, graph.arena.game, 0..graph.cells.len());
    let target: Vec<_> = nodes.clone().map(|node| graph.all(node, |state| game.is_target(state))).collect();
    let is_candidate =
        nodes.clone().map(|node| graph.all(node, |state| arena.full_sight.reaches[state.index()])).collect();
    let first = Fixpoint::new(graph, &target, is_candidate, false).almost(budget)?;
    let reachability = first.region(budget)?;
    if !arena.has_accepting_state() {
        return Ok(WinningRegions { reachability, buchi: None });
    }
    let is_candidate =
        nodes.map(|node| first.is_candidate[node] || graph.all(node, |state| game.is_safe(state))).collect();
    let buchi = Fixpoint::new(graph, &first.is_candidate, is_candidate, true).almost(budget)?.region(budget)?;
    Ok(WinningRegions { reachability, buchi: Some(buchi) })
}

struct Fixpoint<'a> {
    graph: &'a Graph<'a>,
    /// The nodes that are won from the start.
    goal: &'a [bool],
    /// Whether this is the Büchi run, in which an even priority counts as progress.
    is_buchi: bool,
    /// For each node, whether it may still be winning.
    is_candidate: Vec<bool>,
    /// For each edge, whether it leads only to candidates.
    allowed: Vec<bool>,
    /// For each node, how many allowed edges it has.
    allowed_counts: Vec<u32>,
    /// The nodes that have lost an allowed edge in this round.
    weakened: Vec<usize>,
    /// The attracted states of each node, laid out as the graph's cells are.
    attracted: Vec<u64>,
    /// The attracted states whose predecessors are still to be visited, in the same layout.
    fresh: Vec<u64>,
}

impl<'a> Fixpoint<'a> {
    fn new(graph: &'a Graph<'a>, goal: &'a [bool], is_candidate: Vec<bool>, is_buchi: bool) -> Self {
        let mut allowed_counts = vec![0; is_candidate.len()];
        graph.edges.iter().for_each(|edge| allowed_counts[edge.node as usize] += 1);
        let (allowed, (weakened, attracted, fresh)) = (vec![true; graph.edges.len()], Default::default());
        Self { graph, goal, is_buchi, is_candidate, allowed, allowed_counts, weakened, attracted, fresh }
    }

    fn almost(mut self, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        let nodes = 0..self.is_candidate.len();
        let is_lost = |&node: &usize| !self.goal[node] && (!self.is_candidate[node] || self.allowed_counts[node] == 0);
        let mut lost: Vec<_> = nodes.clone().filter(is_lost).collect();
        let mut round = 0;
        loop {
            self.stay(lost, budget)?;
            round += 1;
            // A move that leads nowhere wins without a successor, which a closed set would not see.
            if round > PLAIN_ROUNDS && self.graph.arena.game.is_totalized() {
                self.drop_closed_sets(budget)?;
            }
            self.weakened.clear();
            let fully_attracted = self.attract(budget)?;
            lost = nodes.clone().filter(|&node| self.is_candidate[node] && !fully_attracted[node]).collect();
            if lost.is_empty() {
                return Ok(self);
            }
        }
    }

    /// Drops those nodes, and then each node all of whose actions can lead to a dropped one.
    fn stay(&mut self, mut lost: Vec<usize>, budget: &mut Budget<'_>) -> Result<(), Stop> {
        lost.iter().for_each(|&node| self.is_candidate[node] = false);
        while let Some(node) = lost.pop() {
            for &(edge, _) in &self.graph.entering[node] {
                let from = self.graph.edges[edge as usize].node as usize;
                if std::mem::take(&mut self.allowed[edge as usize]) {
                    self.allowed_counts[from] -= 1;
                    if self.allowed_counts[from] == 0
                        && !self.goal[from]
                        && std::mem::take(&mut self.is_candidate[from])
                    {
                        lost.push(from);
                    } else if self.is_candidate[from] {
                        self.weakened.push(from);
                    }
                }
            }
            budget.work(4 + 8 * self.graph.entering[node].len())?;
        }
        Ok(())
    }

    /// Drops the small sets of nodes that allowed edges cannot leave, and in which there is no progress. A round may
    /// find only one of these, and they arise where an edge was lost, so short searches from there save many rounds.
    /// Those that fail cost no more than a round together.
    fn drop_closed_sets(&mut self, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let mut credit = self.graph.edges.len();
        while let Some(node) = self.weakened.pop().filter(|_| credit > 0) {
            let mut steps = 0;
            let closed = self.closed_set(node, 64 + self.graph.edges.len().isqrt(), &mut steps);
            budget.work(16 * steps)?;
            match closed {
                Some(nodes) => self.stay(nodes, budget)?,
                None => credit = credit.saturating_sub(steps),
            }
        }
        Ok(())
    }

    /// The candidates that allowed edges lead to from a node, if about `most_steps` find them all and none is progress.
    fn closed_set(&self, start: usize, most_steps: usize, steps: &mut usize) -> Option<Vec<usize>> {
        let (graph, mut next) = (self.graph, 0);
        let mut nodes = Vec::from_iter(self.is_candidate[start].then_some(start));
        let mut seen = FxHashSet::from_iter([start]);
        while let Some(&node) = nodes.get(next) {
            (next, *steps) = (next + 1, *steps + 1 + graph.edges_of(node).len());
            if self.goal[node] || self.is_buchi && graph.arena.is_even(graph.observation(node)) || *steps > most_steps {
                return None;
            }
            for edge in graph.edges_of(node).filter(|&edge| self.allowed[edge]) {
                let successors = graph.successors(edge).inspect(|_| *steps += 1);
                nodes.extend(successors.filter(|&to| seen.insert(to)));
            }
        }
        Some(nodes)
    }

    /// Computes the positive attractor, and tells for each node whether it is attracted for all of its states.
    fn attract(&mut self, budget: &mut Budget<'_>) -> Result<Vec<bool>, Stop> {
        let (graph, arena) = (self.graph, &self.graph.arena);
        self.attracted.clear();
        self.attracted.resize(graph.cells.words(), 0);
        let is_accepting =
            |node: usize| self.is_buchi && self.is_candidate[node] && arena.is_even(graph.observation(node));
        let mut fully_attracted: Vec<_> =
            (0..self.is_candidate.len()).map(|node| self.goal[node] || is_accepting(node)).collect();
        let mut queued = fully_attracted.clone();
        for node in (0..fully_attracted.len()).filter(|&node| fully_attracted[node]) {
            self.attracted[graph.span(node)].copy_from_slice(graph.cell(node));
        }
        self.fresh.clone_from(&self.attracted);
        let (mut fresh, mut gained, mut adversarial) = (Vec::new(), Vec::new(), Vec::new());
        for (index, edge) in graph.edges.iter().enumerate().filter(|_| !arena.game.is_totalized()) {
            let node = edge.node as usize;
            cell::meet(&mut gained, graph.cell(node), arena.ending(edge.move_index as usize));
            if self.allowed[index] && self.is_candidate[node] && !cell::is_empty(&gained) {
                (fully_attracted[node], queued[node]) = (self.add_attracted(node, &gained), true);
            }
        }
        budget.work(4 * graph.cells.words())?;
        let mut queue: VecDeque<_> = (0..queued.len()).filter(|&node| queued[node]).collect();
        while let Some(next) = queue.pop_front() {
            queued[next] = false;
            self.fresh[graph.span(next)].clone_into(&mut fresh);
            self.fresh[graph.span(next)].fill(0);
            let mut work = 4 * graph.entering[next].len();
            for &(edge, block) in &graph.entering[next] {
                let (node, index) =
                    (graph.edges[edge as usize].node as usize, graph.edges[edge as usize].move_index as usize);
                if fully_attracted[node] || !self.allowed[edge as usize] || !self.is_candidate[node] {
                    continue;
                }
                gained.clear();
                gained.resize(graph.span(node).len(), 0);
                work += 24 + arena.entering(block as usize, &fresh, &mut gained);
                let open = graph.cell(node).iter().zip(&self.attracted[graph.span(node)]);
                gained.iter_mut().zip(open).for_each(|(gained, (states, attracted))| *gained &= states & !attracted);
                cell::meet(&mut adversarial, &gained, arena.adversarial(index));
                for position in cell::positions(&adversarial) {
                    work += 32;
                    if !self.every_choice_is_attracted(edge as usize, position) {
                        cell::remove(&mut gained, position);
                    }
                }
                if !cell::is_empty(&gained) {
                    fully_attracted[node] = self.add_attracted(node, &gained);
                    if !std::mem::replace(&mut queued[node], true) {
                        queue.push_back(node);
                    }
                }
            }
            budget.progress.steps += 1;
            budget.work(work)?;
        }
        Ok(fully_attracted)
    }

    /// Makes those states of a node attracted, and tells whether all of them now are.
    fn add_attracted(&mut self, node: usize, states: &[u64]) -> bool {
        for set in [&mut self.attracted, &mut self.fresh] {
            set[self.graph.span(node)].iter_mut().zip(states).for_each(|(own, states)| *own |= states);
        }
        cell::same(&self.attracted[self.graph.span(node)], self.graph.cell(node))
    }

    /// Whether each choice of Player 2 has an attracted successor, when the edge is taken in the state at `position`.
    fn every_choice_is_attracted(&self, edge: usize, position: usize) -> bool {
        let graph = self.graph;
        graph.arena.choices(graph.edges[edge].move_index as usize, position).all(|choice| {
            choice.iter().any(|step| match graph.successor(edge, step.block) {
                NOWHERE => false,
                next => cell::contains(&self.attracted[graph.span(next as usize)], step.to as usize),
            })
        })
    }

    /// The result as antichains: the maximal candidates, and for each move the maximal cells in which it is allowed.
    fn region(&self, budget: &mut Budget<'_>) -> Result<WinningRegion, Stop> {
        let (graph, mut region) = (self.graph, WinningRegion::empty(&self.graph.arena));
        let mut order: Vec<_> = (0..self.is_candidate.len()).filter(|&node| self.is_candidate[node]).collect();
        // Large cells first, so that none is ever replaced.
        order.sort_by_cached_key(|&node| Reverse(cell::len(graph.cell(node))));
        for node in order {
            let (cell, won) = (graph.cell(node), &mut region.cells[graph.observation(node).index()]);
            let mut work = 16 + won.cost();
            let is_maximal = !won.covers(cell);
            if is_maximal {
                won.push(cell);
            }
            for edge in graph.edges_of(node).filter(|&edge| self.allowed[edge] && !self.goal[node]) {
                let allowed = &mut region.allowed[graph.edges[edge].move_index as usize];
                work += allowed.cost();
                if is_maximal || !allowed.covers(cell) {
                    allowed.push(cell);
                }
            }
            budget.work(work)?;
        }
        budget.hold(budget.progress.bytes + region.bytes())?;
        Ok(region)
    }
}
