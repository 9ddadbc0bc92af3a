//! What a [`Run`] does once its text is read. Each stage takes the budget, and first runs those that it needs.

use std::sync::Arc;

use super::failure::Failure;
use super::memory::Preference;
use super::run::Run;
use crate::engine::{self, answer_almost_from};
use crate::evidence::check::{Checked, check};
use crate::evidence::controller::{Controller, RandomisedController};
use crate::evidence::explorer::{self, KnowledgeGame, Position};
use crate::evidence::sensors::{Sensors, sensors};
use crate::evidence::verdict::{self, Evidence, Finding};
use crate::game::Game;
use crate::language::{Diagnostic, vocabulary};
use crate::objective::{Measure, Temporal};
use crate::policy::{self, Policy, Table};
use crate::report::refusal::Refusal;
use crate::report::write;
use crate::solution::basis::Basis;
use crate::solution::trace::Trace;
use crate::solution::{EngineKind, Question, Solution, Verdict, Winning};
use crate::support::budget::{Budget, Stop};

impl Run {
    /// Solves the game, and finds its sensors and its shortest strategy if the settings ask for them, unless that is done.
    pub(crate) fn answer(&mut self, budget: &mut Budget<'_>) -> Result<Arc<Solution>, Failure> {
        if self.wants_sensors && self.asks_for_verdict() {
            self.search_sensors(&mut |_| {}, budget)?;
        }
        if self.wants_shortest {
            self.shorten(budget)?;
        }
        self.solve_game(budget)
    }

    /// Whether she wins from INIT. A run that is not solved stays so, as the verdict may come long before the table.
    pub(crate) fn early_verdict(&self, budget: &mut Budget<'_>) -> Result<bool, Failure> {
        self.refuse_if_unanswerable()?;
        let known = self.solution.as_ref().map(|solution| solution.initial_winning());
        known.map_or_else(|| engine::wins(&self.game, &self.question, budget), Ok).map_err(Failure::of_solve)
    }

    pub(super) fn solve_game(&mut self, budget: &mut Budget<'_>) -> Result<Arc<Solution>, Failure> {
        self.refuse_if_unanswerable()?;
        match &self.solution {
            Some(solution) => Ok(solution.clone()),
            None => self.keep_whole(engine::answer(&self.game, &self.question, budget), budget),
        }
    }

    /// Like [`Self::answer`]. If all cells or the shield take long, `preview` first gets this run as solved from INIT.
    pub(crate) fn answer_with_preview(
        &mut self,
        preview: &mut dyn FnMut(Self),
        budget: &mut Budget<'_>,
    ) -> Result<Arc<Solution>, Failure> {
        self.refuse_if_unanswerable()?;
        if self.solution.is_none() {
            let mut show = |solution: Solution| {
                let mut early = self.asking(solution.question);
                early.keep(solution);
                // Where only a number is asked for, to win with probability 1 is no answer.
                if early.asks_for_verdict() || early.kind().of_verdict.is_shield {
                    preview(early);
                }
            };
            let solution = engine::answer_with_preview(&self.game, &self.question, &mut show, budget);
            self.keep_whole(solution, budget)?;
        }
        self.answer(budget)
    }

    fn keep_whole(&mut self, found: Result<Solution, Stop>, budget: &mut Budget<'_>) -> Result<Arc<Solution>, Failure> {
        let solution = found
            .and_then(|solution| self.with_controller(solution, Preference::FewStates, budget))
            .map_err(Failure::of_solve)?;
        let solution = self.keep(solution);
        self.measure_length(&solution, budget)?;
        if let Some(obstacle) = self.obstacle.as_ref().filter(|_| self.measure().is_none()) {
            self.remarks.push(Diagnostic::warning(0..0, format!("only probability 1 is decided: {obstacle}")));
        }
        Ok(solution)
    }

    /// A property whose number cannot be had is refused, unless the verdict answers a part of it.
    fn refuse_if_unanswerable(&self) -> Result<(), Failure> {
        let has_verdict = || Measure::of(&self.game).is_some_and(Measure::has_verdict);
        self.obstacle.clone().filter(|_| !has_verdict()).map_or(Ok(()), |refusal| Err(Failure::Unavailable(refusal)))
    }

    fn keep(&mut self, mut solution: Solution) -> Arc<Solution> {
        solution.times.parse = self.parse_ms;
        self.solution.insert(Arc::new(solution)).clone()
    }

