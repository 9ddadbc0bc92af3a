//! The trials: each walks from INIT to where the bounds are far apart, and takes Bellman steps on the way back.

use fastrand::Rng;

use super::abstraction::solve_upper;
use super::controllers::{Accuracy, add_loops, evaluate};
use super::function::ValueFunction;
use super::graph::{Edge, Graph, IsLost};
use super::pomdp::{NONE, Weight};
use super::upper::barred_if_undefined;
use crate::engine::values::finite::{Bounds, LOWER, Limits, UPPER};
use crate::engine::values::payoff::Payoff;
use crate::support::budget::{Budget, Stop};

/// A graph of more bytes is dropped, and a new one grows from the bounds.
const MOST_GRAPH_BYTES: usize = 768 << 20;
/// Stands for an infinite gap where gaps are weighed.
const WIDE: f64 = 1e30;

// These were tuned on the POMDPs of `benches/README.md`. Half or twice as much makes little difference.
const TRIALS_PER_CHORE: u64 = 8;
/// The most noise on the value of a move, as a share of the gap.
const NOISE: f64 = 0.05;
/// How often a trial goes on from a single state in place of a new belief. Every sawtooth rests on those.
const CORNER_SHARE: f64 = 0.15;
/// The share of the gap from INIT that a new vector must gain. Every so many trials nearly any gain will do, since on a
/// long way to the target each single step may gain less.
const LEAST_GAIN: f64 = 5e-4;
const THOROUGH_EVERY: u32 = 16;
/// The most moves of the first trials. Later ones may go further.
const FIRST_DEPTH: usize = 200;

/// A task that comes round again once the trials have done [`TRIALS_PER_CHORE`] times its last work.
#[derive(Default)]
struct Chore {
    due: u64,
}

impl Chore {
    fn run(
        &mut self,
        budget: &mut Budget<'_>,
        task: impl FnOnce(&mut Budget<'_>) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let before = budget.spent();
        if before >= self.due {
            match budget.part(task) {
                Err(Stop::Memory { .. }) => self.due = u64::MAX,
                Err(stop) => return Err(stop),
                Ok(()) => self.due = budget.spent() + TRIALS_PER_CHORE * (budget.spent() - before),
            }
        }
        Ok(())
    }
}

struct Search<'a> {
    graph: Graph<'a>,
    limits: Limits,
    /// The first beliefs, as the outcomes of no move.
    roots: Vec<Edge>,
    ended: f64,
    precision: f64,
    dice: Rng,
    trials: u32,
    path: Vec<u32>,
}

