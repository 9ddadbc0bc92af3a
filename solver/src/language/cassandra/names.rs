//! The states, the actions or the observations that a file declares.

use std::ops::Range;

use rustc_hash::FxHashMap;

/// In place of a state, an action or an observation: `*`.
pub const ANY: u32 = u32::MAX;

#[derive(Default)]
pub struct Names<'a> {
    pub count: usize,
    /// Empty if the file gives only their number.
    pub listed: Vec<&'a str>,
    pub numbers: FxHashMap<&'a str, u32>,
    /// Of the keyword.
    pub span: Range<usize>,
}

impl Names<'_> {
    pub fn name(&self, number: u32) -> String {
        self.listed.get(number as usize).map_or_else(|| number.to_string(), |&name| name.to_owned())
    }

    pub fn all(&self) -> impl Iterator<Item = String> {
        (0..self.count as u32).map(|number| self.name(number))
    }

    /// The numbers that a field stands for.
    pub fn matching(&self, field: u32) -> Range<u32> {
        if field == ANY { 0..self.count as u32 } else { field..field + 1 }
    }
}
