//! The text of a game, and the controls that change it or how it is solved.

mod choice;
mod constants;
mod editor;
mod form;
mod objective;
mod options;
mod question;

pub use constants::Constants;
pub use editor::{Editor, Problems};
pub use form::Form;
pub use options::Options;
