//! The algorithms that answer a [`Question`] about a [`Game`].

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
