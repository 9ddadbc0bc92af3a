//! What a [`Run`] adds to the solution of a game with a formula: her strategy as a table with a memory, and a warning if
//! it wins by defeating an assumption.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::run::Run;
use crate::engine;
use crate::evidence::controller::RandomisedController;
use crate::evidence::controller::shorten::shortened;
use crate::evidence::controller::table::with_memory;
use crate::evidence::explorer::{KnowledgeGame, follow};
use crate::evidence::temporal::vacuity::{Vacuity, vacuity, vacuous_line};
use crate::game::{Action, State};
use crate::language::Diagnostic;
use crate::objective::Temporal;
use crate::policy::{self, ControllerPolicy, Policy, PolicyKind};
use crate::report::requirements::says_nothing;
use crate::solution::{Question, Solution, Winning};
use crate::support::budget::{Budget, Stop};

/// The work for each step here: a few seconds at most. Past it the verdict is given without that step.
const MOST_WORK: u64 = 1 << 30;
/// How often a game is solved again, in search of a strategy that defeats no assumption.
const MOST_RETRIES: usize = 6;

/// `None` if it needs too much work or room.
fn attempt<T>(
    quota: u64,
    budget: &mut Budget<'_>,
    step: impl FnOnce(&mut Budget<'_>) -> Result<T, Stop>,
) -> Result<Option<T>, Stop> {
    match budget.attempt(quota, step) {
        Err(Stop::Knowledge { .. } | Stop::Memory { .. } | Stop::Automaton { .. }) => Ok(None),
        outcome => outcome,
    }
}

/// A strategy as a machine, and the positions that it leads to.
struct Listed {
    machine: RandomisedController,
    graph: KnowledgeGame,
    vacuity: Option<Vacuity>,
}

/// What matters most in her controller.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Preference {
    /// It may play otherwise than the solution, if that makes it smaller or lets it respect the assumptions.
    FewStates,
    /// It plays just as the solution does.
    FewMoves,
}

impl Run {
    pub(super) fn with_controller(
        &mut self,
        mut solution: Solution,
        preference: Preference,
        budget: &mut Budget<'_>,
    ) -> Result<Solution, Stop> {
        let (game, started) = (&*self.game.clone(), budget.now_ms());
        let Some(temporal) = Temporal::of(game) else { return Ok(solution) };
        if let Some((line, premise)) = vacuous_line(game, temporal) {
            let (message, help) = says_nothing(temporal.requirements(), line, premise);
            self.remark(line, message, help);
        }
        if !solution.initial_winning() {
            return Ok(solution);
        }
        let Some(mut listed) = self.list(temporal, &*policy::of(Arc::new(solution.clone())), budget)? else {
            let message = "her strategy is too large to list as a table, so it has no rows here";
            self.remarks.push(Diagnostic::warning(0..0, message).help("the export of the controller tries for longer"));
            return Ok(solution);
        };
        if preference == Preference::FewStates && !solution.is_shield() {
            listed = self.without_vacuity(temporal, &solution, listed, budget)?;
        }
        if preference == Preference::FewStates && solution.question().winning == Winning::Sure {
            let machine = shortened(game, temporal, listed.machine.clone(), budget)?;
            if machine != listed.machine {
                let policy = ControllerPolicy { machine, kind: PolicyKind::of_solution(&solution) };
                let shorter = self.list(temporal, &policy, budget)?;
                listed = shorter.filter(|new| new.vacuity.is_none() || listed.vacuity.is_some()).unwrap_or(listed);
            }
        }
        let mut cells: Vec<_> = listed.graph.positions.iter().map(|position| &position.knowledge).collect();
        cells.sort_unstable();
        cells.dedup();
        cells.into_iter().for_each(|cell| solution.cells.push(cell.iter().copied()));
        solution.strategy = with_memory(game, &listed.graph, listed.machine, budget)?;
        if let Some(found) = listed.vacuity {
            self.remark(found.line, found.message(temporal.requirements()), found.help());
        }
        solution.times.simplify = budget.now_ms() - started;
        Ok(solution)
    }

    /// Warns of the assumption or guarantee on that line.
    fn remark(&mut self, line: usize, message: String, help: &str) {
        let place = self.places.get(line).cloned().unwrap_or_else(|| Diagnostic::warning(0..0, ""));
        self.remarks.push(Diagnostic { message, ..place }.help(help));
    }

    fn list(&self, temporal: &Temporal, policy: &dyn Policy, budget: &mut Budget<'_>) -> Result<Option<Listed>, Stop> {
        let game = &*self.game;
        let make = |budget: &mut Budget<'_>| {
            let graph = budget.exploring(self.bounds.cells, |budget| follow(game, policy, budget))?;
            Ok((RandomisedController::minimised(game, &graph, policy.kind().draws, budget)?, graph))
        };
        let Some((machine, graph)) = attempt(MOST_WORK, budget, make)? else { return Ok(None) };
        let opponent = PolicyKind::of(&self.question).opponent;
        let vacuity = attempt(MOST_WORK, budget, |budget| vacuity(game, temporal, &graph, opponent, budget))?.flatten();
        Ok(Some(Listed { machine, graph, vacuity }))
    }

    /// Takes away the moves by which she defeats an assumption, and solves again. If she then loses, the first strategy
    /// stands.
    fn without_vacuity(
        &self,
        temporal: &Temporal,
        solution: &Solution,
        first: Listed,
        budget: &mut Budget<'_>,
    ) -> Result<Listed, Stop> {
        let (alike, quota) = (self.game.representatives(), MOST_WORK.max(2 * budget.spent()));
        let question = Question { winning: Winning::Sure, ..*solution.question() };
        // All the moves are tried first. Some may be needed for something else, so then come those of one action each.
        let beside = |barred: &FxHashSet<(State, Action)>, found: &Vacuity| {
            let mut moves: Vec<_> = found.moves.iter().map(|&(state, action)| (alike[state.index()], action)).collect();
            moves.sort_unstable_by_key(|&(_, action)| action);
            let parts = moves.chunk_by(|a, b| a.1 == b.1).filter(|part| part.len() < moves.len()).take(MOST_RETRIES);
            let ways = parts.chain([&moves[..]]).filter(|part| !part.is_empty());
            Vec::from_iter(ways.map(|part| barred.iter().chain(part).copied().collect::<FxHashSet<_>>()))
        };
        let mut pending = first.vacuity.as_ref().map_or(Vec::new(), |found| beside(&FxHashSet::default(), found));
        for _ in 0..MOST_RETRIES {
            let Some(barred) = pending.pop() else { break };
            let game = self.game.without_moves(|state, action| barred.contains(&(alike[state.index()], action)));
            let Some(solved) = attempt(quota, budget, |budget| engine::answer(&game, &question, budget))? else {
                break;
            };
            if !solved.initial_winning() {
                continue;
            }
            match self.list(temporal, &*policy::of(Arc::new(solved)), budget)? {
                Some(Listed { vacuity: Some(found), .. }) => pending.extend(beside(&barred, &found)),
                Some(listed) => return Ok(listed),
                None => break,
            }
        }
        Ok(first)
    }
}
