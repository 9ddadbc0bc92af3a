//! The fixpoint on explicit knowledge: the cells that can arise, each with the set of its attracted states.

use std::cmp::Reverse;
use std::collections::VecDeque;

use super::graph::{Graph, NOWHERE};
use super::shield::{Stage, Stages};
use crate::sets::cell;
use crate::support::budget::{Budget, Stop};

/// Solves a graph that is whole.
pub fn solve(graph: &Graph<'_>, budget: &mut Budget<'_>) -> Result<Stages, Stop> {
    let (arena, game, nodes) = (&graph.arena, graph.arena.game, 0..graph.cells.len());
    let target: Vec<_> = nodes.clone().map(|node| graph.all(node, |state| game.is_target(state))).collect();
    let alive = nodes.clone().map(|node| graph.all(node, |state| arena.full_sight.reaches[state.index()])).collect();
    let first = Fixpoint::new(graph, &target, alive, false).almost(budget)?;
    let reaching = first.stage(budget)?;
    if !arena.can_rest() {
        return Ok(Stages { reaching, resting: None });
    }
    let alive = nodes.map(|node| first.alive[node] || graph.all(node, |state| game.is_safe(state))).collect();
    let resting = Fixpoint::new(graph, &first.alive, alive, true).almost(budget)?.stage(budget)?;
    Ok(Stages { reaching, resting: Some(resting) })
}

struct Fixpoint<'a> {
    graph: &'a Graph<'a>,
    /// The nodes that are won from the start.
    goal: &'a [bool],
    /// Whether the priorities count.
    resting: bool,
    /// The nodes in play, and the plays that lead only to those.
    alive: Vec<bool>,
    allowed: Vec<bool>,
    /// For each node, how many allowed plays it has.
    options: Vec<u32>,
    /// The attracted states of each node, laid out as the graph's cells are.
    attracted: Vec<u64>,
    /// Those of them whose predecessors are still to be found.
    fresh: Vec<u64>,
}

impl<'a> Fixpoint<'a> {
    fn new(graph: &'a Graph<'a>, goal: &'a [bool], alive: Vec<bool>, resting: bool) -> Self {
        let mut options = vec![0; alive.len()];
        graph.plays.iter().for_each(|play| options[play.node as usize] += 1);
        let (allowed, (attracted, fresh)) = (vec![true; graph.plays.len()], Default::default());
        Self { graph, goal, resting, alive, allowed, options, attracted, fresh }
    }

    fn almost(mut self, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        let nodes = 0..self.alive.len();
        let is_lost = |&node: &usize| !self.goal[node] && (!self.alive[node] || self.options[node] == 0);
        let mut lost: Vec<_> = nodes.clone().filter(is_lost).collect();
        loop {
            self.stay(lost, budget)?;
            let whole = self.attract(budget)?;
            lost = nodes.clone().filter(|&node| self.alive[node] && !whole[node]).collect();
            if lost.is_empty() {
                return Ok(self);
            }
        }
    }

    /// Drops those nodes, and then each node all of whose actions can lead to a dropped one.
    fn stay(&mut self, mut lost: Vec<usize>, budget: &mut Budget<'_>) -> Result<(), Stop> {
        lost.iter().for_each(|&node| self.alive[node] = false);
        while let Some(node) = lost.pop() {
            for &(play, _) in &self.graph.entering[node] {
                let from = self.graph.plays[play as usize].node as usize;
                if std::mem::take(&mut self.allowed[play as usize]) {
                    self.options[from] -= 1;
                    if self.options[from] == 0 && !self.goal[from] && std::mem::take(&mut self.alive[from]) {
                        lost.push(from);
                    }
                }
            }
            budget.work(4 + 8 * self.graph.entering[node].len())?;
        }
        Ok(())
    }

