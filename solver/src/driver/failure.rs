//! Why a stage gave no result.

use serde::{Deserialize, Serialize};

use crate::language::ParseError;
use crate::report::refusal::Refusal;
use crate::support::budget::{Cutoff, Headway, Stop};

/// Why a stage gave no result.
#[derive(Clone, Debug, PartialEq, thiserror::Error, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Failure {
    /// The text is not a game.
    #[error(transparent)]
    Invalid(#[from] ParseError),
    /// A budget was reached, or the monitor stopped the work.
    #[error(transparent)]
    Stopped(Stop),
    /// [`Failure::Unavailable`] as a sentence. `Run::verdict`, `Run::export` and `Run::agent` never give this, and the
    /// other methods always do, since programs match on it.
    #[error("{0}")]
    Refused(String),
    /// A table does not win, as this text shows.
    #[error("{0}")]
    Beaten(String),
    /// What was asked cannot be had of this game.
    #[error(transparent)]
    Unavailable(Refusal),
    /// [`Failure::Stopped`] with how far the work got. Only [`Failure::after`] gives this.
    #[error("{0}")]
    CutOff(Cutoff),
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Self::of_solve(stop).untyped()
    }
}

impl Failure {
    /// The same, but a stop also says how far the work got. `headway` is the [`headway`](crate::Monitor::headway) of
    /// the monitor that the failed call was given.
    #[must_use]
    pub fn after(self, headway: Option<Headway>) -> Self {
        if let Self::Stopped(stop) = self { Self::CutOff(Cutoff::new(stop, headway)) } else { self }
    }

    pub(super) fn of_solve(stop: Stop) -> Self {
        match stop {
            Stop::NoEngine
            | Stop::BeyondSearch
            | Stop::NoSureWin
            | Stop::Undecidable { .. }
            | Stop::UndecidableFormula => Self::Unavailable(Refusal::Unanswerable(stop)),
            stop => Self::Stopped(stop),
        }
    }

    /// The same with a refusal as [`Failure::Refused`].
    pub(crate) fn untyped(self) -> Self {
        if let Self::Unavailable(refusal) = self { Self::Refused(refusal.to_string()) } else { self }
    }
}
