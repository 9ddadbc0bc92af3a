//! Marks a finished game with the number that is asked of it, and tabulates the rewards that this counts.

use crate::game::Game;
use crate::language::model::built::Model;
use crate::language::model::program::AskedMeasure;
use crate::language::model::report::{Report, StageError};
use crate::language::text::{Diagnostic, quoted};
use crate::language::vocabulary::Vocabulary;
use crate::objective::ltl::Ltl;
use crate::objective::{ObjectiveKind, Quantity, RewardTable, Temporal, Translation};
use crate::support::budget::Budget;

/// Whether it has an `X` before a truth that is the same in every state.
fn waits_for_nothing(formula: &Ltl) -> bool {
    matches!(formula, Ltl::Next(inner) if matches!(**inner, Ltl::Truth(_)))
        || formula.operands().into_iter().any(|operand| waits_for_nothing(operand))
}

/// The game must have its [`Model`].
pub fn measured(
    game: Game,
    AskedMeasure { measure, structure, span }: AskedMeasure,
    report: &mut Report<'_>,
    budget: &mut Budget<'_>,
) -> Result<Game, StageError> {
    if game.initial().len() > 1 && game.initial_weights().is_none() && !measure.is_almost_sure_winning() {
        let message = format!("the {} initial states count as equally likely", game.initial().len());
        let help = "for other odds, start in one state and draw the rest in a first move";
        report.push(Diagnostic::warning(span.range(), message).help(help));
    }
    let (Some(structure), Some(model)) = (structure, Model::of(&game)) else { return Ok(game.with_extra(measure)) };
    let mut refuse = |message: String, help: &str| {
        report.push(Diagnostic::error(span.range(), message).help(help));
        StageError::Reported
    };
    let is_to_target = measure.quantity == Quantity::RewardToTarget;
    let is_reached = match Temporal::of(&game) {
        Some(temporal) => Translation::of(temporal.requirements()).is_cosafety(),
        None => model.objective().kind == ObjectiveKind::Reach,
    };
    if is_to_target && !is_reached {
        let message = "a reward is counted until a formula is met, and no finite play meets this one".to_owned();
        return Err(refuse(message, "write `F b` for the reward until `b` holds, or `C<=10` for that of ten moves"));
    }
    // PRISM counts a move for each `X` even where nothing is left to decide, and here the play has then ended.
    let lines = Temporal::of(&game).map_or(&[][..], |temporal| &temporal.requirements().lines);
    if is_to_target && lines.iter().any(|line| waits_for_nothing(&line.formula)) {
        let message =
            "a reward is counted until a formula is settled, so an `X` before a constant adds no move".to_owned();
        return Err(refuse(message, "write `C<=2` for the reward of two moves"));
    }
    let (mut reward, mut table, mut own) = (model.reward(structure), RewardTable::default(), Vec::new());
    for state in game.states() {
        let mut earned = |action: Option<&str>| {
            let value = reward(state, action).filter(|value| value.is_finite());
            let place = || {
                let of = action.map_or(String::new(), |action| format!(" of {}", quoted(action)));
                format!("the reward{of} in {}", quoted(game.name(state)))
            };
            match value {
                None => Err(refuse(format!("{} has no finite value", place()), "look for a division by 0")),
                Some(value) if value < 0.0 && is_to_target => Err(refuse(
                    format!("{} is {value}", place()),
                    "rewards until a target may not be negative; with `C<=k` or `Cdiscount` they may",
                )),
                Some(value) => Ok(value),
            }
        };
        let of_state = if game.is_open(state) { earned(None)? } else { 0.0 };
        if game.is_open(state) {
            for moves in game.stored_moves(state).chunk_by(|a, b| a.0 == b.0) {
                own.push((moves[0].0, earned(Some(game.action_name(moves[0].0)))?));
            }
        }
        budget.work(32 + 64 * own.len())?;
        table.push(of_state, own.drain(..));
    }
    drop(reward);
    Ok(game.with_extra(measure).with_extra(table))
}

/// An arena with its rewards, for the games that she would play with other sensors.
pub fn with_rewards(arena: Game, structure: Option<usize>, budget: &mut Budget<'_>) -> Result<Game, StageError> {
    let (Some(structure), Some(model)) = (structure, Model::of(&arena)) else { return Ok(arena) };
    let table = (model as &dyn Vocabulary).reward_table(&arena, structure, budget)?;
    Ok(arena.with_extra(table))
}
