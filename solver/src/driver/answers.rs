//! What a program asks of a [`Run`].

use super::failure::Failure;
use super::kind::Requirement;
use super::run::Run;
use crate::evidence::verdict::Evidence;
use crate::report::refusal::Refusal;
use crate::simulation::agent::Agent;
use crate::solution::{Verdict, Winning};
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

    /// Her strategy, ready to play. For a value it is the controller that achieves the bound on her side.
    ///
    /// # Errors
    /// If the solve fails, she does not win, or no controller for the value has been found.
    pub fn agent(&mut self, monitor: &mut dyn Monitor) -> Result<Agent, Failure> {
        let budget = &mut self.budget(monitor);
        self.answer(budget)?;
        if self.optimises()
            && let Err(failure) = self.value_machine(budget)
            && failure != Failure::Unavailable(Refusal::StrategiesAreAlike)
        {
            return Err(failure);
        }
        let policy = if self.optimises() { self.best_policy(budget)? } else { self.winning_policy(budget)? };
        Ok(Agent::new(self.game.clone(), policy))
    }

    /// Her shield, ready to play. For a property that asks for a number, it keeps the win with probability 1 whatever
    /// that costs.
    pub(crate) fn shield_agent(&mut self, monitor: &mut dyn Monitor) -> Result<Agent, Failure> {
        let policy = self.policy(&mut self.budget(monitor))?;
        self.kind().meets(Requirement::OF_SHIELD).map_err(Failure::Unavailable)?;
        Ok(Agent::new(self.game.clone(), policy))
    }

    /// Checks the verdict with independent code, and explains a loss, as far as the budgets allow. Where the
    /// property asks only for a number, it checks the controller behind that.
    ///
    /// # Errors
    /// If the solve fails.
    pub fn evidence(&mut self, monitor: &mut dyn Monitor) -> Result<Evidence, Failure> {
        let budget = &mut self.budget(monitor);
        self.answer(budget).map_err(Failure::untyped)?;
        if self.asks_for_verdict() || !self.optimises() {
            return self.back_verdict(budget).map_err(Failure::untyped);
        }
        Ok(Evidence { winning: Winning::Almost, finding: self.check_value(budget)?, ..Evidence::default() })
    }
}
