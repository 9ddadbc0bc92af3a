//! The engines for the paper's objective.

use super::interface::Engine;
use super::portfolio::{Preview, take_turns};
use super::{almost, antichain, explicit, search};
use crate::game::Game;
use crate::solution::{Question, Solution};
use crate::support::budget::{Budget, Stop};

/// The order matters: the first engine that can answer a question runs without a break, and the others get turns beside
/// it.
const ENGINES: &[&dyn Engine] =
    &[&antichain::Antichains, &explicit::Explicit, &search::Search, &almost::Backward, &almost::Forward];

/// With probability 1 it refuses more than a Büchi objective.
pub fn answer(
    game: &Game,
    question: &Question,
    preview: Option<Preview<'_>>,
    budget: &mut Budget<'_>,
) -> Result<Solution, Stop> {
    take_turns(ENGINES, game, question, preview, budget)
}
