//! A cell in the shorter of two forms: a bit set, or the list of its positions with a word for each.
//!
//! Only a wide observation has lists. A list is shorter than the observation's bit sets, which tells the two apart.

use super::cell::{self, Cell};
use crate::game::{Game, Observation, State};

/// Whether this cell, over that many states, is a list.
#[inline]
pub fn is_list(cell: &Cell, states: usize) -> bool {
    cell.len() < cell::width(states)
}

/// Whether a cell of that size, over that many states, is kept as a list.
#[inline]
pub fn suits_list(size: usize, states: usize) -> bool {
    cell::is_wide(states) && size < cell::width(states)
}

/// The cell of some states, which must share an observation other than SINK's.
pub fn of(game: &Game, states: &[State]) -> (Observation, Vec<u64>) {
    let observation = game.observation(states[0]);
    let domain = game.members(observation).len();
    if cell::is_wide(domain) {
        let mut list: Vec<_> = states.iter().map(|&state| game.position(state) as u64).collect();
        list.sort_unstable();
        list.dedup();
        if suits_list(list.len(), domain) {
            return (observation, list);
        }
    }
    cell::of(game, states)
}

pub fn len(cell: &Cell, states: usize) -> usize {
    if is_list(cell, states) { cell.len() } else { cell::len(cell) }
}

/// Appends the states of `domain` that the cell holds.
#[inline]
pub fn extend(out: &mut Vec<State>, cell: &Cell, domain: &[State]) {
    if is_list(cell, domain.len()) {
        out.extend(cell.iter().map(|&position| domain[position as usize]));
    } else {
        cell::positions(cell).for_each(|position| out.push(domain[position]));
    }
}

/// The cell as a bit set, which is made in `scratch` if need be.
#[inline]
pub fn bits<'a>(cell: &'a Cell, states: usize, scratch: &'a mut Vec<u64>) -> &'a Cell {
    if !is_list(cell, states) {
        return cell;
    }
    cell::reset(scratch, states);
    cell.iter().for_each(|&position| cell::insert(scratch, position as usize));
    scratch
}
