//! The knowledge game as a parity game in flat arrays.
//!
//! The first vertices are the cells. The others are *choices*, at which Player 2 picks the outcome of an action. An
//! action with one outcome needs no choice, and a cell with one action can serve as its own. Whoever cannot move loses.

use std::borrow::Cow;

use crate::game::{Action, Game, State};
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;

pub type Vertex = u32;
/// An edge, with its target vertex as a [`State`]. This is the type of a game's moves, so the arena of a game with
/// perfect information can borrow them.
pub type Edge = (Action, State);

/// Tags the number of a choice while the arena is built. Its vertex is known only once all cells are counted.
const CHOICE: u32 = 1 << 31;

/// Where an edge leads.
#[inline]
pub fn to(edge: &Edge) -> Vertex {
    edge.1.0
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Player {
    One,
    Two,
}

impl Player {
    /// Who wins if this is the least priority seen infinitely often.
    pub fn of(priority: u32) -> Self {
        if priority.is_multiple_of(2) { Self::One } else { Self::Two }
    }
}

#[derive(Default)]
pub struct Arena<'a> {
    pub owners: Vec<Player>,
    pub edges: Cow<'a, Lists<Edge>>,
    pub predecessors: Lists<Vertex>,
    /// The priority of each cell. A choice needs none, since every loop passes through a cell.
    pub priorities: Vec<u32>,
    /// The cells that are inside TARGET, and those that are not inside SAFE, each in rising order.
    pub inside_target: Vec<Vertex>,
    pub outside_safe: Vec<Vertex>,
}

impl<'a> Arena<'a> {
    /// The game itself, if it has perfect information and only one player has a choice at each state.
    pub fn of(game: &'a Game, budget: &mut Budget<'_>) -> Result<Option<Self>, Stop> {
        if !game.has_perfect_information() || !game.is_totalized() {
            return Ok(None);
        }
        let owner = |state| match game.stored_moves(state) {
            [first, .., last] if first.0 == last.0 => Some(Player::Two),
            moves => moves.is_sorted_by(|a, b| a.0 < b.0).then_some(Player::One),
        };
        budget.work(4 * game.states().len())?;
        let Some(owners) = game.states().map(owner).collect() else { return Ok(None) };
        let arena = Self {
            owners,
            edges: Cow::Borrowed(game.all_stored_moves()),
            predecessors: Lists::default(),
            priorities: game.states().map(|state| game.priority(game.observation(state))).collect(),
            inside_target: game
                .states()
                .filter(|&state| game.target_class(state).is_some())
                .map(|state| state.0)
                .collect(),
            outside_safe: game.states().filter(|&state| !game.is_safe(state)).map(|state| state.0).collect(),
        };
        arena.with_predecessors(budget).map(Some)
    }

    fn with_predecessors(mut self, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        budget.fits(self.edges.items().len() * 4)?;
        self.predecessors = self.edges.reversed(to, |edges| budget.work(4 * edges + 4))?;
        Ok(self)
    }

    pub fn len(&self) -> usize {
        self.owners.len()
    }

    pub fn cells(&self) -> usize {
        self.priorities.len()
    }

    /// The edges from a vertex that remain when the player follows a strategy.
    #[inline]
    pub fn edges_under(&self, from: Vertex, player: Player, strategy: &[Vertex]) -> &[Edge] {
        let edges = &self.edges[from as usize];
        if self.owners[from as usize] != player {
            return edges;
        }
        edges.iter().find(|edge| to(edge) == strategy[from as usize]).map_or(&[], std::slice::from_ref)
    }

    pub fn bytes(&self) -> usize {
        let own = if let Cow::Owned(edges) = &self.edges { edges.bytes() } else { 0 };
        own + self.predecessors.bytes() + self.len() * 5 + (self.inside_target.len() + self.outside_safe.len()) * 4
    }
}

/// Builds an arena one cell at a time, in the order of their numbers.
#[derive(Default)]
pub struct ArenaBuilder {
    arena: Arena<'static>,
    choices: Lists<Edge>,
    /// The edges of the cell that is being added.
    edges: Vec<Edge>,
}

impl ArenaBuilder {
    pub fn cells(&self) -> usize {
        self.arena.cells()
    }

    /// The choices count twice, because [`Self::finish`] copies them.
    pub fn bytes(&self) -> usize {
        self.arena.bytes() + 2 * self.choices.bytes()
    }

    /// Gives the cell that is being added an action, with the cells that can follow.
    #[inline]
    pub fn add_action(&mut self, action: Action, outcomes: impl ExactSizeIterator<Item = Vertex>) {
        let edges = outcomes.map(|to| (action, State(to)));
        if edges.len() == 1 {
            self.edges.extend(edges);
        } else {
            self.edges.push((action, State(CHOICE | self.choices.len() as u32)));
            self.choices.push(edges);
        }
    }

    /// Ends a cell. With no action it is lost, unless it is inside TARGET.
    pub fn end_cell(&mut self, priority: u32, is_target: bool, is_safe: bool) {
        let (cell, arena) = (self.arena.cells() as u32, &mut self.arena);
        arena.inside_target.extend(is_target.then_some(cell));
        arena.outside_safe.extend((!is_safe).then_some(cell));
        arena.priorities.push(priority);
        match self.edges[..] {
            [only] if to(&only) >= CHOICE && !self.choices[self.choices.len() - 1].is_empty() => {
                arena.owners.push(Player::Two);
                arena.edges.to_mut().push(self.choices[self.choices.len() - 1].iter().copied());
                self.choices.pop();
            }
            _ => {
                arena.owners.push(Player::One);
                arena.edges.to_mut().push(self.edges.iter().copied());
            }
        }
        self.edges.clear();
    }

    pub fn finish(self, budget: &mut Budget<'_>) -> Result<Arena<'static>, Stop> {
        let Self { mut arena, choices, .. } = self;
        let (cells, edges) = (arena.cells() as u32, arena.edges.to_mut());
        for (_, State(to)) in edges.items_mut().iter_mut().filter(|edge| to(edge) >= CHOICE) {
            *to = cells + (*to - CHOICE);
        }
        edges.append(choices);
        arena.owners.resize(edges.len(), Player::Two);
        arena.with_predecessors(budget)
    }
}
