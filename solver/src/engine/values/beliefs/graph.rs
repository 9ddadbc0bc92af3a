//! The beliefs that the search has met, with the moves between them and both bounds on each.

use std::hash::Hasher;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHasher};

use super::lower::LowerBound;
use super::pomdp::{NONE, Pomdp, Update, Weight, dot, normalise};
use super::upper::{Cover, UpperBound, barred_if_undefined, mask_of};
use crate::game::State;
use crate::support::lists::Lists;

pub struct Node {
    pub block: usize,
    pub lower: f64,
    pub upper: f64,
    /// The plan that achieves `lower`, and the first that has not been tried on this belief.
    pub plan: u32,
    untried: u32,
    /// The point that gives `upper`, if one does, and the stamp up to which points have been tried.
    pub cover: Option<Cover>,
    stamp: u32,
    mask: u64,
    /// Once the node is expanded, its own point.
    pub point: u32,
    pub choices: Range<u32>,
    /// The choice that was best when the upper bounds were last solved together.
    pub hint: u32,
    /// The last trial that came here.
    pub trial: u32,
}

/// A move from a belief.
pub struct Choice {
    pub step: usize,
    pub reward: f64,
    /// The most that the states can be worth which were dropped from the next beliefs.
    pub dropped: f64,
    pub exit: f64,
    pub lower: f64,
    pub upper: f64,
    pub edges: Range<usize>,
}

#[derive(Clone, Copy)]
pub struct Edge {
    pub node: u32,
    pub outcome: u32,
    pub probability: f64,
}

/// Tells that she cannot reach TARGET with probability 1 from some knowledge.
pub type IsLost<'a> = &'a dyn Fn(&[State]) -> bool;

pub struct Graph<'a> {
    pub pomdp: &'a Pomdp,
    pub lower: &'a mut LowerBound,
    pub upper: &'a mut UpperBound,
    pub nodes: Vec<Node>,
    pub beliefs: Lists<Weight>,
    pub choices: Vec<Choice>,
    pub edges: Vec<Edge>,
    /// The expanded nodes in the order of their points, which start at `first_point`.
    pub expanded: Vec<u32>,
    pub first_point: u32,
    /// For each block, the nodes whose vectors pruning must keep: the first ones, and those that are expanded.
    by_block: Vec<Vec<u32>>,
    /// For each state of each block, the point of the belief that is sure of it, if that is expanded.
    pub corner_points: Vec<u32>,
    /// For each block, whether it has such a point.
    pub has_corners: Vec<bool>,
    /// The work since the search last took it.
    pub work: usize,
    /// A state less likely than this is dropped from a belief, which then may meet an earlier one.
    least_weight: f64,
    is_lost: Option<IsLost<'a>>,
    numbers: FxHashMap<u64, u32>,
    update: Update,
    dense: Vec<f64>,
}

/// Two probabilities count as equal if they agree in their first 44 bits, as rounding alone tells such apart.
fn rounded(weight: f64) -> u64 {
    (weight.to_bits() + (1 << 7)) >> 8
}

impl<'a> Graph<'a> {
    pub fn new(
        pomdp: &'a Pomdp,
        (lower, upper): (&'a mut LowerBound, &'a mut UpperBound),
        least_weight: f64,
        is_lost: Option<IsLost<'a>>,
    ) -> Self {
        let (nodes, beliefs, choices, edges, expanded, numbers, update) = Default::default();
        Self {
            first_point: upper.values.len() as u32,
            by_block: vec![Vec::new(); pomdp.blocks.len()],
            corner_points: vec![NONE; pomdp.origins.len()],
            has_corners: vec![false; pomdp.blocks.len()],
            dense: vec![0.0; pomdp.blocks.iter().map(|block| block.states.len()).max().unwrap_or(0)],
            work: 0,
            pomdp,
            lower,
            upper,
            nodes,
            beliefs,
            choices,
            edges,
            expanded,
            least_weight,
            is_lost,
            numbers,
            update,
        }
    }

