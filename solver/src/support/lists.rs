//! Many short lists in two allocations, which saves the overhead of a `Vec` for each.

use std::ops::Index;

use serde::{Deserialize, Serialize};

/// A list of lists, stored back to back.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Lists<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }
}

impl<T> Lists<T> {
    /// The number of lists.
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// Whether there is no list.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The lists, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        (0..self.len()).map(|index| &self[index])
    }

    /// The items of all lists.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub(crate) fn with_capacity(lists: usize, items: usize) -> Self {
        let mut starts = Vec::with_capacity(lists + 1);
        starts.push(0);
        Self { starts, items: Vec::with_capacity(items) }
    }

    #[inline]
    pub(crate) fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.starts.push(self.items.len() as u32);
    }

    pub(crate) fn pop(&mut self) {
        self.starts.pop();
        self.items.truncate(self.starts[self.len()] as usize);
    }

    pub(crate) fn append(&mut self, other: Self) {
        let offset = self.items.len() as u32;
        self.starts.extend(other.starts[1..].iter().map(|start| start + offset));
        self.items.extend(other.items);
    }

    pub(crate) fn items_mut(&mut self) -> &mut [T] {
        &mut self.items
    }

    pub(crate) fn bytes(&self) -> usize {
        self.starts.len() * 4 + self.items.len() * size_of::<T>()
    }

    /// Turns a graph's lists of edges into its lists of predecessors. `pace` is told of the work done as it goes, and
    /// can stop it with an error.
    pub(crate) fn reversed<E>(
        &self,
        to: impl Fn(&T) -> u32,
        mut pace: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<Lists<u32>, E> {
        let mut starts = vec![0u32; self.len() + 2];
        for some in self.items.chunks(1 << 12) {
            some.iter().for_each(|edge| starts[to(edge) as usize + 2] += 1);
            pace(some.len() / 2)?;
        }
        (2..starts.len()).for_each(|to| starts[to] += starts[to - 1]);
        let mut items = vec![0; self.items.len()];
        for (list, from) in self.iter().zip(0..) {
            for edge in list {
                let start = &mut starts[to(edge) as usize + 1];
                items[*start as usize] = from;
                *start += 1;
            }
            pace(list.len())?;
        }
        starts.pop();
        Ok(Lists { starts, items })
    }
}

impl<T: Copy + Default> Lists<T> {
    /// Puts each item in the list that its key names, keeping their order.
    pub(crate) fn grouped(count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = vec![0u32; count + 2];
        pairs.clone().for_each(|(key, _)| starts[key + 2] += 1);
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        let mut items = vec![T::default(); starts[count + 1] as usize];
        pairs.for_each(|(key, item)| {
            items[starts[key + 1] as usize] = item;
            starts[key + 1] += 1;
        });
        starts.pop();
        Self { starts, items }
    }

    /// Like [`Lists::grouped`], for items that come in runs of one key. Each run is given as its key and its length.
    pub(crate) fn of_runs(count: usize, runs: &[(u32, u32)], items: Vec<T>) -> Self {
        if !runs.is_sorted_by_key(|run| run.0) {
            let keys = runs.iter().flat_map(|&(key, len)| std::iter::repeat_n(key as usize, len as usize));
            return Self::grouped(count, keys.zip(items.iter().copied()));
        }
        let mut starts = vec![0; count + 1];
        runs.iter().for_each(|&(key, len)| starts[key as usize + 1] += len);
        (0..count).for_each(|key| starts[key + 1] += starts[key]);
        Self { starts, items }
    }

    /// Sorts each list and drops its repeats.
    pub(crate) fn into_sets(mut self) -> Self
    where
        T: Ord,
    {
        let mut kept = 0;
        for list in 0..self.len() {
            let range = self.starts[list] as usize..self.starts[list + 1] as usize;
            if kept == range.start && self.items[range.clone()].is_sorted_by(|a, b| a < b) {
                kept = range.end;
                continue;
            }
            self.items[range.clone()].sort_unstable();
            let start = kept;
            for at in range {
                if kept == start || self.items[kept - 1] != self.items[at] {
                    self.items[kept] = self.items[at];
                    kept += 1;
                }
            }
            self.starts[list] = start as u32;
        }
        let lists = self.len();
        self.starts[lists] = kept as u32;
        self.items.truncate(kept);
        self
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    #[inline]
    fn index(&self, index: usize) -> &[T] {
        &self.items[self.starts[index] as usize..self.starts[index + 1] as usize]
    }
}

/// A list of names in one string.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Names {
    text: String,
    ends: Vec<u32>,
}

impl Names {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn push(&mut self, name: &str) {
        self.text.push_str(name);
        self.ends.push(self.text.len() as u32);
    }

    #[inline]
    pub fn get(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..self.ends[index] as usize]
    }
}

impl<S: AsRef<str>> FromIterator<S> for Names {
    fn from_iter<I: IntoIterator<Item = S>>(names: I) -> Self {
        let mut all = Self::default();
        names.into_iter().for_each(|name| all.push(name.as_ref()));
        all
    }
}
