//! The game's transitions, grouped by observation, action and next observation, for both engines. Moves that lose even
//! if she sees everything are left out.

use std::ops::Range;

use super::full_sight::FullSightRegion;
use crate::engine::explorer::reachable;
use crate::game::{Action, Branch, Game, Observation, State};
use crate::sets::cell::{self, Cell};
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;

/// A block with this many edges also gets an index by successor, so that the predecessors of a few states need no scan.
const LARGE: usize = 48;

/// An action in an observation.
pub struct Move {
    pub from: Observation,
    pub action: Action,
    /// Where its three bit sets start in `Arena::masks`: see [`Arena::enabled`], [`Arena::adversarial`] and
    /// [`Arena::ending`].
    masks: u32,
    blocks: Range<u32>,
    choice_edges: Range<u32>,
}

/// The transitions of a move into one observation.
pub struct Block {
    /// Its place in [`Arena::moves`].
    pub move_index: u32,
    pub to: Observation,
    edges: Range<u32>,
}

/// Up to 64 transitions into the state at position `to`. `from` has a bit for each source in that `word` of a cell.
#[derive(Clone, Copy, Default)]
struct PackedEdge {
    from: u64,
    word: u32,
    to: u32,
}

/// A transition from a state in which Player 2 has several choices. States are given by their positions in their
/// observations.
#[derive(Clone, Copy)]
pub struct ChoiceEdge {
    from: u32,
    pub choice: u32,
    pub block: u32,
    pub to: u32,
}

pub struct Arena<'a> {
    pub game: &'a Game,
    pub full_sight: FullSightRegion,
    /// For each state, whether it is reachable from the roots. `None` when solving for all cells.
    pub reachable: Option<Vec<bool>>,
    /// By observation, and then by action.
    pub moves: Vec<Move>,
    pub blocks: Vec<Block>,
    first_move: Vec<u32>,
    masks: Vec<u64>,
    edges: Vec<PackedEdge>,
    choice_edges: Vec<ChoiceEdge>,
    /// For each state, the edges of large blocks that lead to it, each with its block and sorted by that. It is empty
    /// if no block is large.
    arriving: Lists<(u32, PackedEdge)>,
}

