//! What an editor asks about a model that is still being typed, and the edits that the page's controls make.

pub mod edit;
mod format;
mod outline;
mod recognise;
mod services;
pub mod stated;

pub use format::tidy;
pub use outline::{Outline, outline};
pub use recognise::{recognises, resembles};
pub use services::{complete, highlight, hover};
