//! The game: states, actions, observations, moves and the objective. It knows no file format.

mod announcement;
mod branch;
mod builder;
mod extras;
mod idle;
mod indices;
mod ordered;
pub mod priorities;
mod structure;
mod variants;

pub use branch::Branch;
pub use builder::{BuildError, GameBuilder, MOST_STATES};
pub use extras::Extra;
pub use indices::{Action, Observation, SINK_NAME, State};
pub(crate) use ordered::OrderedMoves;
pub use structure::Game;
