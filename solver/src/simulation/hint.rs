//! One action that makes progress, in a game that is won with probability 1.
//!
//! Every action of the shield keeps the win, but to draw among them is slow, and to take the same one each time may go
//! in circles for ever. So the hint heads for her goal. Player 2 could foresee that, so a play that still goes in circles
//! gets ever longer stretches of hints that are drawn uniformly. Those are the shield's own strategy, so they win with
//! probability 1.
//!
//! It uses only what she knows, and never the true state.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::BuildHasher;
use std::sync::OnceLock;

use fastrand::Rng;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::chance::pick;
use crate::game::{Action, Game, State};
use crate::objective::{Standing, deciding_priority};
use crate::policy::{Policy, Situation, StandIn, Tracker};
use crate::support::budget::{Budget, DEFAULT_MEMORY_MIB, Stop};
use crate::support::graphs;

/// Until she has been in a situation more often than this, it does not count as a circle.
const PATIENCE: u64 = 3;
/// The work of a search for her goal: about a fiftieth of a second. If it is not enough, the hint is drawn.
const MOST_WORK: u64 = 20_000_000;
/// The cost of one move. It is large, so that a mean of distances is still a whole number.
const MOVE: u64 = 16;
/// The way that is left counts this many times, which finds a good way much sooner than the best one.
const WEIGHT: u64 = 2;

/// A hash of a situation. If two share one, only the hint is worse.
type Key = u64;

fn key(at: &Situation) -> Key {
    FxBuildHasher.hash_one(at)
}

/// What a [`History`] keeps of a round.
#[derive(Clone, Copy, Debug)]
pub struct Visit {
    key: Key,
    /// Whether her goal is that such rounds come again and again.
    is_accepting: bool,
}

impl Visit {
    pub fn of(game: &Game, policy: &dyn Policy, at: &Situation) -> Self {
        let StandIn { game, policy, at, is_accepting } = stand_in(game, policy, at);
        let is_accepting = is_accepting || has_even_priority(game, &at) && !policy.reaches_target(game, &at);
        Self { key: key(&at), is_accepting }
    }
}

fn has_even_priority(game: &Game, at: &Situation) -> bool {
    deciding_priority(game, &at.knowledge, at.left_safe).is_multiple_of(2)
}

fn stand_in<'a>(game: &'a Game, policy: &'a dyn Policy, at: &Situation) -> StandIn<'a> {
    policy.stand_in(game, at).unwrap_or_else(|| StandIn { game, policy, at: at.clone(), is_accepting: false })
}

/// What has happened in a play since its last accepting round.
#[derive(Clone, Debug, Default)]
pub struct History {
    rounds: usize,
    last: Key,
    visits: FxHashMap<Key, u64>,
    tries: FxHashMap<(Key, Action), u64>,
    /// How often a try has led to each situation.
    hits: FxHashMap<(Key, Action, Key), u64>,
}

impl History {
    /// Notes a round. With no action before it, it is the first of a play.
    pub fn push(&mut self, action: Option<Action>, Visit { key, is_accepting }: Visit) {
        match action.filter(|_| !is_accepting) {
            Some(action) => {
                *self.tries.entry((self.last, action)).or_default() += 1;
                *self.hits.entry((self.last, action, key)).or_default() += 1;
            }
            None => *self = Self::default(),
        }
        *self.visits.entry(key).or_default() += 1;
        (self.rounds, self.last) = (self.rounds + 1, key);
    }

    fn visits(&self, at: Key) -> u64 {
        self.visits.get(&at).copied().unwrap_or(0)
    }

    /// In a circle, the last quarter of the way from one power of 2 to the next is drawn. The stretches between those
    /// grow too, so a way to the goal that one wrong draw would spoil fits into one of them, however long it is.
    fn is_drawn(&self) -> bool {
        let next = (self.rounds + 1).next_power_of_two();
        self.visits(self.last) > PATIENCE && next - self.rounds <= next / 8
    }

