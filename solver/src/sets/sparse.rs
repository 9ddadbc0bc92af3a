//! Small cells of wide observations, as lists of states with an inverted index.
//!
//! A query reads only the cells that hold its rarest state, however many states the observation has.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::game::State;
use crate::support::lists::Lists;

/// Cells of any observations, numbered in the order in which they were added.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct SparseCells {
    cells: Lists<State>,
    holders: FxHashMap<State, Vec<u32>>,
}

impl SparseCells {
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    pub fn get(&self, number: usize) -> &[State] {
        &self.cells[number]
    }

    pub fn bytes(&self) -> usize {
        3 * self.cells.bytes() + 64 * self.holders.len()
    }

    /// Adds a sorted cell.
    pub fn push(&mut self, cell: &[State]) {
        cell.iter().for_each(|&state| self.holders.entry(state).or_default().push(self.cells.len() as u32));
        self.cells.push(cell.iter().copied());
    }

    /// The numbers of the cells that hold a state, in rising order.
    pub fn holding(&self, state: State) -> &[u32] {
        self.holders.get(&state).map_or(&[], Vec::as_slice)
    }

    fn candidates(&self, cell: &[State]) -> &[u32] {
        cell.iter().map(|&state| self.holding(state)).min_by_key(|holders| holders.len()).unwrap_or_default()
    }

    /// The numbers of the cells that contain `cell`, in rising order. There is none if it is empty.
    pub fn supersets(&self, cell: &[State]) -> impl Iterator<Item = usize> {
        let numbers = self.candidates(cell).iter().map(|&number| number as usize);
        numbers.filter(move |&number| cell.iter().all(|state| self.cells[number].binary_search(state).is_ok()))
    }

    pub fn covers(&self, cell: &[State]) -> bool {
        !self.cells.is_empty() && self.supersets(cell).next().is_some()
    }

    /// About how many word operations a query for that cell takes.
    pub fn cost(&self, cell: &[State]) -> usize {
        16 * (cell.len() + self.candidates(cell).len())
    }
}
