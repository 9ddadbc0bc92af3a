//! The inner fixpoint of the backward engine: the positive attractor, as an antichain of cells for each true state.
//!
//! A cell is *attracted* for a state if, from that true state with that knowledge, allowed actions give her a positive
//! probability of making progress whatever Player 2 does.

use rustc_hash::{FxHashMap, FxHashSet};

use super::arena::{Arena, ChoiceEdge};
use super::attracted::Attracted;
use super::shield::WinningRegion;
use super::worklist::Worklist;
use crate::game::{Observation, State};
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
    cells: Attracted,
    /// For each state, how many maximal candidates contain it and are not yet attracted for it.
    unattracted: Vec<u32>,
    /// For each observation, how many of its states have a count above 0 in `unattracted`.
    unfinished: Vec<u32>,
    /// The states of wide observations whose count has reached 0, until [`Self::finish_predecessors`] takes them.
    finished: Vec<State>,
    /// For the moves that it has met, whether they are allowed in every candidate.
    is_always_allowed: FxHashMap<usize, bool>,
    worklist: Worklist,
    /// The memory that is held beside `cells` and `worklist`.
    other_bytes: usize,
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
        let other_bytes = budget.progress.bytes + game.states().len() * (Antichain::BYTES + 8);
        budget.hold(other_bytes)?;
        let cells = Attracted::new(game, candidates);
        let (mut unattracted, mut unfinished) = (vec![0; game.states().len()], vec![0; candidates.len()]);
        for (observation, set) in game.observations().zip(candidates) {
            for state in set.iter().flat_map(|cell| cell::states(cell, game.members(observation))) {
                unfinished[observation.index()] += u32::from(unattracted[state.index()] == 0);
                unattracted[state.index()] += 1;
            }
            budget.work(set.states() * (4 + set.len()))?;
        }
        let (finished, is_always_allowed, fresh) = Default::default();
        let worklist = Worklist::new();
        Ok(Self { arena, cells, unattracted, unfinished, finished, is_always_allowed, worklist, other_bytes, fresh })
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
        cell::meet(&mut self.fresh, cell, states);
        let is_maximal = match cell::is_wide(members.len()) {
            true => self.add_by_classes(observation, cell, candidates, budget)?,
            false => self.add_by_states(observation, cell, candidates, budget)?,
        };
        let Some(is_maximal) = is_maximal else { return Ok(()) };
        // The cells that lack the fewest states go first, since they are likely to subsume the smaller ones.
        let missed = if is_maximal { 0 } else { members.len() - cell::len(cell) };
        self.worklist.push((observation, cell), &self.fresh, missed as u32, budget)?;
        budget.hold(self.other_bytes + self.cells.bytes + self.worklist.bytes())
    }

    /// Attracts the cell for the states of `fresh`, and leaves there those for which that is new. If there are any,
    /// says whether it is a maximal candidate.
    #[inline]
    fn add_by_states(
        &mut self,
        observation: Observation,
        cell: &Cell,
        candidates: &Antichain,
        budget: &mut Budget<'_>,
    ) -> Result<Option<bool>, Stop> {
        let (members, mut is_maximal, mut work) = (self.arena.game.members(observation), None, cell.len());
        for word in 0..cell.len() {
            for position in cell::positions(&[self.fresh[word]]).map(|bit| word * 64 + bit) {
                let state = members[position];
                let (attracted, unattracted) = (self.cells.own(state), &mut self.unattracted[state.index()]);
                work += if *unattracted == 0 { 1 } else { attracted.cost() };
                if *unattracted == 0 || attracted.covers(cell) {
                    cell::remove(&mut self.fresh, position);
                    continue;
                }
                self.cells.insert(state, cell);
                work += 8 + self.cells.own(state).cost();
                if *is_maximal.get_or_insert_with(|| !candidates.covers_strictly(cell)) {
                    *unattracted -= 1;
                    self.unfinished[observation.index()] -= u32::from(*unattracted == 0);
                }
            }
        }
        budget.work(work).map(|()| is_maximal)
    }

    /// The same in a wide observation, where the states that share their cells are dealt with together.
    fn add_by_classes(
        &mut self,
        observation: Observation,
        cell: &Cell,
        candidates: &Antichain,
        budget: &mut Budget<'_>,
    ) -> Result<Option<bool>, Stop> {
        let (game, mut is_maximal) = (self.arena.game, None);
        let states = self.by_class(cell::states(&self.fresh, game.members(observation)));
        budget.work(2 * cell.len() + 2 * cell::len(&self.fresh) + 16 * states.len())?;
        self.fresh.fill(0);
        let mut sharing = Vec::new();
        for same in states.chunk_by(|a, b| a.0 == b.0) {
            budget.work(self.cells.of(same[0].1).cost())?;
            if self.cells.of(same[0].1).covers(cell) {
                continue;
            }
            let is_maximal = *is_maximal.get_or_insert_with(|| !candidates.covers_strictly(cell));
            sharing.clear();
            for &(_, state) in same {
                cell::insert(&mut self.fresh, game.position(state));
                self.unattracted[state.index()] -= u32::from(is_maximal);
                if self.unattracted[state.index()] == 0 {
                    self.unfinished[observation.index()] -= 1;
                    self.cells.complete(observation, state);
                    self.finished.push(state);
                } else {
                    sharing.push(state);
                }
            }
            budget.work(self.cells.insert_shared(&sharing, cell))?;
            budget.hold(self.other_bytes + self.cells.bytes + self.worklist.bytes())?;
        }
        Ok(is_maximal)
    }

    /// Those of some states that a candidate is still not attracted for, each after its class, in order.
    fn by_class(&self, states: impl Iterator<Item = State>) -> Vec<(u32, State)> {
        let open = states.filter(|state| self.unattracted[state.index()] > 0);
        let mut keyed: Vec<_> = open.map(|state| (self.cells.class(state), state)).collect();
        keyed.sort_unstable();
        keyed
    }

    /// A shortcut along paths through wide observations, where each step of [`Self::grow`] reads whole cells. If every
    /// candidate is attracted for a state, the same holds for one that may lead there, whatever Player 2 does, by a
    /// move that is allowed in every candidate. That takes a search of the states alone.
    fn finish_predecessors(&mut self, region: &WinningRegion, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let (arena, mut found) = (self.arena, FxHashSet::default());
        while let Some(state) = self.finished.pop() {
            for (index, position) in arena.large_blocks_into(state) {
                let from = arena.moves[index].from;
                let (source, mut work) = (arena.game.members(from)[position], 8);
                let (allowed, candidates) = (&region.allowed[index], &region.cells[from.index()]);
                let is_always_allowed = || {
                    work += candidates.len().saturating_mul(allowed.cost()).min(1 << 30);
                    allowed.includes(candidates)
                };
                if self.unattracted[source.index()] > 0
                    && !cell::contains(arena.adversarial(index), position)
                    && *self.is_always_allowed.entry(index).or_insert_with(is_always_allowed)
                    && found.insert(source)
                {
                    self.finished.push(source);
                }
                budget.work(work)?;
            }
        }
        for states in arena.game.split(found) {
            let (observation, states) = cell::of(arena.game, &states);
            for cell in region.cells[observation.index()].iter() {
                self.add(observation, cell, &states, region, budget)?;
            }
        }
        // Their predecessors have just been searched.
        self.finished.clear();
        Ok(())
    }

    /// Propagates attracted pairs to their predecessors until the worklist is empty.
    fn grow(&mut self, entering: &Lists<u32>, region: &WinningRegion, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let arena = self.arena;
        let [mut next, mut fresh, mut sources, mut adversarial, mut kept, mut part]: [Vec<u64>; 6] = Default::default();
        while let Some((observation, missed)) = self.worklist.pop(arena.game, &mut next, &mut fresh) {
            if !self.finished.is_empty() {
                self.finish_predecessors(region, budget)?;
            }
            sources.clone_from(&fresh);
            let mut last = None;
            for position in cell::positions(&sources).take_while(|_| missed != 0) {
                let state = arena.game.members(observation)[position];
                if last.is_none_or(|(class, _)| class != self.cells.class(state)) {
                    last = Some((self.cells.class(state), self.cells.of(state).covers_strictly(&next)));
                    budget.work(self.cells.of(state).cost())?;
                }
                if last.is_some_and(|(_, is_subsumed)| is_subsumed) {
                    cell::remove(&mut fresh, position);
                }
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
        let state = arena.game.members(from)[position];
        let after =
            |block: u32, to: u32| self.cells.of(arena.game.members(arena.blocks[block as usize].to)[to as usize]);
        let choices = arena.choices(index, position);
        budget.work(16)?;
        let is_unattracted = |choice: &[ChoiceEdge]| choice.iter().all(|to| after(to.block, to.to).is_empty());
        if self.unattracted[state.index()] == 0 || choices.clone().any(is_unattracted) {
            return Ok(());
        }
        let [mut surviving, mut preimages, mut met] = [(); 3].map(|()| Antichain::new(arena.size(from)));
        let mut part = Vec::new();
        for allowed in region.allowed[index].iter().filter(|allowed| cell::contains(allowed, position)) {
            cell::meet(&mut part, allowed, within);
            if !self.cells.of(state).covers(&part) {
                surviving.insert(&part);
            }
            budget.work(self.cells.of(state).cost() + surviving.cost())?;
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
                    if cell::contains(&part, position) && !self.cells.of(state).covers(&part) {
                        preimages.insert(&part);
                    }
                    budget.work(arena.cost(edge.block as usize) + self.cells.of(state).cost() + preimages.cost())?;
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
        let game = self.arena.game;
        for same in self.by_class(game.members(observation).iter().copied()).chunk_by(|a, b| a.0 == b.0) {
            let (attracted, positions) = (self.cells.of(same[0].1), same.iter().map(|entry| game.position(entry.1)));
            failing.truncate(0);
            let fails = |cell: &&Cell| positions.clone().any(|at| cell::contains(cell, at)) && !attracted.covers(cell);
            kept.iter().filter(fails).for_each(|cell| failing.push((), cell));
            budget.work(kept.len() * (attracted.cost() + same.len() - 1))?;
            failing.since(0).for_each(|((), cell)| kept.remove(cell));
            for ((), cell) in failing.since(0) {
                cell.clone_into(&mut part);
                positions.clone().for_each(|position| cell::remove(&mut part, position));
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
