//! The search engine, shortest strategies, and objectives in which she is only to find something out.

#[cfg(feature = "cli")]
mod command;
mod deciding;
mod games;
mod learning;
mod puzzles;
mod shortest;
