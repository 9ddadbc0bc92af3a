//! A policy as a minimised finite-state machine, which reads observations and needs no knowledge.
//!
//! Every machine is made as a [`RandomisedController`]. A [`Controller`] is one that never has a choice.

mod deterministic;
mod merge;
mod minimise;
mod plan;
pub mod shorten;
pub mod table;

pub use deterministic::{Controller, ControllerState};
pub use plan::Plan;

pub use crate::solution::machine::{Draw, RandomisedController};
