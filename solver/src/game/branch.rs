//! A move in two levels: Player 2 picks a choice, and chance one of its successors.

use serde::{Deserialize, Serialize};

use super::indices::{Action, State};

/// One successor of one of Player 2's choices.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Branch {
    /// What Player 1 played.
    pub action: Action,
    /// Which of Player 2's answers to that action this belongs to, from 0.
    pub choice: u32,
    /// The successor.
    pub to: State,
    /// The bytes of an `f64`, so that games can be compared and a branch needs no padding.
    probability: [u8; 8],
}

impl Branch {
    pub(super) fn new(action: Action, choice: u32, to: State, probability: f64) -> Self {
        Self { action, choice, to, probability: probability.max(f64::MIN_POSITIVE).to_le_bytes() }
    }

    pub(super) fn under(self, action: Action) -> Self {
        Self { action, ..self }
    }

    /// The chance of this successor within its choice. It is above 0.
    pub fn probability(self) -> f64 {
        f64::from_le_bytes(self.probability)
    }
}
