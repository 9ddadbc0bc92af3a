//! How fast she wins.

use serde::{Deserialize, Serialize};

/// The length of a strategy that ends every play, and what is known of the least such length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Length {
    /// The moves that her strategy takes at worst.
    pub worst_case: u32,
    /// No strategy does with fewer.
    pub at_least: u32,
}

impl Length {
    /// That of a strategy which nothing has been compared with.
    pub(crate) fn unproven(worst_case: u32) -> Self {
        Self { worst_case, at_least: worst_case.min(1) }
    }

    /// Whether no strategy does with fewer moves.
    pub fn is_shortest(&self) -> bool {
        self.at_least == self.worst_case
    }
}
