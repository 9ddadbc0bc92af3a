//! A quick way to give a game its moves, for a language that has them in order. They are stored only once.

use super::branch::Branch;
use super::builder::GameBuilder;
use super::indices::{Action, State};
use super::structure::Game;
use crate::support::lists::Lists;

/// The moves of each state in turn, by action.
#[derive(Default)]
pub(crate) struct OrderedMoves {
    moves: Lists<(Action, State)>,
    chance: Option<Lists<Branch>>,
    /// Those of the state at hand.
    branches: Vec<Branch>,
    own: Vec<(Action, State)>,
}

impl OrderedMoves {
    /// `has_chance` is whether any choice will have more than one successor.
    pub fn new(has_chance: bool) -> Self {
        Self { chance: has_chance.then(Lists::default), ..Self::default() }
    }

    /// Adds a choice of Player 2 to the state at hand. The successors may repeat, and their probabilities are above 0.
    #[inline]
    pub fn choice(&mut self, action: Action, successors: &mut [(State, f64)]) {
        let choice = self.branches.last().filter(|last| last.action == action).map_or(0, |last| last.choice + 1);
        successors.sort_unstable_by_key(|successor| successor.0);
        for same in successors.chunk_by(|a, b| a.0 == b.0) {
            let probability = same.iter().map(|successor| successor.1).sum();
            self.branches.push(Branch::new(action, choice, same[0].0, probability));
        }
    }

    /// Turns to the next state.
    pub fn end_state(&mut self) {
        self.own.extend(self.branches.iter().map(|branch| (branch.action, branch.to)));
        if self.branches.iter().any(|branch| branch.choice > 0) {
            self.own.sort_unstable();
            self.own.dedup();
        }
        self.moves.push(self.own.drain(..));
        self.chance.iter_mut().for_each(|chance| chance.push(self.branches.iter().copied()));
        self.branches.clear();
    }

    /// The game of a builder that has everything but the moves.
    pub fn into_game(self, builder: GameBuilder) -> Game {
        Game { moves: self.moves, chance: self.chance, ..builder.assemble() }
    }
}
