//! The model language.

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
mod support;
mod views;
#[cfg(feature = "unstable")]
mod vocabulary;
