//! The inner fixpoint of the backward engine: the positive attractor, as an antichain of cells for each true state.
//!
//! A cell is *attracted* for a state if, from that true state with that knowledge, allowed actions give her a positive
//! probability of making progress whatever Player 2 does.

use super::arena::{Arena, ChoiceEdge};
use super::shield::WinningRegion;
use super::worklist::Worklist;
use crate::game::Observation;
use crate::sets::antichain::Antichain;
use crate::sets::cell::{self, Cell, Log};
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;

/// Makes `out` the cells that are in both sets.
pub fn meet(
    out: &mut Antichain,
    a: &Antichain,
    b: &Antichain,
    scratch: &mut Vec<u64>,
    budget: &mut Budget<'_>,
) -> Result<(), Stop> {
    out.reset(a.states());
    for cell in a.iter() {
        if b.covers(cell) {
            out.insert(cell);
        } else {
            for other in b.iter() {
                cell::meet(scratch, cell, other);
                out.insert(scratch);
                budget.work(2 * out.cost())?;
            }
        }
        budget.work(b.cost() + out.cost())?;
        budget.fits(out.bytes())?;
    }
    Ok(())
}

pub struct PositiveAttractor<'a> {
    arena: &'a Arena<'a>,
    /// For each state, the maximal cells that are attracted for it. Each of them contains the state.
    cells: Vec<Antichain>,
    /// For each state, how many maximal candidates contain it and are not yet attracted for it.
    unattracted: Vec<u32>,
    /// For each observation, how many of its states have a count above 0 in `unattracted`.
    unfinished: Vec<u32>,
    worklist: Worklist,
    fresh: Vec<u64>,
}

impl<'a> PositiveAttractor<'a> {
    /// Computes the attractor of `goal` under the moves that `region` allows. With `is_buchi`, the candidates with an
    /// even priority count as goals too. `entering` lists the arena's blocks into each observation.
    pub fn compute(
        arena: &'a Arena<'a>,
        entering: &Lists<u32>,
        goal: &[Antichain],
        region: &WinningRegion,
        is_buchi: bool,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let mut attractor = Self::new(arena, &region.cells, budget)?;
        for observation in arena.game.observations() {
            let seeds = if is_buchi && arena.is_even(observation) { &region.cells } else { goal };
            for cell in seeds[observation.index()].iter() {
                attractor.add(observation, cell, cell, region, budget)?;
            }
        }
        for (index, entry) in arena.moves.iter().enumerate().filter(|_| !arena.game.is_totalized()) {
            for cell in region.allowed[index].iter() {
                attractor.add(entry.from, cell, arena.ending(index), region, budget)?;
            }
        }
        attractor.grow(entering, region, budget)?;
        Ok(attractor)
    }

    fn new(arena: &'a Arena<'a>, candidates: &[Antichain], budget: &mut Budget<'_>) -> Result<Self, Stop> {
        let game = arena.game;
        budget.hold(budget.progress.bytes + game.states().len() * (size_of::<Antichain>() + 4))?;
        let cells = game.states().map(|state| Antichain::new(arena.size(game.observation(state)))).collect();
        let (mut unattracted, mut unfinished) = (vec![0; game.states().len()], vec![0; candidates.len()]);
        for (observation, set) in game.observations().zip(candidates) {
            for state in set.iter().flat_map(|cell| cell::states(cell, game.members(observation))) {
                unfinished[observation.index()] += u32::from(unattracted[state.index()] == 0);
                unattracted[state.index()] += 1;
            }
            budget.work(set.states() * (4 + set.len()))?;
        }
        Ok(Self { arena, cells, unattracted, unfinished, worklist: Worklist::new(), fresh: Vec::new() })
    }

    /// Makes a cell attracted for those of its states that are also in `states`.
    fn add(
        &mut self,
        observation: Observation,
        cell: &Cell,
        states: &Cell,
        region: &WinningRegion,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        let (members, candidates) = (self.arena.game.members(observation), &region.cells[observation.index()]);
        let (mut is_maximal, mut work, mut bytes) = (None, cell.len(), budget.progress.bytes);
        cell::meet(&mut self.fresh, cell, states);
        for word in 0..cell.len() {
            for position in cell::positions(&[self.fresh[word]]).map(|bit| word * 64 + bit) {
                let state = members[position].index();
                let (attracted, unattracted) = (&mut self.cells[state], &mut self.unattracted[state]);
                work += if *unattracted == 0 { 1 } else { attracted.cost() };
                if *unattracted == 0 || attracted.covers(cell) {
                    cell::remove(&mut self.fresh, position);
                    continue;
                }
                bytes = bytes.saturating_sub(attracted.bytes());
                attracted.insert_new(cell, |_| {});
                (bytes, work) = (bytes + attracted.bytes(), work + 8 + attracted.cost());
                if *is_maximal.get_or_insert_with(|| !candidates.covers_strictly(cell)) {
                    *unattracted -= 1;
                    self.unfinished[observation.index()] -= u32::from(*unattracted == 0);
                }
            }
        }
        if is_maximal.is_some() {
            // The cells that lack the fewest states go first, since they are likely to subsume the smaller ones.
            let missed = if is_maximal == Some(true) { 0 } else { members.len() - cell::len(cell) };
            bytes = bytes.saturating_sub(self.worklist.bytes());
            self.worklist.push((observation, cell), &self.fresh, missed as u32, budget)?;
            budget.hold(bytes + self.worklist.bytes())?;
        }
        budget.work(work)
    }

