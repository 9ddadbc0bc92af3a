//! The stages of a [`Run`] one by one. They give a refusal as [`Failure::Refused`].

use std::sync::Arc;

use super::checks::drawing;
use crate::driver::{Failure, Run};
use crate::evidence::controller::{Controller, RandomisedController};
use crate::evidence::explorer::KnowledgeGame;
use crate::evidence::sensors::Sensors;
use crate::evidence::verdict::{self, Evidence};
use crate::policy::{PolicyKind, Table};
use crate::solution::Solution;
use crate::solution::strategy::Strategy;
use crate::solution::trace::Trace;
use crate::support::budget::Monitor;

/// The stages one by one, for a program that wants their results as data.
impl Run {
    /// Solves the game, and finds its sensors if the settings ask for them, unless that is done.
    ///
    /// # Errors
    /// If a budget is reached, or the question cannot be answered.
    pub fn solve(&mut self, monitor: &mut dyn Monitor) -> Result<Arc<Solution>, Failure> {
        self.answer(&mut self.budget(monitor)).map_err(Failure::untyped)
    }

    /// Like [`Run::solve`]. If all cells take long, `preview` first gets this run as solved from INIT.
    ///
    /// # Errors
    /// The same.
    pub fn solve_with_preview(
        &mut self,
        monitor: &mut dyn Monitor,
        preview: &mut dyn FnMut(Self),
    ) -> Result<Arc<Solution>, Failure> {
        self.answer_with_preview(preview, &mut self.budget(monitor)).map_err(Failure::untyped)
    }

    /// Solves the game if need be, and gives a solution whose [`Solution::wins`] is right for all of that graph.
    ///
    /// # Errors
    /// If a budget is reached.
    pub fn solve_over(&mut self, graph: &KnowledgeGame, monitor: &mut dyn Monitor) -> Result<Arc<Solution>, Failure> {
        self.answer_over(graph, &mut self.budget(monitor)).map_err(Failure::untyped)
    }

    /// Solves the game if need be, and finds what she must see. `found` gets the list each time it grows.
    ///
    /// # Errors
    /// If the game is no model's, or the solve fails. A budget that ends the search is told in [`Sensors::stop`].
    pub fn find_sensors(
        &mut self,
        monitor: &mut dyn Monitor,
        found: &mut dyn FnMut(&Sensors),
    ) -> Result<&Sensors, Failure> {
        self.search_sensors(found, &mut self.budget(monitor)).map_err(Failure::untyped)
    }

    /// Solves the game if need be, and then asks what its verdict leaves open: after a sure loss, whether she wins
    /// with probability 1; after a win with probability 1, whether she wins surely.
    ///
    /// `None` if nothing is left open, or that question is undecidable.
    ///
    /// # Errors
    /// If either solve reaches a budget.
    pub fn wins_other_way(&mut self, monitor: &mut dyn Monitor) -> Result<Option<bool>, Failure> {
        let solution = self.solve(monitor)?;
        Ok(verdict::wins_other_way(&self.game, &solution, &mut self.budget(monitor))?)
    }

    /// Checks any table from INIT, without solving. With probability 1 it is read as a draw among the tied rows.
    ///
    /// # Errors
    /// If the check reaches a budget.
    pub fn check(&self, table: &Strategy, monitor: &mut dyn Monitor) -> Result<Evidence, Failure> {
        let policy = Table::new(&self.game, table, PolicyKind::of(self.question()));
        Ok(verdict::of_policy(&self.game, &policy, self.bounds.cells, &mut self.budget(monitor))?)
    }

    /// Solves the game if need be, and gives the strategy as a minimised machine.
    ///
    /// # Errors
    /// If she does not win, the strategy draws among several actions, or a budget is reached.
    pub fn controller(&mut self, monitor: &mut dyn Monitor) -> Result<Controller, Failure> {
        self.deterministic_machine(&mut self.budget(monitor)).map_err(Failure::untyped)
    }

    /// Solves the game if need be, and gives the strategy as a minimised machine that draws among the tied rows.
    ///
    /// # Errors
    /// If she does not win, or a budget is reached.
    pub fn randomised_controller(&mut self, monitor: &mut dyn Monitor) -> Result<RandomisedController, Failure> {
        let budget = &mut self.budget(monitor);
        let policy = self.winning_policy(budget).map_err(Failure::untyped)?;
        match policy.table() {
            Some(table) => self.machine_of(&drawing(&self.game, table, self.question().random_opponent), budget),
            None => self.machine_of(&*policy, budget),
        }
    }

    /// The knowledge game from INIT.
    ///
    /// # Errors
    /// If it outgrows the bounds, or the monitor stops it.
    pub fn knowledge(&self, monitor: &mut dyn Monitor) -> Result<KnowledgeGame, Failure> {
        self.knowledge_game(&mut self.budget(monitor))
    }

    /// The steps of the paper's algorithm.
    ///
    /// # Errors
    /// If a budget is reached before the recording is full.
    pub fn trace(&self, monitor: &mut dyn Monitor) -> Result<Trace, Failure> {
        self.steps(&self.game, &mut self.budget(monitor))
    }
}
