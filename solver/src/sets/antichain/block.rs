//! Up to 512 cells transposed: for each state, the cells that hold it.
//!
//! A subset query then rules out all of them with a few vector instructions.

use super::column::{Column, SLOTS};
use crate::sets::cell::{self, Cell};

#[derive(Clone, Debug)]
pub struct Block {
    /// A column for each state, and a last one that marks the places in use.
    columns: Box<[Column]>,
    /// For each place, where the antichain keeps its cell.
    pub slots: Vec<u32>,
    vacant: Vec<u16>,
}

impl Block {
    pub fn new(states: usize) -> Self {
        Self { columns: vec![Column::EMPTY; states + 1].into(), slots: Vec::new(), vacant: Vec::new() }
    }

    /// The memory of a full block.
    pub fn bytes(states: usize) -> usize {
        (states + 1) * size_of::<Column>() + SLOTS * 4
    }

    pub fn is_full(&self) -> bool {
        self.slots.len() == SLOTS && self.vacant.is_empty()
    }

    /// Enters a cell, and gives its place.
    #[inline]
    pub fn insert(&mut self, slot: usize, cell: &Cell) -> usize {
        let place = self.vacant.pop().map_or(self.slots.len(), usize::from);
        self.slots.resize(self.slots.len().max(place + 1), 0);
        self.slots[place] = slot as u32;
        self.toggle(place, cell);
        place
    }

    #[inline]
    pub fn remove(&mut self, place: usize, cell: &Cell) {
        self.vacant.push(place as u16);
        self.toggle(place, cell);
    }

    #[inline]
    fn toggle(&mut self, place: usize, cell: &Cell) {
        let states = self.columns.len() - 1;
        Column::toggle(&mut self.columns, cell::positions(cell), place);
        Column::toggle(&mut self.columns, std::iter::once(states), place);
    }

    /// With `flip` 0, the places whose cells contain `cell`. With `flip` all ones, those whose cells lie inside it.
    /// `None` if the search rules out every place.
    #[inline(always)]
    pub fn filter(&self, cell: &Cell, flip: u64, work: &mut usize) -> Option<Column> {
        let states = self.columns.len() - 1;
        let mut alive = self.columns[states];
        for (index, word) in cell.iter().enumerate() {
            let mut word = (word ^ flip) & cell::last_bits(states - index * 64);
            let columns = &self.columns[index * 64..];
            while word != 0 {
                // From both ends, as neighbouring states tend to rule out the same cells.
                let (low, high) = (word.trailing_zeros(), word.ilog2());
                alive = alive.keep(&columns[low as usize], flip).keep(&columns[high as usize], flip);
                *work += 2;
                if alive.is_empty() {
                    return None;
                }
                word &= (word - 1) & !(1 << high);
            }
        }
        Some(alive)
    }

    /// A test that splits a full block about evenly, as the sets `(typical, tested)`. A cell goes to the second half if
    /// it differs from `typical` in some state of `tested`.
    ///
    /// `typical` has the states that most cells have. The states of `tested` are picked so that, if possible, no cell
    /// differs on two of them. That tends to leave the halves with different states, so that a query can skip one.
    pub fn divide(&self) -> (Vec<u64>, Vec<u64>) {
        let (all, columns) = self.columns.split_last().expect("the last column is always there");
        let mut typical = vec![0; cell::width(columns.len())];
        let mut rare = Vec::new();
        for (state, column) in columns.iter().enumerate() {
            let is_typical = column.count() > SLOTS / 2;
            if is_typical {
                cell::insert(&mut typical, state);
            }
            let flip = if is_typical { u64::MAX } else { 0 };
            rare.extend(Some((all.keep(column, flip).count(), state, flip)).filter(|entry| entry.0 > 0));
        }
        rare.sort_by_key(|entry| SLOTS - entry.0);
        let (mut tested, mut rest) = (vec![0; typical.len()], *all);
        for must_be_disjoint in [true, false] {
            for &(count, state, flip) in &rare {
                let fewer = rest.keep(&columns[state], !flip);
                if rest.count() > SLOTS * 2 / 3 && (!must_be_disjoint || rest.count() - fewer.count() == count) {
                    cell::insert(&mut tested, state);
                    rest = fewer;
                }
            }
        }
        (typical, tested)
    }
}
