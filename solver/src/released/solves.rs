//! The engines, called without a run.

use crate::engine;
use crate::game::Game;
use crate::solution::trace::Trace;
use crate::solution::{Options, Question, Solution};
use crate::support::budget::{Budget, Monitor, Stop};

/// Decides whether Player 1 wins in the way that the question asks, and finds both players' strategies.
///
/// # Errors
/// If the monitor stops it, a limit is reached, or no engine answers the question.
pub fn answer(game: &Game, question: &Question, monitor: &mut dyn Monitor) -> Result<Solution, Stop> {
    engine::answer(game, question, &mut Budget::new(monitor, question.options.memory_mib))
}

/// Like [`answer`]. If the question names no engine and all cells take long, it also solves from INIT in between,
/// shows that solution to `preview` as soon as it is known, and goes on.
///
/// # Errors
/// The same.
pub fn answer_with_preview(
    game: &Game,
    question: &Question,
    monitor: &mut dyn Monitor,
    preview: &mut dyn FnMut(Solution),
) -> Result<Solution, Stop> {
    engine::answer_with_preview(game, question, preview, &mut Budget::new(monitor, question.options.memory_mib))
}

/// Solves the game for sure winning of its objective, Reach(TARGET) or (Parity and Safe(SAFE)), by antichains.
///
/// # Errors
/// If the monitor stops it or a limit is reached.
pub fn solve(game: &Game, options: &Options, monitor: &mut dyn Monitor) -> Result<Solution, Stop> {
    answer(game, &Question::from(*options), monitor)
}

/// Solves the game and records up to `most_steps` steps of its fixpoints.
///
/// # Errors
/// If the monitor stops it or a limit is reached.
pub fn trace(game: &Game, options: &Options, most_steps: usize, monitor: &mut dyn Monitor) -> Result<Trace, Stop> {
    engine::antichain::trace(game, options, most_steps, &mut Budget::new(monitor, options.memory_mib))
}
