//! What the resolver keeps as it goes.

mod arrays;
mod definitions;
mod formulas;
mod locals;
mod value;

pub use arrays::{Arrays, Entries, Shape};
pub use definitions::{Definitions, Use};
pub use formulas::Formulas;
pub use locals::Locals;
pub use value::Value;
