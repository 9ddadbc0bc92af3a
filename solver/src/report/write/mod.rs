//! Games and results as text, for people and for other tools.

pub(crate) mod automaton;
pub(crate) mod chain;
mod controller;
mod csv;
pub mod dot;
mod evidence;
mod gii;
pub(crate) mod grid;
mod latex;
pub(crate) mod notebook;
mod pgsolver;
mod shield;
mod summary;
mod text;
mod tree;
mod tree_dot;

pub use controller::{controller_json, plan, randomised_controller_json};
pub use csv::csv;
pub use gii::gii;
pub(crate) use gii::{gii_for, gii_omission};
pub use latex::latex;
pub use pgsolver::{knowledge_pgsolver, paritysol};
pub use shield::shield;
pub(crate) use shield::shield_of_product;
pub(crate) use summary::{SCREEN_LINES, summary};
pub use text::{added_moves, batch, beaten, impasse, loss, play, steps, text};
pub(crate) use text::{properties, with_value};
pub(crate) use tree::tree;
pub(crate) use tree_dot::tree_dot;

pub use super::phrases::{count, list, set};
