//! Solves the upper bounds of all expanded beliefs together, as one finite MDP.
//!
//! Bellman steps alone would not do: the beliefs of a loop hold each other's bounds up. At a belief that is not expanded
//! she is told which part of its sawtooth is true, as in Poupart, Kim and Kim (ICAPS 2011). That can only help her.

use super::graph::{Choice, Graph};
use super::pomdp::{NONE, dot};
use super::upper::barred_if_undefined;
use crate::engine::values::finite::{Limits, Mdp, Quotient, UPPER};
use crate::support::budget::{Budget, Stop};

const MOST_SWEEPS: usize = 40;

/// The edges of one choice, with repeated successors joined.
struct Row {
    reward: f64,
    exit: f64,
    chances: Vec<f64>,
    used: Vec<u32>,
}

impl Row {
    /// Leads to a point, or ends the play with its value if it is not of this graph.
    fn add(&mut self, graph: &Graph<'_>, point: u32, chance: f64, value: f64) {
        match point.checked_sub(graph.first_point).filter(|_| point != NONE) {
            _ if chance <= 0.0 => {}
            Some(to) => {
                self.used.extend((self.chances[to as usize] == 0.0).then_some(to));
                self.chances[to as usize] += chance;
            }
            None => (self.reward, self.exit) = (self.reward + chance * value, self.exit + chance),
        }
    }

    /// Gives the work that it took.
    fn fill(&mut self, graph: &Graph<'_>, choice: &Choice, rest: &mut Vec<f64>) -> usize {
        (self.reward, self.exit) = (choice.reward + choice.dropped, choice.exit);
        let mut work = 32;
        for edge in &graph.edges[choice.edges.clone()] {
            let (node, belief) = (&graph.nodes[edge.node as usize], &graph.beliefs[edge.node as usize]);
            let states = graph.pomdp.blocks[node.block].states.clone();
            let corners = &graph.upper.corners[states.clone()];
            work += 32;
            if node.point != NONE || node.cover.is_none() && !graph.has_corners[node.block] {
                self.add(graph, node.point, edge.probability, node.upper);
                continue;
            }
            work += 12 * belief.len();
            let bound = graph.upper.through(node.cover, corners, dot(belief, corners));
            if !bound.is_finite() || bound > node.upper + 1e-12 * node.upper.abs() {
                self.add(graph, NONE, edge.probability, node.upper);
                continue;
            }
            rest.resize(rest.len().max(states.len()), 0.0);
            belief.iter().for_each(|&(place, weight)| rest[place as usize] = weight);
            if let Some(cover) = node.cover {
                let point = cover.point as usize;
                self.add(graph, cover.point, edge.probability * cover.share, graph.upper.values[point]);
                graph.upper.beliefs[point].iter().for_each(|&(place, own)| rest[place as usize] -= cover.share * own);
            }
            for place in belief.iter().map(|weight| weight.0 as usize) {
                self.add(
                    graph,
                    graph.corner_points[states.start + place],
                    edge.probability * rest[place],
                    corners[place],
                );
            }
        }
        work
    }
}

pub fn solve_upper(graph: &mut Graph<'_>, limits: Limits, tolerance: f64, budget: &mut Budget<'_>) -> Result<(), Stop> {
    let (mut mdp, mut origins, mut rest) = (Mdp::default(), Vec::new(), Vec::new());
    let mut row = Row { reward: 0.0, exit: 0.0, chances: vec![0.0; graph.expanded.len()], used: Vec::new() };
    for &node in &graph.expanded {
        let own = &graph.nodes[node as usize];
        // A move that cannot beat the lower bound is as good as ending the play with that.
        for at in graph.choices_of(node).filter(|&at| graph.choices[at].upper > own.lower && own.upper > own.lower) {
            budget.work(row.fill(graph, &graph.choices[at], &mut rest))?;
            row.used.drain(..).for_each(|to| mdp.edge(to, std::mem::take(&mut row.chances[to as usize])));
            mdp.end_choice(barred_if_undefined(row.reward), row.exit);
            origins.push(at as u32);
        }
        mdp.end_choice(own.lower, 1.0);
        origins.push(NONE);
        mdp.end_state();
    }
    let mut quotient = Quotient::new(&mdp, Limits { is_probability: false, ..limits }, budget)?;
    for (state, &node) in graph.expanded.iter().enumerate() {
        quotient.cap(state, graph.nodes[node as usize].upper);
    }
    let descended = quotient.descend(tolerance, MOST_SWEEPS, budget);
    for (state, best) in quotient.strategy(UPPER).into_iter().enumerate() {
        let node = graph.expanded[state];
        graph.set_upper(node, quotient.bounds_of(state)[UPPER]);
        graph.nodes[node as usize].hint = best.map_or(NONE, |choice| origins[choice]);
    }
    descended
}
