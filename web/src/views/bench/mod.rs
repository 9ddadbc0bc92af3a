//! A game with its verdict, its editor and its tabs: all that the playground and the element put on a page.

mod panels;
mod verdict;
mod workbench;

pub use super::state::view::View;
pub use workbench::{Happening, Workbench};
