//! A downward-closed set of cells of one observation, kept as its maximal elements.

mod block;
mod column;
mod index;

use smallvec::SmallVec;

use crate::sets::cell::{self, Cell};
use index::Index;

/// An index repays its upkeep once the antichain has at least this many cells, and this many words.
const INDEXED_FROM_CELLS: usize = 24;
const INDEXED_FROM_WORDS: usize = 128;

/// No cell is empty or inside another. The empty cell counts as covered by every antichain.
#[derive(Clone, Debug, Default)]
pub struct Antichain {
    states: u32,
    len: u32,
    words: SmallVec<[u64; 2]>,
    index: Option<Box<Index>>,
}

impl Antichain {
    /// Its size on a 64-bit machine. Budgets use this figure on every platform, so that a memory limit means the same
    /// everywhere.
    pub const BYTES: usize = 40;

    /// The empty set, for cells over that many states.
    pub fn new(states: usize) -> Self {
        Self { states: states as u32, ..Self::default() }
    }

    /// Empties the set and keeps its storage.
    #[inline]
    pub fn reset(&mut self, states: usize) {
        self.states = states as u32;
        self.len = 0;
        self.words.clear();
        self.index = None;
    }

    /// The number of states that the cells range over.
    #[inline]
    pub fn states(&self) -> usize {
        self.states as usize
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len as usize
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    #[inline]
    fn width(&self) -> usize {
        cell::width(self.states())
    }

    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = &Cell> + Clone {
        self.words.chunks(self.width())
    }

    /// An estimate of the memory that the cells and their index take.
    #[inline]
    pub fn bytes(&self) -> usize {
        self.words.len() * 16 + self.index.as_ref().map_or(0, |index| index.bytes())
    }

    /// About how many word operations one query takes.
    #[inline]
    pub fn cost(&self) -> usize {
        1 + self.width() + self.index.as_ref().map_or(self.words.len(), |index| index.cost())
    }

    /// A maximal cell that contains `cell`.
    #[inline]
    fn superset(&self, cell: &Cell) -> Option<&Cell> {
        match (&self.index, cell) {
            (Some(index), _) => index.superset(cell).map(|slot| &self.words[slot * cell.len()..][..cell.len()]),
            (None, &[word]) => self.words.iter().find(|&other| word & !other == 0).map(std::slice::from_ref),
            (None, _) => self.iter().find(|other| cell::is_subset(cell, other)),
        }
    }

    /// Whether `cell` belongs to the downward-closed set.
    #[inline]
    pub fn covers(&self, cell: &Cell) -> bool {
        cell::is_empty(cell) || self.superset(cell).is_some()
    }

    /// Whether `cell` lies strictly inside a maximal cell.
    #[inline]
    pub fn covers_strictly(&self, cell: &Cell) -> bool {
        // A maximal cell is its own only superset, so any one superset settles it.
        self.superset(cell).is_some_and(|other| !cell::same(cell, other))
    }

    /// Whether `other` is a subset of this downward-closed set.
    #[inline]
    pub fn includes(&self, other: &Self) -> bool {
        other.is_empty() || !self.is_empty() && (self.states == 1 || other.iter().all(|cell| self.covers(cell)))
    }

    /// Adds a cell, and says whether the set grew.
    #[inline]
    pub fn insert(&mut self, cell: &Cell) -> bool {
        let is_new = match &mut self.index {
            Some(index) => !cell::is_empty(cell) && !index.has_superset(cell),
            None => !self.covers(cell),
        };
        if is_new {
            self.insert_new(cell, |_| {});
        }
        is_new
    }

    /// Adds a cell that is not covered, and shows `evicted` each cell that it replaces.
    #[inline]
    pub fn insert_new(&mut self, cell: &Cell, mut evicted: impl FnMut(&Cell)) {
        let width = cell.len();
        if let Some(index) = &mut self.index {
            // From the back, so that the cell that fills a gap is one that stays.
            for slot in index.subsets(cell).into_iter().rev() {
                evicted(&self.words[slot * width..][..width]);
                self.swap_remove(slot);
            }
        } else {
            for slot in (0..self.len()).rev() {
                let other = &self.words[slot * width..][..width];
                if cell::is_subset(other, cell) {
                    evicted(other);
                    self.swap_remove(slot);
                }
            }
        }
        self.push(cell);
    }

    /// Adds a cell that is comparable with none of the others.
    #[inline]
    pub fn push(&mut self, cell: &Cell) {
        cell.iter().for_each(|&word| self.words.push(word));
        self.len += 1;
        match &mut self.index {
            Some(index) if !index.is_sparse() => index.push(cell, &self.words),
            Some(_) => self.build_index(),
            None if self.len as usize >= INDEXED_FROM_CELLS && self.words.len() >= INDEXED_FROM_WORDS => {
                self.build_index()
            }
            None => {}
        }
    }

    #[cold]
    fn build_index(&mut self) {
        self.index = None;
        self.index = Some(Box::new(Index::new(self.states(), &self.words)));
    }

    /// Drops a maximal cell, and with it the subsets that no other cell covers.
    pub fn remove(&mut self, cell: &Cell) {
        let slot = match &self.index {
            Some(index) => index.superset(cell),
            None => self.iter().position(|other| cell::same(cell, other)),
        };
        self.swap_remove(slot.expect("only maximal cells are removed"));
    }

    fn swap_remove(&mut self, slot: usize) {
        let width = self.width();
        let last = self.words.len() - width;
        if let Some(index) = &mut self.index {
            index.swap_remove(slot, &self.words[slot * width..][..width]);
        }
        self.words.copy_within(last.., slot * width);
        self.words.truncate(last);
        self.len -= 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_a_plain_list_across_widths_and_index_blocks() {
        let mut rng = fastrand::Rng::with_seed(1);
        for states in [5, 18, 64, 65, 130] {
            let (mut antichain, mut list) = (Antichain::new(states), Vec::<Vec<u64>>::new());
            for _ in 0..2500 {
                let mut cell = vec![0; cell::width(states)];
                // Few positions, spread over every word, so that cells are often comparable.
                (0..rng.usize(1..12)).for_each(|_| cell::insert(&mut cell, rng.usize(..18) * (states - 1) / 17));
                let strictly = list.iter().any(|other| cell::is_subset(&cell, other) && *other != cell);
                let covered = strictly || list.contains(&cell);
                assert_eq!(antichain.covers_strictly(&cell), strictly);
                assert_eq!(antichain.insert(&cell), !covered);
                if !covered {
                    list.retain(|other| !cell::is_subset(other, &cell));
                    list.push(cell);
                }
                if rng.usize(..20) == 0 {
                    antichain.remove(&list.swap_remove(rng.usize(..list.len())));
                }
            }
            let mut cells: Vec<_> = antichain.iter().map(<[u64]>::to_vec).collect();
            cells.sort();
            list.sort();
            assert_eq!(cells, list);
            assert!(states == 5 || list.len() > column::SLOTS, "{} cells fill one block only", list.len());
        }
    }
}
