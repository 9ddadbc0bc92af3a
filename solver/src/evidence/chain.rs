//! A game and a controller as one Markov chain, and the value of that. It shares no code with the engine for values.

use rustc_hash::FxHashMap;

use crate::game::{Game, State};
use crate::objective::{Measure, Quantity, RewardTable};
use crate::solution::machine::RandomisedController;
use crate::solution::value::Interval;
use crate::support::Numbered;
use crate::support::budget::{Budget, Stop};
use crate::support::graphs::components;
use crate::support::lists::Lists;

/// The chain's first states. Its start does what the initial states do on average, so that it takes no extra move.
pub const START: usize = 0;
pub const WON: usize = 1;
/// The play has left SAFE, or she has played a move that is not enabled.
pub const LOST: usize = 2;
/// The last move has been made, or the discount has ended the play.
pub const OVER: usize = 3;
pub const FIXED: usize = 4;

/// The bounds on the chain's value are brought this close, times the value if that is above 1.
const TOLERANCE: f64 = 1e-7;

pub struct Chain {
    /// For each state after the fixed ones: a state of the game, one of the controller and, with a horizon, the moves
    /// made. Of the game's states that have the same moves and rewards, only the first occurs.
    pub pairs: Numbered<(State, u32, u32)>,
    pub rewards: Vec<f64>,
    /// The three ends have none.
    pub edges: Lists<(u32, f64)>,
}

/// For each state, the first one with the same moves, rewards and priority.
fn representatives(game: &Game, rewards: Option<&RewardTable>) -> Vec<State> {
    let mut firsts = FxHashMap::default();
    let first = |state| {
        if game.members(game.observation(state)).len() == 1 || !game.is_open(state) {
            return state;
        }
        let reward = |action| rewards.map_or(0, |table| table.reward(state, action).to_bits());
        let branches = game
            .stored_branches(state)
            .map(|one| (one.action, one.choice, one.to, one.probability().to_bits(), reward(one.action)));
        *firsts.entry((Vec::from_iter(branches), game.is_idle(state), game.cell_priority(&[state]))).or_insert(state)
    };
    game.states().map(first).collect()
}

