//! What the resolver keeps as it goes.

mod arrays;
mod definitions;
mod locals;
mod value;

pub use arrays::{Arrays, Entries, Shape};
pub use definitions::{Definitions, Use};
pub use locals::Locals;
pub use value::Value;
