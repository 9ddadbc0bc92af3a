//! The fixpoint on antichains: the cells in play shrink until each is safe to stay in and attracted in every state.

use std::collections::VecDeque;

use super::arena::Arena;
use super::positive_attractor::PositiveAttractor;
use super::shield::{Stage, Stages};
use crate::game::{Observation, State};
use crate::sets::antichain::Antichain;
use crate::sets::cell;
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;

pub fn solve(arena: &Arena<'_>, budget: &mut Budget<'_>) -> Result<Stages, Stop> {
    let (game, full_sight) = (arena.game, &arena.full_sight);
    let entering = arena.blocks.iter().zip(0..).map(|(block, index)| (block.to.index(), index));
    let entering = Lists::grouped(game.observations().len(), entering);
    let none = game.observations().map(|observation| Antichain::new(arena.size(observation))).collect();
    let target = with_cell(arena, none, |state| game.is_target(state) && full_sight.reaches[state.index()]);
    let in_play = with_cell(arena, target.clone(), |state| full_sight.reaches[state.index()]);
    let reaching = Fixpoint::new(arena, &entering, &target, in_play, false).almost(budget)?;
    if !arena.can_rest() {
        return Ok(Stages { reaching, resting: None });
    }
    let in_play = with_cell(arena, reaching.won.clone(), |state| full_sight.wins[state.index()] && game.is_safe(state));
    let resting = Fixpoint::new(arena, &entering, &reaching.won, in_play, true).almost(budget)?;
    Ok(Stages { reaching, resting: Some(resting) })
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
    /// Whether SAFE and the priorities count.
    resting: bool,
    /// Here `won` is the cells in play. Whatever an action keeps in play is in play, so `allowed` lies inside it.
    stage: Stage,
    /// The moves whose allowed cells are out of date, and the observations that have one.
    stale: Vec<bool>,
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
        in_play: Vec<Antichain>,
        resting: bool,
    ) -> Self {
        let (stale, queued) = (vec![true; arena.moves.len()], vec![true; in_play.len()]);
        // A model's states are numbered from INIT on, and losses travel backwards.
        let queue = (0..in_play.len() as u32).rev().map(Observation).collect();
        let (stage, (cells, sets)) = (Stage { won: in_play, ..Stage::empty(arena) }, Default::default());
        Self { arena, entering, goal, resting, stage, stale, queue, queued, cells, sets }
    }

    fn almost(mut self, budget: &mut Budget<'_>) -> Result<Stage, Stop> {
        let arena = self.arena;
        loop {
            self.stay(budget)?;
            let held = budget.progress.bytes;
            let attractor =
                PositiveAttractor::grown(arena, self.entering, self.goal, &self.stage, self.resting, budget)?;
            let mut is_stable = true;
            for observation in arena.game.observations().filter(|&observation| !attractor.is_whole(observation)) {
                let kept = attractor.in_every_state(observation, &self.stage.won[observation.index()], budget)?;
                self.stage.won[observation.index()] = kept;
                self.shrank(observation);
                is_stable = false;
            }
            budget.hold(held)?;
            if is_stable {
                return Ok(self.stage);
            }
        }
    }

    /// Drops the cells from which no action keeps the play in play.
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
                for cell in self.stage.allowed[index].iter() {
                    kept.insert(cell);
                    budget.work(2 * kept.cost())?;
                }
            }
            budget.progress.steps += 1;
            let in_play = &mut self.stage.won[observation.index()];
            if !kept.includes(in_play) {
                budget.hold((budget.progress.bytes + kept.bytes()).saturating_sub(in_play.bytes()))?;
                std::mem::swap(in_play, &mut kept);
                self.shrank(observation);
            }
        }
        Ok(())
    }

    fn shrank(&mut self, observation: Observation) {
        for &block in &self.entering[observation.index()] {
            let index = self.arena.blocks[block as usize].of as usize;
            let from = self.arena.moves[index].from;
            self.stale[index] = true;
            if !std::mem::replace(&mut self.queued[from.index()], true) {
                self.queue.push_back(from);
            }
        }
    }

    /// Finds the cells that a move keeps in play: the meet, over the observations that can follow, of their preimages.
    fn allow(&mut self, index: usize, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let (arena, Stage { won: in_play, allowed }) = (self.arena, &mut self.stage);
        let ([base, part], [preimages, met]) = (&mut self.cells, &mut self.sets);
        let (from, allowed) = (arena.moves[index].from, &mut allowed[index]);
        let next = |block: usize| &in_play[arena.blocks[block].to.index()];
        let before = allowed.bytes();
        arena.enabled(index).clone_into(base);
        if self.resting {
            let members = arena.game.members(from);
            let is_unsafe = |&position: &usize| !arena.game.is_safe(members[position]);
            cell::positions(arena.enabled(index)).filter(is_unsafe).for_each(|position| cell::remove(base, position));
        }
        // Where there is no choice of a cell, there is nothing to multiply.
        for block in arena.blocks_of(index).filter(|&block| next(block).len() <= 1) {
            cell::reset(part, next(block).states());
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