fn span(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

/// The transitions of one state under one action.
struct BranchRun {
    action: Action,
    /// The state's position in its observation.
    position: u32,
    /// A range of [`Scratch::branches`], which is empty if the action leads nowhere.
    range: Range<u32>,
}

/// What is needed only while an [`Arena`] is built.
#[derive(Default)]
struct Scratch {
    /// The transitions from the states of one observation.
    branches: Vec<Branch>,
    runs: Vec<BranchRun>,
    /// The edges of one move, each with its block.
    edges: Vec<(u32, PackedEdge)>,
    /// The latest block into each observation, and the latest place in `edges` into each state.
    block_into: Vec<u32>,
    edge_into: Vec<u32>,
}

impl<'a> Arena<'a> {
    /// With `roots`, it also leaves out the states that are not reachable from them.
    pub fn new(
        game: &'a Game,
        roots: Option<&[Vec<State>]>,
        random_opponent: bool,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let mut full_sight = FullSightRegion::new(game, random_opponent, budget)?;
        let reachable = roots.map(|roots| reachable(game, &roots.concat(), |_| true));
        for (index, _) in reachable.iter().flatten().enumerate().filter(|entry| !entry.1) {
            (full_sight.reaches[index], full_sight.wins[index]) = (false, false);
        }
        // The table must list every action that keeps the win, so here an idle state needs all its loops.
        let idle = game.states().filter(|&state| game.is_idle(state) && full_sight.wins[state.index()]);
        budget.fits(idle.count().saturating_mul(game.actions().len()).saturating_mul(48))?;
        let (moves, blocks, masks, edges, choice_edges, arriving) = Default::default();
        let mut arena = Self {
            game,
            full_sight,
            reachable,
            moves,
            blocks,
            first_move: vec![0],
            masks,
            edges,
            choice_edges,
            arriving,
        };
        let (block_into, edge_into) = (vec![u32::MAX; game.observations().len()], vec![0; game.states().len()]);
        let mut scratch = Scratch { block_into, edge_into, ..Scratch::default() };
        for observation in game.observations() {
            if !game.inside_target(game.members(observation)) {
                arena.add_observation(observation, random_opponent, &mut scratch, budget)?;
            }
            arena.first_move.push(arena.moves.len() as u32);
        }
        let large = arena.blocks.iter().zip(0..).filter(|(block, _)| block.edges.len() >= LARGE);
        if large.clone().next().is_some() {
            let edges = large.flat_map(|(block, index)| {
                let members = game.members(block.to);
                arena.edges[span(&block.edges)]
                    .iter()
                    .map(move |&edge| (members[edge.to as usize].index(), (index, edge)))
            });
            arena.arriving = Lists::grouped(game.states().len(), edges);
        }
        Ok(arena)
    }

    fn add_observation(
        &mut self,
        observation: Observation,
        random_opponent: bool,
        scratch: &mut Scratch,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        let (game, mut runs) = (self.game, std::mem::take(&mut scratch.runs));
        scratch.branches.clear();
        runs.clear();
        for (&state, position) in game.members(observation).iter().zip(0..) {
            if !self.full_sight.wins[state.index()] {
                continue;
            }
            let mut start = scratch.branches.len() as u32;
            if game.is_idle(state) {
                scratch.branches.extend(game.branches(state));
                budget.work(game.actions().len())?;
            } else {
                scratch.branches.extend(game.stored_branches(state));
            }
            for run in scratch.branches[start as usize..].chunk_by(|a, b| a.action == b.action) {
                let range = start..start + run.len() as u32;
                start = range.end;
                if run.iter().all(|branch| self.full_sight.wins[branch.to.index()]) {
                    runs.push(BranchRun { action: run[0].action, position, range });
                }
            }
            if !game.is_totalized() {
                runs.extend(game.missing_actions(state).map(|action| BranchRun { action, position, range: 0..0 }));
                budget.work(game.actions().len())?;
                budget.fits(runs.len() * 32)?;
            }
        }
        runs.sort_by_key(|run| run.action);
        for runs in runs.chunk_by(|a, b| a.action == b.action) {
            self.add_move(observation, runs, random_opponent, scratch);
            budget.hold(self.bytes())?;
            budget.work(8 * runs.len() + self.width(observation) / 2)?;
        }
        budget.work(8 * scratch.branches.len())?;
        scratch.runs = runs;
        Ok(())
    }

    fn add_move(&mut self, from: Observation, runs: &[BranchRun], random_opponent: bool, scratch: &mut Scratch) {
        let (game, width) = (self.game, self.width(from));
        let (masks, blocks, choice_edges) =
            (self.masks.len(), self.blocks.len() as u32, self.choice_edges.len() as u32);
        self.masks.resize(masks + 3 * width, 0);
        scratch.edges.clear();
        for BranchRun { position, range, .. } in runs {
            let branches = &scratch.branches[span(range)];
            let is_adversarial = !random_opponent && branches.last().is_some_and(|last| last.choice > 0);
            let (word, bit) = (position / 64, 1 << (position % 64));
            for (mask, holds) in [true, is_adversarial, branches.is_empty()].into_iter().enumerate() {
                self.masks[masks + mask * width + word as usize] |= if holds { bit } else { 0 };
            }
            for branch in branches {
                let (seen, to) = (game.observation(branch.to), game.position(branch.to) as u32);
                let block = &mut scratch.block_into[seen.index()];
                if !(blocks..self.blocks.len() as u32).contains(block) {
                    *block = self.blocks.len() as u32;
                    self.blocks.push(Block { move_index: self.moves.len() as u32, to: seen, edges: 0..0 });
                }
                let place = &mut scratch.edge_into[branch.to.index()];
                match scratch.edges.get_mut(*place as usize) {
                    Some((same, edge)) if (*same, edge.word, edge.to) == (*block, word, to) => edge.from |= bit,
                    _ => {
                        *place = scratch.edges.len() as u32;
                        scratch.edges.push((*block, PackedEdge { from: bit, word, to }));
                    }
                }
                if is_adversarial {
                    self.choice_edges.push(ChoiceEdge { from: *position, choice: branch.choice, block: *block, to });
                }
            }
        }
        // Stable, so that a block's edges stay in the order of their words.
        scratch.edges.sort_by_key(|entry| entry.0);
        for same in scratch.edges.chunk_by(|a, b| a.0 == b.0) {
            let start = self.edges.len() as u32;
            self.edges.extend(same.iter().map(|entry| entry.1));
            self.blocks[same[0].0 as usize].edges = start..self.edges.len() as u32;
        }
        let (blocks, choice_edges) = (blocks..self.blocks.len() as u32, choice_edges..self.choice_edges.len() as u32);
        self.moves.push(Move { from, action: runs[0].action, masks: masks as u32, blocks, choice_edges });
    }

    pub fn bytes(&self) -> usize {
        // The figures include the entries that the fixpoint will keep for each move and each block.
        let transitions = 32 * (self.blocks.len() + self.choice_edges.len()) + 48 * self.edges.len();
        96 * self.moves.len() + 16 * self.masks.len() + transitions
    }

    #[inline]
    pub fn size(&self, observation: Observation) -> usize {
        self.game.members(observation).len()
    }

    #[inline]
    pub fn width(&self, observation: Observation) -> usize {
        cell::width(self.size(observation))
    }

    /// Whether some safe state outside TARGET has an even priority and wins if she sees everything. Without one, the
    /// Büchi run would add nothing.
    pub fn has_accepting_state(&self) -> bool {
        let game = self.game;
        let counts = |state: State| self.full_sight.wins[state.index()] && game.is_open(state);
        game.states().any(|state| self.is_even(game.observation(state)) && counts(state))
    }

    #[inline]
    pub fn is_even(&self, observation: Observation) -> bool {
        self.game.priority(observation).is_multiple_of(2)
    }

    #[inline]
    pub fn moves_of(&self, observation: Observation) -> Range<usize> {
        self.first_move[observation.index()] as usize..self.first_move[observation.index() + 1] as usize
    }

    #[inline]
    pub fn blocks_of(&self, index: usize) -> Range<usize> {
        span(&self.moves[index].blocks)
    }

    #[inline]
    fn mask(&self, index: usize, which: usize) -> &Cell {
        let width = self.width(self.moves[index].from);
        &self.masks[self.moves[index].masks as usize + which * width..][..width]
    }

    /// The states in which the move cannot lead out of the [`FullSightRegion`].
    #[inline]
    pub fn enabled(&self, index: usize) -> &Cell {
        self.mask(index, 0)
    }

    /// The states in which Player 2 has several choices after the move. In the others, only chance picks the successor.
    #[inline]
    pub fn adversarial(&self, index: usize) -> &Cell {
        self.mask(index, 1)
    }

    /// The states in which the move leads nowhere, which wins in a game that is not totalized.
    #[inline]
    pub fn ending(&self, index: usize) -> &Cell {
        self.mask(index, 2)
    }

    /// Player 2's choices in one of the move's [`Self::adversarial`] states, each as the edges to its successors.
    #[inline]
    pub fn choices(&self, index: usize, position: usize) -> impl Iterator<Item = &[ChoiceEdge]> + Clone {
        let choice_edges = &self.choice_edges[span(&self.moves[index].choice_edges)];
        let choice_edges = &choice_edges[choice_edges.partition_point(|edge| (edge.from as usize) < position)..];
        let count = choice_edges.iter().take_while(|edge| edge.from as usize == position).count();
        choice_edges[..count].chunk_by(|a, b| a.choice == b.choice)
    }

    /// The work of one image through a block.
    #[inline]
    pub fn cost(&self, block: usize) -> usize {
        8 + 2 * self.blocks[block].edges.len()
    }

    /// Adds to `out` the block's successors of the states of `cell`.
    #[inline]
    pub fn post(&self, block: usize, cell: &Cell, out: &mut Cell) {
        let mut edges = &self.edges[span(&self.blocks[block].edges)];
        while let Some(&PackedEdge { word, .. }) = edges.first() {
            let count = if cell.len() == 1 { edges.len() } else { edges.partition_point(|edge| edge.word == word) };
            let states = cell[word as usize];
            for edge in if states == 0 { &[] } else { &edges[..count] } {
                out[edge.to as usize / 64] |= u64::from(edge.from & states != 0) << (edge.to % 64);
            }
            edges = &edges[count..];
        }
    }

    /// Adds to `out` the states that have a successor of the block in `cell`, and gives the work that it took.
    #[inline]
    pub fn entering(&self, block: usize, cell: &Cell, out: &mut Cell) -> usize {
        let edges = &self.edges[span(&self.blocks[block].edges)];
        let states = if edges.len() >= LARGE { cell::len(cell) } else { LARGE };
        if 6 * states >= edges.len() {
            for edge in edges {
                out[edge.word as usize] |= edge.from * u64::from(cell::contains(cell, edge.to as usize));
            }
            return self.cost(block);
        }
        for state in cell::states(cell, self.game.members(self.blocks[block].to)) {
            let arriving = &self.arriving[state.index()];
            let arriving = &arriving[arriving.partition_point(|entry| (entry.0 as usize) < block)..];
            for (_, edge) in arriving.iter().take_while(|entry| entry.0 as usize == block) {
                out[edge.word as usize] |= edge.from;
            }
        }
        8 + 2 * cell.len() + 12 * states
    }

    /// The transitions into a state that belong to large blocks, each as its move and the position of its source.
    pub fn large_blocks_into(&self, state: State) -> impl Iterator<Item = (usize, usize)> {
        let arriving = if self.arriving.is_empty() { &[] } else { &self.arriving[state.index()] };
        arriving.iter().flat_map(|(block, edge)| {
            let (index, first) = (self.blocks[*block as usize].move_index as usize, edge.word as usize * 64);
            cell::positions(std::slice::from_ref(&edge.from)).map(move |bit| (index, first + bit))
        })
    }

    /// Takes from `out` the states that have a successor of the block outside `cell`.
    #[inline]
    pub fn confine(&self, block: usize, cell: &Cell, out: &mut Cell) {
        for edge in &self.edges[span(&self.blocks[block].edges)] {
            out[edge.word as usize] &= !(edge.from * u64::from(!cell::contains(cell, edge.to as usize)));
        }
    }
}