    /// Without the bounds that outlast it.
    pub fn bytes(&self) -> usize {
        self.beliefs.bytes() + 112 * self.nodes.len() + 64 * self.choices.len() + 16 * self.edges.len()
    }

    /// The node of a belief, which is added if it is new.
    pub fn node(&mut self, block: usize, belief: &[Weight]) -> u32 {
        let mut hasher = FxHasher::with_seed(block);
        belief.iter().for_each(|&(place, weight)| hasher.write_u64(rounded(weight) ^ u64::from(place) << 56));
        let (key, number) = (hasher.finish(), self.nodes.len() as u32);
        self.work += 96 + 8 * belief.len();
        let known = *self.numbers.entry(key).or_insert(number);
        let words = |weight: &Weight| (weight.0, rounded(weight.1));
        if known != number
            && self.nodes[known as usize].block == block
            && self.beliefs[known as usize].iter().map(words).eq(belief.iter().map(words))
        {
            return known;
        }
        let mut upper = self.upper.of_best_move(self.pomdp, block, belief);
        self.work += 96 + (4 + 2 * belief.len()) * self.pomdp.blocks[block].moves.len();
        if let Some(is_lost) = self.is_lost.filter(|_| upper > f64::NEG_INFINITY) {
            let origins = &self.pomdp.origins[self.pomdp.blocks[block].states.clone()];
            self.work += 256 + 16 * belief.len();
            if is_lost(&Vec::from_iter(belief.iter().map(|weight| origins[weight.0 as usize]))) {
                upper = f64::NEG_INFINITY;
            }
        }
        self.beliefs.push(belief.iter().copied());
        self.nodes.push(Node {
            block,
            lower: f64::NEG_INFINITY,
            upper,
            plan: self.lower.fallback(block),
            untried: 0,
            cover: None,
            stamp: 0,
            mask: mask_of(belief),
            point: NONE,
            choices: 0..0,
            hint: NONE,
            trial: 0,
        });
        number
    }

    /// The same for a belief with which a play can begin.
    pub fn root(&mut self, block: usize, belief: &[Weight]) -> u32 {
        let node = self.node(block, belief);
        self.by_block[block].push(node);
        node
    }

    /// Adds the moves of a node, but for those that cannot beat its lower bound.
    pub fn expand(&mut self, node: u32) {
        if self.nodes[node as usize].point != NONE {
            return;
        }
        self.refresh_lower(node);
        let (pomdp, belief) = (self.pomdp, self.beliefs[node as usize].to_vec());
        let Node { block, lower, .. } = self.nodes[node as usize];
        let first = self.choices.len() as u32;
        let mut update = std::mem::take(&mut self.update);
        for step in pomdp.blocks[block].moves.clone() {
            let (upper, edges) = (self.upper.of_move(pomdp, step, &belief), self.edges.len());
            let mut choice =
                Choice { step, reward: upper, dropped: 0.0, exit: 1.0, lower: f64::NEG_INFINITY, upper, edges: 0..0 };
            if upper >= lower && upper > f64::NEG_INFINITY {
                self.work += update.apply(pomdp, step, &belief);
                (choice.reward, choice.exit) = (update.reward, update.exit);
                for (outcome, range) in &update.parts {
                    self.add_edge(&mut choice, *outcome, &mut update.weights[range.clone()]);
                }
                choice.edges = edges..self.edges.len();
                self.choices.push(choice);
            }
        }
        self.update = update;
        let point = self.upper.add_point(&belief);
        if let [(place, _)] = belief[..] {
            self.corner_points[pomdp.blocks[block].states.start + place as usize] = point;
            self.has_corners[block] = true;
        }
        self.work += 256 + 32 * belief.len();
        self.expanded.push(node);
        self.by_block[block].push(node);
        let own = &mut self.nodes[node as usize];
        (own.point, own.choices) = (point, first..self.choices.len() as u32);
        self.upper.values[point as usize] = own.upper;
    }

