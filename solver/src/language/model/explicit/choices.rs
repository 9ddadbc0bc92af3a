//! Which actions each state of an explicit model has.

use std::ops::Range;

use serde::{Deserialize, Serialize};

/// The actions of each state, ascending. A choice is a place in the list of them all.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Choices {
    pub actions: Vec<u32>,
    ends: Vec<u32>,
}

impl Choices {
    pub fn end_state(&mut self) {
        self.ends.push(self.actions.len() as u32);
    }

    pub fn of(&self, state: usize) -> Range<usize> {
        state.checked_sub(1).map_or(0, |before| self.ends[before] as usize)..self.ends[state] as usize
    }

    pub fn find(&self, state: usize, action: u32) -> Option<usize> {
        let own = self.of(state);
        Some(own.start + self.actions[own].binary_search(&action).ok()?)
    }
}
