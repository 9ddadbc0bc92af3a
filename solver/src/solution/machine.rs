//! A strategy as a machine that may draw its actions.

use serde::{Deserialize, Serialize};

use crate::game::{Action, Observation};

/// One of the actions that a state of a [`RandomisedController`] draws from.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Draw {
    /// What to play.
    pub action: Action,
    /// The next state, for each observation that can follow it.
    pub next: Vec<(Observation, usize)>,
}

/// A machine that draws an action in each state, and moves on by that action and the next observation. No two of its
/// states behave alike.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RandomisedController {
    /// The first state, for each observation that a play can start with.
    pub start: Vec<(Observation, usize)>,
    /// What each state draws from, in the order of the alphabet; nothing once TARGET is reached.
    pub states: Vec<Vec<Draw>>,
}
