//! An MDP without its states of infinite value, and with each end component of reward 0 as one state.
//!
//! The Bellman equation then has one solution, so iteration finds it from above and from below.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::graph::{Graph, NONE, remove};
use super::mdp::Mdp;
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;

/// At [`LOWER`] and [`UPPER`]. One pass over the edges serves both.
pub type Bounds = [f64; 2];
pub const LOWER: usize = 0;
pub const UPPER: usize = 1;

/// What is known of all values before any is computed.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Limits {
    /// Every strategy gets this much, if it takes only choices that may be taken.
    pub floor: f64,
    pub ceiling: f64,
    /// What a play that never ends adds to its reward.
    pub endless: f64,
    /// Whether the only reward is 1, for ending the play in the right way.
    pub is_probability: bool,
}

pub struct Quotient<'a> {
    graph: Graph<'a>,
    /// No state has an edge to itself or to a later component.
    pub(super) mdp: Mdp,
    /// The strongly connected components.
    pub(super) components: Vec<Range<usize>>,
    /// For each of its states.
    pub(super) bounds: Vec<Bounds>,
    /// For each original state, its state here. One of infinite value has none.
    classes: Vec<u32>,
    /// For each original state of value +∞, a choice on the way to that.
    unbounded: Vec<u32>,
    /// For each of its choices, the original one. Staying in an end component for ever has none.
    origins: Vec<u32>,
    /// The original choices that stay inside a collapsed end component.
    is_internal: Vec<bool>,
}

impl<'a> Quotient<'a> {
    pub fn new(original: &'a Mdp, limits: Limits, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        budget.fits(4 * original.bytes())?;
        let (graph, rewards) = (Graph::new(original), &original.rewards);
        let mut alive: Vec<_> = rewards.iter().map(|&reward| reward > f64::NEG_INFINITY).collect();
        if limits.endless == f64::NEG_INFINITY {
            graph.keep_ending(&mut alive, budget)?;
        } else {
            graph.avoid_dead_ends(&mut alive);
        }
        let unbounded = unbounded(original, &graph, &alive, limits, budget)?;
        remove(&mut alive, |choice| unbounded[graph.owners[choice] as usize] != NONE);
        let mut is_internal: Vec<_> = alive.iter().zip(rewards).map(|(&own, &reward)| own && reward == 0.0).collect();
        let ends = graph.keep_end_components(&mut is_internal, budget)?;

        let found = graph.components(&alive);
        let (mut classes, mut collapsed) = (vec![NONE; original.states()], vec![NONE; ends.len()]);
        let (mut components, mut count) = (Vec::new(), 0);
        for members in found.order.chunk_by(|&a, &b| found.of[a as usize] == found.of[b as usize]) {
            let first = count;
            for state in members.iter().map(|&state| state as usize).filter(|&state| graph.has_choice(state, &alive)) {
                classes[state] = count;
                if graph.has_choice(state, &is_internal) {
                    let shared = &mut collapsed[ends[state] as usize];
                    *shared = count.min(*shared);
                    classes[state] = *shared;
                }
                count += u32::from(classes[state] == count);
            }
            components.extend((count > first).then_some(first as usize..count as usize));
        }
        let (mdp, origins, bounds) = (Mdp::default(), Vec::new(), vec![[limits.floor, limits.ceiling]; count as usize]);
        let mut quotient = Self { graph, mdp, components, bounds, classes, unbounded, origins, is_internal };
        quotient.add_choices(original, &alive, limits.endless);
        budget.work(32 * original.size())?;
        if limits.is_probability {
            quotient.settle_zero_and_one(original, alive, limits.endless, budget)?;
        }
        Ok(quotient)
    }

