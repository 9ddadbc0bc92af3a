//! A concrete play that Player 1 loses, with real states behind her knowledge.

use serde::{Deserialize, Serialize};

use crate::game::{Action, Game, State};

/// One round of a [`Play`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Turn {
    /// What Player 1 knows.
    pub knowledge: Vec<State>,
    /// Where the game really is.
    pub state: State,
    /// What she plays. The last turn has no action.
    pub action: Option<Action>,
}

/// Why a [`Play`] is lost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Defeat {
    /// The last knowledge is not inside SAFE.
    Unsafe,
    /// The last action has no transition in the real state.
    Sink,
    /// No row of the table contains the last knowledge.
    MissingRow,
    /// The last knowledge is that of turn `start` again, and the least priority since then is odd.
    OddLoop {
        /// An index into the turns.
        start: usize,
        /// That least priority.
        priority: u32,
    },
    /// The play has left SAFE, and repeats from turn `start` without reaching TARGET.
    UnsafeLoop {
        /// An index into the turns.
        start: usize,
    },
    /// The play is too long to show to its end.
    Unfinished,
}

/// A lost play.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Play {
    /// From an initial state. There is at least one.
    pub turns: Vec<Turn>,
    /// Why it is lost.
    pub defeat: Defeat,
}

impl Play {
    /// Finds real states for a sequence of knowledge, each with the action played on it.
    pub(crate) fn new(game: &Game, steps: Vec<(Vec<State>, Option<Action>)>, defeat: Defeat) -> Self {
        Self { turns: Self::turns_to(game, steps, None), defeat }
    }

    /// The turns of such a play. If `end` is given, it is the real state of the last turn.
    pub(crate) fn turns_to(game: &Game, steps: Vec<(Vec<State>, Option<Action>)>, end: Option<State>) -> Vec<Turn> {
        let mut turns: Vec<Turn> = Vec::new();
        // Backwards, since every state of a knowledge has a predecessor in the one before.
        for (knowledge, action) in steps.into_iter().rev() {
            let leads_on = |&state: &State| match (turns.last(), action) {
                (Some(next), Some(action)) => game.successors(state, action).any(|to| to == next.state),
                _ => end.is_none_or(|end| end == state),
            };
            let worst =
                knowledge.iter().copied().filter(leads_on).min_by_key(|&s| (game.is_safe(s), game.is_target(s)));
            turns.push(Turn { state: worst.unwrap_or(knowledge[0]), knowledge, action });
        }
        turns.reverse();
        turns
    }
}
