//! The names of the actions. As in a model, one without a name is `tau`, and a state's second `a` is `a.2`.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

/// What Storm writes for a choice without a label.
pub const NO_LABEL: &str = "__NOLABEL__";

#[derive(Default)]
pub struct Actions<'a> {
    /// Each is a label, and how many choices of the same state have had it before.
    actions: IndexMap<(&'a str, u32), (), FxBuildHasher>,
    /// For each label, the last state that had it, and how often.
    repeats: FxHashMap<&'a str, (usize, u32)>,
}

impl<'a> Actions<'a> {
    /// The action of a state's next choice.
    pub fn add(&mut self, state: usize, label: Option<&'a str>) -> u32 {
        let label = label.filter(|&label| label != NO_LABEL).unwrap_or("tau");
        let last = self.repeats.entry(label).or_insert((state, 0));
        let before = if last.0 == state { last.1 } else { 0 };
        *last = (state, before + 1);
        self.actions.insert_full((label, before), ()).0 as u32
    }

    pub fn finish(self) -> Vec<String> {
        let mut made = FxHashSet::default();
        let name = |(label, before): (&str, u32)| {
            if before == 0 {
                return label.to_owned();
            }
            let mut name = format!("{label}.{}", before + 1);
            // The file may have an `a.2` of its own.
            while self.repeats.contains_key(&*name) || !made.insert(name.clone()) {
                name.push('_');
            }
            name
        };
        self.actions.keys().copied().map(name).collect()
    }
}
