//! The game as arrays of numbers, in blocks. A belief is a distribution over the states of one block.
//!
//! A block is an observation. Where observations are noisy, as in Cassandra's format, many of them hold copies of the
//! same states. Those share one block, so that what is learnt after one observation also serves after the others.

use std::hash::{Hash, Hasher};
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHasher};
use serde::{Deserialize, Serialize};

use crate::engine::values::finite::Mdp;
use crate::engine::values::payoff::{Payoff, enabled};
use crate::game::{Action, Observation, State};
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;

pub const NONE: u32 = u32::MAX;

/// A state by its place in a block, and its probability. A belief lists them by rising place.
pub type Weight = (u32, f64);

#[derive(Clone, Serialize, Deserialize)]
pub struct Block {
    /// Its places among the states of all blocks.
    pub states: Range<usize>,
    pub moves: Range<usize>,
}

/// An action in a block. It has a row for each of the block's states.
#[derive(Clone, Serialize, Deserialize)]
pub struct Move {
    pub action: Action,
    pub rows: Range<usize>,
    pub outcomes: Range<usize>,
}

/// An observation that can follow a move, and with which the play goes on.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Outcome {
    pub observation: Observation,
    pub block: u32,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Transition {
    /// By its place among those of the move.
    pub outcome: u32,
    /// By its place in the outcome's block.
    pub to: u32,
    pub probability: f64,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Pomdp {
    pub blocks: Vec<Block>,
    pub moves: Vec<Move>,
    pub outcomes: Vec<Outcome>,
    /// For each move, the observations with which it may end the play.
    pub endings: Lists<Observation>,
    /// For each row.
    pub rewards: Vec<f64>,
    pub exits: Vec<f64>,
    /// For each row, by rising outcome.
    pub transitions: Lists<Transition>,
    /// For each state of a block, one of the game that it stands for.
    pub origins: Vec<State>,
    /// For each state of the game in which the play goes on, its block at the start and its place there.
    places: Vec<(u32, u32)>,
    /// With a horizon, there are this many blocks for each number of moves made. Otherwise it is 0.
    layer: usize,
}

/// For each state in which the play goes on, the first one that has the same moves and rewards.
fn lump(payoff: &Payoff<'_>, budget: &mut Budget<'_>) -> Result<Vec<State>, Stop> {
    let game = payoff.game;
    let describe = |state| {
        let mut words = vec![u64::from(game.is_idle(state))];
        for action in enabled(game, state) {
            let (reward, exit) = payoff.step(state, action, |_, _| {});
            words.extend([u64::MAX, action.0.into(), reward.to_bits(), exit.to_bits()]);
            for branch in game.branches_under(state, action) {
                words.extend([u64::from(branch.choice) << 32 | u64::from(branch.to.0), branch.probability().to_bits()]);
            }
        }
        words
    };
    let (mut firsts, mut all) = (FxHashMap::<u64, (State, Option<Vec<u64>>)>::default(), Vec::new());
    for state in game.states() {
        if payoff.ending(state).is_some() {
            all.push(state);
            continue;
        }
        let (words, mut hasher) = (describe(state), FxHasher::default());
        words.hash(&mut hasher);
        let (first, known) = firsts.entry(hasher.finish()).or_insert((state, None));
        let is_same = *first != state && *known.get_or_insert_with(|| describe(*first)) == words;
        all.push(if is_same { *first } else { state });
        budget.work(64 + 16 * words.len())?;
    }
    Ok(all)
}

/// The states of each block, and the block of each observation.
fn group(payoff: &Payoff<'_>, alike: &[State]) -> (Vec<Vec<State>>, Vec<u32>) {
    let game = payoff.game;
    let (mut blocks, mut block_of) = (Vec::<Vec<State>>::new(), vec![NONE; game.observations().len()]);
    let mut latest = vec![NONE; alike.len()];
    let mut open: Vec<_> = game.observations().filter(|&seen| game.is_open(game.members(seen)[0])).collect();
    open.sort_by_key(|&seen| std::cmp::Reverse(game.members(seen).len()));
    for seen in open {
        let mut own: Vec<_> = game.members(seen).iter().map(|state| alike[state.index()]).collect();
        own.sort_unstable();
        own.dedup();
        let shares = |&block: &u32| {
            let Some(states) = blocks.get(block as usize) else { return false };
            let new = own.iter().filter(|state| states.binary_search(state).is_err()).count();
            2 * new <= own.len() && states.len() + new <= 2 * own.len()
        };
        let candidates = [0, own.len() / 2, own.len() - 1].map(|at| latest[own[at].index()]);
        let block = candidates.into_iter().find(shares).unwrap_or(blocks.len() as u32);
        blocks.resize(blocks.len().max(block as usize + 1), Vec::new());
        own.iter().for_each(|state| latest[state.index()] = block);
        let states = &mut blocks[block as usize];
        states.extend(own);
        states.sort_unstable();
        states.dedup();
        block_of[seen.index()] = block;
    }
    (blocks, block_of)
}

impl Pomdp {
    /// With `lumps`, states that behave alike become one, and a block's states may lie in other observations.
    pub fn new(payoff: &Payoff<'_>, lumps: bool, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        let game = payoff.game;
        let alike = if lumps { lump(payoff, budget)? } else { game.states().collect() };
        let (blocks, block_of) = group(payoff, &alike);
        let place = |state: State| {
            let block = block_of[game.observation(state).index()];
            let at = blocks.get(block as usize).and_then(|states| states.binary_search(&alike[state.index()]).ok());
            (block, at.map_or(NONE, |at| at as u32))
        };
        let mut pomdp = Self { places: game.states().map(place).collect(), ..Self::default() };
        pomdp.layer = payoff.horizon().map_or(0, |_| blocks.len());
        let layers = payoff.horizon().unwrap_or(1);
        for layer in 0..layers {
            let next = (payoff.horizon().is_none() || layer + 1 < layers).then_some((layer + 1) * pomdp.layer);
            for states in &blocks {
                let (first_state, first_move) = (pomdp.origins.len(), pomdp.moves.len());
                pomdp.origins.extend(states);
                let mut actions: Vec<_> = states.iter().flat_map(|&state| enabled(game, state)).collect();
                actions.sort_unstable();
                actions.dedup();
                for action in actions {
                    let size = pomdp.transitions.items().len();
                    pomdp.add_move(payoff, states, action, next);
                    budget.work(64 * (states.len() + pomdp.transitions.items().len() - size))?;
                    budget.hold(pomdp.bytes())?;
                }
                pomdp
                    .blocks
                    .push(Block { states: first_state..pomdp.origins.len(), moves: first_move..pomdp.moves.len() });
            }
            if layer == 0 {
                budget.fits(pomdp.bytes().saturating_mul(layers))?;
            }
        }
        Ok(pomdp)
    }

    /// `next` is the first block of the next layer, unless the play ends with this move.
    fn add_move(&mut self, payoff: &Payoff<'_>, states: &[State], action: Action, next: Option<usize>) {
        let game = payoff.game;
        let successors = states.iter().flat_map(|&state| game.branches_under(state, action));
        let mut seen: Vec<_> = successors.map(|branch| game.observation(branch.to)).collect();
        seen.sort_unstable();
        seen.dedup();
        let goes_on = |&seen: &Observation| next.is_some() && game.is_open(game.members(seen)[0]);
        self.endings.push(seen.iter().copied().filter(|seen| !goes_on(seen)));
        seen.retain(goes_on);
        let (first_row, first_outcome, mut row) = (self.rewards.len(), self.outcomes.len(), Vec::new());
        self.outcomes.extend(seen.iter().map(|&observation| {
            let block = self.places[game.members(observation)[0].index()].0;
            Outcome { observation, block: block + next.unwrap_or(0) as u32 }
        }));
        for &state in states {
            let (reward, exit) = payoff.step(state, action, |to, probability| {
                let outcome = seen.binary_search(&game.observation(to)).ok().map(|at| at as u32);
                row.extend(outcome.map(|outcome| Transition { outcome, to: self.places[to.index()].1, probability }));
            });
            row.sort_by_key(|transition| transition.outcome);
            self.rewards.push(reward);
            self.exits.push(if next.is_some() { exit } else { 1.0 });
            self.transitions.push(row.drain(..));
        }
        let (rows, outcomes) = (first_row..self.rewards.len(), first_outcome..self.outcomes.len());
        self.moves.push(Move { action, rows, outcomes });
    }

    pub fn bytes(&self) -> usize {
        self.transitions.bytes() + 16 * self.rewards.len() + 64 * (self.moves.len() + self.blocks.len())
    }

    #[inline]
    pub fn outcomes_of(&self, step: usize) -> &[Outcome] {
        &self.outcomes[self.moves[step].outcomes.clone()]
    }

    /// The move of a block with that action, if some state of it has that.
    pub fn move_of(&self, block: usize, action: Action) -> Option<usize> {
        let moves = self.blocks[block].moves.clone();
        Some(moves.start + self.moves[moves].binary_search_by_key(&action, |step| step.action).ok()?)
    }

    /// The block of a state after that many moves. `None` if the play has ended.
    pub fn block_of(&self, state: State, moves: usize) -> Option<usize> {
        let block = self.places.get(state.index()).filter(|place| place.0 != NONE)?.0 as usize;
        Some(block.saturating_add(moves.saturating_mul(self.layer))).filter(|&block| block < self.blocks.len())
    }

    /// A distribution over the states of one observation as a belief in its block.
    pub fn belief(&self, states: impl Iterator<Item = (State, f64)>) -> Vec<Weight> {
        let mut weights: Vec<_> = states.map(|(state, chance)| (self.places[state.index()].1, chance)).collect();
        weights.retain(|weight| weight.1 > 0.0);
        weights.sort_by_key(|weight| weight.0);
        let total: f64 = weights.iter().map(|weight| weight.1).sum();
        let joined = weights.chunk_by(|a, b| a.0 == b.0);
        joined.map(|same| (same[0].0, same.iter().map(|weight| weight.1).sum::<f64>() / total)).collect()
    }

    /// The same model for a Player 1 who sees the state.
    pub fn with_full_sight(&self) -> Mdp {
        let mut mdp = Mdp::default();
        for block in &self.blocks {
            for place in 0..block.states.len() {
                for step in block.moves.clone() {
                    let (row, outcomes) = (self.moves[step].rows.start + place, self.outcomes_of(step));
                    for transition in &self.transitions[row] {
                        let first = self.blocks[outcomes[transition.outcome as usize].block as usize].states.start;
                        mdp.edge(first as u32 + transition.to, transition.probability);
                    }
                    mdp.end_choice(self.rewards[row], self.exits[row]);
                }
                mdp.end_state();
            }
        }
        mdp
    }
}

/// What a move makes of a belief, by Bayes' rule. It keeps its room from one use to the next.
#[derive(Default)]
pub struct Update {
    pub reward: f64,
    pub exit: f64,
    /// Each possible outcome, with where its weights are. They add up to its probability.
    pub parts: Vec<(usize, Range<usize>)>,
    pub weights: Vec<Weight>,
    offsets: Vec<usize>,
    sums: Vec<f64>,
    /// A bit for each of `sums` that is not 0.
    used: Vec<u64>,
}

impl Update {
    /// Gives the work that it took.
    pub fn apply(&mut self, pomdp: &Pomdp, step: usize, belief: &[Weight]) -> usize {
        self.offsets.clear();
        let mut size = 0;
        for outcome in pomdp.outcomes_of(step) {
            self.offsets.push(size);
            size += pomdp.blocks[outcome.block as usize].states.len().next_multiple_of(64);
        }
        self.offsets.push(size);
        if self.sums.len() < size {
            self.sums.resize(size, 0.0);
            self.used.resize(size / 64, 0);
        }
        let (first_row, mut work) = (pomdp.moves[step].rows.start, 32 + size / 32);
        (self.reward, self.exit) = (0.0, 0.0);
        for &(place, weight) in belief {
            let row = first_row + place as usize;
            self.reward += weight * pomdp.rewards[row];
            self.exit += if pomdp.exits[row] > 0.0 { (weight * pomdp.exits[row]).max(f64::MIN_POSITIVE) } else { 0.0 };
            for transition in &pomdp.transitions[row] {
                let at = self.offsets[transition.outcome as usize] + transition.to as usize;
                self.sums[at] += weight * transition.probability;
                self.used[at / 64] |= 1 << (at % 64);
            }
            work += 8 + 5 * pomdp.transitions[row].len();
        }
        self.parts.clear();
        self.weights.clear();
        for (outcome, ends) in self.offsets.windows(2).enumerate() {
            let first = self.weights.len();
            for word in ends[0] / 64..ends[1] / 64 {
                let mut bits = std::mem::take(&mut self.used[word]);
                while bits != 0 {
                    let at = 64 * word + bits.trailing_zeros() as usize;
                    // A state stays possible however unlikely it gets.
                    self.weights.push(((at - ends[0]) as u32, std::mem::take(&mut self.sums[at]).max(1e-200)));
                    bits &= bits - 1;
                }
            }
            self.parts.extend((self.weights.len() > first).then_some((outcome, first..self.weights.len())));
        }
        work + 4 * self.weights.len()
    }
}

/// Scales weights so that they add up to 1, and gives their former sum.
pub fn normalise(weights: &mut [Weight]) -> f64 {
    let total: f64 = weights.iter().map(|weight| weight.1).sum();
    weights.iter_mut().for_each(|weight| weight.1 /= total);
    total
}

/// The expected value under a belief.
#[inline]
pub fn dot(belief: &[Weight], values: &[f64]) -> f64 {
    belief.iter().map(|&(place, weight)| weight * values[place as usize]).sum()
}
