//! What an implementation of CPre is asked, and where it puts the answer.

use super::moves::Moves;
use crate::game::{Action, Observation};
use crate::sets::antichain::Antichain;
use crate::sets::cell::{Cell, Log};
use crate::support::budget::{Budget, Stop};

pub(crate) trait Cpre {
    /// Adds to `found` the maximal cells of `within ∩ CPre(q)` that `known` does not cover.
    fn cpre(&mut self, query: &Query<'_>, found: &mut Found, budget: &mut Budget<'_>) -> Result<(), Stop>;
}

pub(crate) struct Query<'a> {
    pub moves: &'a Moves,
    pub domain: usize,
    /// One antichain for each observation.
    pub q: &'a [Antichain],
    pub within: &'a Antichain,
    pub known: &'a Antichain,
    /// The cells that `q` has just gained. If given, `known` already covers every answer that does not depend on them.
    pub fresh: Option<Fresh<'a>>,
}

impl Query<'_> {
    /// The cells of `q` in the observation that a block enters.
    #[inline]
    pub fn entered(&self, block: usize) -> &Antichain {
        &self.q[self.moves.block(block).observation.index()]
    }
}

/// What the last round of a least fixpoint added.
#[derive(Clone, Copy)]
pub(crate) struct Fresh<'a> {
    /// The blocks of the domain that enter an observation with new cells, in rising order.
    pub blocks: &'a [u32],
    pub cells: &'a Log<Observation>,
    /// For each such observation, where its cells start in `cells`.
    pub starts: &'a [u32],
}

impl<'a> Fresh<'a> {
    pub fn cells(self, observation: Observation) -> impl Iterator<Item = &'a Cell> {
        let entries = self.cells.since(self.starts[observation.index()] as usize);
        entries.take_while(move |entry| entry.0 == observation).map(|entry| entry.1)
    }

    /// The blocks, grouped under their choice.
    pub fn choices(self, moves: &'a Moves) -> impl Iterator<Item = (usize, &'a [u32])> {
        let choice = |block: u32| moves.block(block as usize).choice as usize;
        self.blocks.chunk_by(move |&a, &b| choice(a) == choice(b)).map(move |blocks| (choice(blocks[0]), blocks))
    }
}

/// The answer to a [`Query`].
#[derive(Default)]
pub(crate) struct Found {
    pub cells: Antichain,
    pub wants_actions: bool,
    /// With `wants_actions`, each cell that was added and an action that achieves it. Some may no longer be maximal.
    actions: Log<Action>,
}

impl Found {
    #[inline]
    pub fn reset(&mut self, states: usize, wants_actions: bool) {
        self.cells.reset(states);
        self.wants_actions = wants_actions;
        self.actions.truncate(0);
    }

    /// Whether no subset of this cell can add to the answer. With `wants_actions`, a cell that is already there can
    /// still add its action.
    #[inline]
    pub fn subsumes(&self, cell: &Cell) -> bool {
        if self.wants_actions { self.cells.covers_strictly(cell) } else { self.cells.covers(cell) }
    }

    #[inline]
    pub fn add(&mut self, cell: &Cell, action: Action) {
        if (self.cells.insert(cell) || !self.subsumes(cell)) && self.wants_actions {
            self.actions.push(action, cell);
        }
    }

    /// Each maximal cell with each action that achieves it, perhaps more than once.
    pub fn moves(&self) -> impl Iterator<Item = (Action, &Cell)> {
        let all_stayed = self.actions.len() == self.cells.len();
        self.actions.since(0).filter(move |(_, cell)| all_stayed || !self.cells.covers_strictly(cell))
    }

    pub fn bytes(&self) -> usize {
        self.cells.bytes() + self.actions.bytes()
    }
}
