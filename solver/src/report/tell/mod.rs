//! A game and its plays for a newcomer: in a model's own words, and with priorities only where they count.
//!
//! Sentences have the game's own names between backticks.

mod aim;
pub(crate) mod arguments;
pub(crate) mod branches;
pub(crate) mod edges;
pub(crate) mod estimate;
pub(crate) mod figures;
pub(crate) mod measure;
mod names;
pub(crate) mod playback;
pub(crate) mod rounds;

pub use aim::{aim, has_opponent, priorities_matter, sides};
pub use names::{cues, hidden, knowledge, observation, state};
pub use playback::{Playback as Film, word};

pub use rounds::{Availability, Reader, availability, closed_loop, ending, outcome, reasons, risk, round};
