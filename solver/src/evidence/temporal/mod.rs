//! Evidence for a game whose objective is a formula.

pub mod almost;
pub mod conflict;
pub mod lasso;
mod obligations;
pub mod plays;
mod runs;
pub mod vacuity;
