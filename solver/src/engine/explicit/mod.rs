//! Sure winning, forwards on the explicit knowledge game. A game goes in, and its winning cells and both players'
//! strategies come out.
//!
//! It numbers the knowledge that can arise from INIT as it meets it. With perfect information the game itself is that
//! graph. Otherwise, to solve for all cells it must start from every subset of every observation.
//!
//! It attracts to TARGET for Player 1, and then to unsafe knowledge for Player 2. `tangles.rs` solves the rest. That
//! gives a move for each exact cell, but a table must win from every subset too, so `ranks.rs` orders the rows.

mod arena;
mod components;
mod extraction;
mod post;
mod ranks;
mod stages;
mod tangles;

pub(crate) use stages::Explicit;
