//! The value of a POMDP, by heuristic search over beliefs: after Smith and Simmons (UAI 2004), and for plays with no
//! discount after Ho, Feather, Rossi, Sunberg and Lahijanian (UAI 2024).
//!
//! The lower bound is a set of α-vectors, each the value of a node of a controller. The upper bound is the fast informed
//! bound and a sawtooth over the beliefs that have been searched.
//!
//! The vectors start from strategies with no memory, from the shield, and from the knowledge with which she is surely
//! safe. Trials only unroll loops. So now and then the best nodes are joined into a controller with cycles, and the
//! upper bounds of all searched beliefs are solved together as one MDP.

mod abstraction;
mod controllers;
mod function;
mod graph;
mod lower;
mod pomdp;
mod search;
mod upper;

pub use function::ValueFunction;
pub use search::search;
