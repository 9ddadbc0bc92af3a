//! Sure winning, backwards on antichains. A game goes in, and its maximal winning cells and both players' strategies
//! come out. `docs/how-it-works.md` has the pseudocode.
//!
//! Here "the paper" is Berwanger, Chatterjee, De Wulf, Doyen and Henzinger, *Alpaga: A Tool for Solving Parity Games
//! with Imperfect Information*, TACAS 2009. Zielonka's recursion takes the place of its nested fixpoints.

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