    fn add_edge(&mut self, choice: &mut Choice, outcome: usize, weights: &mut [Weight]) {
        let block = self.pomdp.outcomes_of(choice.step)[outcome].block as usize;
        let corners = &self.upper.corners[self.pomdp.blocks[block].states.clone()];
        let (least, mut kept) = (self.least_weight * weights.iter().map(|weight| weight.1).sum::<f64>(), 0);
        for at in 0..weights.len() {
            let (place, weight) = weights[at];
            if weight < least {
                choice.dropped += weight * corners[place as usize];
                choice.exit += weight;
            } else {
                weights[kept] = (place, weight);
                kept += 1;
            }
        }
        let probability = normalise(&mut weights[..kept]);
        let node = self.node(block, &weights[..kept]);
        self.edges.push(Edge { node, outcome: outcome as u32, probability });
    }

    /// Tries the new vectors on a node.
    #[inline]
    pub fn refresh_lower(&mut self, node: u32) {
        let own = &mut self.nodes[node as usize];
        let newest = self.lower.newest(own.block);
        self.work += 12;
        if own.untried <= newest {
            let belief = (own.block, &self.beliefs[node as usize]);
            let better = self.lower.best(self.pomdp, belief, (own.untried, own.lower), &mut self.work);
            (own.plan, own.lower) = better.unwrap_or((own.plan, own.lower));
            own.untried = newest + 1;
        }
    }

    /// The same, so that its plan has a vector even if pruning has taken the one that it had.
    pub fn live_plan(&mut self, node: u32) -> u32 {
        let own = &mut self.nodes[node as usize];
        if self.lower.vector(self.pomdp, own.plan).is_none() {
            (own.plan, own.lower, own.untried) = (self.lower.fallback(own.block), f64::NEG_INFINITY, 0);
        }
        self.refresh_lower(node);
        self.nodes[node as usize].plan
    }

    /// Tries the points that have fallen on a node.
    pub fn refresh_upper(&mut self, node: u32) {
        let own = &mut self.nodes[node as usize];
        let (stamp, belief) = (self.upper.stamp(own.block), &self.beliefs[node as usize]);
        self.work += 12;
        if stamp <= own.stamp && !self.has_corners[own.block] || own.upper <= own.lower {
            return;
        }
        let corners = &self.upper.corners[self.pomdp.blocks[own.block].states.clone()];
        let (by_corners, mut cover) = (dot(belief, corners), own.cover);
        if stamp > own.stamp && by_corners.is_finite() {
            let least = (by_corners - own.upper).max(0.0);
            belief.iter().for_each(|&(place, weight)| self.dense[place as usize] = weight);
            cover = self.upper.cover((own.block, &self.dense, own.mask), (own.stamp, least), &mut self.work).or(cover);
            belief.iter().for_each(|&(place, _)| self.dense[place as usize] = 0.0);
            own.stamp = stamp;
        }
        self.work += 24 + 6 * belief.len();
        let upper = self.upper.through(cover, corners, by_corners);
        if upper + 1e-13 * upper.abs() < own.upper {
            (own.upper, own.cover) = (upper, cover);
            if own.point != NONE {
                self.upper.lower_point(self.pomdp, own.block, own.point, upper, false);
            }
        }
    }

    /// Lowers the upper bound of an expanded node.
    pub fn set_upper(&mut self, node: u32, upper: f64) {
        let own = &mut self.nodes[node as usize];
        // The moves that were left out cannot beat the lower bound.
        let upper = upper.max(own.lower);
        if upper < own.upper {
            own.upper = upper;
            self.work += 64 + 4 * self.beliefs[node as usize].len();
            self.upper.lower_point(self.pomdp, own.block, own.point, upper, true);
        }
    }

