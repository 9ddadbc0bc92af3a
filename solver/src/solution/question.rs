//! What an engine is asked.

use serde::{Deserialize, Serialize};

use crate::support::budget::DEFAULT_MEMORY_MIB;

/// What it means for Player 1 to win.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Winning {
    /// Every play is won, against Player 2 and the worst of chance.
    #[default]
    Sure,
    /// With probability 1. She may draw her actions at random.
    Almost,
}

/// A family of algorithms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum EngineKind {
    /// Backwards, on antichains of cells.
    Antichain,
    /// Forwards, on the knowledge that can arise.
    Explicit,
    /// Depth first from INIT, up to the first strategy that wins surely. It decides reachability and safety.
    Search,
}

/// The way of winning, and how to decide it. Start from [`Question::default`] and set the fields that differ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Question {
    /// The way of winning.
    pub winning: Winning,
    /// With [`Winning::Almost`]: whether chance makes Player 2's choices too.
    pub random_opponent: bool,
    /// The engine. With `None`, those that can answer take turns.
    pub engine: Option<EngineKind>,
    /// The paper's options.
    pub options: Options,
}

impl Question {
    /// The same question for when only the verdict from INIT is wanted.
    pub(crate) fn verdict_only(&self) -> Self {
        Self { options: Options { simplify: false, from_init: true, ..self.options }, ..*self }
    }
}

/// The paper's question: sure winning, by antichains.
impl From<Options> for Question {
    fn from(options: Options) -> Self {
        Self { engine: Some(EngineKind::Antichain), options, ..Self::default() }
    }
}

/// How to solve. Start from [`Options::default`] and set the fields that differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Options {
    /// The controllable predecessor operator.
    pub cpre: Variant,
    /// Whether to shorten the table by Rules 1 and 2 and packing.
    pub simplify: bool,
    /// Whether to solve only for knowledge that can arise from INIT.
    pub from_init: bool,
    /// The budget for the solver's own estimate of its memory.
    pub memory_mib: u32,
}

impl Default for Options {
    fn default() -> Self {
        Self { cpre: Variant::default(), simplify: true, from_init: false, memory_mib: DEFAULT_MEMORY_MIB }
    }
}

/// An implementation of CPre. All give the same cells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Variant {
    /// Meets and unions of antichains
    #[default]
    Enumerative,
    /// The paper's formula over binary decision diagrams
    Bdd,
}
