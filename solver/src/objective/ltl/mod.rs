//! Linear temporal logic: formulas as they are written, their meaning, and their negation normal form.

mod formula;
mod lasso;
mod normal;

pub use formula::{Ltl, Steps};
pub use lasso::Lasso;
pub use normal::{Id, Literal, Node, NormalForms};

/// For each atom, whether it holds.
pub type Letter = Vec<bool>;
