//! A subgame: downward-closed sets `won ⊆ arena`, where entering `won` wins and leaving `arena` loses.
//!
//! Both are changed in place. Each change is logged, so that the recursion can take it back.

use std::mem::replace;

use super::cpre::{self, Cpre, Found, Moves};
use super::worklist::Worklist;
use crate::game::{Game, Observation, State};
use crate::sets::antichain::Antichain;
use crate::sets::cell::{self, Cell, Log};
use crate::solution::Variant;
use crate::solution::simplify::thinned;
use crate::solution::strategy::Label;
use crate::solution::trace::{Phase, Recorder};
use crate::support::budget::{Budget, Stop};

/// An entry in the log of `won`.
#[derive(Clone, Copy)]
pub enum Gain {
    Added(Observation),
    /// A cell that a larger one replaced.
    Evicted(Observation),
}

impl Gain {
    pub fn observation(self) -> Observation {
        let (Self::Added(observation) | Self::Evicted(observation)) = self;
        observation
    }
}

/// The lengths of the logs and the last rank at some moment, so that later changes can be found or undone.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    pub gains: usize,
    pub exits: usize,
    pub rows: usize,
    pub rank: u32,
}

/// Cells that are not won yet, and the rank at which the last of the others was.
#[derive(Default)]
pub struct Awaited {
    pub cells: Vec<(Observation, Vec<u64>)>,
    pub rank: u32,
}

pub struct Subgame<'a, 'm> {
    pub game: &'a Game,
    pub moves: &'a Moves,
    pub budget: &'a mut Budget<'m>,
    pub cpre: Box<dyn Cpre>,
    pub won: Vec<Antichain>,
    pub arena: Vec<Antichain>,
    pub gains: Log<Gain>,
    /// The maximal cells that left the arena, oldest first. Player 2's strategy follows from this order.
    pub exits: Log<Observation>,
    pub rows: Log<Label>,
    /// Set while no gain or row can be taken back and the table is to be simplified: the memory of the rows at which
    /// to thin both logs.
    pub thin_at: Option<usize>,
    /// The last rank given out.
    pub rank: u32,
    pub awaited: Awaited,
    /// False where the fixpoints need not look: outside the present component, or where `won` has filled the arena.
    pub active: Vec<bool>,
    pub recorder: Option<Recorder>,
    pub found: Found,
    pub worklist: Worklist,
    /// The memory of the moves and of both sets.
    bytes: usize,
}

impl<'a, 'm> Subgame<'a, 'm> {
    /// Starts with nothing won.
    pub fn new(
        game: &'a Game,
        moves: &'a Moves,
        variant: Variant,
        arena: Vec<Antichain>,
        budget: &'a mut Budget<'m>,
    ) -> Result<Self, Stop> {
        let largest = arena.iter().map(Antichain::states).max().unwrap_or(0);
        Ok(Self {
            game,
            moves,
            budget,
            cpre: cpre::build(variant, game, moves, largest)?,
            won: arena.iter().map(|cells| Antichain::new(cells.states())).collect(),
            gains: Log::default(),
            exits: Log::default(),
            rows: Log::default(),
            thin_at: None,
            rank: 0,
            awaited: Awaited::default(),
            active: vec![true; arena.len()],
            recorder: None,
            found: Found::default(),
            worklist: Worklist::new(arena.len()),
            bytes: moves.bytes() + arena.iter().map(|cells| cells.bytes() + 2 * Antichain::BYTES).sum::<usize>(),
            arena,
        })
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { gains: self.gains.len(), exits: self.exits.len(), rows: self.rows.len(), rank: self.rank }
    }

    /// Whether the observation has a cell of the arena that is not yet won.
    #[inline]
    pub fn is_open(&self, observation: Observation) -> bool {
        let index = observation.index();
        self.active[index] && !self.won[index].includes(&self.arena[index])
    }

    /// Deactivates the observation if it is no longer open. That is tested only while `won` has at most one cell there,
    /// when the test is cheap.
    #[inline]
    fn update_active(&mut self, observation: Observation) {
        self.active[observation.index()] = self.won[observation.index()].len() > 1 || self.is_open(observation);
    }

    /// Adds a cell that `won` does not cover.
    #[inline]
    pub fn win(&mut self, observation: Observation, cell: &Cell) {
        let won = &mut self.won[observation.index()];
        self.bytes -= won.bytes();
        won.insert_new(cell, |evicted| self.gains.push(Gain::Evicted(observation), evicted));
        self.gains.push(Gain::Added(observation), cell);
        self.bytes += won.bytes();
        self.update_active(observation);
    }

    /// Adds the part of each of the arena's cells that passes the test.
    pub fn win_where(&mut self, observation: Observation, test: impl Fn(State) -> bool) -> Result<(), Stop> {
        let mut parts = std::mem::take(&mut self.found.cells);
        self.arena_where(&mut parts, observation, test)?;
        for cell in parts.iter() {
            if !self.won[observation.index()].covers(cell) {
                self.win(observation, cell);
            }
            self.budget.work(16 + 2 * self.won[observation.index()].cost())?;
        }
        self.found.cells = parts;
        Ok(())
    }

