//! The games of these tests, and the least number of moves by breadth-first search.

use std::collections::BTreeMap;

use alpaga::{Game, GameBuilder, Run};
use fastrand::Rng;

use crate::almost::games::with_priorities;
use crate::oracle::{Cell, post, split};
use crate::support::settings;

pub const CODEBREAKER: &str = include_str!("../../../benches/models/codebreaker.gim");
pub const SCALES: &str = include_str!("../../../benches/models/scales.gim");
pub const LOCKERS: &str = include_str!("../../../benches/models/lockers.gim");
pub const CELLAR: &str = include_str!("../../../benches/models/cellar.prism");

/// She digs for a bone on a ring, and cannot tell where she is. It is hard to show that her strategy is the shortest.
pub const RING: &str = "game const int N = 24; module dog at : [0..N - 1] init any; has_it : bool;
    [walk] true -> (at' = mod(at + 5, N)); [back] true -> (at' = mod(at + N - 2, N));
    [dig] true -> (has_it' = at = 0); endmodule objective F has_it;";

/// A game that sees little and moves almost as she says, so that its strategies are long. It has one state in which the
/// play ends: with priority 1 she must come there, and with 0 she must not.
fn puzzle(seed: u64, priority: u32) -> Game {
    let (mut rng, mut builder) = (Rng::with_seed(seed), GameBuilder::new());
    let actions: Vec<_> = (0..rng.u32(2..5)).map(|index| builder.action(&format!("a{index}"))).collect();
    let observations: Vec<_> = (0..rng.u32(1..4)).map(|_| builder.observation(priority)).collect();
    let seen = |index: usize| observations[index % observations.len()];
    let states: Vec<_> = (0..rng.usize(5..13)).map(|index| builder.state(&format!("s{index}"), seen(index))).collect();
    let last = builder.observation(priority);
    let end = builder.state("end", last);
    builder.target(end, priority == 1).safe(end, priority == 1);
    let ending = if priority == 1 { 10 } else { 5 };
    for &state in &states {
        for &action in &actions {
            for _ in 0..1 + usize::from(rng.u8(..6) == 0) {
                let to = if rng.u8(..ending) == 0 { end } else { states[rng.usize(..states.len())] };
                builder.transition(state, action, to);
            }
        }
    }
    (0..rng.usize(1..=states.len())).for_each(|_| _ = builder.initial(states[rng.usize(..states.len())]));
    builder.build().unwrap()
}

/// Reachability for an even seed, and otherwise safety. Half are small games with every oddity.
pub fn random(seed: u64) -> Game {
    let priority = u32::from(seed.is_multiple_of(2));
    if seed % 4 < 2 { with_priorities(seed, &[priority]) } else { puzzle(seed, priority) }
}

pub fn run_of(game: Game, options: &str) -> Run {
    Run::new(game, &settings(options))
}

pub fn read(text: &str, options: &str) -> Run {
    Run::read(text, &settings(options), &mut ()).unwrap()
}

/// The fewest moves in which she forces her knowledge into TARGET.
pub fn least_moves(game: &Game) -> Option<u32> {
    let starts = split(game, game.initial().iter().copied());
    let (mut moves, mut todo) = (BTreeMap::<Cell, Vec<Vec<Cell>>>::new(), starts.clone());
    while let Some(cell) = todo.pop() {
        if !game.inside_target(&cell) && !moves.contains_key(&cell) {
            let own: Vec<_> = game.actions().map(|action| post(game, &cell, action)).collect();
            todo.extend(own.concat());
            moves.insert(cell, own);
        }
    }
    for depth in 0.. {
        if starts.iter().all(|cell| !moves.contains_key(cell)) {
            return Some(depth);
        }
        let open = moves.clone();
        moves.retain(|_, own| own.iter().all(|next| next.iter().any(|cell| open.contains_key(cell))));
        if moves.len() == open.len() {
            break;
        }
    }
    None
}
