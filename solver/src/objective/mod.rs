//! The stage between a language and the engines: from an arena and a formula to the [`Game`] that engines solve.
//!
//! Engines know one objective, the paper's: reach TARGET, or stay in SAFE and meet a parity condition. Every formula is
//! reduced to that, and [`standing`] judges a play by it. A [`Formula`] of one of the simple forms is reduced in one
//! step. [`Requirements`] in LTL give a game that is marked as [`Temporal`], and the engines reduce it further, with the
//! [`automata`] that suit the way of winning.

pub mod automata;
mod formula;
mod knowledge;
mod learning;
pub mod ltl;
mod measure;
pub mod owed;
pub mod product;
mod reduction;
mod requirements;
mod rules;
mod temporal;
mod translation;

pub use formula::{Formula, Judgement, ObjectiveKind};
pub use learning::Learning;
pub use measure::{Comparison, Measure, Quantity, RewardTable, Threshold};
pub use reduction::{Arena, Gap};
pub use requirements::{Knower, Meaning, Requirement, Requirements};
pub use rules::{Standing, deciding_priority, has_left_safe, standing};
pub use temporal::{Problem, ReductionError, Temporal};
pub use translation::{Conjunct, Translation};

use crate::game::Game;
use crate::support::budget::{Budget, Stop};

/// What a language makes of a text.
pub enum Specification {
    /// The text gives SAFE, TARGET and the priorities itself.
    Game(Game),
    /// The text gives a formula, whose atoms are indices into the arena's labels.
    Formula(Arena, Formula<usize>),
}

impl Specification {
    pub fn into_game(self, budget: &mut Budget<'_>) -> Result<Game, Stop> {
        match self {
            Self::Game(game) => Ok(game),
            Self::Formula(arena, formula) => reduction::reduce(arena, &formula, budget),
        }
    }
}
