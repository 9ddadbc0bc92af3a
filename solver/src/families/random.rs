//! Random games.

use fastrand::Rng;

use super::rules::{Rules, names};
use crate::game::Game;

/// A random number below `bound`. It draws 32 bits, since `Rng::usize` differs between 32-bit and 64-bit machines.
fn below(rng: &mut Rng, bound: usize) -> usize {
    rng.u32(..bound as u32) as usize
}

fn distinct(rng: &mut Rng, bound: usize, count: usize) -> Vec<usize> {
    let mut chosen = Vec::new();
    while chosen.len() < count {
        let number = below(rng, bound);
        if let Err(place) = chosen.binary_search(&number) {
            chosen.insert(place, number);
        }
    }
    chosen
}

/// Distinct numbers below `bound`. Their count is drawn from `counts`.
fn some(rng: &mut Rng, bound: usize, counts: &[usize]) -> Vec<usize> {
    let count = counts[below(rng, counts.len())];
    distinct(rng, bound, count)
}

pub fn uniform(states: usize, per_observation: usize, priorities: usize, seed: u64) -> Game {
    let rng = &mut Rng::with_seed(seed);
    let moves: Vec<_> = (0..3 * states).map(|_| some(rng, states, &[1, 1, 2])).collect();
    let priorities: Vec<_> = (0..states).map(|_| below(rng, priorities) as u32).collect();
    let unsafe_states = distinct(rng, states - 1, states / 10);
    Rules {
        states,
        actions: names(["a", "b", "c"]),
        step: &|state, action| moves[3 * state + action].clone(),
        observe: &|state| (state / per_observation, priorities[state / per_observation]),
        safe: &|state| state == 0 || unsafe_states.binary_search(&(state - 1)).is_err(),
        ..Rules::default()
    }
    .build()
}

pub fn small(seed: u64) -> Game {
    let rng = &mut Rng::with_seed(seed);
    let (states, actions) = (2 + below(rng, 9), 1 + below(rng, 3));
    let fan_out = [1, 1, 1, 1, 1, 1, 2, 2, usize::from(!seed.is_multiple_of(3))];
    let moves: Vec<_> = (0..states * actions).map(|_| some(rng, states, &fan_out)).collect();
    let kinds = 1 + below(rng, states);
    let seen: Vec<_> = (0..states).map(|_| below(rng, kinds)).collect();
    let priorities: Vec<_> = (0..kinds).map(|_| rng.u32(..8)).collect();
    let [target, unsafe_states, initial] =
        [&[0, 0, 0, 1, 2][..], &[0, 0, 1], &[1, 1, 2]].map(|counts| some(rng, states, counts));
    Rules {
        states,
        actions: names(&["a", "b", "c"][..actions]),
        step: &|state, action| moves[state * actions + action].clone(),
        initial: &|state| initial.contains(&state),
        observe: &|state| (seen[state], priorities[seen[state]]),
        safe: &|state| !unsafe_states.contains(&state),
        target: &|state| target.contains(&state),
        ..Rules::default()
    }
    .build()
}
