//! How a solution was found, where that matters to those who play it or check it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::game::{Game, State};

/// `S` is a solution.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Basis<S> {
    /// An engine solved the game as it is.
    Direct,
    /// Probability 1 was asked of more than a Büchi objective, so the table wins but is no shield. A loss comes with the
    /// parity game that shows it: she loses that one surely.
    BeyondBuchi(Option<(Arc<Game>, Arc<S>)>),
    /// The objective is a formula.
    Reduced(Reduction<S>),
}

/// A game with the paper's objective that stands in for one with a formula. It has the same actions, and what she sees
/// in it follows from what she has seen and played in the other.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Reduction<S> {
    pub game: Arc<Game>,
    pub solution: Arc<S>,
    /// For each of its states, one of the other game that looks the same. It is SINK for a target that is added.
    pub origins: Vec<State>,
    pub strength: Strength,
}

/// How the objective of a [`Reduction`] compares with the formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Strength {
    Same,
    /// Only its wins carry over.
    Stronger,
    /// Only its losses do. It may also show her more.
    Weaker,
}

impl Strength {
    /// Whether that verdict on the reduction is the verdict on the formula.
    pub fn settles(self, wins: bool) -> bool {
        self != if wins { Self::Weaker } else { Self::Stronger }
    }
}
