//! What an editor asks about a model that is still being typed, and the edits that the page's controls make.

mod complete;
pub mod edit;
mod format;
mod highlight;
mod hover;
mod outline;
mod properties;
mod recognise;
pub mod stated;
pub mod trailer;

pub use complete::complete;
pub use format::tidy;
pub use highlight::highlight;
pub use hover::hover;
pub use outline::{Outline, explicit_outline, outline, outline_for};
pub use properties::{ListedProperty, properties};
pub use recognise::{recognises, resembles};
