//! Sure winning, backwards on antichains. `docs/how-it-works.md` has the pseudocode.

mod components;
pub mod cpre;
mod fixpoint;
mod forward;
mod parity;
mod simple;
mod solve;
mod subgame;
mod worklist;

pub use simple::{Partial, reach_and_safe, reach_or_safe};
pub(crate) use solve::Antichains;
pub use solve::trace;
