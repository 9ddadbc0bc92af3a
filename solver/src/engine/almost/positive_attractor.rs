//! The inner fixpoint on antichains: for each true state, the cells with which she has a chance to make progress.

use super::arena::{Answer, Arena};
use super::shield::Stage;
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
    /// For each state, the maximal attracted cells, which all hold it.
    cells: Vec<Antichain>,
    /// For each state, how many maximal cells in play hold it and are not yet attracted for it.
    lacking: Vec<u32>,
    /// For each observation, how many of its states lack one.
    open: Vec<u32>,
    worklist: Worklist,
    fresh: Vec<u64>,
}

impl<'a> PositiveAttractor<'a> {
    /// The least fixpoint, from the cells of the goal and, when `resting`, those in play that have an even priority.
    pub fn grown(
        arena: &'a Arena<'a>,
        entering: &Lists<u32>,
        goal: &[Antichain],
        stage: &Stage,
        resting: bool,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let mut attractor = Self::new(arena, &stage.won, budget)?;
        for observation in arena.game.observations() {
            let seeds = if resting && arena.is_even(observation) { &stage.won } else { goal };
            for cell in seeds[observation.index()].iter() {
                attractor.add(observation, cell, cell, stage, budget)?;
            }
        }
        for (index, entry) in arena.moves.iter().enumerate().filter(|_| !arena.game.is_totalized()) {
            for cell in stage.allowed[index].iter() {
                attractor.add(entry.from, cell, arena.ending(index), stage, budget)?;
            }
        }
        attractor.grow(entering, stage, budget)?;
        Ok(attractor)
    }

    fn new(arena: &'a Arena<'a>, in_play: &[Antichain], budget: &mut Budget<'_>) -> Result<Self, Stop> {
        let game = arena.game;
        budget.hold(budget.progress.bytes + game.states().len() * (size_of::<Antichain>() + 4))?;
        let cells = game.states().map(|state| Antichain::new(arena.size(game.observation(state)))).collect();
        let (mut lacking, mut open) = (vec![0; game.states().len()], vec![0; in_play.len()]);
        for (observation, set) in game.observations().zip(in_play) {
            for state in set.iter().flat_map(|cell| cell::states(cell, game.members(observation))) {
                open[observation.index()] += u32::from(lacking[state.index()] == 0);
                lacking[state.index()] += 1;
            }
            budget.work(set.states() * (4 + set.len()))?;
        }
        Ok(Self { arena, cells, lacking, open, worklist: Worklist::new(), fresh: Vec::new() })
    }

    /// Makes a cell attracted for those of its states that are also in `states`.
    fn add(
        &mut self,
        observation: Observation,
        cell: &Cell,
        states: &Cell,
        stage: &Stage,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        let (members, in_play) = (self.arena.game.members(observation), &stage.won[observation.index()]);
        let (mut is_maximal, mut work, mut bytes) = (None, cell.len(), budget.progress.bytes);
        cell::meet(&mut self.fresh, cell, states);
        for word in 0..cell.len() {
            for position in cell::positions(&[self.fresh[word]]).map(|bit| word * 64 + bit) {
                let state = members[position].index();
                let (attracted, lacking) = (&mut self.cells[state], &mut self.lacking[state]);
                work += if *lacking == 0 { 1 } else { attracted.cost() };
                if *lacking == 0 || attracted.covers(cell) {
                    cell::remove(&mut self.fresh, position);
                    continue;
                }
                bytes = bytes.saturating_sub(attracted.bytes());
                attracted.insert_new(cell, |_| {});
                (bytes, work) = (bytes + attracted.bytes(), work + 8 + attracted.cost());
                if *is_maximal.get_or_insert_with(|| !in_play.covers_strictly(cell)) {
                    *lacking -= 1;
                    self.open[observation.index()] -= u32::from(*lacking == 0);
                }
            }
        }
        if is_maximal.is_some() {
            // The cells that miss the fewest states come first, as they make others needless.
            let missed = if is_maximal == Some(true) { 0 } else { members.len() - cell::len(cell) };
            bytes = bytes.saturating_sub(self.worklist.bytes());
            self.worklist.push((observation, cell), &self.fresh, missed as u32, budget)?;
            budget.hold(bytes + self.worklist.bytes())?;
        }
        budget.work(work)
    }

