//! The algorithms that answer a [`Question`] about a [`Game`].
//!
//! By default the engines take turns of equal work, with these exceptions:
//!
//! - The antichain engine has the first few milliseconds to itself, so that a small game gets the paper's table.
//! - With perfect information and more than 8,192 transitions, the explicit engine goes first, with a head start in
//!   proportion to the game.
//! - The search mostly finishes at once or not at all, so after its first turn it gets a quarter as much work.
//! - When all cells take long, the engines also solve from INIT, with a sixth more work at most, for an early verdict.
//! - When a solve from INIT takes long, all cells get a quarter as much work, and are the answer if they finish first.
//!
//! They share the memory budget. One that reaches it drops out, and is tried alone if the others fail too.

pub mod almost;
mod announcement;
pub mod antichain;
mod direct;
mod explicit;
mod explorer;
mod interface;
mod portfolio;
pub mod search;
pub mod shortest;
mod stochastic;
pub mod temporal;
pub mod values;

use std::cell::Cell;

use crate::game::{Game, State};
use crate::objective::Temporal;
use crate::solution::{EngineKind, Question, Solution, Winning};
use crate::support::budget::{Budget, Stop};
use announcement::{with_plain_target, without_announcements};

/// Decides whether Player 1 wins in the way that the question asks, and finds both players' strategies.
pub fn answer(game: &Game, question: &Question, budget: &mut Budget<'_>) -> Result<Solution, Stop> {
    solve(game, question, None, budget)
}

/// Like [`answer`]. If the question names no engine and all cells or the shield take long, it also solves for less in
/// between, shows that solution to `preview` as soon as it is known, and goes on.
pub fn answer_with_preview(
    game: &Game,
    question: &Question,
    preview: &mut dyn FnMut(Solution),
    budget: &mut Budget<'_>,
) -> Result<Solution, Stop> {
    solve(game, question, Some(preview), budget)
}

/// Whether she wins from INIT, as soon as any engine knows.
pub fn wins(game: &Game, question: &Question, budget: &mut Budget<'_>) -> Result<bool, Stop> {
    let early = Cell::new(None);
    let preview = &mut |solution: Solution| early.set(Some(solution.initial_winning()));
    let outcome = budget.interleaved(&mut |_, _, _| early.get().map_or(Ok(()), |_| Err(Stop::Quota)), |budget| {
        solve(game, &question.verdict_only(), Some(preview), budget)
    });
    early.get().map_or_else(|| outcome.map(|solution| solution.initial_winning()), Ok)
}

/// Decides probability 1 as if a play could start with any of those cells.
pub fn answer_almost_from(
    game: &Game,
    starts: &[Vec<State>],
    question: &Question,
    engine: EngineKind,
    budget: &mut Budget<'_>,
) -> Result<Solution, Stop> {
    with_plain_target(game, budget, |plain, budget| almost::solve_from(plain, starts, question, engine, budget))
}

fn solve(
    game: &Game,
    question: &Question,
    preview: Option<&mut dyn FnMut(Solution)>,
    budget: &mut Budget<'_>,
) -> Result<Solution, Stop> {
    if let Some(temporal) = Temporal::of(game) {
        return temporal::answer(game, temporal, question, budget);
    } else if question.winning == Winning::Sure {
        return stochastic::answer(game, question, preview, budget);
    }
    let mut show = preview.map(|preview| move |early| preview(without_announcements(game, early)));
    let show = show.as_mut().map(|show| show as &mut dyn FnMut(Solution));
    with_plain_target(game, budget, |plain, budget| stochastic::answer(plain, question, show, budget))
}
