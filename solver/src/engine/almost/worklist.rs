//! The attracted cells whose predecessors are still to be found.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::game::{Game, Observation};
use crate::sets::cell::{self, Cell};
use crate::sets::numbering::Numbering;
use crate::support::budget::{Budget, Stop};

/// A priority queue that holds each cell at most once, with all the states for which it has become attracted since it
/// was last popped.
pub struct Worklist {
    cells: Numbering,
    /// For each cell, where those states are in `fresh`.
    starts: Vec<u32>,
    fresh: Vec<u64>,
    /// Each entry is a rank, an arrival count that breaks ties, and the number of a cell.
    queue: BinaryHeap<Reverse<(u32, u64, u32)>>,
    arrivals: u64,
}

impl Worklist {
    pub fn new() -> Self {
        let (starts, fresh, queue) = Default::default();
        Self { cells: Numbering::empty(), starts, fresh, queue, arrivals: 0 }
    }

    pub fn bytes(&self) -> usize {
        self.cells.bytes() + 8 * (self.starts.len() + self.fresh.capacity()) + 16 * self.queue.capacity()
    }

    /// Notes that the cell is attracted for some more states. The least `rank` comes first.
    pub fn push(
        &mut self,
        (observation, cell): (Observation, &Cell),
        states: &Cell,
        rank: u32,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        let number = self.cells.number(observation, cell, budget)?;
        if number as usize == self.starts.len() {
            self.starts.push(self.fresh.len() as u32);
            self.fresh.resize(self.fresh.len() + cell.len(), 0);
        }
        let fresh = &mut self.fresh[self.starts[number as usize] as usize..][..cell.len()];
        if cell::is_empty(fresh) {
            self.arrivals += 1;
            self.queue.push(Reverse((rank, self.arrivals, number)));
        }
        fresh.iter_mut().zip(states).for_each(|(fresh, states)| *fresh |= states);
        Ok(())
    }

    /// Copies out the next cell and its states, and gives its observation and rank.
    pub fn pop(&mut self, game: &Game, cell: &mut Vec<u64>, states: &mut Vec<u64>) -> Option<(Observation, u32)> {
        let Reverse((rank, _, number)) = self.queue.pop()?;
        let (observation, own) = self.cells.get(game, number as usize);
        let fresh = &mut self.fresh[self.starts[number as usize] as usize..][..own.len()];
        own.clone_into(cell);
        (*fresh).clone_into(states);
        fresh.fill(0);
        Some((observation, rank))
    }
}
