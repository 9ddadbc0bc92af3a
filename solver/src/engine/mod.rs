//! The algorithms that answer a [`Question`] about a [`Game`].

pub mod almost;
pub mod antichain;
mod explicit;
mod explorer;
mod interface;
mod portfolio;

use crate::game::Game;
use crate::solution::{Question, Solution};
use crate::support::budget::{Budget, Stop};
use interface::Engine;

/// The order matters: the first engine that can answer a question runs without a break, and the others get turns beside
/// it.
const ENGINES: &[&dyn Engine] = &[&antichain::Antichains, &explicit::Explicit, &almost::Backward, &almost::Forward];

/// Decides whether Player 1 wins in the way that the question asks, and finds both players' strategies.
pub fn answer(game: &Game, question: &Question, budget: &mut Budget<'_>) -> Result<Solution, Stop> {
    portfolio::take_turns(ENGINES, game, question, None, budget)
}

/// Like [`answer`]. If the question names no engine and all cells take long, it also solves from INIT in between,
/// shows that solution to `preview` as soon as it is known, and goes on.
pub fn answer_with_preview(
    game: &Game,
    question: &Question,
    preview: &mut dyn FnMut(Solution),
    budget: &mut Budget<'_>,
) -> Result<Solution, Stop> {
    portfolio::take_turns(ENGINES, game, question, Some(preview), budget)
}
