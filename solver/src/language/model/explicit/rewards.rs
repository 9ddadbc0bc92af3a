//! The rewards of an explicit model, which stay with its game.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::choices::Choices;

/// The numbers other than 0, by ascending place. Each is the bits of an `f64`, so that games can be compared.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct SparseVector(Vec<(u32, u64)>);

impl SparseVector {
    pub fn push(&mut self, place: usize, value: f64) {
        self.0.extend((value != 0.0).then_some((place as u32, value.to_bits())));
    }

    fn get(&self, place: usize) -> f64 {
        self.0.binary_search_by_key(&(place as u32), |entry| entry.0).map_or(0.0, |at| f64::from_bits(self.0[at].1))
    }
}

/// One reward structure.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct RewardTable {
    pub name: String,
    pub of_states: SparseVector,
    pub of_choices: SparseVector,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct RewardTables {
    pub structures: Vec<RewardTable>,
    pub actions: Vec<String>,
    pub choices: Choices,
}

impl RewardTables {
    /// Gives the reward for being in a state of the file, or for playing the action of that name there.
    pub fn reader(&self, structure: usize) -> Option<impl Fn(usize, Option<&str>) -> f64> {
        let table = self.structures.get(structure)?;
        let actions: FxHashMap<_, _> = self.actions.iter().map(String::as_str).zip(0..).collect();
        Some(move |state, action: Option<&str>| match action {
            None => table.of_states.get(state),
            Some(name) => {
                let choice = actions.get(name).and_then(|&action| self.choices.find(state, action));
                choice.map_or(0.0, |choice| table.of_choices.get(choice))
            }
        })
    }
}
