//! How a play stands under the paper's objective, judged by what she knows.
//!
//! She wins once her knowledge lies inside TARGET, even if the play has left SAFE before. Otherwise it must stay inside
//! SAFE, and the least priority that it sees infinitely often must be even.

use crate::game::{Game, State};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// She knows that she is in TARGET.
    Target,
    /// A missing move has led to SINK.
    Sink,
    /// The play has left SAFE, and nothing in this game could still win it.
    Unsafe,
    /// The play is not decided.
    Open,
}

/// Whether the play has left SAFE, with this knowledge or `before`.
pub fn has_left_safe(game: &Game, knowledge: &[State], before: bool) -> bool {
    before || !game.inside_safe(knowledge)
}

pub fn standing(game: &Game, knowledge: &[State], left_safe: bool) -> Standing {
    if game.inside_target(knowledge) {
        Standing::Target
    } else if knowledge == [State::SINK] {
        Standing::Sink
    } else if !game.can_win_unsafely() && has_left_safe(game, knowledge, left_safe) {
        Standing::Unsafe
    } else {
        Standing::Open
    }
}

/// The priority by which a play that came back to this knowledge for ever would be judged.
pub fn deciding_priority(game: &Game, knowledge: &[State], left_safe: bool) -> u32 {
    match standing(game, knowledge, left_safe) {
        Standing::Target => 0,
        _ if left_safe => 1,
        _ => game.cell_priority(knowledge),
    }
}
