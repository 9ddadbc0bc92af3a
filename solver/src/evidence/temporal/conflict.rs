//! What is to blame for a loss: a minimal set of guarantees that she cannot meet together, or what she does not see.

use serde::{Deserialize, Serialize};

use crate::engine::answer;
use crate::objective::automata::Tableau;
use crate::objective::{Problem, ReductionError, Temporal, Translation};
use crate::solution::Question;
use crate::support::budget::{Budget, Stop};

/// The work for each variant of the game: a few seconds at most. It is fixed, so that every machine gives the same set.
const MOST_WORK: u64 = 1 << 31;

/// Guarantees that she cannot meet together, under all assumptions.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Conflict {
    /// Their places among the lines.
    pub lines: Vec<usize>,
    /// Whether she is known to win if any one of them is dropped.
    pub is_minimal: bool,
}

impl Conflict {
    /// Whether each of its guarantees can only fail at some point of a play, and not by waiting for ever.
    pub fn is_about_safety(&self, temporal: &Temporal) -> bool {
        let mut tableau = Tableau::default();
        self.lines.iter().all(|&line| {
            let formula = tableau.forms.of(&temporal.requirements().lines[line].formula);
            tableau.forms.is_safety(formula)
        })
    }
}

/// Whether she wins a variant of the game. `None` if that is undecidable, too large, or leads to where the model is
/// undefined.
pub fn wins(problem: Problem, question: &Question, budget: &mut Budget<'_>) -> Result<Option<bool>, Stop> {
    let solve = |budget: &mut Budget<'_>| match problem.into_game(budget) {
        Ok(game) => answer(&game, &question.verdict_only(), budget).map(|solution| Some(solution.initial_winning())),
        Err(ReductionError::Undefined(_)) => Ok(None),
        Err(ReductionError::Stopped(stop)) => Err(stop),
    };
    match budget.attempt(MOST_WORK, solve) {
        Err(stop @ (Stop::Cancelled | Stop::Time { .. } | Stop::Quota)) => Err(stop),
        outcome => Ok(outcome.ok().flatten().flatten()),
    }
}

/// For a game that she loses. A guarantee that is lost by itself is preferred.
pub fn conflict(temporal: &Temporal, question: &Question, budget: &mut Budget<'_>) -> Result<Conflict, Stop> {
    let all: Vec<_> = temporal.requirements().guarantees().map(|(line, _)| line).collect();
    let mut wins = |lines: &[usize]| wins(temporal.problem.keeping(|line| lines.contains(&line)), question, budget);
    for &line in &all {
        if all.len() == 1 || wins(&[line])? == Some(false) {
            return Ok(Conflict { lines: vec![line], is_minimal: true });
        }
    }
    let mut conflict = Conflict { lines: all.clone(), is_minimal: true };
    for line in all {
        let rest: Vec<_> = conflict.lines.iter().copied().filter(|&other| other != line).collect();
        match wins(&rest)? {
            Some(false) => conflict.lines = rest,
            verdict => conflict.is_minimal &= verdict.is_some(),
        }
    }
    Ok(conflict)
}

/// Whether she would win if she saw the state. `None` if she does see it, or if that is not found out. Where she is asked
/// not to know something, a loss with full sight says nothing about hers, so that too is `None`.
pub fn wins_if_seeing(temporal: &Temporal, question: &Question, budget: &mut Budget<'_>) -> Result<Option<bool>, Stop> {
    let graph = &temporal.problem.arena.graph;
    if graph.has_perfect_information() {
        return Ok(None);
    }
    let seeing = wins(temporal.problem.seeing(&Vec::from_iter(0..graph.states().len() as u32)), question, budget)?;
    let requirements = temporal.requirements();
    Ok(seeing.filter(|&wins| wins || !Translation::of(requirements).negates_her_knowledge(requirements)))
}
