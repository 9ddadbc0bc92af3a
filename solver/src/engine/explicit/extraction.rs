//! From the winners of the knowledge game to a [`Solution`].

use std::cmp::Reverse;

use super::arena::{Arena, Player, Vertex};
use super::ranks::rank;
use super::tangles::Winners;
use crate::game::{Game, Observation, State};
use crate::sets::antichain::Antichain;
use crate::sets::cell::{self, Log};
use crate::sets::compact;
use crate::sets::numbering::Numbering;
use crate::sets::region::{Region, canonical_cells_with};
use crate::sets::sparse::SparseCells;
use crate::solution::basis::Basis;
use crate::solution::coverage::Coverage;
use crate::solution::simplify::{Rules, table};
use crate::solution::spoiler::Spoiler;
use crate::solution::strategy::Label;
use crate::solution::{EngineKind, Question, Solution, Times};
use crate::support::budget::{Budget, Stop};

/// Collects Player 1's winning cells by rising rank, one in each step. A cell needs a row only if no earlier one
/// contains it.
pub struct Extraction {
    cells: Numbering,
    ranks: Vec<u32>,
    /// Her winning vertices that are still to be visited, with the next one last.
    pending: Vec<Vertex>,
    /// How many of her winning vertices cannot force TARGET. They are visited last.
    outside_attractor: usize,
    strategy: Vec<Vertex>,
    won: Vec<Antichain>,
    /// It takes the place of `won` in the observations for which `is_sparse` is set.
    sparse: SparseCells,
    is_sparse: Vec<bool>,
    attractor: Option<Region>,
    rows: Log<Label>,
    /// The memory of `won`.
    bytes: usize,
    /// Scratch space for a cell in each form.
    states: Vec<State>,
    bits: Vec<u64>,
}

/// For each observation, whether its cells are so small, and overlap so little, that an inverted index finds supersets
/// faster than an antichain of bit sets does.
fn sparse_observations(game: &Game, cells: &Numbering, budget: &mut Budget<'_>) -> Result<Vec<bool>, Stop> {
    let size = |observation: Observation| game.members(observation).len();
    if !game.observations().any(|observation| cell::is_wide(size(observation))) {
        return Ok(vec![false; game.observations().len()]);
    }
    let wide = (0..cells.len()).map(|number| cells.get(game, number)).filter(|cell| cell::is_wide(size(cell.0)));
    let (mut holders, mut states) = (vec![0u32; game.states().len()], Vec::new());
    for (observation, cell) in wide.clone() {
        compact::extend(&mut states, cell, game.members(observation));
        budget.work(8 + 4 * states.len())?;
        states.drain(..).for_each(|state| holders[state.index()] += 1);
    }
    let mut savings = vec![0i64; game.observations().len()];
    for (observation, cell) in wide {
        compact::extend(&mut states, cell, game.members(observation));
        budget.work(8 + 4 * states.len())?;
        let cost = states.len() + states.drain(..).map(|state| holders[state.index()]).min().unwrap_or(0) as usize;
        savings[observation.index()] += 2 * cell::width(size(observation)) as i64 - cost as i64;
    }
    Ok(savings.into_iter().map(|saving| saving > 0).collect())
}

