//! What every stage uses: budgets, escapes for output, flat lists, a search among subsets, and a sort that keeps to a budget.

pub mod budget;
pub mod escape;
pub mod lists;
pub mod monotone;
pub mod sort;
