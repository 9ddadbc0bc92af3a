//! What backs a verdict, as typed facts. A checker shares no code with an engine.

pub mod almost;
pub mod chain;
pub mod check;
pub mod controller;
pub mod explain;
pub mod explorer;
mod paths;
pub mod play;
pub mod reduced;
pub mod refute;
pub mod sensors;
pub mod shortfall;
pub mod sight;
pub mod temporal;
pub mod tree;
pub mod valuation;
pub mod verdict;
pub mod worth;
