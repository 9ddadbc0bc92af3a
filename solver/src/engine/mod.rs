//! The algorithms that answer a [`Question`] about a [`Game`].

pub mod almost;
pub mod antichain;
mod direct;
mod explicit;
mod explorer;
mod interface;
mod portfolio;
mod stochastic;
pub mod temporal;
pub mod values;

use crate::game::Game;
use crate::objective::Temporal;
use crate::solution::{Question, Solution};
use crate::support::budget::{Budget, Stop};

/// Decides whether Player 1 wins in the way that the question asks, and finds both players' strategies.
pub fn answer(game: &Game, question: &Question, budget: &mut Budget<'_>) -> Result<Solution, Stop> {
    match Temporal::of(game) {
        Some(temporal) => temporal::answer(game, temporal, question, budget),
        None => stochastic::answer(game, question, None, budget),
    }
}

/// Like [`answer`]. If the question names no engine and all cells take long, it also solves from INIT in between,
/// shows that solution to `preview` as soon as it is known, and goes on.
pub fn answer_with_preview(
    game: &Game,
    question: &Question,
    preview: &mut dyn FnMut(Solution),
    budget: &mut Budget<'_>,
) -> Result<Solution, Stop> {
    match Temporal::of(game) {
        Some(_) => answer(game, question, budget),
        None => stochastic::answer(game, question, Some(preview), budget),
    }
}
