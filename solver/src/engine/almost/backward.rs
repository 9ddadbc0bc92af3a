//! The backward engine's fixpoint, on antichains. The candidate cells shrink until each one outside the goal has an
//! allowed action and is attracted for all of its states.

use std::collections::VecDeque;

use super::arena::Arena;
use super::positive_attractor::PositiveAttractor;
use super::shield::{WinningRegion, WinningRegions};
use crate::game::{Observation, State};
use crate::sets::antichain::Antichain;
use crate::sets::cell;
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;

/// Runs the fixpoint for reachability, and then for Büchi if that can add anything.
pub fn solve(arena: &Arena<'_>, budget: &mut Budget<'_>) -> Result<WinningRegions, Stop> {
    let (game, full_sight) = (arena.game, &arena.full_sight);
    let entering = arena.blocks.iter().zip(0..).map(|(block, index)| (block.to.index(), index));
    let entering = Lists::grouped(game.observations().len(), entering);
    let none = game.observations().map(|observation| Antichain::new(arena.size(observation))).collect();
    let target = with_cell(arena, none, |state| game.is_target(state) && full_sight.reaches[state.index()]);
    let candidates = with_cell(arena, target.clone(), |state| full_sight.reaches[state.index()]);
    let reachability = Fixpoint::new(arena, &entering, &target, candidates, false).almost(budget)?;
    if !arena.has_accepting_state() {
        return Ok(WinningRegions { reachability, buchi: None });
    }
    let candidates =
        with_cell(arena, reachability.cells.clone(), |state| full_sight.wins[state.index()] && game.is_safe(state));
    let buchi = Fixpoint::new(arena, &entering, &reachability.cells, candidates, true).almost(budget)?;
    Ok(WinningRegions { reachability, buchi: Some(buchi) })
}

/// Adds to each observation's set the cell of its states that pass the test.
fn with_cell(arena: &Arena<'_>, mut sets: Vec<Antichain>, test: impl Fn(State) -> bool) -> Vec<Antichain> {
    let mut chosen = Vec::new();
    for (observation, set) in arena.game.observations().zip(&mut sets) {
        cell::select(&mut chosen, arena.game.members(observation), &test);
        set.insert(&chosen);
    }
    sets
}

struct Fixpoint<'a> {
    arena: &'a Arena<'a>,
    /// The blocks into each observation.
    entering: &'a Lists<u32>,
    /// The cells that are won from the start.
    goal: &'a [Antichain],
    /// Whether this is the Büchi run, in which she must stay in SAFE and an even priority counts as progress.
    is_buchi: bool,
    /// The candidates so far, and the cells in which each move is allowed. A cell that has an allowed move is always a
    /// candidate, so `allowed` need not be intersected with them.
    region: WinningRegion,
    /// For each move, whether its allowed cells are out of date.
    stale: Vec<bool>,
    /// The observations that have a stale move.
    queue: VecDeque<Observation>,
    queued: Vec<bool>,
    /// Scratch space.
    cells: [Vec<u64>; 2],
    sets: [Antichain; 2],
}

impl<'a> Fixpoint<'a> {
    fn new(
        arena: &'a Arena<'a>,
        entering: &'a Lists<u32>,
        goal: &'a [Antichain],
        candidates: Vec<Antichain>,
        is_buchi: bool,
    ) -> Self {
        let (stale, queued) = (vec![true; arena.moves.len()], vec![true; candidates.len()]);
        // A model's states are numbered from INIT on, and losses travel backwards.
        let queue = (0..candidates.len() as u32).rev().map(Observation).collect();
        let (region, (cells, sets)) =
            (WinningRegion { cells: candidates, ..WinningRegion::empty(arena) }, Default::default());
        Self { arena, entering, goal, is_buchi, region, stale, queue, queued, cells, sets }
    }

