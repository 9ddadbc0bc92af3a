//! An [`Agent`] that exists only for winning with probability 1.

use std::sync::Arc;

use crate::game::{Action, Game, State};
use crate::policy;
use crate::simulation::agent::{Agent, Seen, StepError};
use crate::solution::Solution;

/// Why a [`Shield`] cannot be made, or cannot follow. It stays as it was.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ShieldError {
    /// The table of a sure solve names some winning actions, not all that keep the win.
    #[error("a shield comes from a solve for winning with probability 1, and this one was for sure winning")]
    NotAlmost,
    /// There is no win to keep.
    #[error("Player 1 cannot win with probability 1, so there is no shield")]
    NotWinning,
    /// INIT meets several observations, and the shield has not been told which one was seen.
    #[error("the play can start in several observations, so start the shield with the first one")]
    NotStarted,
    /// The game has no state, or the model no observable, of this name.
    #[error("the game has no {kind} {name:?}")]
    Unknown {
        /// "state" or "observable".
        kind: &'static str,
        /// What it was called.
        name: String,
    },
    /// No state that she can be in looks like that.
    #[error("that cannot be observed now: no state that the play can be in looks like it")]
    Impossible,
    /// The values fit several observations.
    #[error("those values fit several observations, so give more of the observables")]
    Ambiguous,
}

impl ShieldError {
    fn of(error: StepError) -> Self {
        match error {
            StepError::NotStarted => Self::NotStarted,
            StepError::Unknown { kind, name } => Self::Unknown { kind, name },
            StepError::Impossible => Self::Impossible,
            StepError::Ambiguous => Self::Ambiguous,
        }
    }
}

/// Tells an agent which actions keep the win with probability 1. [`Agent`] does the same for every way of winning.
#[derive(Clone, Debug)]
pub struct Shield(Agent);

impl Shield {
    /// The shield of a solution of that game. If INIT lies in one observation, it is started already.
    ///
    /// # Errors
    /// If the solve was not for probability 1, or she does not win.
    pub fn new(game: Arc<Game>, solution: Arc<Solution>) -> Result<Self, ShieldError> {
        let (wins, policy) = (solution.initial_winning(), policy::of(solution));
        if !policy.kind().is_shield {
            return Err(ShieldError::NotAlmost);
        }
        if wins { Ok(Self(Agent::new(game, policy))) } else { Err(ShieldError::NotWinning) }
    }

    /// [`Agent::reset`].
    pub fn reset(&mut self) {
        self.0.reset();
    }

    /// [`Agent::start`].
    ///
    /// # Errors
    /// If no initial state looks like that.
    pub fn start(&mut self, seen: Seen<'_>) -> Result<&[Action], ShieldError> {
        self.0.start(seen).map_err(ShieldError::of)
    }

    /// [`Agent::step`].
    ///
    /// # Errors
    /// If the shield is not started, or that cannot be seen after that action.
    pub fn step(&mut self, action: Action, seen: Seen<'_>) -> Result<&[Action], ShieldError> {
        self.0.step(action, seen).map_err(ShieldError::of)
    }

    /// [`Agent::allowed`].
    pub fn allowed(&self) -> &[Action] {
        self.0.allowed()
    }

    /// [`Agent::knowledge`].
    pub fn knowledge(&self) -> &[State] {
        self.0.knowledge()
    }

    /// [`Agent::has_won`].
    pub fn has_won(&self) -> bool {
        self.0.has_won()
    }

    /// The game.
    pub fn game(&self) -> &Game {
        self.0.game()
    }
}
