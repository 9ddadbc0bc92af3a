//! What the exports need of a run, handed to their writers.

use super::failure::Failure;
use super::run::Run;
use crate::engine::values::is_settled_in_finite_time;
use crate::evidence::chain::Chain;
use crate::evidence::controller::{Controller, RandomisedController};
use crate::evidence::tree::{DecisionTree, NoTree};
use crate::game::Game;
use crate::objective::{Measure, Temporal};
use crate::report::FullReport;
use crate::report::code::Listing;
use crate::report::refusal::Refusal;
use crate::report::value::notes;
use crate::report::write;
use crate::solution::basis::Reduction;
use crate::solution::strategy::Strategy;
use crate::support::budget::{Budget, Stop};

/// A listing of the game spells out the loops of its deadlocks, which the game does not store.
pub fn fits_all_loops(run: &Run, budget: &mut Budget<'_>) -> Result<(), Failure> {
    Ok(budget.fits((run.game.transition_count() - run.game.stored_count()).saturating_mul(48))?)
}

pub fn report(
    run: &mut Run,
    budget: &mut Budget<'_>,
    write: fn(&Game, &FullReport<'_>) -> String,
) -> Result<String, Failure> {
    run.answer(budget)?;
    Ok(write(&run.game, &run.report().ok_or(Failure::Unavailable(Refusal::Unsolved))?))
}

/// Under a formula, the table and the moves are those of the product with its automaton. `--check` cannot read those,
/// so the controller goes with them.
pub fn shield(run: &mut Run, budget: &mut Budget<'_>) -> Result<String, Failure> {
    let answer = run.answer(budget)?;
    let Some(Reduction { game, solution, origins, .. }) = answer.reduction() else {
        // The file is the same whether or not a value has been worked out.
        return report(&mut Run { valuation: None, properties: Vec::new(), ..run.clone() }, budget, write::shield);
    };
    let report =
        FullReport::new(game, solution, &run.warnings).with_controller_of(FullReport::new(&run.game, &answer, &[]));
    Ok(write::shield_of_product(game, &report, &run.game, origins))
}

pub fn table(run: &mut Run, budget: &mut Budget<'_>, write: fn(&Game, &Strategy) -> String) -> Result<String, Failure> {
    let policy = run.policy(budget)?;
    Ok(write(&run.game, policy.table().ok_or(Failure::Unavailable(Refusal::NoTable))?))
}

pub fn controller(
    run: &mut Run,
    budget: &mut Budget<'_>,
    deterministic: fn(&Game, &Controller) -> String,
    randomised: fn(&Game, &RandomisedController) -> String,
) -> Result<String, Failure> {
    let (machine, kind) = (machine(run, budget)?, run.kind().policy);
    match machine.deterministic().filter(|_| !kind.draws || kind.optimises) {
        Some(machine) => Ok(deterministic(&run.game, &machine)),
        None if kind.draws => Ok(randomised(&run.game, &machine)),
        None => Err(Failure::Unavailable(Refusal::Draws)),
    }
}

/// The controller that wins, or the one behind a value.
pub fn machine(run: &mut Run, budget: &mut Budget<'_>) -> Result<RandomisedController, Failure> {
    run.answer(budget)?;
    if run.optimises() { run.value_machine(budget) } else { run.machine(budget) }
}

pub fn tree(
    run: &mut Run,
    budget: &mut Budget<'_>,
    write: fn(&Game, &DecisionTree, &mut Budget<'_>) -> Result<String, Stop>,
) -> Result<String, Failure> {
    let policy = run.winning_policy(budget)?;
    match DecisionTree::of(&run.game, &*policy, run.bounds.cells, budget)? {
        Ok(tree) => Ok(write(&run.game, &tree, budget)?),
        Err(NoTree::Endless) => Err(Failure::Unavailable(Refusal::Endless)),
        Err(NoTree::Stuck) => Err(Failure::Unavailable(Refusal::NoAction)),
    }
}

pub fn chain(run: &mut Run, budget: &mut Budget<'_>) -> Result<String, Failure> {
    let (machine, game) = (machine(run, budget)?, run.game.clone());
    let (Some(valuation), Some(measure)) = (run.valued(budget)?, Measure::of(&game)) else {
        return Err(Failure::Unavailable(Refusal::NoValue));
    };
    if !run.optimises() && Temporal::of(&game).is_some() && !is_settled_in_finite_time(&game) {
        return Err(Failure::Unavailable(Refusal::ChainOfFormula));
    }
    let (arena, machine) =
        (valuation.estimate.arena(&game).0, valuation.estimate.controller.as_ref().unwrap_or(&machine));
    // The tightening may have used up the time limit.
    let chain = Chain::of(arena, measure, machine, &mut Budget::unwatched(run.question.options.memory_mib))?;
    Ok(write::chain::chain(arena, measure, &chain.ok_or(Failure::Unavailable(Refusal::NoControllerYet))?))
}

/// The tables and the verdict, with the value and the answers to the other properties before its last line.
pub fn text(run: &mut Run, budget: &mut Budget<'_>) -> Result<String, Failure> {
    let (solution, valuation) = (run.answer(budget)?, run.valued(budget)?);
    let mut lines = write::properties(run.properties());
    lines.extend(run.measure().zip(valuation).into_iter().flat_map(|(measure, valuation)| notes(measure, &valuation)));
    lines.extend(run.value_sentence());
    lines.extend(run.length().filter(|_| run.asks_for_shortest).map(|length| length.sentence(&run.game)));
    let verdict = if run.asks_for_verdict() { write::text(&run.game, &solution) } else { String::new() };
    Ok(if lines.is_empty() { verdict } else { write::with_value(&verdict, &lines) })
}

/// Her shield or her controller as a program. A shield is not unfolded, as its machine may be exponentially larger.
pub fn code(run: &mut Run, budget: &mut Budget<'_>, write: fn(&Listing) -> String) -> Result<String, Failure> {
    let (solution, game) = (run.answer(budget)?, run.game.clone());
    let machine = if run.kind().policy.is_shield { None } else { Some(machine(run, budget)?) };
    // The tightening of a value may have used up the time limit.
    let (budget, preamble) = (&mut Budget::unwatched(run.question.options.memory_mib), run.preamble());
    Ok(write(&match machine {
        Some(machine) => Listing::of_machine(&game, &machine, preamble, budget)?,
        None => Listing::of_shield(&game, &solution, preamble, budget)?,
    }))
}
