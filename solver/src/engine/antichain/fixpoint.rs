//! The two fixpoints from which every objective is built.

use std::mem::{swap, take};

use super::subgame::{Checkpoint, Gain, Subgame};
use super::worklist::Worklist;
use crate::engine::antichain::cpre::{Fresh, Query};
use crate::game::Observation;
use crate::sets::antichain::Antichain;
use crate::sets::cell::Log;
use crate::solution::strategy::Label;
use crate::solution::trace::Phase;
use crate::support::budget::Stop;

impl Subgame<'_, '_> {
    /// `won = μX. won ∪ (arena ∩ CPre(X))`. The first round looks only at `observations`, so no other may be able to
    /// gain a cell yet.
    pub fn reach(&mut self, observations: impl IntoIterator<Item = Observation>) -> Result<(), Stop> {
        let mut list = take(&mut self.worklist);
        for observation in observations {
            self.attract(observation, None, &mut list.pending)?;
        }
        self.reach_on(list)
    }

    /// Like [`Self::reach`], for a `won` that was already a fixpoint at the checkpoint.
    pub fn reach_since(&mut self, checkpoint: Checkpoint) -> Result<(), Stop> {
        let mut list = take(&mut self.worklist);
        let mut added = Vec::new();
        for (gain, cell) in self.gains.since(checkpoint.gains) {
            self.budget.work(8 + self.won[gain.observation().index()].cost())?;
            if let Gain::Added(observation) = gain
                && !self.won[observation.index()].covers_strictly(cell)
            {
                added.push((observation, cell));
            }
        }
        added.sort_by_key(|entry| entry.0);
        list.fresh.truncate(0);
        added.into_iter().for_each(|(observation, cell)| list.fresh.push(observation, cell));
        self.round(&mut list)?;
        self.reach_on(list)
    }

    /// Runs rounds until one adds nothing. Each round sees only the cells of earlier rounds and takes one rank, so a
    /// row leads to lower ranks by a shortest way.
    fn reach_on(&mut self, mut list: Worklist) -> Result<(), Stop> {
        while !list.pending.is_empty() {
            self.rank += 1;
            for (observation, cell) in list.pending.since(0) {
                self.win(observation, cell);
                self.budget.work(16 + self.won[observation.index()].cost())?;
            }
            while self.awaited.cells.pop_if(|(seen, cell)| self.won[seen.index()].covers(cell)).is_some() {
                self.awaited.rank = self.rank;
            }
            self.thin()?;
            self.step(Phase::Reach)?;
            swap(&mut list.fresh, &mut list.pending);
            list.pending.truncate(0);
            self.round(&mut list)?;
        }
        self.worklist = list;
        Ok(())
    }

    /// Collects in `pending` the cells that the fresh ones make winning.
    fn round(&mut self, list: &mut Worklist) -> Result<(), Stop> {
        list.entries.clear();
        let mut last = Observation::SINK;
        for ((observation, _), start) in list.fresh.since(0).zip(0..) {
            if observation != last {
                last = observation;
                list.starts[observation.index()] = start;
                let entering = self.moves.entering(observation);
                let woken = entering.iter().filter(|entry| self.active[entry.domain.index()]);
                list.entries.extend(woken.map(|entry| u64::from(entry.domain.0) << 32 | u64::from(entry.block)));
                self.budget.work(8 + 8 * entering.len())?;
            }
        }
        list.entries.sort_unstable();
        for entries in list.entries.chunk_by(|a, b| a >> 32 == b >> 32) {
            list.blocks.clear();
            list.blocks.extend(entries.iter().map(|&entry| entry as u32));
            let fresh = Fresh { blocks: &list.blocks, cells: &list.fresh, starts: &list.starts };
            self.attract(Observation((entries[0] >> 32) as u32), Some(fresh), &mut list.pending)?;
        }
        Ok(())
    }

    /// Finds the new cells of `arena ∩ CPre(won)` in one observation, and gives each a row.
    fn attract(
        &mut self,
        observation: Observation,
        fresh: Option<Fresh<'_>>,
        pending: &mut Log<Observation>,
    ) -> Result<(), Stop> {
        let domain = observation.index();
        let (within, known) = (&self.arena[domain], &self.won[domain]);
        self.found.reset(within.states(), true);
        self.budget.step()?;
        let query = Query { moves: self.moves, domain, q: &self.won, within, known, fresh };
        self.cpre.cpre(&query, &mut self.found, self.budget)?;
        self.found.cells.iter().for_each(|cell| pending.push(observation, cell));
        self.add_rows(observation, self.rank + 1);
        self.budget.fits(pending.bytes())
    }

    fn add_rows(&mut self, observation: Observation, rank: u32) {
        for (action, cell) in self.found.moves() {
            self.rows.push(Label { observation, rank, action }, cell);
        }
    }

    /// `arena = νX. won ∪ (arena ∩ CPre(X))`. It starts from `observations`, so no other may be able to lose a cell
    /// yet.
    pub fn stay(&mut self, observations: impl IntoIterator<Item = Observation>) -> Result<(), Stop> {
        observations.into_iter().for_each(|observation| self.worklist.enqueue(observation));
        self.stay_since(self.checkpoint())
    }

    /// Like [`Self::stay`], for an arena that was already a fixpoint at the checkpoint.
    pub fn stay_since(&mut self, checkpoint: Checkpoint) -> Result<(), Stop> {
        let mut seen = checkpoint.exits;
        loop {
            let mut last = Observation::SINK;
            for (left, _) in self.exits.since(seen).filter(|exit| std::mem::replace(&mut last, exit.0) != exit.0) {
                for entry in self.moves.entering(left) {
                    if self.active[entry.domain.index()] {
                        self.worklist.enqueue(entry.domain);
                    }
                }
                self.budget.work(8 + 2 * self.moves.entering(left).len())?;
            }
            seen = self.exits.len();
            let Some(observation) = self.worklist.queue.pop_front() else { return Ok(()) };
            let domain = observation.index();
            self.worklist.queued[domain] = false;
            let (within, known) = (&self.arena[domain], &self.won[domain]);
            self.found.reset(within.states(), false);
            self.budget.step()?;
            let query = Query { moves: self.moves, domain, q: &self.arena, within, known, fresh: None };
            self.cpre.cpre(&query, &mut self.found, self.budget)?;
            self.keep_found(observation)?;
            if self.exits.len() > seen {
                self.step(Phase::Stay)?;
            }
        }
    }

    /// Gives each of `cells` a row that keeps the play in the arena, and says whether all of them have one.
    pub fn add_staying_rows(&mut self, observation: Observation, cells: &Antichain, rank: u32) -> Result<bool, Stop> {
        let (domain, known) = (observation.index(), &Antichain::new(cells.states()));
        self.found.reset(cells.states(), true);
        self.budget.step()?;
        let query = Query { moves: self.moves, domain, q: &self.arena, within: cells, known, fresh: None };
        self.cpre.cpre(&query, &mut self.found, self.budget)?;
        self.add_rows(observation, rank);
        Ok(self.found.cells.includes(cells))
    }
}