    fn add_choices(&mut self, original: &Mdp, alive: &[bool], endless: f64) {
        let placed = self.classes.iter().zip(0u32..).filter(|pair| *pair.0 != NONE);
        let members = Lists::grouped(self.bounds.len(), placed.map(|(&class, state)| (class as usize, state)));
        for (members, class) in members.iter().zip(0..) {
            for choice in members.iter().flat_map(|&state| original.choices(state as usize)).filter(|&at| alive[at]) {
                let edges = original.edges(choice).map(|(to, chance)| (self.classes[to], chance));
                let leaving = edges.filter(|edge| edge.0 != class);
                // She may as well repeat a choice until it leads elsewhere.
                let share = original.exits[choice] + leaving.clone().map(|edge| edge.1).sum::<f64>();
                if share > 0.0 {
                    leaving.for_each(|(to, chance)| self.mdp.edge(to, chance / share));
                    self.mdp.end_choice(original.rewards[choice] / share, original.exits[choice] / share);
                    self.origins.push(choice as u32);
                }
            }
            if endless.is_finite() && self.graph.has_choice(members[0] as usize, &self.is_internal) {
                self.mdp.end_choice(endless, 1.0);
                self.origins.push(NONE);
            }
            self.mdp.end_state();
        }
    }

    /// Iteration would only come near these values.
    fn settle_zero_and_one(
        &mut self,
        original: &Mdp,
        mut alive: Vec<bool>,
        endless: f64,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        let pays = |&choice: &usize| original.rewards[choice] > 0.0 || endless > 0.0 && self.is_internal[choice];
        let ways = self.graph.ways_to((0..alive.len()).filter(pays), &alive);
        remove(&mut alive, |choice| original.rewards[choice] < original.exits[choice]);
        if endless > 0.0 {
            self.graph.avoid_dead_ends(&mut alive);
        } else {
            self.graph.keep_ending(&mut alive, budget)?;
        }
        for (state, &class) in self.classes.iter().enumerate().filter(|pair| *pair.1 != NONE) {
            if ways[state] == NONE {
                self.bounds[class as usize][UPPER] = 0.0;
            } else if self.graph.has_choice(state, &alive) {
                self.bounds[class as usize][LOWER] = 1.0;
            }
        }
        Ok(())
    }

    /// Those of an original state.
    #[inline]
    pub fn bounds_of(&self, state: usize) -> Bounds {
        match self.classes[state] {
            NONE if self.unbounded[state] != NONE => [f64::INFINITY; 2],
            NONE => [f64::NEG_INFINITY; 2],
            class => self.bounds[class as usize],
        }
    }

    /// Takes over an upper bound on an original state that is known from elsewhere.
    pub fn cap(&mut self, state: usize, upper: f64) {
        if let Some(bounds) = self.bounds.get_mut(self.classes[state] as usize) {
            bounds[UPPER] = bounds[UPPER].min(upper);
        }
    }

    /// For each original state in which she can play at all, a choice that is best by the bounds on that side. The strategy for the
    /// lower bounds achieves them.
    pub fn strategy(&self, side: usize) -> Vec<Option<usize>> {
        let best = (0..self.bounds.len()).filter_map(|class| self.best_choice(class, |to| self.bounds[to][side]));
        let leaving = best.map(|(choice, _)| self.origins[choice]).filter(|&origin| origin != NONE);
        let ways = self.graph.ways_to(leaving.map(|origin| origin as usize), &self.is_internal);
        let mut choices: Vec<_> = ways
            .into_iter()
            .zip(&self.unbounded)
            .map(|(way, &other)| way.min(other))
            .map(|way| (way != NONE).then_some(way as usize))
            .collect();
        for choice in (0..self.is_internal.len()).filter(|&choice| self.is_internal[choice]) {
            choices[self.graph.owners[choice] as usize].get_or_insert(choice);
        }
        choices
    }
}

/// For each state of value +∞, a choice on the way to an infinite reward.
fn unbounded(
    mdp: &Mdp,
    graph: &Graph<'_>,
    alive: &[bool],
    limits: Limits,
    budget: &mut Budget<'_>,
) -> Result<Vec<u32>, Stop> {
    if limits.ceiling < f64::INFINITY {
        return Ok(vec![NONE; mdp.states()]);
    }
    let mut recurs = alive.to_vec();
    graph.keep_end_components(&mut recurs, budget)?;
    let is_goal = |&choice: &usize| {
        let reward = mdp.rewards[choice];
        alive[choice] && reward == f64::INFINITY || recurs[choice] && (reward > 0.0 || limits.endless == f64::INFINITY)
    };
    Ok(graph.ways_to((0..alive.len()).filter(is_goal), alive))
}
