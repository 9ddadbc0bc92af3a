//! What an engine provides.

use crate::game::Game;
use crate::solution::{EngineKind, Question, Solution};
use crate::support::budget::{Budget, Stop};

/// A game, a question and a budget go in, and a [`Solution`] comes out.
pub(crate) trait Engine: Sync {
    fn kind(&self) -> EngineKind;

    /// Whether it can answer this question, given enough time and memory.
    fn answers(&self, game: &Game, question: &Question) -> bool;

    /// Tells the budget of all its work and memory, and passes on any [`Stop`].
    fn solve(&self, game: &Game, question: &Question, budget: &mut Budget<'_>) -> Result<Solution, Stop>;

    /// Whether it may find the verdict early, although it does not give all that the question asks for.
    fn previews(&self, _game: &Game, _question: &Question) -> bool {
        false
    }

    /// An estimate of the least work that it will need. It gets no turn before another engine has done that much.
    fn least_work(&self, _game: &Game, _question: &Question) -> u64 {
        0
    }

    /// The work that it is due beside another engine that has done `other` work.
    fn share(&self, _game: &Game, other: u64) -> u64 {
        other
    }

    /// The same solve in a form that can pause, if it has one.
    fn task<'a>(&self, _game: &'a Game, _question: &Question) -> Option<Box<dyn Task + 'a>> {
        None
    }
}

/// A solve that can give way to another engine, and go on later.
pub(crate) trait Task {
    /// Works until it has the solution, or else pauses with `None` at the first chance after the budget has counted
    /// `until` work.
    fn resume(&mut self, until: u64, budget: &mut Budget<'_>) -> Result<Option<Solution>, Stop>;
}
