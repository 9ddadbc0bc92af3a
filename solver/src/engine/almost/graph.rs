//! The knowledge that can arise while she plays no action that loses outright, in flat arrays.

use std::ops::Range;

use super::arena::Arena;
use crate::engine::explorer::{Explorer, Post};
use crate::game::{Observation, State};
use crate::sets::cell::{self, Cell};
use crate::sets::numbering::Numbering;
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;

/// In place of a node.
pub const NOWHERE: u32 = u32::MAX;

/// A move of the arena, made at a node.
pub struct Play {
    pub node: u32,
    pub of: u32,
    /// Where its successors start: one for each block of the move.
    first: u32,
}

/// The successors of a cell, word by word through the arena's blocks. They are recorded as plays.
pub struct BlockPost<'a> {
    arena: Arena<'a>,
    plays: Vec<Play>,
    /// Where each expanded node's plays start, and where the last one's end.
    first_play: Vec<u32>,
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
    let post = BlockPost { arena, plays: Vec::new(), first_play: vec![0], successors: Vec::new(), image: Vec::new() };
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
        let (arena, image, node) = (&self.arena, &mut self.image, self.first_play.len() as u32 - 1);
        let is_won = cell::states(cell, arena.game.members(observation)).all(|state| arena.game.is_target(state));
        for index in if is_won { 0..0 } else { arena.moves_of(observation) } {
            let mut work = 2 + cell.len();
            if cell::is_subset(cell, arena.enabled(index)) {
                self.plays.push(Play { node, of: index as u32, first: self.successors.len() as u32 });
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
        self.first_play.push(self.plays.len() as u32);
        Ok(())
    }

    /// With what the fixpoint will add.
    fn bytes(&self, cells: &Numbering) -> usize {
        self.arena.bytes() + 64 * cells.len() + 32 * cells.words() + 20 * self.plays.len() + 14 * self.successors.len()
    }
}

/// A finished exploration. Its nodes are the cells, by their numbers.
pub struct Graph<'a> {
    pub arena: Arena<'a>,
    pub cells: Numbering,
    pub plays: Vec<Play>,
    /// For each node, the plays that can lead to it, each with the block that does.
    pub entering: Lists<(u32, u32)>,
    first_play: Vec<u32>,
    successors: Vec<u32>,
}

impl<'a> Graph<'a> {
    pub fn new(Explorer { post, queue: cells, .. }: Explorer<'a, BlockPost<'a>>) -> Self {
        let BlockPost { arena, plays, first_play, successors, .. } = post;
        let arrows = plays.iter().zip(0..).flat_map(|(play, index)| {
            let blocks = arena.blocks_of(play.of as usize).zip(&successors[play.first as usize..]);
            blocks.filter(|pair| *pair.1 != NOWHERE).map(move |(block, &to)| (to as usize, (index, block as u32)))
        });
        Self { entering: Lists::grouped(cells.len(), arrows), arena, cells, plays, first_play, successors }
    }

    /// Where a node's cell is, if all are laid end to end.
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

    pub fn plays_of(&self, node: usize) -> Range<usize> {
        self.first_play[node] as usize..self.first_play[node + 1] as usize
    }

    /// The node that a play leads to through one of its blocks.
    #[inline]
    pub fn successor(&self, play: usize, block: u32) -> u32 {
        let play = &self.plays[play];
        self.successors[play.first as usize + block as usize - self.arena.blocks_of(play.of as usize).start]
    }
}