impl Chain {
    /// `None` if the controller has no answer to something that can happen, or plays what she may not.
    pub fn of(
        game: &Game,
        measure: &Measure,
        machine: &RandomisedController,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Self>, Stop> {
        let table = RewardTable::of(game);
        let alike = representatives(game, table);
        let (horizon, discount) = match measure.quantity {
            Quantity::Cumulative(moves) => (Some(moves), 1.0),
            Quantity::Discounted(discount) => (None, discount),
            _ => (None, 1.0),
        };
        let enter = |pairs: &mut Numbered<_>, state: State, edges: &[(_, usize)], moves: u32| match () {
            () if game.is_target(state) => Some(WON),
            () if !game.is_safe(state) => Some(LOST),
            () if horizon == Some(moves) => Some(OVER),
            () => {
                let seen = game.observation(state);
                let sorted = edges.binary_search_by_key(&seen, |edge| edge.0).ok();
                let memory = edges[sorted.or_else(|| edges.iter().position(|edge| edge.0 == seen))?].1 as u32;
                Some(FIXED + pairs.insert_full((alike[state.index()], memory, horizon.map_or(0, |_| moves))).0)
            }
        };
        // Adds the edges of a state, which has that weight, and gives its reward.
        let step = |pairs: &mut Numbered<_>, at: usize, weight: f64, row: &mut Vec<(u32, f64)>| {
            let Some(&(state, memory, moves)) = at.checked_sub(FIXED).and_then(|at| pairs.get_index(at)) else {
                row.push((at as u32, weight));
                return Some(0.0);
            };
            let draws = machine.states.get(memory as usize).filter(|draws| !draws.is_empty())?;
            let (weight, mut reward) = (weight / draws.len() as f64, 0.0);
            for draw in draws {
                let branches = game.branches_under(state, draw.action);
                let choices = branches.clone().map(|branch| branch.choice + 1).max().unwrap_or(0);
                if choices == 0 {
                    (measure.quantity == Quantity::Probability).then(|| row.push((LOST as u32, weight)))?;
                }
                for branch in branches.filter(|_| discount > 0.0) {
                    let to = enter(pairs, branch.to, &draw.next, moves + 1)?;
                    row.push((to as u32, weight * discount * branch.probability() / f64::from(choices)));
                }
                row.extend((discount < 1.0).then_some((OVER as u32, weight * (1.0 - discount))));
                reward += weight * table.map_or(0.0, |table| table.reward(state, draw.action));
            }
            Some(reward)
        };
        let (mut chain, mut row) =
            (Self { pairs: Numbered::default(), rewards: Vec::new(), edges: Lists::default() }, Vec::new());
        while chain.rewards.len() < FIXED + chain.pairs.len() {
            let pairs = &mut chain.pairs;
            let reward = match chain.rewards.len() {
                START => (game.initial_distribution())
                    .map(|(state, weight)| {
                        enter(pairs, state, &machine.start, 0).and_then(|at| step(pairs, at, weight, &mut row))
                    })
                    .sum(),
                WON | LOST | OVER => Some(0.0),
                at => step(pairs, at, 1.0, &mut row),
            };
            let Some(reward) = reward else { return Ok(None) };
            budget.work(128 + 48 * row.len())?;
            row.sort_by_key(|edge| edge.0);
            chain.rewards.push(reward);
            chain
                .edges
                .push(row.chunk_by(|a, b| a.0 == b.0).map(|same| (same[0].0, same.iter().map(|edge| edge.1).sum())));
            row.clear();
            budget.hold(3 * chain.edges.bytes() + 128 * chain.rewards.len())?;
        }
        Ok(Some(chain))
    }

    /// The strongly connected components, each after those that it leads to, and the number of each state's.
    fn components(&self) -> (Lists<u32>, Vec<u32>) {
        let edges = self.edges.iter().zip(0..).flat_map(|(edges, from)| edges.iter().map(move |edge| (from, edge.0)));
        let numbers = components(self.rewards.len(), edges);
        let count = numbers.iter().max().map_or(0, |&last| last as usize + 1);
        (Lists::grouped(count, numbers.iter().zip(0..).map(|(&number, state)| (number as usize, state))), numbers)
    }

    /// For a component that no play leaves, whether she wins there: whether its least priority is even.
    fn is_won(&self, game: &Game, members: &[u32], numbers: &[u32]) -> Option<bool> {
        let own = numbers[members[0] as usize];
        let stays =
            members.iter().flat_map(|&state| &self.edges[state as usize]).all(|edge| numbers[edge.0 as usize] == own);
        let priority =
            |&state: &u32| Some(game.cell_priority(&[self.pairs.get_index((state as usize).checked_sub(FIXED)?)?.0]));
        stays.then(|| members.iter().filter_map(priority).min().map_or(members == [WON as u32], |least| least % 2 == 0))
    }

    /// The states from which the play never ends, and in which she wins it.
    pub fn accepting(&self, game: &Game) -> Vec<u32> {
        let (all, numbers) = self.components();
        let won = all.iter().filter(|members| self.is_won(game, members, &numbers) == Some(true));
        won.flatten().copied().filter(|&state| state as usize >= FIXED).collect()
    }

    /// Bounds on what the measure comes to, by sound value iteration (Quatmann and Katoen, CAV 2018).
    pub fn value(&self, game: &Game, measure: &Measure, budget: &mut Budget<'_>) -> Result<Interval, Stop> {
        budget.work(64 * self.edges.items().len() + 128 * self.rewards.len())?;
        let (all, numbers) = self.components();
        let tolerance = TOLERANCE / all.iter().filter(|members| members.len() > 1).count().max(1) as f64;
        let mut sums = vec![Sums::default(); self.rewards.len()];
        for members in all.iter() {
            let own = numbers[members[0] as usize];
            let value = self.is_won(game, members, &numbers).map(|is_won| match measure.quantity {
                Quantity::Probability => f64::from(is_won == measure.maximises),
                Quantity::RewardToTarget if members != [WON as u32] => f64::INFINITY,
                _ => 0.0,
            });
            let mut next = members.iter().flat_map(|&state| &self.edges[state as usize]).map(|edge| edge.0 as usize);
            let is_infinite = next.any(|to| numbers[to] != own && sums[to].lower == f64::INFINITY);
            match value.or(is_infinite.then_some(f64::INFINITY)) {
                Some(value) => members.iter().for_each(|&state| sums[state as usize] = Sums::known(value, value)),
                None => self.iterate(members, &mut sums, tolerance, budget)?,
            }
        }
        Ok(Interval { lower: sums[START].lower, upper: sums[START].upper })
    }

    /// Solves a component that plays leave.
    fn iterate(&self, members: &[u32], sums: &mut [Sums], tolerance: f64, budget: &mut Budget<'_>) -> Result<(), Stop> {
        loop {
            let (mut least, mut most, mut inside) = (f64::INFINITY, f64::NEG_INFINITY, 0.0);
            for state in members.iter().rev().map(|&state| state as usize) {
                let mut new = Sums { inside: 0.0, left: 0.0, ..Sums::known(self.rewards[state], self.rewards[state]) };
                for &(to, chance) in &self.edges[state] {
                    let next = sums[to as usize];
                    (new.lower, new.upper) = (new.lower + chance * next.lower, new.upper + chance * next.upper);
                    (new.inside, new.left) = (new.inside + chance * next.inside, new.left + chance * next.left);
                }
                let range = if new.left > 0.0 {
                    [new.lower / new.left, new.upper / new.left]
                } else {
                    [f64::NEG_INFINITY, f64::INFINITY]
                };
                (least, most, inside, sums[state]) =
                    (least.min(range[0]), most.max(range[1]), new.inside.max(inside), new);
                budget.work(16 + 4 * self.edges[state].len())?;
            }
            let scale = 1.0 + least.max(-most).max(0.0);
            if members.len() == 1 || inside * (most - least) <= tolerance * scale {
                for own in members.iter().map(|&state| state as usize) {
                    let Sums { lower, upper, inside, .. } = sums[own];
                    sums[own] = Sums::known(lower + inside * least, upper + inside * most);
                }
                return Ok(());
            }
        }
    }
}

/// Bounds on what a state earns in its first steps, and the probabilities that the play is then inside its component or
/// has left that.
#[derive(Clone, Copy)]
struct Sums {
    lower: f64,
    upper: f64,
    inside: f64,
    left: f64,
}

impl Default for Sums {
    fn default() -> Self {
        Self { lower: 0.0, upper: 0.0, inside: 1.0, left: 0.0 }
    }
}

impl Sums {
    fn known(lower: f64, upper: f64) -> Self {
        Self { lower, upper, inside: 0.0, left: 1.0 }
    }
}
