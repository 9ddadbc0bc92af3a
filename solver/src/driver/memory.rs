//! What a [`Run`] adds to the solution of a game with a formula: her strategy as a table with a memory, and a warning if
//! it wins by defeating an assumption.

use std::sync::Arc;

use super::run::Run;
use crate::evidence::controller::RandomisedController;
use crate::evidence::controller::table::with_memory;
use crate::evidence::explorer::follow;
use crate::evidence::temporal::vacuity::vacuity;
use crate::language::Diagnostic;
use crate::objective::Temporal;
use crate::policy;
use crate::solution::Solution;
use crate::support::budget::{Budget, Stop};

/// The work for each of the two: a few seconds at most. Past it the verdict is given without them.
const MOST_WORK: u64 = 1 << 30;

fn unless_too_large<T>(outcome: Result<Option<T>, Stop>) -> Result<Option<T>, Stop> {
    match outcome {
        Err(Stop::Knowledge { .. } | Stop::Memory { .. } | Stop::Automaton { .. }) => Ok(None),
        outcome => outcome,
    }
}

impl Run {
    pub(super) fn with_controller(
        &mut self,
        mut solution: Solution,
        budget: &mut Budget<'_>,
    ) -> Result<Solution, Stop> {
        let (game, started) = (&*self.game.clone(), budget.now_ms());
        let Some(temporal) = Temporal::of(game).filter(|_| solution.initial_winning()) else { return Ok(solution) };
        let policy = policy::of(Arc::new(solution.clone()));
        let list = |budget: &mut Budget<'_>| {
            let graph = budget.exploring(self.bounds.cells, |budget| follow(game, &*policy, budget))?;
            let machine = RandomisedController::minimised(game, &graph, policy.kind().draws, budget)?;
            Ok((with_memory(game, &graph, machine, budget)?, graph))
        };
        let Some((table, graph)) = unless_too_large(budget.attempt(MOST_WORK, list))? else {
            let message = "her strategy is too large to list as a table, so it has no rows here";
            self.remarks.push(Diagnostic::warning(0..0, message).help("the export of the controller tries for longer"));
            return Ok(solution);
        };
        let mut cells: Vec<_> = graph.positions.iter().map(|position| &position.knowledge).collect();
        cells.sort_unstable();
        cells.dedup();
        cells.into_iter().for_each(|cell| solution.cells.push(cell.iter().copied()));
        solution.strategy = table;
        let look = |budget: &mut Budget<'_>| vacuity(game, temporal, &graph, budget);
        if let Some(found) = unless_too_large(budget.attempt(MOST_WORK, look))?.flatten() {
            let place = self.places.get(found.line).cloned().unwrap_or_else(|| Diagnostic::warning(0..0, ""));
            self.remarks
                .push(Diagnostic { message: found.message(temporal.requirements()), ..place }.help(found.help()));
        }
        solution.times.simplify = budget.now_ms() - started;
        Ok(solution)
    }
}
