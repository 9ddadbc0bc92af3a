//! What every stage uses: budgets, escapes for output, flat lists, and small algorithms that keep to a budget.

pub mod budget;
pub mod escape;
pub mod graphs;
pub mod hopcroft;
pub mod lists;
pub mod monotone;
pub mod sort;

/// Numbers its items in the order in which they come.
pub type Numbered<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;
