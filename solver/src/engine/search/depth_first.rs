//! The depth-first search of the knowledge game. A cell is won by the first action all of whose parts are won. Its stack
//! is on the heap, so it can pause, and go as deep as a strategy is long.

use super::arena::{Arena, Objective};
use super::counting::Counting;
use super::full_sight::NEVER;
use super::ordering::Ordering;
use super::quotient::{Cell, Class};
use crate::game::{Action, Game};
use crate::support::budget::{Budget, Stop};
use crate::support::sort::is_sorted_subset;

/// The number of moves in a search that has no bound on them.
pub const UNBOUNDED: u32 = u32::MAX;

/// How a cell is won.
#[derive(Clone, Copy, Default)]
pub struct Win {
    pub action: Action,
    /// The most moves that it takes. For safety it is 0.
    pub moves: u32,
}

/// What a search remembers of the cells that it has met. Each query adds its work to `work`.
pub trait Memo {
    /// How she is known to win the cell within that many moves.
    fn win(&mut self, cell: &[Class], moves: u32, work: &mut usize) -> Option<Win>;

    /// Whether she is known not to.
    fn loses(&mut self, cell: &[Class], moves: u32, work: &mut usize) -> bool;

    /// The search of a cell begins.
    fn enter(&mut self, cell: &[Class]);

    /// The search of the cell that was entered last ends.
    fn leave(&mut self, cell: &[Class], moves: u32, win: Option<Win>);

    fn bytes(&self) -> usize;
}

/// A cell that is being searched.
struct Frame {
    cell: Cell,
    /// What is left for its parts.
    moves_left: u32,
    untried: Vec<Action>,
    /// The action that is being tried, with the moves that it takes in the parts so far.
    attempt: Option<Win>,
    /// The parts of that action which are still to be won.
    pending: Vec<Cell>,
    bytes: usize,
}

impl Frame {
    fn take_in(&mut self, part: Option<Win>) {
        let both = self.attempt.zip(part);
        self.attempt = both.map(|(own, part)| Win { moves: own.moves.max(part.moves + 1), ..own });
    }
}

pub struct DepthFirst<M> {
    pub memo: M,
    pub counting: Counting,
    ordering: Ordering,
    /// The first is no cell's: its parts are where the play can start.
    stack: Vec<Frame>,
    bytes: usize,
}

impl<M: Memo> DepthFirst<M> {
    pub fn new(game: &Game, arena: &Arena, memo: M, counting: Counting) -> Self {
        Self { memo, counting, ordering: Ordering::new(game, arena), stack: Vec::new(), bytes: arena.bytes() }
    }

    /// Sets it to win all of these cells within that many moves.
    pub fn start(&mut self, arena: &Arena, cells: Vec<Cell>, moves: u32) {
        let is_near = |&class: &Class| arena.distances[class as usize] <= moves.min(NEVER - 1);
        let attempt = cells.iter().flatten().all(is_near).then(Win::default);
        self.stack = vec![Frame {
            cell: Cell::default(),
            moves_left: moves,
            untried: Vec::new(),
            attempt,
            pending: cells,
            bytes: 0,
        }];
    }

    /// Tells whether she wins them, or else pauses with `None` once the budget has counted `until` work.
    pub fn run(
        &mut self,
        (game, arena): (&Game, &Arena),
        until: u64,
        budget: &mut Budget<'_>,
    ) -> Result<Option<bool>, Stop> {
        while budget.spent() < until {
            let (is_start, mut work) = (self.stack.len() == 1, 16);
            let top = self.stack.last_mut().expect("the search has been started");
            let moves = top.moves_left;
            if let Some(part) = top.pending.pop().filter(|_| top.attempt.is_some()) {
                match self.memo.win(&part, moves, &mut work) {
                    None if moves > 0 && !self.memo.loses(&part, moves, &mut work) => {
                        self.enter((game, arena), part, moves, budget)?
                    }
                    known => top.take_in(known),
                }
            } else if let Some(action) = top.untried.pop().filter(|_| top.attempt.is_none()) {
                top.pending = arena.quotient.post(game, &top.cell, action);
                work += 64 + 40 * (top.cell.len() + top.pending.iter().map(|part| part.len()).sum::<usize>());
                // The last part is looked up next anyway.
                let others = &top.pending[..top.pending.len().saturating_sub(1)];
                let is_no_gain = |part: &Cell| is_sorted_subset(&top.cell, part);
                let is_lost = arena.objective == Objective::Reachability && top.pending.iter().any(is_no_gain)
                    || others.iter().any(|part| self.memo.loses(part, moves, &mut work));
                top.attempt = (!is_lost).then_some(Win { action, moves: 1 });
            } else if is_start {
                return Ok(Some(top.attempt.is_some()));
            } else {
                self.leave();
            }
            budget.work(work)?;
        }
        Ok(None)
    }

    fn enter(
        &mut self,
        (game, arena): (&Game, &Arena),
        cell: Cell,
        moves: u32,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        let moves_left = if moves == UNBOUNDED { moves } else { moves - 1 };
        let untried = self.ordering.actions((game, arena, &self.counting), &cell, moves_left, budget)?;
        let bytes = 128 + 4 * untried.len() + 12 * cell.len();
        self.memo.enter(&cell);
        self.stack.push(Frame { cell, moves_left, untried, attempt: None, pending: Vec::new(), bytes });
        self.bytes += bytes;
        budget.progress.steps += 1;
        budget.hold(self.bytes.saturating_add(self.memo.bytes()))
    }

    fn leave(&mut self) {
        let Frame { cell, moves_left, attempt, bytes, .. } = self.stack.pop().expect("a cell has been entered");
        self.bytes -= bytes;
        self.memo.leave(&cell, moves_left.saturating_add(1), attempt);
        self.stack.last_mut().expect("the start stays").take_in(attempt);
    }
}
