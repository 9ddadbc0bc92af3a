//! The text of a game, and the controls that change it or how it is solved.

mod constants;
mod editor;
mod options;

pub use constants::Constants;
pub use editor::{Editor, Problems};
pub use options::{Options, control};