    /// A step costs as many tries as it has taken so far, so a hope that keeps failing gives way to another.
    fn cost(&self, from: Key, action: Action, to: Key) -> u64 {
        let (tries, hits) = (self.tries.get(&(from, action)), self.hits.get(&(from, action, to)));
        MOVE * (tries.map_or(1, |tries| tries + 1).div_ceil(hits.map_or(1, |hits| hits + 1)))
    }
}

/// What she heads for: TARGET where she can count on that, and otherwise an even priority.
#[derive(Clone, Copy)]
pub enum Goal {
    Target,
    EvenPriority,
}

/// For each state, the fewest safe moves to a goal if all falls well, or `u32::MAX`.
pub fn distances(game: &Game, goal: Goal) -> Vec<u32> {
    let is_goal = |state: State| match goal {
        Goal::Target => game.target_class(state).is_some(),
        Goal::EvenPriority => game.is_target(state) || game.cell_priority(&[state]).is_multiple_of(2),
    };
    let safe = game.states().filter(|&from| game.is_safe(from));
    let moves = safe.flat_map(|from| game.stored_moves(from).iter().map(move |step| (from.0, step.1.0)));
    graphs::distances(&Vec::from_iter(game.states().map(is_goal)), moves)
}

/// Gives the hints of one game.
#[derive(Debug, Default)]
pub struct Hints {
    /// For each [`Goal`], once it is needed.
    distances: [OnceLock<Vec<u32>>; 2],
}

impl Hints {
    /// One of the actions that a shield allows in the last situation of the history.
    pub fn find(
        &self,
        (game, policy, at): (&Game, &dyn Policy, &Situation),
        allowed: &[Action],
        history: &History,
        dice: &mut Rng,
    ) -> Option<Action> {
        let search = |budget: &mut Budget<'_>| self.first_step(&stand_in(game, policy, at), history, budget);
        let found = match history.is_drawn() || !policy.kind().is_shield {
            true => None,
            false => Budget::unwatched(DEFAULT_MEMORY_MIB).attempt(MOST_WORK, search).ok().flatten().flatten(),
        };
        found.filter(|action| allowed.contains(action)).or_else(|| pick(allowed, dice))
    }

    /// The first action of a short way to her goal, if the observations fall well. This is weighted A* (Pohl, 1970) over
    /// her knowledge, guided by the mean distance of its states.
    fn first_step(
        &self,
        &StandIn { game, policy, at: ref from, .. }: &StandIn<'_>,
        history: &History,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Action>, Stop> {
        let goal = if policy.reaches_target(game, from) { Goal::Target } else { Goal::EvenPriority };
        let is_goal = |at: &Situation| match goal {
            Goal::Target => at.standing(game) == Standing::Target,
            Goal::EvenPriority => has_even_priority(game, at),
        };
        let distances = self.distances[goal as usize].get_or_init(|| distances(game, goal));
        let distance = |state: &State| distances.get(state.index()).map_or(0, |&own| own.min(distances.len() as u32));
        let left = |at: &Situation| {
            let total: u64 = at.knowledge.iter().map(|state| u64::from(distance(state))).sum();
            WEIGHT * MOVE * total / at.knowledge.len() as u64
        };
        // Each situation that is found comes with the cost and the first action of the way there.
        let (mut found, mut settled) = (vec![Some((from.clone(), 0, None))], FxHashSet::default());
        let mut queue = BinaryHeap::from([Reverse((0, 0, 0))]);
        while let Some(Reverse((.., index))) = queue.pop() {
            let (at, cost, first) = found[index].take().expect("it is queued once");
            let here = key(&at);
            if first.is_some() && is_goal(&at) {
                return Ok(first);
            } else if !settled.insert(here) {
                continue;
            }
            for action in policy.allowed(game, &at, budget)? {
                for next in Tracker::new(game, policy).successors(&at, action) {
                    budget.work(256 + 16 * (at.knowledge.len() + next.knowledge.len()))?;
                    let cost = cost + history.cost(here, action, key(&next));
                    queue.push(Reverse((cost + left(&next), next.knowledge.len(), found.len())));
                    found.push(Some((next, cost, first.or(Some(action)))));
                }
            }
        }
        Ok(None)
    }
}
