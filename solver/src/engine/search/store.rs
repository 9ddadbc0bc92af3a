//! Cells that are won, or cells that are lost, each with a value. A won cell speaks for its subsets and a lost one for
//! its supersets, so an index finds the stored cells that speak for a given one.

use super::quotient::{Cell, Class};
use crate::support::Numbered;
use crate::support::sort::is_sorted_subset;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Won,
    Lost,
}

pub struct Store<V> {
    side: Side,
    cells: Numbered<Cell>,
    pub values: Vec<V>,
    /// For each class, the signatures and numbers of some cells that hold it, oldest first. A won cell is filed under
    /// each of its classes, and a lost one under just one.
    files: Vec<Vec<(u64, u32)>>,
    bytes: usize,
}

/// A bit for each class, modulo 64. It rules out most inclusions with one operation.
fn signature(cell: &[Class]) -> u64 {
    cell.iter().fold(0, |bits, class| bits | 1 << (class % 64))
}

impl<V> Store<V> {
    pub fn new(side: Side, classes: usize) -> Self {
        Self { side, cells: Numbered::default(), values: Vec::new(), files: vec![Vec::new(); classes], bytes: 0 }
    }

    pub fn bytes(&self) -> usize {
        self.bytes + 24 * self.files.len()
    }

    fn bytes_of(&self, cell: &[Class]) -> usize {
        96 + cell.len() * if self.side == Side::Won { 28 } else { 4 }
    }

    pub fn cell(&self, number: usize) -> &[Class] {
        &self.cells[number]
    }

    pub fn iter(&self) -> impl Iterator<Item = (&[Class], &V)> {
        self.cells.iter().map(|cell| &**cell).zip(&self.values)
    }

    /// Stores a cell, or gives it a new value, and returns its number.
    pub fn insert(&mut self, cell: &[Class], value: V) -> usize {
        let (number, is_new) = self.cells.insert_full(cell.into());
        if !is_new {
            self.values[number] = value;
            return number;
        }
        self.values.push(value);
        self.bytes += self.bytes_of(cell);
        let entry = (signature(cell), number as u32);
        match self.side {
            Side::Won => cell.iter().for_each(|&class| self.files[class as usize].push(entry)),
            Side::Lost => {
                let shortest = self.shortest_file(cell);
                self.files[shortest].push(entry);
            }
        }
        number
    }

    /// Forgets the cells from that number on.
    pub fn truncate(&mut self, len: usize) {
        self.values.truncate(len);
        while self.cells.len() > len
            && let Some(cell) = self.cells.pop()
        {
            self.bytes -= self.bytes_of(&cell);
            for &class in &cell {
                self.files[class as usize].pop_if(|entry| entry.1 as usize == self.cells.len());
            }
        }
    }

    fn shortest_file(&self, cell: &[Class]) -> usize {
        cell.iter().map(|&class| class as usize).min_by_key(|&class| self.files[class].len()).unwrap_or(0)
    }

    /// The number of a cell that speaks for this one, and whose value passes the test. It adds its work to `work`.
    pub fn find(&self, cell: &[Class], test: impl Fn(&V) -> bool, work: &mut usize) -> Option<usize> {
        *work += 48 + 6 * cell.len();
        if let Some(number) = self.cells.get_index_of(cell).filter(|&number| test(&self.values[number])) {
            return Some(number);
        }
        let (bits, mut scanned) = (signature(cell), 0);
        let mut speaks = |&&(other, number): &&(u64, u32)| {
            scanned += 1;
            let may = if self.side == Side::Won { bits & !other == 0 } else { other & !bits == 0 };
            may && test(&self.values[number as usize]) && {
                let stored = &self.cells[number as usize];
                scanned += 16 + stored.len().min(cell.len());
                if self.side == Side::Won { is_sorted_subset(cell, stored) } else { is_sorted_subset(stored, cell) }
            }
        };
        let found = match self.side {
            Side::Won => self.files[self.shortest_file(cell)].iter().rfind(&mut speaks),
            Side::Lost => cell.iter().find_map(|&class| self.files[class as usize].iter().rfind(&mut speaks)),
        };
        *work += 2 * scanned;
        found.map(|entry| entry.1 as usize)
    }
}
