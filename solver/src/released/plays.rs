//! Plays of a solution, started without a run.

use std::sync::Arc;

use crate::game::{Game, State};
use crate::policy::{self, Solved};
use crate::report::tell::playback::Playback;
use crate::simulation::batch::Batch;
use crate::simulation::{Role, Simulator};
use crate::solution::Solution;
use crate::support::budget::{Budget, Monitor, Stop};

impl Simulator {
    /// Starts a play somewhere in `start`, usually INIT. The seed fixes every random choice.
    pub fn new(game: Arc<Game>, solution: Arc<Solution>, role: Role, start: &[State], seed: u64) -> Self {
        Self::of(game, policy::of(solution), role, start, seed)
    }
}

impl Batch {
    /// Plays the solution's strategy that many times from a random state of `start`. The seed fixes every draw.
    ///
    /// # Errors
    /// If the monitor stops it, or one play's knowledge outgrows the solution's memory budget.
    pub fn run(
        game: &Game,
        solution: &Solution,
        start: &[State],
        plays: usize,
        seed: u64,
        monitor: &mut dyn Monitor,
    ) -> Result<Self, Stop> {
        let budget = &mut Budget::new(monitor, solution.options().memory_mib);
        Self::of(game, &Solved::new(solution), start, plays, seed, budget)
    }
}

impl Playback {
    /// The strategy from INIT, against a Player 2 who holds out as long as he can, or against chance.
    pub fn of_strategy(game: &Arc<Game>, solution: &Arc<Solution>, seed: u64) -> Self {
        Self::of_policy(game, &policy::of(solution.clone()), seed)
    }
}
