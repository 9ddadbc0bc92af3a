//! Numbers for cells, in the order in which they are first met.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::cell::{self, Cell, Log};
use super::compact;
use crate::game::{Game, Observation, State};
use crate::support::budget::{Budget, Stop};

const VACANT: u32 = u32::MAX;

/// A table from cells to their numbers and back. With perfect information, [`Self::new`] stores nothing: each cell has
/// the number of its state.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Numbering {
    len: u32,
    cells: Log<Observation>,
    /// An open-addressing hash table of numbers, at most half full. It is serialised, so the hash must be the same on
    /// every machine.
    slots: Vec<u32>,
    /// Whether its cells are in their [`compact`] form, and not all bit sets.
    is_compact: bool,
}

impl Numbering {
    /// A numbering of [`compact`] cells.
    pub fn new(game: &Game) -> Self {
        let (len, slots) = if game.has_perfect_information() { (game.states().len(), 0) } else { (0, 64) };
        Self { len: len as u32, cells: Log::default(), slots: vec![VACANT; slots], is_compact: true }
    }

    /// An empty numbering of bit sets, which stores them even if the game has perfect information.
    pub fn empty() -> Self {
        Self { len: 0, cells: Log::default(), slots: vec![VACANT; 64], is_compact: false }
    }

    pub fn len(&self) -> usize {
        self.len as usize
    }

    pub fn bytes(&self) -> usize {
        self.cells.bytes() + self.slots.len() * 4
    }

    #[inline]
    pub fn get(&self, game: &Game, number: usize) -> (Observation, &Cell) {
        if self.slots.is_empty() { (game.observation(State(number as u32)), &[1]) } else { self.cells.get(number) }
    }

    /// How many words the stored cells take together.
    pub fn words(&self) -> usize {
        self.cells.start(self.cells.len())
    }

    /// Where a stored cell is among those words.
    #[inline]
    pub fn span(&self, number: usize) -> Range<usize> {
        self.cells.start(number)..self.cells.start(number + 1)
    }

    /// The number of this knowledge, if it has one.
    pub fn find(&self, game: &Game, knowledge: &[State]) -> Option<usize> {
        let first = *knowledge.first().filter(|&&state| state != State::SINK)?;
        if knowledge.iter().any(|&state| game.observation(state) != game.observation(first)) {
            return None;
        } else if self.slots.is_empty() {
            return Some(first.index());
        }
        let (observation, cell) =
            if self.is_compact { compact::of(game, knowledge) } else { cell::of(game, knowledge) };
        Some(self.slots[self.slot(observation, &cell)]).filter(|&number| number != VACANT).map(|number| number as usize)
    }

    /// The number of a cell of a game with imperfect information. A new cell gets the next one.
    #[inline]
    pub fn number(&mut self, observation: Observation, cell: &Cell, budget: &mut Budget<'_>) -> Result<u32, Stop> {
        // In a large table, each look is a cache miss or two.
        budget.work(4 * cell.len() + if self.len < 1 << 15 { 24 } else { 80 })?;
        let slot = self.slot(observation, cell);
        if self.slots[slot] != VACANT {
            return Ok(self.slots[slot]);
        }
        self.slots[slot] = self.len;
        self.cells.push(observation, cell);
        self.len += 1;
        if 2 * self.len() > self.slots.len() {
            self.grow(budget)?;
        }
        Ok(self.len - 1)
    }

    #[inline]
    fn home(&self, observation: Observation, cell: &Cell) -> usize {
        let mix = |hash: u64, word: u64| (hash.rotate_left(32) ^ word ^ word >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let hash = cell.iter().copied().fold(mix(0, observation.0.into()), mix);
        (mix(hash, 0) >> (64 - self.slots.len().trailing_zeros())) as usize
    }

    /// Where the cell's number is, or belongs.
    #[inline]
    fn slot(&self, observation: Observation, cell: &Cell) -> usize {
        let mut slot = self.home(observation, cell);
        while self.slots[slot] != VACANT {
            match self.cells.get(self.slots[slot] as usize) {
                (seen, other) if seen == observation && cell.len() == other.len() && cell::same(cell, other) => break,
                _ => slot = (slot + 1) & (self.slots.len() - 1),
            }
        }
        slot
    }

    #[cold]
    fn grow(&mut self, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let size = 2 * std::mem::take(&mut self.slots).len();
        budget.fits(size * 2)?;
        self.slots = vec![VACANT; size];
        for ((observation, cell), number) in self.cells.since(0).zip(0..) {
            let mut slot = self.home(observation, cell);
            while self.slots[slot] != VACANT {
                slot = (slot + 1) & (size - 1);
            }
            self.slots[slot] = number;
            budget.work(8 + cell.len())?;
        }
        Ok(())
    }
}
