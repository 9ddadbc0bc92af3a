//! Expressions without names or types: a graph of terms, an index of conditions, and a machine that runs them.

mod bounds;
mod code;
mod index;
mod machine;
mod memo;
mod operator;
mod search;
mod term;

pub use index::{Index, tests};
pub use machine::Machine;
pub use memo::Memo;
pub use operator::{Fault, MOST_INTEGER, Operator};
pub use search::Search;
pub use term::{Form, Term, Terms};
