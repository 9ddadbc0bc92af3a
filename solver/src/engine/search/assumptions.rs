//! The memo of a search for any strategy. While a cell is being searched, a play that comes back to it is assumed to be
//! lost for reachability, and won for safety. If the cell turns out otherwise, all that rested on the assumption is
//! forgotten (Stevens and Stirling, *Practical Model-Checking Using Games*, TACAS 1998).
//!
//! Each time that happens one more cell is settled for good, so the search ends.

use super::arena::{Arena, Objective};
use super::depth_first::{Memo, Win};
use super::quotient::Class;
use super::store::{Side, Store};
use crate::support::lists::Lists;

#[derive(Clone, Copy, Default)]
struct Entry {
    /// Of a won cell.
    win: Win,
    /// Whether the search of another cell has used it.
    is_relied_on: bool,
    /// Whether it was assumed, and has turned out wrong.
    is_withdrawn: bool,
}

pub struct Assumptions {
    /// The side that the cells under search are assumed to be on.
    assumed: Side,
    won: Store<Entry>,
    lost: Store<Entry>,
    /// Their numbers in that side's store.
    entered: Vec<usize>,
}

impl Assumptions {
    pub fn new(arena: &Arena) -> Self {
        let assumed = if arena.objective == Objective::Safety { Side::Won } else { Side::Lost };
        let [won, lost] = [Side::Won, Side::Lost].map(|side| Store::new(side, arena.quotient.len()));
        Self { assumed, won, lost, entered: Vec::new() }
    }

    fn store(&mut self, side: Side) -> &mut Store<Entry> {
        if side == Side::Won { &mut self.won } else { &mut self.lost }
    }

    fn find(&mut self, side: Side, cell: &[Class], work: &mut usize) -> Option<Win> {
        let (own, store) = (self.entered.last().copied(), self.store(side));
        let number = store.find(cell, |entry| !entry.is_withdrawn, work)?;
        store.values[number].is_relied_on |= own != Some(number);
        Some(store.values[number].win)
    }

    /// The lost cells once the search has ended. For safety, Player 2 can force each into a superset of an earlier one.
    pub fn lost(&self) -> Lists<Class> {
        let mut cells = Lists::default();
        self.lost
            .iter()
            .filter(|(_, entry)| !entry.is_withdrawn)
            .for_each(|(cell, _)| cells.push(cell.iter().copied()));
        cells
    }
}

impl Memo for Assumptions {
    fn win(&mut self, cell: &[Class], moves: u32, work: &mut usize) -> Option<Win> {
        if self.assumed == Side::Won {
            return self.find(Side::Won, cell, work);
        }
        self.won.find(cell, |entry| entry.win.moves <= moves, work).map(|number| self.won.values[number].win)
    }

    fn loses(&mut self, cell: &[Class], _: u32, work: &mut usize) -> bool {
        self.find(Side::Lost, cell, work).is_some()
    }

    fn enter(&mut self, cell: &[Class]) {
        let number = self.store(self.assumed).insert(cell, Entry::default());
        self.entered.push(number);
    }

    fn leave(&mut self, cell: &[Class], _: u32, win: Option<Win>) {
        let number = self.entered.pop().expect("a cell has been entered");
        let (side, mut win) = (if win.is_some() { Side::Won } else { Side::Lost }, win.unwrap_or_default());
        if self.assumed == Side::Won {
            win.moves = 0;
        }
        let (is_as_assumed, assumed) = (side == self.assumed, self.store(self.assumed));
        if is_as_assumed {
            assumed.values[number].win = win;
            return;
        } else if assumed.values[number].is_relied_on {
            assumed.truncate(number);
        } else {
            assumed.values[number].is_withdrawn = true;
        }
        self.store(side).insert(cell, Entry { win, ..Entry::default() });
    }

    fn bytes(&self) -> usize {
        self.won.bytes().saturating_add(self.lost.bytes())
    }
}