impl Extraction {
    pub fn new(
        game: &Game,
        cells: Numbering,
        arena: &Arena<'_>,
        won: Winners,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let mut ranks = vec![0; arena.len()];
        rank(arena, &won, Player::Two, &mut ranks, budget)?;
        let mut pending = if game.has_perfect_information() {
            // No cell contains another, so one rank will do.
            won.target_attractor.iter().for_each(|&vertex| ranks[vertex as usize] = 1);
            let others = (0..arena.cells() as u32).filter(|&cell| ranks[cell as usize] == 0);
            let all: Vec<_> = won.target_attractor.iter().copied().chain(others).collect();
            all.iter().for_each(|&vertex| ranks[vertex as usize] = 1);
            all
        } else {
            let mut order = rank(arena, &won, Player::One, &mut ranks, budget)?;
            // Within a rank, no cell may come before one that contains it.
            let size = |vertex: usize| {
                let cell = (vertex < arena.cells()).then(|| cells.get(game, vertex));
                cell.map_or(0, |(observation, cell)| compact::len(cell, game.members(observation).len()))
            };
            for same in order.chunk_by_mut(|&a, &b| ranks[a as usize] == ranks[b as usize]) {
                same.sort_by_cached_key(|&vertex| Reverse(size(vertex as usize) as u32));
                budget.work(32 * same.len())?;
            }
            order
        };
        pending.reverse();
        Ok(Self {
            is_sparse: sparse_observations(game, &cells, budget)?,
            cells,
            ranks,
            outside_attractor: pending.len() - won.target_attractor.len(),
            pending,
            strategy: won.strategy,
            won: game.observations().map(|observation| Antichain::new(game.members(observation).len())).collect(),
            sparse: SparseCells::default(),
            attractor: None,
            rows: Log::default(),
            bytes: game.observations().len() * Antichain::BYTES,
            states: Vec::new(),
            bits: Vec::new(),
        })
    }

    pub fn is_done(&self) -> bool {
        self.pending.is_empty()
    }

    pub fn bytes(&self) -> usize {
        self.bytes + 2 * self.sparse.bytes() + self.rows.bytes()
    }

    pub fn step(&mut self, game: &Game, arena: &Arena<'_>, budget: &mut Budget<'_>) -> Result<(), Stop> {
        if self.pending.len() == self.outside_attractor {
            self.attractor = Some(Region::of(&self.won).with_sparse(self.sparse.clone()));
        }
        let Some(vertex) = self.pending.pop().filter(|&vertex| (vertex as usize) < arena.cells()) else {
            return Ok(());
        };
        let (observation, cell) = self.cells.get(game, vertex as usize);
        let (cell, is_new, work) = if self.is_sparse[observation.index()] {
            self.states.clear();
            compact::extend(&mut self.states, cell, game.members(observation));
            let is_new = !self.sparse.covers(&self.states);
            if is_new {
                self.sparse.push(&self.states);
            }
            (cell, is_new, self.sparse.cost(&self.states))
        } else {
            let won = &mut self.won[observation.index()];
            let cell = compact::bits(cell, won.states(), &mut self.bits);
            self.bytes -= won.bytes();
            let is_new = won.insert(cell);
            self.bytes += won.bytes();
            (cell, is_new, won.cost())
        };
        if is_new
            && arena.inside_target.binary_search(&vertex).is_err()
            && let Some(&(action, _)) = arena.edges_under(vertex, Player::One, &self.strategy).first()
        {
            self.rows.push(Label { observation, rank: self.ranks[vertex as usize], action }, cell);
            budget.progress.rows = self.rows.len();
        }
        budget.work(16 + 2 * work)
    }

    pub fn finish(
        self,
        game: &Game,
        question: Question,
        coverage: Coverage,
        budget: &mut Budget<'_>,
    ) -> Result<Solution, Stop> {
        let Self { cells: numbering, mut ranks, won, sparse, attractor, rows, .. } = self;
        let cells = canonical_cells_with(game, &won, &sparse, budget)?;
        let winning = Region::of(&won).with_sparse(sparse);
        drop(won);
        ranks.truncate(numbering.len());
        let spoiler = Spoiler::ranked(attractor.unwrap_or_else(|| winning.clone()), numbering, ranks);
        let solved = budget.now_ms();
        let strategy = table(game, &rows, Rules::Second.when(question.options.simplify), budget)?;
        let times = Times { simplify: budget.now_ms() - solved, ..Times::default() };
        let initial_winning = game.initial_cells().iter().all(|part| winning.covers(game, part));
        Ok(Solution {
            initial_winning,
            cells,
            winning,
            strategy,
            spoiler,
            coverage,
            times,
            question,
            engine: EngineKind::Explicit,
            basis: Basis::Direct,
            least_moves: None,
        })
    }
}