    fn almost(mut self, budget: &mut Budget<'_>) -> Result<WinningRegion, Stop> {
        let arena = self.arena;
        loop {
            self.stay(budget)?;
            let held = budget.progress.bytes;
            let attractor =
                PositiveAttractor::compute(arena, self.entering, self.goal, &self.region, self.is_buchi, budget)?;
            let mut is_stable = true;
            for observation in
                arena.game.observations().filter(|&observation| !attractor.is_fully_attracted(observation))
            {
                let kept =
                    attractor.fully_attracted_cells(observation, &self.region.cells[observation.index()], budget)?;
                self.region.cells[observation.index()] = kept;
                self.invalidate_predecessors(observation);
                is_stable = false;
            }
            budget.hold(held)?;
            if is_stable {
                return Ok(self.region);
            }
        }
    }

    /// Drops the candidates outside the goal that have no allowed action, until there is none left to drop.
    fn stay(&mut self, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let mut kept = Antichain::default();
        while let Some(observation) = self.queue.pop_front() {
            self.queued[observation.index()] = false;
            kept.reset(self.arena.size(observation));
            self.goal[observation.index()].iter().for_each(|cell| kept.push(cell));
            for index in self.arena.moves_of(observation) {
                if std::mem::take(&mut self.stale[index]) {
                    self.allow(index, budget)?;
                }
                for cell in self.region.allowed[index].iter() {
                    kept.insert(cell);
                    budget.work(2 * kept.cost())?;
                }
            }
            budget.progress.steps += 1;
            let candidates = &mut self.region.cells[observation.index()];
            if !kept.includes(candidates) {
                budget.hold((budget.progress.bytes + kept.bytes()).saturating_sub(candidates.bytes()))?;
                std::mem::swap(candidates, &mut kept);
                self.invalidate_predecessors(observation);
            }
        }
        Ok(())
    }

    /// Marks the moves into an observation as stale, after its candidates have shrunk.
    fn invalidate_predecessors(&mut self, observation: Observation) {
        for &block in &self.entering[observation.index()] {
            let index = self.arena.blocks[block as usize].move_index as usize;
            let from = self.arena.moves[index].from;
            self.stale[index] = true;
            if !std::mem::replace(&mut self.queued[from.index()], true) {
                self.queue.push_back(from);
            }
        }
    }

    /// Finds the cells in which a move is allowed: the meet, over the observations that can follow, of the preimages of
    /// their candidates.
    fn allow(&mut self, index: usize, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let (arena, WinningRegion { cells: candidates, allowed }) = (self.arena, &mut self.region);
        let ([base, part], [preimages, met]) = (&mut self.cells, &mut self.sets);
        let (from, allowed) = (arena.moves[index].from, &mut allowed[index]);
        let next = |block: usize| &candidates[arena.blocks[block].to.index()];
        let before = allowed.bytes();
        arena.enabled(index).clone_into(base);
        if self.is_buchi {
            let members = arena.game.members(from);
            let is_unsafe = |&position: &usize| !arena.game.is_safe(members[position]);
            cell::positions(arena.enabled(index)).filter(is_unsafe).for_each(|position| cell::remove(base, position));
        }
        // An observation with at most one maximal candidate has a single preimage, so these need no meet of antichains.
        for block in arena.blocks_of(index).filter(|&block| next(block).len() <= 1) {
            if next(block).is_empty() {
                cell::reset(part, next(block).states());
            }
            arena.confine(block, next(block).iter().next().unwrap_or(part), base);
            budget.work(arena.cost(block))?;
        }
        allowed.reset(arena.size(from));
        allowed.insert(base);
        for block in arena.blocks_of(index).filter(|&block| next(block).len() > 1) {
            preimages.reset(arena.size(from));
            for cell in next(block).iter() {
                part.clone_from(base);
                arena.confine(block, cell, part);
                preimages.insert(part);
                budget.work(arena.cost(block) + 2 * preimages.cost())?;
            }
            super::positive_attractor::meet(met, allowed, preimages, part, budget)?;
            std::mem::swap(allowed, met);
        }
        budget.hold((budget.progress.bytes + allowed.bytes()).saturating_sub(before))
    }
}
