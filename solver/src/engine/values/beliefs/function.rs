//! Both bounds for every belief. They outlast a search, and a later one goes on from them.

use serde::{Deserialize, Serialize};

use super::controllers::{Accuracy, add_controller, add_memoryless, evaluate, extract};
use super::lower::LowerBound;
use super::pomdp::{Pomdp, Update, Weight, normalise};
use super::upper::{UpperBound, barred_if_undefined};
use crate::engine::values::finite::{Bounds, LOWER, Limits, Quotient, UPPER};
use crate::engine::values::payoff::Payoff;
use crate::game::{Action, Game, Observation, State};
use crate::solution::machine::RandomisedController;
use crate::support::budget::{Budget, Stop};

/// The work for each of the first two upper bounds: a few hundredths of a second, unless the model is large.
const FIRST_WORK: u64 = 1 << 26;
/// The first lower bounds need not be close, but an expected cost has none until its iteration nearly stands still.
const FIRST_SWEEPS: u64 = 200;
const FIRST_SWEEPS_FOR_COSTS: u64 = 20_000;
/// With more actions, she does not try to play each for ever.
const MOST_BLIND_PLANS: usize = 16;

#[derive(Clone, Serialize, Deserialize)]
pub struct ValueFunction {
    pub(super) pomdp: Pomdp,
    pub(super) lower: LowerBound,
    pub(super) upper: UpperBound,
    pub(super) limits: Limits,
    /// Whether some plan is worth −∞ in some state, so that even an unlikely state matters.
    pub(super) has_traps: bool,
    /// How many searches there have been, so that the next one draws other numbers.
    pub(super) searches: u64,
}

/// How a play can begin.
pub struct Root {
    pub observation: Observation,
    pub block: usize,
    pub belief: Vec<Weight>,
    pub probability: f64,
}

impl ValueFunction {
    /// The first bounds: from above with full sight, and from below by strategies with no memory.
    pub fn new(payoff: &Payoff<'_>, precision: f64, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        let limits = payoff.limits;
        let must_end = limits.endless == f64::NEG_INFINITY;
        let pomdp = Pomdp::new(payoff, !must_end, budget)?;
        let mdp = pomdp.with_full_sight();
        let quota = FIRST_WORK.max(256 * mdp.size() as u64);
        let mut quotient = Quotient::new(&mdp, limits, budget)?;
        budget.attempt(quota, |budget| quotient.tighten(precision / 16.0, budget))?;
        quotient.propagate();
        let mut upper = UpperBound::new(&pomdp, (0..mdp.states()).map(|at| quotient.bounds_of(at)[UPPER]).collect());
        budget.attempt(quota, |budget| upper.inform(&pomdp, precision / 256.0, budget))?;

        let mut lower = LowerBound::new(&pomdp);
        // The moves that may be played in every state of a block from which anything may.
        let playable = |block: usize| {
            let (own, corners) = (&pomdp.blocks[block], &upper.corners);
            let hopeful =
                (0..own.states.len() as u32).filter(|&at| corners[own.states.start + at as usize] > f64::NEG_INFINITY);
            let is_playable =
                |&step: &usize| hopeful.clone().all(|at| upper.of_move(&pomdp, step, &[(at, 1.0)]) > f64::NEG_INFINITY);
            let moves: Vec<_> = own.moves.clone().filter(is_playable).collect();
            if moves.is_empty() { own.moves.clone().collect() } else { moves }
        };
        let playable: Vec<Vec<_>> = (0..pomdp.blocks.len()).map(playable).collect();
        if must_end || limits.is_probability && limits.endless == 0.0 || limits.endless == f64::INFINITY {
            add_memoryless(&pomdp, &mut lower.plans, |block| playable[block].clone());
        } else {
            let most = if payoff.horizon().is_some() { 1 } else { MOST_BLIND_PLANS };
            for action in payoff.game.actions().take(most) {
                let own = |block: usize| pomdp.move_of(block, action).filter(|step| playable[block].contains(step));
                add_memoryless(&pomdp, &mut lower.plans, |block| vec![own(block).unwrap_or(playable[block][0])]);
            }
        }
        let sweeps = if limits.floor.is_finite() { FIRST_SWEEPS } else { FIRST_SWEEPS_FOR_COSTS };
        let accuracy = Accuracy { tolerance: precision * 16.0, sweeps };
        evaluate(&pomdp, &mut lower, 0, (limits, accuracy), budget)?;
        let has_traps = (0..pomdp.blocks.len()).any(|block| {
            let vector = lower.vector(&pomdp, lower.fallback(block));
            let places = 0..pomdp.blocks[block].states.len() as u32;
            vector.is_none_or(|vector| places.into_iter().any(|place| vector.at(place) == f64::NEG_INFINITY))
        }) || pomdp.rewards.contains(&f64::NEG_INFINITY);
        Ok(Self { pomdp, lower, upper, limits, has_traps, searches: 0 })
    }

    pub fn has_traps(&self) -> bool {
        self.has_traps
    }

