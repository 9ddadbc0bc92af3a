//! A policy as a minimised finite-state machine, which reads observations and needs no knowledge.
//!
//! Every machine is made as a [`RandomisedController`]. A [`Controller`] is one that never has a choice.

mod deterministic;
mod hopcroft;
mod merge;
mod minimise;
mod plan;
mod randomised;

pub use deterministic::{Controller, ControllerState};
pub use plan::Plan;
pub use randomised::{ControllerPolicy, Draw, RandomisedController};
