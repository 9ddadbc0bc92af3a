//! Controls that know nothing of games.

mod copy;
mod dialog;
mod fields;
mod fold;

mod select;
mod splitter;
mod stepper;

pub use copy::{CopyButton, Text};
pub use dialog::Dialog;
pub use fields::{Switch, TextField, typed};
pub use fold::Fold;
pub use select::{Select, SelectProps};
pub use splitter::Splitter;
pub use stepper::use_stepper;