    /// A Bellman step on the upper bound of an expanded node. Only the moves that look best are brought up to date.
    pub fn back_up_upper(&mut self, node: u32) {
        self.refresh_upper(node);
        let (choices, mut best) = (self.choices_of(node), f64::NEG_INFINITY);
        let first = choices.clone().max_by(|&a, &b| self.choices[a].upper.total_cmp(&self.choices[b].upper));
        for at in first.into_iter().chain(choices.filter(|&at| Some(at) != first)) {
            if self.choices[at].upper > best {
                self.choices[at].edges.clone().for_each(|edge| self.refresh_upper(self.edges[edge].node));
                let choice = &self.choices[at];
                let upper = self.expectation(choice, |next| next.upper) + choice.dropped;
                self.choices[at].upper = choice.upper.min(barred_if_undefined(upper));
                best = best.max(self.choices[at].upper);
            }
        }
        self.set_upper(node, best);
    }

    /// Brings the lower bounds of an expanded node's moves up to date, and gives the best move.
    pub fn best_by_lower(&mut self, node: u32) -> Option<usize> {
        self.refresh_lower(node);
        let mut best: Option<usize> = None;
        for at in self.choices_of(node) {
            if self.choices[at].upper >= self.nodes[node as usize].lower {
                self.choices[at].edges.clone().for_each(|edge| self.refresh_lower(self.edges[edge].node));
                self.choices[at].lower = barred_if_undefined(self.expectation(&self.choices[at], |next| next.lower));
                best = best.filter(|&best| self.choices[best].lower >= self.choices[at].lower).or(Some(at));
            }
        }
        best
    }

    /// A Bellman step on the lower bound of an expanded node. It adds a vector if that gains more than `least_gain`.
    pub fn back_up_lower(&mut self, node: u32, least_gain: f64) {
        let Some(at) = self.best_by_lower(node) else { return };
        let Node { block, lower, .. } = self.nodes[node as usize];
        let (pomdp, step) = (self.pomdp, self.choices[at].step);
        if self.choices[at].lower <= lower + least_gain {
            return;
        }
        let mut next: Vec<_> =
            pomdp.outcomes_of(step).iter().map(|one| self.lower.fallback(one.block as usize)).collect();
        for edge in self.choices[at].edges.clone() {
            next[self.edges[edge].outcome as usize] = self.live_plan(self.edges[edge].node);
        }
        let Some(vectors) = next.iter().map(|&plan| self.lower.vector(pomdp, plan)).collect::<Option<Vec<_>>>() else {
            return;
        };
        let value = |row: usize| {
            self.work += 8 + 4 * pomdp.transitions[row].len();
            let then =
                pomdp.transitions[row].iter().map(|one| one.probability * vectors[one.outcome as usize].at(one.to));
            barred_if_undefined(pomdp.rewards[row] + then.sum::<f64>())
        };
        let values: Vec<_> = pomdp.moves[step].rows.clone().map(value).collect();
        self.work += 256 + 64 * next.len();
        if dot(&self.beliefs[node as usize], &values) > lower {
            let plan = self.lower.plans.push(block, [step as u32].into_iter().chain(next));
            self.lower.insert(plan, &values);
            self.refresh_lower(node);
            if self.lower.is_crowded(block) {
                self.prune(block);
            }
        }
    }

    /// Drops the vectors of a block that are best at none of the beliefs that matter.
    pub fn prune(&mut self, block: usize) {
        let nodes = std::mem::take(&mut self.by_block[block]);
        let wanted = nodes.iter().map(|&node| self.live_plan(node)).collect();
        self.work += 64 * nodes.len();
        self.lower.prune(self.pomdp, block, wanted);
        self.by_block[block] = nodes;
    }

    pub fn choices_of(&self, node: u32) -> Range<usize> {
        let choices = &self.nodes[node as usize].choices;
        choices.start as usize..choices.end as usize
    }

    fn expectation(&self, choice: &Choice, value: impl Fn(&Node) -> f64) -> f64 {
        let then = self.edges[choice.edges.clone()]
            .iter()
            .map(|edge| edge.probability * value(&self.nodes[edge.node as usize]));
        choice.reward + then.sum::<f64>()
    }
}