    /// Grows the attracted states as far as they go, and tells which nodes are attracted in all of theirs.
    fn attract(&mut self, budget: &mut Budget<'_>) -> Result<Vec<bool>, Stop> {
        let (graph, arena) = (self.graph, &self.graph.arena);
        self.attracted.clear();
        self.attracted.resize(graph.cells.words(), 0);
        let rests = |node: usize| self.resting && self.alive[node] && arena.is_even(graph.observation(node));
        let mut whole: Vec<_> = (0..self.alive.len()).map(|node| self.goal[node] || rests(node)).collect();
        let mut queued = whole.clone();
        for node in (0..whole.len()).filter(|&node| whole[node]) {
            self.attracted[graph.span(node)].copy_from_slice(graph.cell(node));
        }
        self.fresh.clone_from(&self.attracted);
        let (mut fresh, mut gained, mut contested) = (Vec::new(), Vec::new(), Vec::new());
        for (index, play) in graph.plays.iter().enumerate().filter(|_| !arena.game.is_totalized()) {
            let node = play.node as usize;
            cell::meet(&mut gained, graph.cell(node), arena.ending(play.of as usize));
            if self.allowed[index] && self.alive[node] && !cell::is_empty(&gained) {
                (whole[node], queued[node]) = (self.gain(node, &gained), true);
            }
        }
        budget.work(4 * graph.cells.words())?;
        let mut queue: VecDeque<_> = (0..queued.len()).filter(|&node| queued[node]).collect();
        while let Some(next) = queue.pop_front() {
            queued[next] = false;
            self.fresh[graph.span(next)].clone_into(&mut fresh);
            self.fresh[graph.span(next)].fill(0);
            let mut work = 4 * graph.entering[next].len();
            for &(play, block) in &graph.entering[next] {
                let (node, index) = (graph.plays[play as usize].node as usize, graph.plays[play as usize].of as usize);
                if whole[node] || !self.allowed[play as usize] || !self.alive[node] {
                    continue;
                }
                gained.clear();
                gained.resize(graph.span(node).len(), 0);
                work += 24 + arena.entering(block as usize, &fresh, &mut gained);
                let open = graph.cell(node).iter().zip(&self.attracted[graph.span(node)]);
                gained.iter_mut().zip(open).for_each(|(gained, (states, attracted))| *gained &= states & !attracted);
                cell::meet(&mut contested, &gained, arena.contested(index));
                for position in cell::positions(&contested) {
                    work += 32;
                    if !self.withstands(play as usize, position) {
                        cell::remove(&mut gained, position);
                    }
                }
                if !cell::is_empty(&gained) {
                    whole[node] = self.gain(node, &gained);
                    if !std::mem::replace(&mut queued[node], true) {
                        queue.push_back(node);
                    }
                }
            }
            budget.progress.steps += 1;
            budget.work(work)?;
        }
        Ok(whole)
    }

    /// Makes those states of a node attracted, and tells whether all of them now are.
    fn gain(&mut self, node: usize, states: &[u64]) -> bool {
        for set in [&mut self.attracted, &mut self.fresh] {
            set[self.graph.span(node)].iter_mut().zip(states).for_each(|(own, states)| *own |= states);
        }
        cell::same(&self.attracted[self.graph.span(node)], self.graph.cell(node))
    }

    /// Whether each choice of Player 2 in that state has a attracted successor.
    fn withstands(&self, play: usize, position: usize) -> bool {
        let graph = self.graph;
        graph.arena.choices(graph.plays[play].of as usize, position).all(|choice| {
            choice.iter().any(|answer| match graph.successor(play, answer.block) {
                NOWHERE => false,
                next => cell::contains(&self.attracted[graph.span(next as usize)], answer.to as usize),
            })
        })
    }

    /// The maximal ones among the nodes in play, and among those that each move is allowed in.
    fn stage(&self, budget: &mut Budget<'_>) -> Result<Stage, Stop> {
        let (graph, mut stage) = (self.graph, Stage::empty(&self.graph.arena));
        let mut order: Vec<_> = (0..self.alive.len()).filter(|&node| self.alive[node]).collect();
        // Large cells first, so that none is ever replaced.
        order.sort_by_cached_key(|&node| Reverse(cell::len(graph.cell(node))));
        for node in order {
            let (cell, won) = (graph.cell(node), &mut stage.won[graph.observation(node).index()]);
            let mut work = 16 + won.cost();
            let is_maximal = !won.covers(cell);
            if is_maximal {
                won.push(cell);
            }
            for play in graph.plays_of(node).filter(|&play| self.allowed[play] && !self.goal[node]) {
                let allowed = &mut stage.allowed[graph.plays[play].of as usize];
                work += allowed.cost();
                if is_maximal || !allowed.covers(cell) {
                    allowed.push(cell);
                }
            }
            budget.work(work)?;
        }
        budget.hold(budget.progress.bytes + stage.bytes())?;
        Ok(stage)
    }
}
