//! What a solve returns.

use serde::{Deserialize, Serialize};

use super::basis::{Basis, Reduction, Strength};
use super::coverage::Coverage;
use super::question::{EngineKind, Options, Question, Winning};
use super::spoiler::Spoiler;
use super::strategy::Strategy;
use crate::game::{Game, State};
use crate::objective::{Standing, standing};
use crate::sets::numbering::Numbering;
use crate::sets::region::Region;
use crate::support::lists::Lists;

/// Whether Player 1 wins, from INIT or with some other knowledge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Verdict {
    /// She has a strategy that wins.
    Won,
    /// She has none.
    Lost,
    /// That has not been found out, as when a solve from INIT never came to this knowledge.
    Unknown,
}

/// The milliseconds that each stage took, by the [`Monitor`](crate::Monitor)'s clock.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Times {
    /// Reading the text. Whoever parses fills this in.
    pub parse: f64,
    /// Arranging the transitions, and the forward pass when solving from INIT.
    pub setup: f64,
    /// The fixpoints.
    pub solve: f64,
    /// Making the table.
    pub simplify: f64,
}

impl Times {
    /// All stages together.
    pub fn total(&self) -> f64 {
        self.parse + self.setup + self.solve + self.simplify
    }
}

/// The winning cells of a game, and both players' strategies.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Solution {
    pub(crate) initial_winning: bool,
    pub(crate) cells: Lists<State>,
    pub(crate) winning: Region,
    pub(crate) strategy: Strategy,
    pub(crate) spoiler: Spoiler,
    pub(crate) coverage: Coverage,
    pub(crate) question: Question,
    pub(crate) engine: EngineKind,
    pub(crate) basis: Basis<Solution>,
    /// The moves in which its table forces TARGET from INIT, if the engine knows that no strategy does with fewer.
    #[serde(default)]
    pub(crate) least_moves: Option<u32>,
    /// How long it took.
    pub times: Times,
}

impl Solution {
    /// One that has the verdict from INIT, and knows nothing of any knowledge.
    pub(crate) fn without_cells(game: &Game, question: Question, engine: EngineKind, initial_winning: bool) -> Self {
        Self {
            initial_winning,
            cells: Lists::default(),
            winning: Region::empty(game),
            strategy: Strategy::default(),
            spoiler: Spoiler::new(Region::empty(game), Region::empty(game)),
            coverage: Coverage::Cells { cells: Numbering::empty(), hopeless: vec![false; game.states().len()] },
            question,
            engine,
            basis: Basis::Direct,
            least_moves: None,
            times: Times::default(),
        }
    }

    /// A search's solution for a question that asks less of her than the search did. What it found lost may be won.
    pub(crate) fn with_wins_only(self, game: &Game) -> Self {
        Self { spoiler: self.spoiler.without_exits(game), ..self }
    }

    /// For a formula, the game that was solved in its place.
    pub(crate) fn reduction(&self) -> Option<&Reduction<Self>> {
        if let Basis::Reduced(reduction) = &self.basis { Some(reduction) } else { None }
    }

    /// Whether her strategy allows every action that keeps the win.
    pub(crate) fn is_shield(&self) -> bool {
        match &self.basis {
            Basis::Direct => self.question.winning == Winning::Almost && self.engine != EngineKind::Search,
            Basis::BeyondBuchi(_) => false,
            Basis::Reduced(reduction) => reduction.strength == Strength::Same && reduction.solution.is_shield(),
        }
    }

    /// Whether INIT's part in each observation is a winning cell.
    pub fn initial_winning(&self) -> bool {
        self.initial_winning
    }

    /// The maximal winning cells of each observation, ordered as the file orders its states.
    ///
    /// Under a formula of LTL, knowledge alone does not tell who wins. A [`Run`](crate::Run) then lists here the
    /// knowledge that arises under her strategy, and gives the table a [memory](Strategy::memory).
    pub fn winning_cells(&self) -> &Lists<State> {
        &self.cells
    }

    /// A table that wins from every subset of a winning cell.
    pub fn strategy(&self) -> &Strategy {
        &self.strategy
    }

    /// The options of the solve.
    pub fn options(&self) -> &Options {
        &self.question.options
    }

    /// What was asked.
    pub fn question(&self) -> &Question {
        &self.question
    }

    /// The engine that answered.
    pub fn engine(&self) -> EngineKind {
        self.engine
    }

    /// Whether Player 1 wins with this knowledge, which lies in one observation. Once a play has `left_safe`, only
    /// TARGET can win it.
    pub fn verdict_with(&self, game: &Game, knowledge: &[State], left_safe: bool) -> Verdict {
        match standing(game, knowledge, left_safe) {
            Standing::Target => Verdict::Won,
            Standing::Sink | Standing::Unsafe => Verdict::Lost,
            Standing::Open if self.wins(game, knowledge, left_safe) => Verdict::Won,
            Standing::Open if self.has_explored(game, knowledge) => Verdict::Lost,
            Standing::Open => Verdict::Unknown,
        }
    }

    /// Whether this knowledge lies inside a cell that the solve found to be winning. After a solve from INIT, `false`
    /// may also mean that it was not explored, which [`Solution::verdict_with`] tells apart.
    pub fn wins(&self, game: &Game, knowledge: &[State], left_safe: bool) -> bool {
        if left_safe { self.spoiler.attracts(game, knowledge) } else { self.winning.covers(game, knowledge) }
    }

    /// Whether the solve has covered this knowledge, so that a solve for all cells would give the same winner and
    /// actions.
    pub(crate) fn has_explored(&self, game: &Game, knowledge: &[State]) -> bool {
        let has_exit_time = || self.spoiler.exit_time(game, knowledge).is_some();
        match &self.coverage {
            _ if knowledge.contains(&State::SINK) => true,
            Coverage::Everything => true,
            Coverage::States(states) => knowledge.iter().all(|state| states[state.index()]),
            Coverage::Subsets => self.winning.covers(game, knowledge) || has_exit_time(),
            Coverage::Ranked => has_exit_time(),
            Coverage::Cells { cells, hopeless } => {
                knowledge.iter().any(|state| hopeless[state.index()]) || cells.find(game, knowledge).is_some()
            }
        }
    }

    /// Among the knowledge that can come next, the index of one with which she loses, if there is one.
    ///
    /// Choosing it in every round is a winning strategy for Player 2.
    pub fn spoil(&self, game: &Game, next: &[Vec<State>], left_safe: bool) -> Option<usize> {
        self.spoil_among(game, next.iter().map(|knowledge| (&knowledge[..], left_safe)))
    }

    pub(crate) fn spoil_among<'a>(
        &self,
        game: &Game,
        next: impl Iterator<Item = (&'a [State], bool)>,
    ) -> Option<usize> {
        let is_lost = |knowledge, left_safe| match self.engine {
            // It leaves undecided the parts of an action that it has no need of.
            EngineKind::Search => self.verdict_with(game, knowledge, left_safe) == Verdict::Lost,
            _ => !self.wins(game, knowledge, left_safe),
        };
        let losing = next.enumerate().filter(|&(_, (knowledge, left_safe))| is_lost(knowledge, left_safe));
        losing.min_by_key(|&(_, (knowledge, _))| self.spoiler.exit_time(game, knowledge)).map(|(index, _)| index)
    }
}
