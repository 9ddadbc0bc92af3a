//! A strategy as a finite-state machine that reads observations and gives actions.

use serde::{Deserialize, Serialize};

use crate::game::{Action, Observation};
use crate::solution::machine::{Draw, RandomisedController};

/// A state of a [`Controller`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ControllerState {
    /// What to play; nothing once TARGET is reached.
    pub action: Option<Action>,
    /// The next state, for each observation that can follow in some play that is in this state.
    pub next: Vec<(Observation, usize)>,
}

/// A Moore machine in which no two states accept the same observations and answer them alike.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Controller {
    /// The first state, for each observation that a play can start with.
    pub start: Vec<(Observation, usize)>,
    /// In breadth-first order.
    pub states: Vec<ControllerState>,
}

impl Controller {
    /// The state after reading a play's observations, the first included, if the machine expects them.
    pub fn follow(&self, observations: impl IntoIterator<Item = Observation>) -> Option<usize> {
        let mut here: Option<usize> = None;
        for observation in observations {
            let edges = here.map_or(&self.start, |state| &self.states[state].next);
            here = Some(edges.iter().find(|edge| edge.0 == observation)?.1);
        }
        here
    }
}

impl RandomisedController {
    /// The same machine, if it never has a choice of actions.
    pub fn deterministic(&self) -> Option<Controller> {
        let state = |draws: &Vec<Draw>| match &draws[..] {
            [] => Some(ControllerState { action: None, next: Vec::new() }),
            [only] => Some(ControllerState { action: Some(only.action), next: only.next.clone() }),
            _ => None,
        };
        Some(Controller { start: self.start.clone(), states: self.states.iter().map(state).collect::<Option<_>>()? })
    }
}
