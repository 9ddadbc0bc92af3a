//! Arrays, as groups of variables.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::declarations::Variable;

/// An array of a model. Each of its entries is a variable, with a name such as `mine[1,2]`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Array {
    /// Its name.
    pub name: String,
    /// The least and the greatest index of each dimension. They are empty only in an outline, while they depend on a
    /// constant that has no value. One variable then stands for all entries.
    pub dimensions: Vec<(i64, i64)>,
    /// The place of its first entry among the variables.
    pub first: usize,
}

impl Array {
    /// The places of its entries among the variables. The last index runs fastest.
    pub fn variables(&self) -> Range<usize> {
        self.first..self.first + entry_count(&self.dimensions)
    }

    /// The one of a model's arrays that a variable is an entry of.
    pub fn containing(arrays: &[Self], variable: usize) -> Option<&Self> {
        let before = &arrays[..arrays.partition_point(|array| array.first <= variable)];
        before.last().filter(|array| array.variables().contains(&variable))
    }

    /// The indices of the entry that lies `offset` after the first.
    pub(crate) fn indices(&self, offset: usize) -> Vec<String> {
        let index = |(at, &range): (usize, &(i64, i64))| {
            let position = offset / entry_count(&self.dimensions[at + 1..]) % entry_count(&[range]);
            (range.0 + position as i64).to_string()
        };
        self.dimensions.iter().enumerate().map(index).collect()
    }

    pub(crate) fn entry_name(&self, offset: usize) -> String {
        match self.dimensions[..] {
            [] => self.name.clone(),
            _ => format!("{}[{}]", self.name, self.indices(offset).join(",")),
        }
    }

    /// The text of an array from those of its entries, as in `[[1, 0], [0, 0]]`. One that lacks some ends in `…`.
    pub(crate) fn bracketed(&self, mut parts: Vec<String>) -> String {
        if parts.len() < self.variables().len() {
            parts.push("…".to_owned());
        }
        for &range in self.dimensions.iter().rev() {
            parts = parts.chunks(entry_count(&[range])).map(|row| format!("[{}]", row.join(", "))).collect();
        }
        parts.concat()
    }
}

/// How many entries an array with these dimensions has, or `usize::MAX` if they are more.
pub fn entry_count(dimensions: &[(i64, i64)]) -> usize {
    let length = |&(low, high): &(i64, i64)| usize::try_from(high - low + 1).unwrap_or(usize::MAX);
    dimensions.iter().map(length).fold(1, usize::saturating_mul)
}

/// The variables as they are declared: a single one with its place, or an array with the places of its entries.
pub fn parts(variables: usize, arrays: &[Array]) -> impl Iterator<Item = (Range<usize>, Option<&Array>)> {
    let part = move |first: usize| {
        let array = Array::containing(arrays, first);
        (first < variables).then(|| (array.map_or(first..first + 1, Array::variables), array))
    };
    std::iter::successors(part(0), move |before| part(before.0.end))
}

/// For each variable, the name under which she sees it or not: that of its array, unless she sees only a part of it.
pub fn sensor_names<'a>(variables: &'a [Variable], arrays: &'a [Array]) -> Vec<&'a str> {
    let names = parts(variables.len(), arrays).flat_map(|(places, array)| {
        let own = &variables[places];
        let whole = array.filter(|_| own.iter().all(|variable| variable.seen == own[0].seen));
        own.iter().map(move |variable| whole.map_or(&*variable.name, |array| &*array.name))
    });
    names.collect()
}
