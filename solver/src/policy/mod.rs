//! Her strategy, in the one form that all later stages use: a [`Policy`].
//!
//! A new kind of answer implements that trait, and is returned by [`of`]. Play, batches, agents, the checkers,
//! controllers and plans then serve it as they are.

mod interface;
mod machine;
mod reduced;
mod solved;
mod table;
mod tracker;

use std::sync::Arc;

pub use interface::{Memory, Opponent, Policy, PolicyKind, Situation, StandIn};
pub use machine::ControllerPolicy;
pub use solved::Solved;
pub use table::Table;
pub use tracker::Tracker;

use crate::solution::Solution;

/// The policy of a solution.
pub fn of(solution: Arc<Solution>) -> Arc<dyn Policy> {
    match reduced::Reduced::new(&solution) {
        Some(policy) => Arc::new(policy),
        None => Arc::new(Solved::new(solution)),
    }
}