    /// A solution that has a verdict for every position of the graph, where a solve from its knowledge can give one.
    pub(crate) fn answer_over(
        &mut self,
        graph: &KnowledgeGame,
        budget: &mut Budget<'_>,
    ) -> Result<Arc<Solution>, Failure> {
        let (solution, game) = (self.answer(budget)?, &*self.game);
        let is_known = |at: &Position| {
            solution.wins(game, &at.knowledge, at.left_safe)
                || solution.verdict_with(game, &at.knowledge, at.left_safe) == Verdict::Lost
        };
        if !matches!(solution.basis, Basis::Direct) || graph.positions.iter().all(is_known) {
            return Ok(solution);
        }
        let cells: Vec<_> = graph.positions.iter().map(|position| position.knowledge.clone()).collect();
        let engine = Some(solution.engine()).filter(|&own| own != EngineKind::Search).unwrap_or(EngineKind::Explicit);
        let question = Question { engine: Some(engine), ..*solution.question() };
        let mut whole = budget.part(|budget| match question.winning {
            Winning::Sure => engine::answer(game, &question, budget),
            Winning::Almost => answer_almost_from(game, &cells, &question, engine, budget),
        })?;
        whole.initial_winning = solution.initial_winning();
        Ok(Arc::new(whole))
    }

    /// Her strategy, which wins wherever she can.
    pub(crate) fn policy(&mut self, budget: &mut Budget<'_>) -> Result<Arc<dyn Policy>, Failure> {
        let solution = self.answer(budget)?;
        Ok(self.policy.get_or_insert_with(|| policy::of(solution)).clone())
    }

    /// The same, if it wins from INIT.
    pub(crate) fn winning_policy(&mut self, budget: &mut Budget<'_>) -> Result<Arc<dyn Policy>, Failure> {
        if self.answer(budget)?.initial_winning() {
            self.policy(budget)
        } else {
            Err(Failure::Unavailable(Refusal::Lost))
        }
    }

    pub(crate) fn back_verdict(&mut self, budget: &mut Budget<'_>) -> Result<Evidence, Failure> {
        let (solution, policy) = (self.answer(budget)?, self.policy(budget)?);
        let mut evidence = verdict::evidence(&self.game, &solution, &*policy, self.bounds.cells, budget);
        if evidence.finding == Finding::Holds && self.is_length_refuted(&solution, budget)? {
            (evidence.finding, evidence.controller) = (Finding::Fails, None);
        }
        Ok(evidence)
    }

    /// Her strategy as a minimised machine.
    pub(crate) fn machine(&mut self, budget: &mut Budget<'_>) -> Result<RandomisedController, Failure> {
        let policy = self.winning_policy(budget)?;
        self.machine_of(&*policy, budget)
    }

    /// The same, if it never has a choice.
    pub(crate) fn deterministic_machine(&mut self, budget: &mut Budget<'_>) -> Result<Controller, Failure> {
        self.machine(budget)?.deterministic().ok_or(Failure::Unavailable(Refusal::Draws))
    }

    /// A machine is given out only once it is checked.
    pub(crate) fn machine_of(
        &self,
        policy: &dyn Policy,
        budget: &mut Budget<'_>,
    ) -> Result<RandomisedController, Failure> {
        let (game, kind) = (&*self.game, policy.kind());
        let listed = policy.table().and_then(|table| Some((Table::new(game, table, kind), table.controller()?)));
        match check(game, listed.as_ref().map_or(policy, |listed| &listed.0), self.bounds.cells, budget)? {
            Checked::Wins(graph) => match listed {
                Some((_, machine)) => Ok(machine.clone()),
                None => Ok(RandomisedController::minimised(game, &graph, kind.draws, budget)?),
            },
            Checked::Beaten { play, trapped_from } => {
                Err(Failure::Beaten(write::beaten(game, &play, kind.winning(), trapped_from)))
            }
        }
    }

    /// Finds what she must see. `found` gets the list each time it grows.
    pub(crate) fn search_sensors(
        &mut self,
        found: &mut dyn FnMut(&Sensors),
        budget: &mut Budget<'_>,
    ) -> Result<&Sensors, Failure> {
        let game = self.game.clone();
        let vocabulary = vocabulary(&game).ok_or(Failure::Unavailable(Refusal::NoObservables))?;
        let solution = self.solve_game(budget)?;
        Ok(self.sensors.get_or_insert_with(|| sensors(&game, vocabulary, &solution, found, budget)))
    }

    pub(crate) fn knowledge_game(&self, budget: &mut Budget<'_>) -> Result<KnowledgeGame, Failure> {
        Ok(explorer::whole(&self.game, self.bounds.cells, budget)?)
    }

    /// The game with the paper's objective, which she wins surely if and only if she so wins this one.
    pub(crate) fn reduced_game(&self, budget: &mut Budget<'_>) -> Result<Arc<Game>, Failure> {
        match Temporal::of(&self.game) {
            Some(temporal) => {
                Ok(budget.part(|budget| engine::temporal::equivalent(&self.game, temporal, budget))?.into())
            }
            None => Ok(self.game.clone()),
        }
    }

    pub(crate) fn steps(&self, game: &Game, budget: &mut Budget<'_>) -> Result<Trace, Failure> {
        let options = &self.question.options;
        Ok(budget.part(|budget| engine::antichain::trace(game, options, self.bounds.steps, budget))?)
    }
}