/// Tightens the bounds until `is_done` says so of those from INIT, or the budget ends it. The function is true either way.
pub fn search(
    function: &mut ValueFunction,
    payoff: &Payoff<'_>,
    (precision, is_lost): (f64, Option<IsLost<'_>>),
    is_done: &mut dyn FnMut(Bounds, &Budget<'_>) -> bool,
    budget: &mut Budget<'_>,
) -> Result<(), Stop> {
    let rarest = function.pomdp.transitions.items().iter().fold(1.0, |least: f64, one| least.min(one.probability));
    // To drop a state that one move can bring about would let her find a leak that the model does not have.
    let least_weight = if function.has_traps { 0.0 } else { (precision * 1e-4).min(rarest * 1e-3) };
    let most_bytes = MOST_GRAPH_BYTES.min(budget.spare() / 3);
    loop {
        let (roots, ended) = function.roots(payoff);
        function.searches += 1;
        let ValueFunction { pomdp, lower, upper, limits, searches, .. } = function;
        let mut graph = Graph::new(pomdp, (lower, upper), least_weight, is_lost);
        let roots = roots.iter().map(|root| Edge {
            node: graph.root(root.block, &root.belief),
            outcome: 0,
            probability: root.probability,
        });
        let (roots, dice) = (roots.collect(), Rng::with_seed(*searches));
        let mut search = Search { graph, limits: *limits, roots, ended, precision, dice, trials: 0, path: Vec::new() };
        let (mut uppers, mut loops) = (Chore::default(), Chore::default());
        loop {
            let bounds = search.bounds();
            if is_done(bounds, budget) {
                return Ok(());
            } else if search.graph.bytes() > most_bytes && search.trials > 0 {
                break;
            }
            search.trial(bounds, budget)?;
            let Search { graph, limits, roots, .. } = &mut search;
            budget.hold(graph.bytes() + graph.pomdp.bytes() + graph.lower.bytes() + graph.upper.bytes())?;
            budget.progress.steps = graph.upper.values.len() as u64;
            let gap = ((bounds[UPPER] - bounds[LOWER]) / (1.0 + bounds[UPPER].abs())).min(1.0);
            uppers.run(budget, |budget| solve_upper(graph, *limits, gap * 1e-4, budget))?;
            loops.run(budget, |budget| {
                let first = graph.lower.plans.len() as u32;
                add_loops(graph, roots.iter().map(|root| root.node));
                budget.work(std::mem::take(&mut graph.work))?;
                let accuracy = Accuracy { tolerance: gap * 1e-3, sweeps: 200 };
                evaluate(graph.pomdp, graph.lower, first, (*limits, accuracy), budget)
            })?;
        }
    }
}

impl Search<'_> {
    fn bounds(&mut self) -> Bounds {
        let mut sums = [self.ended; 2];
        for root in &self.roots {
            self.graph.refresh_lower(root.node);
            self.graph.refresh_upper(root.node);
            let node = &self.graph.nodes[root.node as usize];
            sums = [sums[LOWER] + root.probability * node.lower, sums[UPPER] + root.probability * node.upper];
        }
        sums.map(barred_if_undefined)
    }

    fn gap(&self, node: u32) -> f64 {
        let node = &self.graph.nodes[node as usize];
        if node.upper > node.lower { (node.upper - node.lower).min(WIDE) } else { 0.0 }
    }

    /// How much an edge adds to the gap. A trial does not come back to a belief.
    fn weight(&self, edge: &Edge) -> f64 {
        if self.graph.nodes[edge.node as usize].trial == self.trials {
            0.0
        } else {
            edge.probability * self.gap(edge.node)
        }
    }

    /// Draws one of some edges by their weights.
    fn draw(&self, edges: &[Edge], fraction: f64) -> Option<u32> {
        let mut left = fraction * edges.iter().map(|edge| self.weight(edge)).sum::<f64>();
        let mut open = edges.iter().filter(|edge| self.weight(edge) > 0.0);
        let is_hit = |edge: &&Edge| {
            left -= self.weight(edge);
            left < 0.0
        };
        open.clone().find(is_hit).or(open.next_back()).map(|edge| edge.node)
    }

    /// The choice to go on with: the best by a mix of the bounds, in which the upper has the weight `optimism`.
    fn choose(&mut self, node: u32, optimism: f64, noise: f64) -> Option<usize> {
        let (gap, mut best) = (self.gap(node), None::<(f64, usize)>);
        for at in self.graph.choices_of(node) {
            let (choice, own) = (&self.graph.choices[at], &self.graph.nodes[node as usize]);
            if choice.upper <= own.lower
                || self.graph.edges[choice.edges.clone()].iter().all(|edge| self.weight(edge) == 0.0)
            {
                continue;
            }
            let (lower, upper) = (choice.lower, choice.upper.min(own.upper + gap));
            let (middle, spread) = match (lower.is_finite(), upper.is_finite()) {
                (true, true) => (lower + optimism * (upper - lower), if gap < WIDE { gap } else { upper.abs() }),
                (false, true) => (upper, if gap < WIDE { gap } else { upper.abs() }),
                (_, false) => (WIDE, WIDE),
            };
            let favour = if at as u32 == own.hint { 1e-6 } else { 0.0 };
            let score = middle + spread * ((noise + 1e-7) * self.dice.f64() + favour);
            best = best.filter(|best| best.0 >= score).or(Some((score, at)));
        }
        best.map(|best| best.1)
    }

    /// A state of a belief that is not yet expanded, drawn by its probability, as a belief of its own.
    fn corner_of(&mut self, node: u32) -> u32 {
        let (belief, mut left) = (&self.graph.beliefs[node as usize], self.dice.f64());
        let is_hit = |weight: &&Weight| {
            left -= weight.1;
            left < 0.0
        };
        let place = belief.iter().find(is_hit).unwrap_or(&belief[0]).0;
        self.graph.node(self.graph.nodes[node as usize].block, &[(place, 1.0)])
    }

    fn trial(&mut self, bounds: Bounds, budget: &mut Budget<'_>) -> Result<(), Stop> {
        self.trials = self.trials.checked_add(1).unwrap_or(1);
        // To follow the upper bound is what makes that fall. The lower one rises sooner on a mix of both.
        let (optimism, noise) = if self.dice.bool() { (1.0, 0.0) } else { (self.dice.f64(), NOISE * self.dice.f64()) };
        let whole = (bounds[UPPER] - bounds[LOWER]).min(WIDE);
        let (enough, most_moves) = (2.0 * whole * self.dice.f64(), FIRST_DEPTH + self.trials as usize / 8);
        let (fraction, mut going_on) = (self.dice.f64(), 1.0);
        let mut next = self.draw(&self.roots, fraction);
        self.path.clear();
        while let Some(node) = next.filter(|&node| self.graph.nodes[node as usize].trial != self.trials) {
            self.graph.nodes[node as usize].trial = self.trials;
            self.path.push(node);
            self.graph.expand(node);
            self.graph.back_up_upper(node);
            self.graph.best_by_lower(node);
            budget.work(128 + std::mem::take(&mut self.graph.work))?;
            if going_on * self.gap(node) <= enough && self.path.len() > 1 || self.path.len() >= most_moves {
                break;
            }
            let Some(at) = self.choose(node, optimism, noise) else { break };
            let (choice, fraction) = (&self.graph.choices[at], self.dice.f64());
            going_on *= 1.0 - choice.exit;
            next = self.draw(&self.graph.edges[choice.edges.clone()], fraction);
            let is_new = |&to: &u32| self.graph.nodes[to as usize].point == NONE;
            if let Some(to) = next.filter(is_new).filter(|_| self.dice.f64() < CORNER_SHARE) {
                next = Some(self.corner_of(to));
            }
        }
        let scale = if bounds[UPPER].is_finite() { bounds[UPPER].abs().max(1.0) } else { 1.0 };
        // A vector that gains little is not worth its share of every later search for the best one.
        let least_gain = if whole < WIDE { whole * LEAST_GAIN } else { self.precision * scale * LEAST_GAIN };
        let least_gain = if self.trials.is_multiple_of(THOROUGH_EVERY) { least_gain * 1e-4 } else { least_gain };
        while let Some(node) = self.path.pop() {
            self.graph.back_up_lower(node, least_gain);
            self.graph.back_up_upper(node);
            budget.work(128 + std::mem::take(&mut self.graph.work))?;
        }
        budget.work(128 + 32 * self.roots.len())
    }
}