    /// Shrinks the arena to `won` and the cells whose states all pass the test.
    pub fn keep_where(&mut self, observation: Observation, test: impl Fn(State) -> bool) -> Result<(), Stop> {
        let mut parts = std::mem::take(&mut self.found.cells);
        self.arena_where(&mut parts, observation, test)?;
        self.found.cells = parts;
        self.keep_found(observation)
    }

    fn arena_where(
        &mut self,
        out: &mut Antichain,
        observation: Observation,
        test: impl Fn(State) -> bool,
    ) -> Result<(), Stop> {
        let (members, arena) = (self.game.members(observation), &self.arena[observation.index()]);
        out.reset(members.len());
        self.budget.work(16 + members.len())?;
        match members.iter().filter(|&&state| test(state)).count() {
            0 => {}
            all if all == members.len() => {
                for cell in arena.iter() {
                    out.push(cell);
                    self.budget.work(arena.cost())?;
                }
            }
            _ => {
                let (mut mask, mut part) = (Vec::new(), Vec::new());
                cell::select(&mut mask, members, test);
                for cell in arena.iter() {
                    cell::meet(&mut part, cell, &mask);
                    out.insert(&part);
                    self.budget.work(out.cost())?;
                }
            }
        }
        Ok(())
    }

    /// Shrinks the arena to `won` and the cells in `found`.
    #[inline]
    pub fn keep_found(&mut self, observation: Observation) -> Result<(), Stop> {
        let (won, arena) = (&self.won[observation.index()], &mut self.arena[observation.index()]);
        let before = self.exits.len();
        for cell in arena.iter() {
            if !self.found.cells.covers(cell) && !won.covers(cell) {
                self.exits.push(observation, cell);
            }
            self.budget.work(self.found.cells.cost())?;
        }
        if self.exits.len() > before && self.found.cells.is_empty() {
            self.bytes = self.bytes - arena.bytes() + won.bytes();
            arena.clone_from(won);
            self.active[observation.index()] = false;
            self.budget.work(won.bytes() / 8)?;
        } else if self.exits.len() > before {
            self.bytes -= arena.bytes();
            std::mem::swap(arena, &mut self.found.cells);
            for cell in won.iter() {
                arena.insert(cell);
                self.budget.work(arena.cost())?;
            }
            self.bytes += arena.bytes();
            self.update_active(observation);
        }
        Ok(())
    }

    /// Takes back what was won since the checkpoint, and its rows.
    pub fn undo_gains(&mut self, checkpoint: Checkpoint) -> Result<(), Stop> {
        for (gain, cell) in self.gains.since(checkpoint.gains).rev() {
            let observation = gain.observation();
            let won = &mut self.won[observation.index()];
            self.bytes -= won.bytes();
            match gain {
                Gain::Added(_) => won.remove(cell),
                Gain::Evicted(_) => won.push(cell),
            }
            self.bytes += won.bytes();
            self.active[observation.index()] = true;
            self.budget.work(16 + won.cost())?;
        }
        self.gains.truncate(checkpoint.gains);
        self.rows.truncate(checkpoint.rows);
        self.rank = checkpoint.rank;
        Ok(())
    }

    /// Gives the arena back the cells that left it since the checkpoint. They stay in `exits`.
    pub fn reopen(&mut self, checkpoint: Checkpoint) -> Result<(), Stop> {
        for (observation, cell) in self.exits.since(checkpoint.exits) {
            let arena = &mut self.arena[observation.index()];
            self.bytes -= arena.bytes();
            arena.insert(cell);
            self.bytes += arena.bytes();
            self.active[observation.index()] = true;
            self.budget.work(16 + arena.cost())?;
        }
        Ok(())
    }

    /// Undoes [`Self::reopen`]. The arena must have been equal to `won` before it was reopened.
    pub fn close(&mut self, checkpoint: Checkpoint) -> Result<(), Stop> {
        let mut last = Observation::SINK;
        for (observation, _) in self.exits.since(checkpoint.exits).filter(|exit| replace(&mut last, exit.0) != exit.0) {
            let (won, arena) = (&self.won[observation.index()], &mut self.arena[observation.index()]);
            if !won.includes(arena) {
                self.bytes = self.bytes - arena.bytes() + won.bytes();
                arena.clone_from(won);
            }
            self.budget.work(won.len().saturating_mul(won.cost()).min(1 << 30) + 8)?;
        }
        Ok(())
    }

    /// Forgets the gains and applies Rule 2, if [`Self::thin_at`] says so. A long attractor in a wide observation has
    /// a large cell for each round, of which few may remain.
    #[inline]
    pub fn thin(&mut self) -> Result<(), Stop> {
        if let Some(bytes) = self.thin_at.filter(|&bytes| self.rows.bytes() > bytes) {
            self.gains.truncate(0);
            self.rows = thinned(self.game, &self.rows, self.budget)?;
            self.thin_at = Some(bytes.max(self.rows.bytes().saturating_mul(4)));
        }
        Ok(())
    }

    /// Tells the budget of the memory after a step, and records the step if there is a recorder.
    #[inline]
    pub fn step(&mut self, phase: Phase) -> Result<(), Stop> {
        if let Some(recorder) = &mut self.recorder {
            recorder.record(self.game, phase, &self.won, &self.arena, &self.rows)?;
        }
        self.budget.progress.rows = self.rows.len();
        self.budget.hold(self.bytes + self.gains.bytes() + self.exits.bytes() + self.rows.bytes())
    }
}
