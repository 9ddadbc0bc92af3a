//! The number that a property asks for, and the rewards that it counts.

use serde::{Deserialize, Serialize};

use crate::game::{Action, Extra, Game, State};
use crate::support::lists::Lists;

/// What is measured of a play.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Quantity {
    /// The probability of a formula. If she minimises it, the game's objective is the formula's negation.
    Probability,
    /// The expected reward until TARGET. It is infinite under a strategy that may miss TARGET.
    RewardToTarget,
    /// The expected reward of that many moves.
    Cumulative(u32),
    /// The expected reward, where each move counts that many times as much as the one before.
    Discounted(f64),
}

/// How a value is compared with a bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Comparison {
    /// `<`
    Below,
    /// `<=`
    AtMost,
    /// `>=`
    AtLeast,
    /// `>`
    Above,
}

impl Comparison {
    /// Whether a larger value is more likely to pass.
    pub fn wants_more(self) -> bool {
        matches!(self, Self::AtLeast | Self::Above)
    }

    /// The same with its sides exchanged.
    #[must_use]
    pub fn mirrored(self) -> Self {
        match self {
            Self::Below => Self::Above,
            Self::AtMost => Self::AtLeast,
            Self::AtLeast => Self::AtMost,
            Self::Above => Self::Below,
        }
    }
}

/// A test of the best value.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Threshold {
    /// The value stands on its left.
    pub comparison: Comparison,
    /// What stands on its right.
    pub bound: f64,
}

impl Threshold {
    /// Whether a value passes.
    pub fn admits(self, value: f64) -> bool {
        match self.comparison {
            Comparison::Below => value < self.bound,
            Comparison::AtMost => value <= self.bound,
            Comparison::AtLeast => value >= self.bound,
            Comparison::Above => value > self.bound,
        }
    }
}

/// Marks a game whose property asks for a number, or compares one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Measure {
    /// What is measured.
    pub quantity: Quantity,
    /// Whether she wants it large.
    pub maximises: bool,
    /// With one, the answer is true or false.
    pub threshold: Option<Threshold>,
    /// The whole property, as written.
    pub text: String,
    /// The formula between its square brackets.
    pub formula: String,
    /// The name of the reward structure, which may be empty.
    pub rewards: String,
}

impl Extra for Measure {
    const NAME: &'static str = "measure 1";
}

impl Measure {
    /// That of a game, if it has one.
    pub fn of(game: &Game) -> Option<&Self> {
        game.extras()
    }

    /// Whether it is `Pmax>=1`, which the verdict for probability 1 answers in full.
    pub fn is_almost_sure_winning(&self) -> bool {
        let one = Threshold { comparison: Comparison::AtLeast, bound: 1.0 };
        self.quantity == Quantity::Probability && self.maximises && self.threshold == Some(one)
    }

    /// Whether the verdict for probability 1 is an answer where no number can be had.
    pub fn has_verdict(&self) -> bool {
        self.is_almost_sure_winning()
            || self.quantity == Quantity::Probability && self.maximises && self.threshold.is_none()
    }
}

/// The rewards that a game's [`Measure`] counts.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct RewardTable {
    of_states: Vec<f64>,
    /// For each state, the actions whose reward is not 0, in order.
    of_actions: Lists<(Action, f64)>,
}

impl Extra for RewardTable {
    const NAME: &'static str = "rewards 1";
}

impl RewardTable {
    /// That of a game, if its measure counts rewards.
    pub fn of(game: &Game) -> Option<&Self> {
        game.extras()
    }

    /// Adds the next state.
    pub(crate) fn push(&mut self, of_state: f64, of_actions: impl IntoIterator<Item = (Action, f64)>) {
        self.of_states.push(of_state);
        self.of_actions.push(of_actions.into_iter().filter(|entry| entry.1 != 0.0));
    }

    /// For a game whose states are copies of these, or earn nothing. `None` if one of those has a reward that cannot be
    /// counted until a target.
    pub(crate) fn over(&self, origins: impl Iterator<Item = Option<State>>) -> Option<Self> {
        let mut table = Self::default();
        for origin in origins {
            let (own, actions) =
                origin.map_or((0.0, &[][..]), |at| (self.of_states[at.index()], &self.of_actions[at.index()]));
            let counts = |reward: f64| reward.is_finite() && reward >= 0.0;
            if !counts(own) || !actions.iter().all(|entry| counts(entry.1)) {
                return None;
            }
            table.push(own, actions.iter().copied());
        }
        Some(table)
    }

    /// What a move earns: the reward of the state that it starts from, and that of its action.
    #[inline]
    pub fn reward(&self, state: State, action: Action) -> f64 {
        let own = &self.of_actions[state.index()];
        let found = own.binary_search_by_key(&action, |entry| entry.0);
        self.of_states[state.index()] + found.map_or(0.0, |at| own[at].1)
    }
}
