//! States that stay as they are under every action. A game stores one loop for each, and not one for each action.

use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use super::indices::{Action, State};

type Loops = OnceLock<Box<[(Action, State)]>>;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct IdleStates {
    /// A flag for each state up to the last idle one.
    flags: Vec<bool>,
    count: usize,
    /// All the loops of those states for which someone has needed them as a slice.
    #[serde(skip)]
    loops: OnceLock<Box<[Loops]>>,
}

impl IdleStates {
    pub fn insert(&mut self, state: State) {
        self.flags.resize(self.flags.len().max(state.index() + 1), false);
        self.count += usize::from(!std::mem::replace(&mut self.flags[state.index()], true));
    }

    pub fn len(&self) -> usize {
        self.count
    }

    #[inline]
    pub fn contains(&self, state: State) -> bool {
        self.flags.get(state.index()) == Some(&true)
    }

    #[cold]
    pub fn loops(&self, state: State, actions: usize) -> &[(Action, State)] {
        let all = self.loops.get_or_init(|| vec![Loops::new(); self.flags.len()].into());
        all[state.index()].get_or_init(|| (0..actions as u32).map(|action| (Action(action), state)).collect())
    }
}

impl PartialEq for IdleStates {
    fn eq(&self, other: &Self) -> bool {
        self.flags == other.flags
    }
}

impl Eq for IdleStates {}
