//! The labels of the states. States with the same labels are in one class.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

#[derive(Default)]
pub struct Labels<'a> {
    /// Each with its classes.
    labels: IndexMap<&'a str, Vec<u32>, FxBuildHasher>,
    classes: FxHashMap<Vec<usize>, u32>,
    /// Those of the state at hand.
    own: Vec<usize>,
}

impl<'a> Labels<'a> {
    pub fn add(&mut self, label: &'a str) {
        let entry = self.labels.entry(label);
        self.own.push(entry.index());
        entry.or_default();
    }

    /// The class of the labels that were added since the last call.
    pub fn end_state(&mut self) -> u32 {
        self.own.sort_unstable();
        self.own.dedup();
        let class = self.classes.get(&self.own).copied().unwrap_or_else(|| {
            let class = self.classes.len() as u32;
            self.own.iter().for_each(|&label| self.labels[label].push(class));
            self.classes.insert(self.own.clone(), class);
            class
        });
        self.own.clear();
        class
    }

    pub fn finish(self) -> Vec<(String, Vec<u32>)> {
        self.labels.into_iter().map(|(name, classes)| (name.to_owned(), classes)).collect()
    }
}
