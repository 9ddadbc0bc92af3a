//! Finite MDPs with a total reward to maximise. A Markov chain is one with a single choice in each state.
//!
//! [`Quotient`] settles what the graph alone tells and collapses end components. Interval iteration (Haddad and Monmege,
//! RP 2014) then tightens two bounds, which are true whenever it is stopped.

mod elimination;
mod graph;
mod guesses;
mod iteration;
mod mdp;
mod quotient;

pub use mdp::Mdp;
pub use quotient::{Bounds, LOWER, Limits, Quotient, UPPER};
