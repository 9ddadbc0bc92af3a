//! CPre by operations on antichains.
//!
//! It is the union over the actions of the meet, over the observations that the action can lead to, of the union over
//! the cells `c` of `q` of the states whose successors in that observation lie in `c`.

use std::mem::{swap, take};

use super::moves::Moves;
use super::query::{Cpre, Found, Fresh, Query};
use crate::sets::antichain::Antichain;
use crate::sets::cell::{self, Cell};
use crate::support::budget::{Budget, Stop};

/// A seed is a block that enters an observation with fresh cells. If an action has more seeds than this, one full meet
/// is cheaper than a meet for each.
const MOST_SEEDS: usize = 8;
/// Once a meet has more cells than this, it pays to choose the order of the remaining observations.
const MOST_UNORDERED: usize = 32;

/// All fields except `watched` are scratch space, kept between calls to save allocations.
#[derive(Default)]
pub struct Enumerative {
    /// For each choice of a one-state domain, the offset of the block that failed last.
    watched: Vec<u32>,
    /// The meet so far, and the same after one more observation.
    current: Antichain,
    next: Antichain,
    /// The maximal predecessors through one block.
    predecessors: Antichain,
    /// The maximal intersections of one cell with `predecessors`.
    parts: Antichain,
    open: Vec<u64>,
    enabled: Vec<u64>,
    image: Vec<u64>,
    scratch: Vec<u64>,
}

impl Cpre for Enumerative {
    fn cpre(&mut self, query: &Query<'_>, found: &mut Found, budget: &mut Budget<'_>) -> Result<(), Stop> {
        match query.fresh {
            _ if query.within.states() == 1 => self.single_state(query, found, budget),
            Some(fresh) => self.with_fresh_cells(query, fresh, found, budget),
            None => self.with_all_cells(query, found, budget),
        }
    }
}

impl Enumerative {
    pub fn new(moves: &Moves) -> Self {
        Self { watched: vec![0; moves.choice_count()], ..Self::default() }
    }

    /// A domain of one state has one cell, so it is enough to look where each action takes it.
    fn single_state(&mut self, query: &Query<'_>, found: &mut Found, budget: &mut Budget<'_>) -> Result<(), Stop> {
        if query.known.includes(query.within) {
            return Ok(());
        }
        let mut work = 8;
        let mut attempt = |choice: usize| {
            let blocks = query.moves.blocks(choice);
            // The block that failed last is likely to fail again, which keeps wide branching linear.
            let first = blocks.start + self.watched[choice] as usize;
            let failed = (first..blocks.end).chain(blocks.start..first).find(|&block| {
                let entered = query.entered(block);
                if entered.len() == 1 && cell::is_wide(entered.states()) {
                    work += query.moves.cost(block);
                    return !entered.iter().any(|only| query.moves.leads_into(block, &[1], only));
                }
                work += entered.cost();
                entered.is_empty() || entered.states() > 1 && !self.stays(query, block, &[1])
            });
            match failed {
                Some(block) => self.watched[choice] = (block - blocks.start) as u32,
                None => found.add(&[1], query.moves.action(choice)),
            }
            failed.is_none() && !found.wants_actions
        };
        match query.fresh {
            Some(fresh) => fresh.choices(query.moves).any(|(choice, _)| attempt(choice)),
            None => query.moves.choices(query.domain).any(attempt),
        };
        budget.work(work)
    }

