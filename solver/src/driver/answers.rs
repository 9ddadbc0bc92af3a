//! What a program asks of a [`Run`].

use super::failure::Failure;
use super::run::Run;
use crate::evidence::verdict::Evidence;
use crate::simulation::agent::Agent;
use crate::solution::Verdict;
use crate::support::budget::Monitor;

impl Run {
    /// Whether Player 1 wins from INIT, in the way that the settings or the text ask for.
    ///
    /// # Errors
    /// If a budget is reached, or the question cannot be answered.
    pub fn verdict(&mut self, monitor: &mut dyn Monitor) -> Result<Verdict, Failure> {
        self.answer(&mut self.budget(monitor))?;
        Ok(self.kind().verdict)
    }

    /// Her strategy, ready to play.
    ///
    /// # Errors
    /// If the solve fails, or she does not win.
    pub fn agent(&mut self, monitor: &mut dyn Monitor) -> Result<Agent, Failure> {
        Ok(Agent::new(self.game.clone(), self.winning_policy(&mut self.budget(monitor))?))
    }

    /// Checks the verdict with independent code, and explains a loss, as far as the budgets allow.
    ///
    /// # Errors
    /// If the solve fails.
    pub fn evidence(&mut self, monitor: &mut dyn Monitor) -> Result<Evidence, Failure> {
        self.back_verdict(&mut self.budget(monitor)).map_err(Failure::untyped)
    }
}
