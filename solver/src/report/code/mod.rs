//! Her strategy as a program that needs nothing else, in C or in Python.
//!
//! A [`Listing`] holds the tables, in no language yet. Each language spells them out, and appends the fixed code of
//! `templates` that runs them.

mod c;
mod listing;
mod observations;
mod python;
mod spelling;

pub use c::c;
pub use listing::Listing;
pub use python::python;
