//! Sure winning, backwards on antichains. A game goes in, and its maximal winning cells and both players' strategies
//! come out.
//!
//! Here "the paper" is Berwanger, Chatterjee, De Wulf, Doyen and Henzinger, *Alpaga: A Tool for Solving Parity Games
//! with Imperfect Information*, TACAS 2009. Zielonka's recursion takes the place of its nested fixpoints, and
//! `parity.rs` has the pseudocode.
//!
//! Knowledge always lies inside one observation. So a set of cells is one antichain for each observation, and a cell is
//! a bit set over that observation's states. To solve from INIT, the engine first computes the antichain of the largest
//! knowledge that can arise, and then takes that for "all cells".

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
