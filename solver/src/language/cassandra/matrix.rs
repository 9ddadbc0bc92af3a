//! The entries of `T` or `O` as they are written, and the rows that they come to. Wildcards are never written out, so
//! `T: * : * : * 0` costs nothing.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::names::ANY;

/// What an entry says of a row.
pub enum Content {
    /// A column and its probability. Each of the others gives the whole row.
    Cell(u32, f64),
    Constant(f64),
    /// The columns that are not 0.
    Row(Box<[(u32, f64)]>),
    Identity,
    Reset,
}

struct Entry {
    content: Content,
    span: Range<usize>,
}

#[derive(Default)]
pub struct Matrix {
    /// In the order of the text.
    entries: Vec<Entry>,
    /// For an action and a state, either of which may be [`ANY`], its entries from the last that gives a whole row.
    by_row: FxHashMap<(u32, u32), Vec<u32>>,
}

/// The probabilities above 0 of one row, by ascending column.
#[derive(Default)]
pub struct Row {
    pub cells: Vec<(u32, f64)>,
    /// The last entry that bears on it, if any does.
    pub span: Option<Range<usize>>,
    /// What it took to find it.
    pub work: usize,
    entries: Vec<u32>,
}

impl Matrix {
    pub fn set(&mut self, action: u32, state: u32, content: Content, span: Range<usize>) {
        let own = self.by_row.entry((action, state)).or_default();
        if !matches!(content, Content::Cell(..)) {
            own.clear();
        }
        own.push(self.entries.len() as u32);
        self.entries.push(Entry { content, span });
    }

    pub fn bytes(&self) -> usize {
        self.entries.len() * (size_of::<Entry>() + 4) + self.by_row.len() * 64
    }

    /// Fills in a row of `width` columns. `start` is what `reset` stands for.
    pub fn row(&self, (action, state): (u32, u32), width: usize, start: &[(u32, f64)], row: &mut Row) {
        let Row { cells, span, work, entries } = row;
        entries.clear();
        for key in [(action, state), (action, ANY), (ANY, state), (ANY, ANY)] {
            entries.extend(self.by_row.get(&key).into_iter().flatten());
        }
        entries.sort_unstable();
        *span = entries.last().map(|&last| self.entries[last as usize].span.clone());
        cells.clear();
        // From the last entry backwards, so that of two cells in one column the first is the one that counts.
        for &entry in entries.iter().rev() {
            match &self.entries[entry as usize].content {
                &Content::Cell(column, value) => {
                    cells.push((column, value));
                    continue;
                }
                Content::Constant(0.0) => {}
                &Content::Constant(value) => cells.extend((0..width as u32).map(|column| (column, value))),
                Content::Row(written) => cells.extend_from_slice(written),
                Content::Identity => cells.push((state, 1.0)),
                Content::Reset => cells.extend_from_slice(start),
            }
            break;
        }
        *work = 32 + 8 * (entries.len() + cells.len());
        cells.sort_by_key(|cell| cell.0);
        cells.dedup_by_key(|cell| cell.0);
        cells.retain(|cell| cell.1 > 0.0);
    }
}
