//! The components that the playground and the embedded element share.
//!
//! They draw what [`crate::content`] gives them, and compute nothing from a game. What is being solved and shown is in
//! `state`, which has no component.

mod bench;
mod board;
mod design;
mod graph;
mod parts;
mod play;
mod question;
mod solution;
mod source;
mod state;

pub use bench::{Happening, View, Workbench};
pub use board::drawn;
pub use parts::words::with_code;
pub use source::Constants;
