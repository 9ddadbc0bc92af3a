//! How a play ends.

use serde::{Deserialize, Serialize};

use crate::game::Game;
use crate::objective::Standing;
use crate::policy::{Policy, Situation};
use crate::solution::Verdict;

/// How a play ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Outcome {
    /// She knows that she is in TARGET.
    Target,
    /// Her action leads nowhere, which wins in a game that is not totalized.
    NoSuccessor,
    /// The play has left SAFE, and she cannot force TARGET.
    Unsafe,
    /// A missing move led to SINK.
    Sink,
    /// The table has no row, as the knowledge is not winning.
    NoRow,
}

impl Outcome {
    /// Whether Player 1 has won.
    pub fn is_win(self) -> bool {
        matches!(self, Self::Target | Self::NoSuccessor)
    }

    /// How the play has ended in this situation, if it has.
    pub(super) fn at(game: &Game, policy: &dyn Policy, at: &Situation) -> Option<Self> {
        match at.standing(game) {
            Standing::Target => Some(Self::Target),
            Standing::Sink => Some(Self::Sink),
            _ if policy.kind().optimises => at.left_safe.then_some(Self::Unsafe),
            _ => (at.left_safe && policy.verdict(game, at) != Verdict::Won).then_some(Self::Unsafe),
        }
    }
}
