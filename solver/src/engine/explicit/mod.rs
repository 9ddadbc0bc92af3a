//! Sure winning, forwards on the explicit knowledge game. A game goes in, and its winning cells and both players'
//! strategies come out. `docs/how-it-works.md` has the pseudocode.

mod arena;
mod components;
mod extraction;
mod post;
mod ranks;
mod stages;
mod tangles;

pub(crate) use stages::Explicit;
