//! The model language.

mod array_errors;
mod array_views;
mod arrays;
mod dialects;
mod editing;
mod errors;
mod fixes;
mod generator;
mod invariants;
mod language;
mod limits;
mod manual;
mod naive;
mod random;
mod services;
mod sketch;
mod support;
mod views;
#[cfg(feature = "unstable")]
mod vocabulary;
