//! How far a computation got.

use serde::{Deserialize, Serialize};

use super::stop::Stop;

/// What a computation is doing, which gives its steps their meaning.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Stage {
    /// Reading a text. A step is an explored state of a model.
    Reading,
    /// Solving. A step is one of an engine's: a CPre computation, or a knowledge set.
    #[default]
    Solving,
    /// Exploring knowledge, for a check or an export. A step is a knowledge set that was found.
    Exploring,
    /// Explaining a loss. A step is a round of the sample play.
    Explaining,
    /// Playing a batch. A step is a play that has ended.
    Playing,
}

/// How far a computation has come in which stage. A [`Monitor`](crate::Monitor) keeps the latest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Headway {
    /// What it is doing.
    pub stage: Stage,
    /// The steps of that stage so far.
    pub steps: u64,
    /// The strategy rows so far.
    pub rows: usize,
}

/// A stop, with how far the work had come. It is displayed as one sentence that says both.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Cutoff {
    /// What ended the work.
    pub stop: Stop,
    /// How far it got, if that is known.
    pub headway: Option<Headway>,
}

impl Cutoff {
    /// `headway` is that of the stopped work's monitor: [`Monitor::headway`](crate::Monitor::headway).
    pub fn new(stop: Stop, headway: Option<Headway>) -> Self {
        Self { stop, headway }
    }
}
