//! Games on a grid.

use super::rules::{Rules, names};
use crate::game::Game;

/// The square next to `square` to the north, east, south or west; at the edge, or for another heading, itself.
fn ahead(square: usize, heading: usize, width: usize, height: usize) -> usize {
    let (x, y) = (square % width, square / width);
    match heading {
        0 if y > 0 => square - width,
        1 if x + 1 < width => square + 1,
        2 if y + 1 < height => square + width,
        3 if x > 0 => square - 1,
        _ => square,
    }
}

/// The robot senses the walls around it and knows which 8 by 8 block it is in. It must keep coming back to the first
/// square.
pub fn maze(side: usize, seed: u64) -> Game {
    let mut rng = fastrand::Rng::with_seed(seed);
    let free: Vec<_> = (0..side * side).filter(|&square| square == 0 || rng.u32(..5) > 0).collect();
    let next = |state: usize, heading| free.binary_search(&ahead(free[state], heading, side, side)).unwrap_or(state);
    let observe = |state: usize| {
        let block = free[state] % side / 8 * side + free[state] / side / 8;
        let walls = (0..4).fold(1 + block, |seen, heading| seen << 1 | usize::from(next(state, heading) == state));
        if state == 0 { (0, 0) } else { (walls, 1) }
    };
    Rules {
        states: free.len(),
        actions: names(["n", "e", "s", "w"]),
        name: &|state| format!("{}_{}", free[state] % side, free[state] / side),
        step: &|state, heading| vec![next(state, heading)],
        initial: &|state| state + 1 == free.len(),
        observe: &observe,
        ..Rules::default()
    }
    .build()
}

/// The guard sees the intruder only from a neighbouring square, and must keep sighting it.
pub fn pursuit(width: usize, height: usize) -> Game {
    let squares = width * height;
    let place = |square: usize| format!("{}_{}", square % width, square / width);
    let step = |state: usize, heading: usize| {
        let guard = ahead(state / squares, heading, width, height);
        (0..5).map(|flight| guard * squares + ahead(state % squares, flight, width, height)).collect()
    };
    let observe = |state: usize| {
        let (guard, intruder) = (state / squares, state % squares);
        let near = (guard % width).abs_diff(intruder % width) <= 1 && (guard / width).abs_diff(intruder / width) <= 1;
        if near { (state, 0) } else { (squares * squares + guard, 1) }
    };
    Rules {
        states: squares * squares,
        actions: names(["n", "e", "s", "w", "stay"]),
        name: &|state| format!("{}_{}", place(state / squares), place(state % squares)),
        step: &step,
        initial: &|state| state == squares - 1,
        observe: &observe,
        ..Rules::default()
    }
    .build()
}
