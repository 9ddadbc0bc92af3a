//! From the winners of the knowledge game to a [`Solution`].

use std::cmp::Reverse;

use super::arena::{Arena, Player, Vertex};
use super::ranks::rank;
use super::tangles::Winners;
use crate::game::Game;
use crate::sets::antichain::Antichain;
use crate::sets::cell::{self, Log};
use crate::sets::numbering::Numbering;
use crate::sets::region::{Region, canonical_cells};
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
    attractor: Option<Region>,
    rows: Log<Label>,
    /// The memory of `won`.
    bytes: usize,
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
            let size = |vertex| if vertex < arena.cells() { cell::len(cells.get(game, vertex).1) } else { 0 };
            for same in order.chunk_by_mut(|&a, &b| ranks[a as usize] == ranks[b as usize]) {
                same.sort_by_cached_key(|&vertex| Reverse(size(vertex as usize) as u32));
                budget.work(32 * same.len())?;
            }
            order
        };
        pending.reverse();
        Ok(Self {
            cells,
            ranks,
            outside_attractor: pending.len() - won.target_attractor.len(),
            pending,
            strategy: won.strategy,
            won: game.observations().map(|observation| Antichain::new(game.members(observation).len())).collect(),
            attractor: None,
            rows: Log::default(),
            bytes: game.observations().len() * Antichain::BYTES,
        })
    }

    pub fn is_done(&self) -> bool {
        self.pending.is_empty()
    }

    pub fn bytes(&self) -> usize {
        self.bytes + self.rows.bytes()
    }

    pub fn step(&mut self, game: &Game, arena: &Arena<'_>, budget: &mut Budget<'_>) -> Result<(), Stop> {
        if self.pending.len() == self.outside_attractor {
            self.attractor = Some(Region::of(&self.won));
        }
        let Some(vertex) = self.pending.pop().filter(|&vertex| (vertex as usize) < arena.cells()) else {
            return Ok(());
        };
        let (observation, cell) = self.cells.get(game, vertex as usize);
        let won = &mut self.won[observation.index()];
        self.bytes -= won.bytes();
        if won.insert(cell)
            && arena.inside_target.binary_search(&vertex).is_err()
            && let Some(&(action, _)) = arena.edges_under(vertex, Player::One, &self.strategy).first()
        {
            self.rows.push(Label { observation, rank: self.ranks[vertex as usize], action }, cell);
            budget.progress.rows = self.rows.len();
        }
        self.bytes += won.bytes();
        budget.work(16 + 2 * won.cost())
    }

    pub fn finish(
        self,
        game: &Game,
        question: Question,
        coverage: Coverage,
        budget: &mut Budget<'_>,
    ) -> Result<Solution, Stop> {
        let Self { cells: numbering, mut ranks, won, attractor, rows, .. } = self;
        let (cells, winning) = (canonical_cells(game, &won, budget)?, Region::of(&won));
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
        })
    }
}
