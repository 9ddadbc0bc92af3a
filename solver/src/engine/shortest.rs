//! The shortest strategy. Iterative deepening and antichains take turns, as either can be hopeless where the other is
//! quick.

use super::direct;
use super::search::{self, Objective};
use crate::game::Game;
use crate::solution::{EngineKind, Length, Options, Question, Solution, Variant};
use crate::support::budget::{Budget, Progress, Stop};

/// The deepening's work before the antichain engine's first turn, which is a quarter as long. That engine cannot pause,
/// so each later turn starts afresh with four times the work.
const HEAD_START: u64 = 1 << 26;
/// What each transition adds to that, so that the set-up is a small part of a turn.
const HEAD_START_PER_TRANSITION: u64 = 512;

/// A solution that forces TARGET from INIT in the least number of moves, if that is less than the length's worst case.
///
/// It raises the length's lower bound as more is shown, so that is of use after a stop too.
pub fn shorter(
    game: &Game,
    question: &Question,
    length: &mut Length,
    budget: &mut Budget<'_>,
) -> Result<Option<Solution>, Stop> {
    let options = Options { from_init: true, cpre: Variant::Enumerative, ..question.options };
    let by_antichains = Question { engine: Some(EngineKind::Antichain), options, ..*question };
    let may_help = question.engine != Some(EngineKind::Search) && Objective::of(game) == Some(Objective::Reachability);
    let mut due = if may_help { HEAD_START + HEAD_START_PER_TRANSITION * game.stored_count() as u64 } else { u64::MAX };
    let mut found = None;
    let mut turn = |budget: &mut Budget<'_>, work: u64, progress: &Progress| {
        if work >= due {
            let outcome = budget.attempt(due / 4, |budget| {
                budget.beside(*progress);
                direct::answer(game, &by_antichains, None, budget)
            });
            match outcome {
                Err(Stop::Memory { .. }) => due = u64::MAX,
                outcome => (found, due) = (outcome?, due.saturating_mul(4)),
            }
        }
        if found.is_some() { Err(Stop::Quota) } else { Ok(()) }
    };
    let deepened = budget.interleaved(&mut turn, |budget| search::shortest(game, question, length, budget));
    let Some(found) = found else { return deepened };
    length.at_least = found.least_moves.expect("she can force TARGET");
    Ok((!length.is_shortest()).then_some(found))
}