    fn grow(&mut self, entering: &Lists<u32>, stage: &Stage, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let arena = self.arena;
        let [mut next, mut fresh, mut sources, mut contested, mut kept, mut candidate]: [Vec<u64>; 6] =
            Default::default();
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
                let index = arena.blocks[block].of as usize;
                let from = arena.moves[index].from;
                if self.is_whole(from) || stage.allowed[index].is_empty() {
                    continue;
                }
                cell::reset(&mut sources, arena.size(from));
                budget.work(arena.entering(block, &fresh, &mut sources))?;
                if cell::is_empty(&sources) {
                    continue;
                }
                arena.enabled(index).clone_into(&mut kept);
                arena.confine(block, &next, &mut kept);
                cell::meet(&mut contested, &sources, arena.contested(index));
                sources.iter_mut().zip(&contested).for_each(|(source, contested)| *source &= !contested);
                budget.work(arena.cost(block))?;
                for allowed in stage.allowed[index].iter().take_while(|_| cell::intersects(&sources, &kept)) {
                    cell::meet(&mut candidate, allowed, &kept);
                    self.add(from, &candidate, &sources, stage, budget)?;
                }
                for position in cell::positions(&contested).filter(|&position| cell::contains(&kept, position)) {
                    self.contest(index, position, &kept, stage, budget)?;
                }
            }
        }
        Ok(())
    }

    /// Finds the attracted cells inside `within` for a state in which each of Player 2's choices must leave her attractor.
    fn contest(
        &mut self,
        index: usize,
        position: usize,
        within: &Cell,
        stage: &Stage,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        let (arena, from) = (self.arena, self.arena.moves[index].from);
        let state = arena.game.members(from)[position].index();
        let after =
            |block: u32, to: u32| &self.cells[arena.game.members(arena.blocks[block as usize].to)[to as usize].index()];
        let choices = arena.choices(index, position);
        budget.work(16)?;
        let is_outside = |choice: &[Answer]| choice.iter().all(|to| after(to.block, to.to).is_empty());
        if self.lacking[state] == 0 || choices.clone().any(is_outside) {
            return Ok(());
        }
        let [mut candidates, mut preimages, mut met] = [(); 3].map(|()| Antichain::new(arena.size(from)));
        let mut part = Vec::new();
        for allowed in stage.allowed[index].iter().filter(|allowed| cell::contains(allowed, position)) {
            cell::meet(&mut part, allowed, within);
            if !self.cells[state].covers(&part) {
                candidates.insert(&part);
            }
            budget.work(self.cells[state].cost() + candidates.cost())?;
        }
        for choice in choices {
            if candidates.is_empty() {
                return Ok(());
            }
            preimages.reset(arena.size(from));
            for answer in choice {
                for cell in after(answer.block, answer.to).iter() {
                    within.clone_into(&mut part);
                    arena.confine(answer.block as usize, cell, &mut part);
                    if cell::contains(&part, position) && !self.cells[state].covers(&part) {
                        preimages.insert(&part);
                    }
                    budget.work(arena.cost(answer.block as usize) + self.cells[state].cost() + preimages.cost())?;
                }
            }
            meet(&mut met, &candidates, &preimages, &mut part, budget)?;
            std::mem::swap(&mut candidates, &mut met);
        }
        cell::reset(&mut part, arena.size(from));
        cell::insert(&mut part, position);
        candidates.iter().try_for_each(|cell| self.add(from, cell, &part, stage, budget))
    }

    /// Whether every cell in play of the observation is attracted in each of its states.
    pub fn is_whole(&self, observation: Observation) -> bool {
        self.open[observation.index()] == 0
    }

    /// The cells in play that are attracted in each of their states.
    pub fn in_every_state(
        &self,
        observation: Observation,
        in_play: &Antichain,
        budget: &mut Budget<'_>,
    ) -> Result<Antichain, Stop> {
        let (mut kept, mut failing, mut part) = (in_play.clone(), Log::default(), Vec::new());
        let members = self.arena.game.members(observation).iter().enumerate();
        for (position, state) in members.filter(|(_, state)| self.lacking[state.index()] > 0) {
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
