//! What backs a verdict on probability 1. Both checks walk the pairs of a true state and her knowledge.

pub mod check;

pub mod impasse;
pub mod memoryless;
mod pairs;
pub mod refutation;