    fn with_all_cells(&mut self, query: &Query<'_>, found: &mut Found, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let (moves, states) = (query.moves, query.within.states());
        let width = cell::width(states);
        let mut open = take(&mut self.open);
        open.clear();
        for cell in query.within.iter() {
            if !query.known.covers(cell) {
                open.extend(cell);
            }
            budget.work(query.known.cost())?;
        }

        // Most cells lie in CPre as they are, which a forward image shows cheaply. Only the others need the meet.
        for choice in moves.choices(query.domain) {
            if open.is_empty() {
                break;
            }
            budget.work(moves.enabled(&mut self.enabled, choice, states))?;
            let mut kept = 0;
            for start in (0..open.len()).step_by(width) {
                let cell = &open[start..start + width];
                let mut work = width + found.cells.cost();
                let survives = cell::is_subset(cell, &self.enabled)
                    && moves.blocks(choice).all(|block| {
                        work += moves.cost(block) + query.entered(block).cost();
                        self.stays(query, block, cell)
                    });
                if survives {
                    found.add(cell, moves.action(choice));
                }
                if !survives || found.wants_actions {
                    open.copy_within(start..start + width, kept);
                    kept += width;
                }
                budget.work(work)?;
            }
            open.truncate(kept);
            budget.fits(found.bytes())?;
        }
        let to_split: Vec<&Cell> = open.chunks(width).filter(|cell| !found.cells.covers(cell)).collect();
        if !to_split.is_empty() {
            for choice in moves.choices(query.domain) {
                budget.work(moves.enabled(&mut self.enabled, choice, states))?;
                self.start_from(query, to_split.iter().copied(), found, budget)?;
                self.finish(query, choice, None, found, budget)?;
            }
        }
        self.open = open;
        Ok(())
    }

    /// Every new answer passes through a fresh cell, so the meet starts from those cells' predecessors.
    fn with_fresh_cells(
        &mut self,
        query: &Query<'_>,
        fresh: Fresh<'_>,
        found: &mut Found,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        let (moves, states) = (query.moves, query.within.states());
        for (choice, seeds) in fresh.choices(moves) {
            budget.work(moves.enabled(&mut self.enabled, choice, states))?;
            if seeds.len() > MOST_SEEDS {
                self.start_from(query, query.within.iter(), found, budget)?;
                self.finish(query, choice, None, found, budget)?;
                continue;
            }
            for &seed in seeds {
                let seed = seed as usize;
                self.current.reset(states);
                for target in fresh.cells(moves.block(seed).observation) {
                    moves.pre(&mut self.image, seed, target, &self.enabled);
                    budget.work(moves.cost(seed) + query.known.cost() + query.within.cost())?;
                    if !is_new(query, found, &self.image) {
                        continue;
                    }
                    if query.within.covers(&self.image) {
                        self.current.insert(&self.image);
                    } else {
                        intersections(&mut self.parts, &self.image, query.within, &mut self.scratch, budget)?;
                        keep_new(&mut self.current, &self.parts, query, found, budget)?;
                    }
                }
                self.finish(query, choice, Some(seed), found, budget)?;
            }
        }
        Ok(())
    }