    /// Propagates attracted pairs to their predecessors until the worklist is empty.
    fn grow(&mut self, entering: &Lists<u32>, region: &WinningRegion, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let arena = self.arena;
        let [mut next, mut fresh, mut sources, mut adversarial, mut kept, mut part]: [Vec<u64>; 6] = Default::default();
        while let Some((observation, missed)) = self.worklist.pop(arena.game, &mut next, &mut fresh) {
            sources.clone_from(&fresh);
            for position in cell::positions(&sources).take_while(|_| missed != 0) {
                let attracted = &self.cells[arena.game.members(observation)[position].index()];
                if attracted.covers_strictly(&next) {
                    cell::remove(&mut fresh, position);
                }
                budget.work(attracted.cost())?;
            }
            if cell::is_empty(&fresh) {
                continue;
            }
            budget.progress.steps += 1;
            budget.work(entering[observation.index()].len())?;
            for block in entering[observation.index()].iter().map(|&block| block as usize) {
                let index = arena.blocks[block].move_index as usize;
                let from = arena.moves[index].from;
                if self.is_fully_attracted(from) || region.allowed[index].is_empty() {
                    continue;
                }
                cell::reset(&mut sources, arena.size(from));
                budget.work(arena.entering(block, &fresh, &mut sources))?;
                if cell::is_empty(&sources) {
                    continue;
                }
                arena.enabled(index).clone_into(&mut kept);
                arena.confine(block, &next, &mut kept);
                cell::meet(&mut adversarial, &sources, arena.adversarial(index));
                sources.iter_mut().zip(&adversarial).for_each(|(source, adversarial)| *source &= !adversarial);
                budget.work(arena.cost(block))?;
                for allowed in region.allowed[index].iter().take_while(|_| cell::intersects(&sources, &kept)) {
                    cell::meet(&mut part, allowed, &kept);
                    self.add(from, &part, &sources, region, budget)?;
                }
                for position in cell::positions(&adversarial).filter(|&position| cell::contains(&kept, position)) {
                    self.attract_adversarial(index, position, &kept, region, budget)?;
                }
            }
        }
        Ok(())
    }

    /// Attracts subsets of `within` for the state at `position`, where Player 2 has several choices after the move at
    /// `index`. Each of his choices must have an attracted successor, so this is a meet over the choices.
    fn attract_adversarial(
        &mut self,
        index: usize,
        position: usize,
        within: &Cell,
        region: &WinningRegion,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        let (arena, from) = (self.arena, self.arena.moves[index].from);
        let state = arena.game.members(from)[position].index();
        let after =
            |block: u32, to: u32| &self.cells[arena.game.members(arena.blocks[block as usize].to)[to as usize].index()];
        let choices = arena.choices(index, position);
        budget.work(16)?;
        let is_unattracted = |choice: &[ChoiceEdge]| choice.iter().all(|to| after(to.block, to.to).is_empty());
        if self.unattracted[state] == 0 || choices.clone().any(is_unattracted) {
            return Ok(());
        }
        let [mut surviving, mut preimages, mut met] = [(); 3].map(|()| Antichain::new(arena.size(from)));
        let mut part = Vec::new();
        for allowed in region.allowed[index].iter().filter(|allowed| cell::contains(allowed, position)) {
            cell::meet(&mut part, allowed, within);
            if !self.cells[state].covers(&part) {
                surviving.insert(&part);
            }
            budget.work(self.cells[state].cost() + surviving.cost())?;
        }
        for choice in choices {
            if surviving.is_empty() {
                return Ok(());
            }
            preimages.reset(arena.size(from));
            for edge in choice {
                for cell in after(edge.block, edge.to).iter() {
                    within.clone_into(&mut part);
                    arena.confine(edge.block as usize, cell, &mut part);
                    if cell::contains(&part, position) && !self.cells[state].covers(&part) {
                        preimages.insert(&part);
                    }
                    budget.work(arena.cost(edge.block as usize) + self.cells[state].cost() + preimages.cost())?;
                }
            }
            meet(&mut met, &surviving, &preimages, &mut part, budget)?;
            std::mem::swap(&mut surviving, &mut met);
        }
        cell::reset(&mut part, arena.size(from));
        cell::insert(&mut part, position);
        surviving.iter().try_for_each(|cell| self.add(from, cell, &part, region, budget))
    }

    /// Whether every candidate of the observation is attracted for all of its states.
    pub fn is_fully_attracted(&self, observation: Observation) -> bool {
        self.unfinished[observation.index()] == 0
    }

    /// The largest subsets of the candidates that are attracted for all of their states. They are the next candidates.
    pub fn fully_attracted_cells(
        &self,
        observation: Observation,
        candidates: &Antichain,
        budget: &mut Budget<'_>,
    ) -> Result<Antichain, Stop> {
        let (mut kept, mut failing, mut part) = (candidates.clone(), Log::default(), Vec::new());
        let members = self.arena.game.members(observation).iter().enumerate();
        for (position, state) in members.filter(|(_, state)| self.unattracted[state.index()] > 0) {
            let attracted = &self.cells[state.index()];
            failing.truncate(0);
            let fails = |cell: &&Cell| cell::contains(cell, position) && !attracted.covers(cell);
            kept.iter().filter(fails).for_each(|cell| failing.push((), cell));
            budget.work(kept.len() * attracted.cost())?;
            failing.since(0).for_each(|((), cell)| kept.remove(cell));
            for ((), cell) in failing.since(0) {
                cell.clone_into(&mut part);
                cell::remove(&mut part, position);
                kept.insert(&part);
                for other in attracted.iter() {
                    cell::meet(&mut part, cell, other);
                    kept.insert(&part);
                }
                budget.work(2 * (1 + attracted.len()) * kept.cost())?;
                budget.fits(kept.bytes())?;
            }
        }
        Ok(kept)
    }
}
