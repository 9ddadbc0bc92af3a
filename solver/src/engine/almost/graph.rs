//! The explicit knowledge graph of the forward engine, in flat arrays. It follows only the actions that cannot lead to
//! a state where she loses even if she sees everything.

use std::ops::Range;

use super::arena::Arena;
use crate::engine::explorer::{Explorer, Post};
use crate::game::{Observation, State};
use crate::sets::cell::{self, Cell};
use crate::sets::numbering::Numbering;
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;

/// The successor through a block that no state of the cell can take.
pub const NOWHERE: u32 = u32::MAX;

/// An edge of the graph: a move of the arena made at a node. It has a successor for each observation that can follow.
pub struct Edge {
    pub node: u32,
    pub move_index: u32,
    /// Where its successors start: one for each block of the move.
    first: u32,
}

/// Computes the successors of a cell through the arena's blocks, and records them as edges.
pub struct BlockPost<'a> {
    arena: Arena<'a>,
    edges: Vec<Edge>,
    /// Where each expanded node's edges start, and then where the last node's end.
    first_edge: Vec<u32>,
    successors: Vec<u32>,
    image: Vec<u64>,
}

/// An explorer that starts from `roots`, or else from every cell.
pub fn explorer<'a>(
    arena: Arena<'a>,
    roots: Option<&[Vec<State>]>,
    budget: &mut Budget<'_>,
) -> Result<Explorer<'a, BlockPost<'a>>, Stop> {
    let (game, wins) = (arena.game, arena.full_sight.wins.clone());
    let may_win = |state: State| state != State::SINK && wins[state.index()];
    let post = BlockPost { arena, edges: Vec::new(), first_edge: vec![0], successors: Vec::new(), image: Vec::new() };
    let mut explorer = Explorer::new(game, post, Numbering::empty());
    let Some(roots) = roots else { return explorer.add_every_cell(may_win, budget).map(|()| explorer) };
    for root in roots.iter().filter(|root| root.iter().copied().all(may_win)) {
        let (observation, cell) = cell::of(game, root);
        explorer.queue.number(observation, &cell, budget)?;
    }
    Ok(explorer)
}

impl Post for BlockPost<'_> {
    type Queue = Numbering;

    fn expand(
        &mut self,
        (observation, cell): (Observation, &Cell),
        cells: &mut Numbering,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        let (arena, image, node) = (&self.arena, &mut self.image, self.first_edge.len() as u32 - 1);
        let is_won = cell::states(cell, arena.game.members(observation)).all(|state| arena.game.is_target(state));
        for index in if is_won { 0..0 } else { arena.moves_of(observation) } {
            let mut work = 2 + cell.len();
            if cell::is_subset(cell, arena.enabled(index)) {
                self.edges.push(Edge { node, move_index: index as u32, first: self.successors.len() as u32 });
                for block in arena.blocks_of(index) {
                    let to = arena.blocks[block].to;
                    cell::reset(image, arena.size(to));
                    arena.post(block, cell, image);
                    self.successors.push(if cell::is_empty(image) {
                        NOWHERE
                    } else {
                        cells.number(to, image, budget)?
                    });
                    work += 8 + arena.cost(block);
                }
            }
            budget.work(work)?;
        }
        self.first_edge.push(self.edges.len() as u32);
        Ok(())
    }

    /// This includes the memory that the fixpoint will need, so that a graph too large to solve stops early.
    fn bytes(&self, cells: &Numbering) -> usize {
        self.arena.bytes() + 64 * cells.len() + 32 * cells.words() + 20 * self.edges.len() + 14 * self.successors.len()
    }
}

/// A finished exploration. Its nodes are the cells, by their numbers.
pub struct Graph<'a> {
    pub arena: Arena<'a>,
    pub cells: Numbering,
    pub edges: Vec<Edge>,
    /// For each node, the edges that can lead to it, each with the block through which it does.
    pub entering: Lists<(u32, u32)>,
    first_edge: Vec<u32>,
    successors: Vec<u32>,
}

impl<'a> Graph<'a> {
    pub fn new(Explorer { post, queue: cells, .. }: Explorer<'a, BlockPost<'a>>) -> Self {
        let BlockPost { arena, edges, first_edge, successors, .. } = post;
        let arrows = edges.iter().zip(0..).flat_map(|(edge, index)| {
            let blocks = arena.blocks_of(edge.move_index as usize).zip(&successors[edge.first as usize..]);
            blocks.filter(|pair| *pair.1 != NOWHERE).map(move |(block, &to)| (to as usize, (index, block as u32)))
        });
        Self { entering: Lists::grouped(cells.len(), arrows), arena, cells, edges, first_edge, successors }
    }

    /// The words that a node's cell takes in an array of all cells, laid end to end.
    #[inline]
    pub fn span(&self, node: usize) -> Range<usize> {
        self.cells.span(node)
    }

    #[inline]
    pub fn cell(&self, node: usize) -> &Cell {
        self.cells.get(self.arena.game, node).1
    }

    pub fn observation(&self, node: usize) -> Observation {
        self.cells.get(self.arena.game, node).0
    }

    /// Whether every state of a node passes the test.
    pub fn all(&self, node: usize, test: impl Fn(State) -> bool) -> bool {
        cell::states(self.cell(node), self.arena.game.members(self.observation(node))).all(test)
    }

    pub fn edges_of(&self, node: usize) -> Range<usize> {
        self.first_edge[node] as usize..self.first_edge[node + 1] as usize
    }

    /// The nodes that an edge can lead to.
    pub fn successors(&self, edge: usize) -> impl Iterator<Item = usize> {
        let blocks = self.arena.blocks_of(self.edges[edge].move_index as usize);
        let nodes = blocks.map(move |block| self.successor(edge, block as u32));
        nodes.filter(|&node| node != NOWHERE).map(|node| node as usize)
    }

    /// The node that an edge leads to through one of its move's blocks, or [`NOWHERE`].
    #[inline]
    pub fn successor(&self, edge: usize, block: u32) -> u32 {
        let edge = &self.edges[edge];
        self.successors[edge.first as usize + block as usize - self.arena.blocks_of(edge.move_index as usize).start]
    }
}