    /// Starts the meet from the enabled part of some cells.
    fn start_from<'a>(
        &mut self,
        query: &Query<'_>,
        cells: impl Iterator<Item = &'a Cell>,
        found: &Found,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        self.current.reset(query.within.states());
        for cell in cells {
            cell::meet(&mut self.scratch, cell, &self.enabled);
            if is_new(query, found, &self.scratch) {
                self.current.insert(&self.scratch);
            }
            budget.work(query.known.cost() + self.current.cost())?;
        }
        Ok(())
    }

    /// Meets `current` with the predecessors through each block of the choice except `done`, and adds the result to
    /// `found`.
    fn finish(
        &mut self,
        query: &Query<'_>,
        choice: usize,
        done: Option<usize>,
        found: &mut Found,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        let mut blocks = query.moves.blocks(choice).filter(|&block| Some(block) != done);
        while (1..=MOST_UNORDERED).contains(&self.current.len())
            && let Some(block) = blocks.next()
        {
            self.meet(query, block, found, budget)?;
        }
        if self.current.len() > MOST_UNORDERED {
            // Each observation can multiply the size of the meet by its number of cells, so those with the fewest come
            // first.
            let mut blocks: Vec<_> = blocks.collect();
            blocks.sort_by_key(|&block| query.entered(block).len());
            blocks.into_iter().try_for_each(|block| self.meet(query, block, found, budget))?;
        }
        for cell in self.current.iter() {
            found.add(cell, query.moves.action(choice));
            budget.work(found.cells.cost())?;
        }
        budget.fits(found.bytes())
    }

    fn meet(&mut self, query: &Query<'_>, block: usize, found: &Found, budget: &mut Budget<'_>) -> Result<(), Stop> {
        budget.work(48)?;
        let current = take(&mut self.current);
        self.next.reset(current.states());
        let mut to_split = Vec::new();
        for cell in current.iter() {
            if self.stays(query, block, cell) {
                self.next.push(cell);
            } else {
                to_split.push(cell);
            }
            budget.work(query.moves.cost(block) + query.entered(block).cost())?;
        }
        if !to_split.is_empty() {
            self.find_predecessors(query, block, &to_split, budget)?;
            for cell in to_split {
                intersections(&mut self.parts, cell, &self.predecessors, &mut self.scratch, budget)?;
                keep_new(&mut self.next, &self.parts, query, found, budget)?;
            }
        }
        self.current = current;
        swap(&mut self.current, &mut self.next);
        Ok(())
    }

    /// Sets `predecessors` to the block's maximal predecessors of `q`, as far as they matter to these cells.
    fn find_predecessors(
        &mut self,
        query: &Query<'_>,
        block: usize,
        cells: &[&Cell],
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        let (moves, entered) = (query.moves, query.entered(block));
        let mut union = take(&mut self.scratch);
        cell::reset(&mut union, query.within.states());
        for cell in cells {
            union.iter_mut().zip(*cell).for_each(|(all, word)| *all |= word);
        }
        // Cells of `q` that agree on the successors have the same predecessors, so cut them down first.
        moves.post(&mut self.image, block, &union, entered.states());
        intersections(&mut self.parts, &self.image, entered, &mut self.scratch, budget)?;
        self.predecessors.reset(query.within.states());
        cell::reset(&mut self.scratch, entered.states());
        for target in self.parts.iter().chain(self.parts.is_empty().then_some(&self.scratch[..])) {
            moves.pre(&mut self.image, block, target, &union);
            self.predecessors.insert(&self.image);
            budget.work(moves.cost(block) + self.predecessors.cost())?;
        }
        Ok(())
    }

    /// Whether the successors of `cell` through the block lie in a cell of `q`.
    #[inline]
    fn stays(&mut self, query: &Query<'_>, block: usize, cell: &Cell) -> bool {
        let entered = query.entered(block);
        if entered.states() == 1 && !entered.is_empty() {
            return true;
        }
        query.moves.post(&mut self.image, block, cell, entered.states());
        entered.covers(&self.image)
    }
}

/// Whether the cell can still add to the answer, as a cell or with another action.
#[inline]
fn is_new(query: &Query<'_>, found: &Found, cell: &Cell) -> bool {
    // Several actions often find the same cell, and a short list is quicker to ask than all that is known.
    if found.cells.len() <= 4 && found.cells.covers(cell) {
        return !cell::is_empty(cell) && !found.subsumes(cell);
    }
    !query.known.covers(cell) && !found.subsumes(cell)
}

fn keep_new(
    out: &mut Antichain,
    cells: &Antichain,
    query: &Query<'_>,
    found: &Found,
    budget: &mut Budget<'_>,
) -> Result<(), Stop> {
    for cell in cells.iter() {
        if is_new(query, found, cell) {
            out.insert(cell);
        }
        budget.work(query.known.cost() + found.cells.cost() + out.cost())?;
    }
    budget.fits(out.bytes() + found.bytes())
}

/// Makes `out` the maximal intersections of `cell` with the cells of `others`.
fn intersections(
    out: &mut Antichain,
    cell: &Cell,
    others: &Antichain,
    scratch: &mut Vec<u64>,
    budget: &mut Budget<'_>,
) -> Result<(), Stop> {
    out.reset(others.states());
    for other in others.iter() {
        cell::meet(scratch, cell, other);
        out.insert(scratch);
        budget.work(out.cost())?;
    }
    Ok(())
}