    /// Adds the vectors of a controller whose `start` lists every state in which it may be entered.
    pub fn seed(&mut self, game: &Game, machine: &RandomisedController, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let edges = machine.states.iter().flatten().flat_map(|draw| &draw.next).chain(&machine.start);
        let block =
            |&(seen, state): &(Observation, usize)| Some((state, self.pomdp.block_of(game.members(seen)[0], 0)?));
        let mut blocks: Vec<_> = edges.filter_map(block).collect();
        blocks.sort_unstable();
        blocks.dedup();
        let (first, accuracy) =
            (self.lower.plans.len() as u32, Accuracy { tolerance: 0.01, sweeps: FIRST_SWEEPS_FOR_COSTS });
        add_controller(&self.pomdp, &mut self.lower, machine, &blocks);
        evaluate(&self.pomdp, &mut self.lower, first, (self.limits, accuracy), budget)?;
        self.lower.seeds = self.lower.plans.len() as u32;
        Ok(())
    }

    /// The first beliefs, and what she gets from the initial states in which the play has already ended.
    pub(super) fn roots(&self, payoff: &Payoff<'_>) -> (Vec<Root>, f64) {
        let game = payoff.game;
        let mut initial: Vec<_> = game.initial_distribution().collect();
        initial.sort_by_key(|entry| game.observation(entry.0));
        let (mut roots, mut ended) = (Vec::new(), 0.0);
        for same in initial.chunk_by(|a, b| game.observation(a.0) == game.observation(b.0)) {
            let (observation, probability) = (game.observation(same[0].0), same.iter().map(|entry| entry.1).sum());
            match self.pomdp.block_of(same[0].0, 0) {
                Some(block) => roots.push(Root {
                    observation,
                    block,
                    belief: self.pomdp.belief(same.iter().copied()),
                    probability,
                }),
                None => ended += probability * payoff.ending(same[0].0).unwrap_or(0.0),
            }
        }
        (roots, ended)
    }

    fn best_plan(&self, block: usize, belief: &[Weight]) -> (u32, f64) {
        let best = self.lower.best(&self.pomdp, (block, belief), (0, f64::NEG_INFINITY), &mut 0);
        best.unwrap_or((self.lower.fallback(block), f64::NEG_INFINITY))
    }

    fn at(&self, block: usize, belief: &[Weight]) -> Bounds {
        [self.best_plan(block, belief).1, self.upper.at(&self.pomdp, block, belief)]
    }

    /// The bounds from INIT.
    pub fn bounds(&self, payoff: &Payoff<'_>) -> Bounds {
        let (roots, ended) = self.roots(payoff);
        roots.iter().fold([ended; 2], |sums, root| {
            let own = self.at(root.block, &root.belief);
            [LOWER, UPPER].map(|side| barred_if_undefined(sums[side] + root.probability * own[side]))
        })
    }

    /// The controller that achieves the lower of those.
    pub fn controller(&self, payoff: &Payoff<'_>) -> RandomisedController {
        let start = |root: &Root| {
            let places = root.belief.iter().map(|weight| weight.0).collect();
            (root.observation, self.best_plan(root.block, &root.belief).0, places)
        };
        let mut machine =
            extract(&self.pomdp, &self.lower.plans, &Vec::from_iter(self.roots(payoff).0.iter().map(start)));
        let ended = payoff.game.initial().iter().filter(|&&state| self.pomdp.block_of(state, 0).is_none());
        machine.start.extend(ended.map(|&state| (payoff.game.observation(state), 0)));
        machine.start.sort_unstable();
        machine.start.dedup();
        machine
    }

    /// The bounds on each action that some state of a belief has, after that many moves.
    pub fn of_actions(&self, states: &[(State, f64)], moves: usize) -> Vec<(Action, Bounds)> {
        let Some(block) = states.first().and_then(|first| self.pomdp.block_of(first.0, moves)) else {
            return Vec::new();
        };
        let (belief, mut update) = (self.pomdp.belief(states.iter().copied()), Update::default());
        let (plan, planned) = self.best_plan(block, &belief);
        let draws: Vec<_> = self.lower.plans.draws(&self.pomdp, plan).map(|draw| draw.0).collect();
        let whole = self.upper.at(&self.pomdp, block, &belief);
        let bounds = |step: usize| {
            update.apply(&self.pomdp, step, &belief);
            let mut sums = [update.reward; 2];
            for (outcome, range) in &update.parts {
                let next = &mut update.weights[range.clone()];
                let (chance, block) = (normalise(next), self.pomdp.outcomes_of(step)[*outcome].block as usize);
                let own = self.at(block, next);
                sums = [LOWER, UPPER].map(|side| barred_if_undefined(sums[side] + chance * own[side]));
            }
            // Pruning may have taken the vectors that her plan goes on with.
            let lower = if draws == [step] { sums[LOWER].max(planned) } else { sums[LOWER] };
            (
                self.pomdp.moves[step].action,
                [lower, sums[UPPER].min(whole).min(self.upper.of_move(&self.pomdp, step, &belief))],
            )
        };
        self.pomdp.blocks[block].moves.clone().map(bounds).collect()
    }
}
