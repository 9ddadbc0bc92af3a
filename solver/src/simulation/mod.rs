//! Plays of a [`Policy`](crate::policy::Policy): round by round against a user, many against chance, or for an agent.

pub mod agent;
pub mod batch;
mod belief;
mod cache;
mod chance;
pub mod environment;
pub mod estimate;
pub mod hint;
mod outcome;
mod simulator;

pub use belief::Belief;
pub use outcome::Outcome;
pub use simulator::{IllegalMove, Loop, Role, Round, Simulator};
