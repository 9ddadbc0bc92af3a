//! What stays of a model beside its game, and the views of states that it gives.

mod board;

mod model;
mod vocabulary;

pub use board::{Board, Extent};

pub use model::Model;
