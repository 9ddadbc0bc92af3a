//! A short reason for a loss: which part of her objective she cannot meet.

use serde::{Deserialize, Serialize};

use crate::engine::answer;
use crate::game::{Game, State};
use crate::solution::Question;
use crate::support::budget::{Budget, Stop};

/// The first part of her objective that Player 1 cannot meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Shortfall {
    /// She cannot avoid playing an action that has no move.
    Stuck,
    /// She cannot stay in SAFE.
    Unsafe,
    /// She can stay in SAFE, but not also reach TARGET or meet the parity condition.
    NoProgress,
}

/// For a game that she loses, solves its weaker objectives. Staying safe is the same for both ways of winning.
pub fn shortfall(game: &Game, question: &Question, budget: &mut Budget<'_>) -> Result<Shortfall, Stop> {
    let question = Question { options: question.options, ..Question::default() }.verdict_only();
    let mut lasts = |until: &dyn Fn(State) -> bool| {
        answer(&game.with_safety_until(until), &question, budget).map(|solution| solution.initial_winning())
    };
    Ok(if lasts(&|state| game.is_target(state))? {
        Shortfall::NoProgress
    } else if lasts(&|state| game.is_target(state) || !game.is_safe(state))? {
        Shortfall::Unsafe
    } else {
        Shortfall::Stuck
    })
}
