//! What a policy provides.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::game::{Action, Game, State};
use crate::objective::{Standing, standing};
use crate::solution::strategy::Strategy;
use crate::solution::{EngineKind, Question, Solution, Verdict, Winning};
use crate::support::budget::{Budget, MOST_MEMORY_MIB, Stop};

/// What a policy remembers beside her knowledge, such as the state of a machine.
pub type Memory = u32;

/// All that she remembers at some point of a play.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Situation {
    /// The states that the play can be in. They lie in one observation.
    pub knowledge: Vec<State>,
    /// Whether the play has left SAFE, now or before.
    pub left_safe: bool,
    /// The policy's own memory.
    pub memory: Memory,
}

impl Situation {
    pub(crate) fn standing(&self, game: &Game) -> Standing {
        standing(game, &self.knowledge, self.left_safe)
    }
}

/// Whom a policy is meant to beat.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Opponent {
    /// Player 2 decides everything, even how chance falls. She must win every play.
    Player2,
    /// Player 2 makes his choices, and chance follows the game's probabilities.
    Player2AndChance,
    /// Chance also makes Player 2's choices.
    Chance,
}

/// How a policy is played.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PolicyKind {
    /// Whom it is meant to beat.
    pub opponent: Opponent,
    /// Whether she draws uniformly among the allowed actions. Otherwise any of them will do, and she takes the first.
    pub draws: bool,
    /// Whether it allows every action that keeps the win, so that any other is a risk.
    pub is_shield: bool,
    /// Whether it is the controller behind the bound on a value, and so is not promised to win.
    pub optimises: bool,
}

impl PolicyKind {
    /// That of a table which answers the question.
    pub fn of(question: &Question) -> Self {
        match question.winning {
            Winning::Sure => Self { opponent: Opponent::Player2, draws: false, is_shield: false, optimises: false },
            Winning::Almost => {
                let opponent = if question.random_opponent { Opponent::Chance } else { Opponent::Player2AndChance };
                Self { opponent, draws: true, is_shield: true, optimises: false }
            }
        }
    }

    /// That of a solution's strategy.
    pub fn of_solution(solution: &Solution) -> Self {
        let asked = Self::of(solution.question());
        // The search's strategy wins surely, whatever was asked, and so has no need to draw.
        Self { is_shield: solution.is_shield(), draws: asked.draws && solution.engine() != EngineKind::Search, ..asked }
    }

    /// Whether it must win every play, and not only with probability 1.
    pub fn is_sure(self) -> bool {
        self.opponent == Opponent::Player2
    }

    /// The way of winning that it is checked for.
    pub fn winning(self) -> Winning {
        if self.is_sure() { Winning::Sure } else { Winning::Almost }
    }
}

/// A play as it stands in a game with the paper's objective, which stands in for one with a formula.
pub struct StandIn<'a> {
    /// That game.
    pub game: &'a Game,
    /// Her strategy in it.
    pub policy: &'a dyn Policy,
    /// Her situation in it.
    pub at: Situation,
    /// Whether she knows that the formula's Büchi automaton has just accepted.
    pub is_accepting: bool,
}

/// A strategy of Player 1: how it starts, which actions it allows, and how it steps.
///
/// Her knowledge is tracked for it. So one that needs no other memory implements only `kind` and `allowed`. The methods
/// after `step` let Play say more, where the policy knows more.
pub trait Policy: Debug + Send + Sync + RefUnwindSafe {
    /// How it is played.
    fn kind(&self) -> PolicyKind;

    /// Its memory when a play starts with this knowledge.
    fn start(&self, _game: &Game, _knowledge: &[State]) -> Memory {
        0
    }

    /// The actions that it allows, the preferred one first. There is none if it has no way to win from there.
    ///
    /// # Errors
    /// If the budget ends the search for them.
    fn allowed(&self, game: &Game, at: &Situation, budget: &mut Budget<'_>) -> Result<Vec<Action>, Stop>;

    /// Its memory after any action, allowed or not, has led to this knowledge.
    fn step(&self, _game: &Game, from: &Situation, _action: Action, _knowledge: &[State]) -> Memory {
        from.memory
    }

    /// Whether she can still win.
    fn verdict(&self, game: &Game, at: &Situation) -> Verdict {
        match at.standing(game) {
            Standing::Target => Verdict::Won,
            Standing::Sink | Standing::Unsafe => Verdict::Lost,
            Standing::Open if self.allowed_now(game, at).is_empty() => Verdict::Unknown,
            Standing::Open => Verdict::Won,
        }
    }

    /// Whether it is known to reach TARGET from there, so that its plays end.
    fn reaches_target(&self, game: &Game, at: &Situation) -> bool {
        at.standing(game) == Standing::Target
    }

    /// Among the situations that can come next, the index of one by which Player 2 wins, if it knows of one.
    fn spoil(&self, game: &Game, next: &[Situation]) -> Option<usize> {
        next.iter().position(|at| self.verdict(game, at) == Verdict::Lost)
    }

    /// Under a formula, the same play in the game that was solved, whose TARGET and priorities say what progress is.
    fn stand_in(&self, _game: &Game, _at: &Situation) -> Option<StandIn<'_>> {
        None
    }

    /// The table that it reads its actions from, if it has one.
    fn table(&self) -> Option<&Strategy> {
        None
    }

    /// A policy to go on with from a situation that this one has not foreseen, if a short solve finds one.
    fn extended(&self, _game: &Game, _at: &Situation) -> Option<Arc<dyn Policy>> {
        None
    }

    /// A policy that is made for this situation, to which an action of her own has led. This one may cover it only by
    /// chance, with moves that ask what she already knows.
    fn renewed(&self, _game: &Game, _at: &Situation) -> Option<Arc<dyn Policy>> {
        None
    }

    /// [`Policy::allowed`] for one round of a play, which needs no budget.
    fn allowed_now(&self, game: &Game, at: &Situation) -> Vec<Action> {
        self.allowed(game, at, &mut Budget::unwatched(MOST_MEMORY_MIB)).unwrap_or_default()
    }
}
