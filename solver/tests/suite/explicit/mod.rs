//! The formats that list every move: Cassandra's `.pomdp` and Storm's DRN.

mod cassandra;
mod drn;
mod editing;
mod invariants;
mod properties;
mod random;
mod support;
