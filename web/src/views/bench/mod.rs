//! A game with its verdict, its editor and its tabs: all that the playground and the element put on a page.

mod closing;
mod length;
mod panels;
mod properties;
mod verdict;
mod workbench;

pub use super::state::view::View;
pub use workbench::{Happening, Workbench};
