//! From the winning regions that either engine finds to a [`Solution`], whose table allows every action that keeps the
//! win.

use super::arena::Arena;
use crate::game::State;
use crate::sets::antichain::Antichain;
use crate::sets::cell;
use crate::sets::region::{Region, canonical_cells};
use crate::solution::basis::Basis;
use crate::solution::coverage::Coverage;
use crate::solution::spoiler::Spoiler;
use crate::solution::strategy::Strategy;
use crate::solution::{EngineKind, Question, Solution, Times};
use crate::support::budget::{Budget, Stop};

/// What one run of the fixpoint finds.
pub struct WinningRegion {
    /// The winning cells of each observation.
    pub cells: Vec<Antichain>,
    /// For each move of the arena, the cells from which it leads only to winning cells.
    pub allowed: Vec<Antichain>,
}

impl WinningRegion {
    /// Nothing is won.
    pub fn empty(arena: &Arena<'_>) -> Self {
        let none = |observation| Antichain::new(arena.size(observation));
        let allowed = arena.moves.iter().map(|entry| none(entry.from)).collect();
        Self { cells: arena.game.observations().map(none).collect(), allowed }
    }

    pub fn bytes(&self) -> usize {
        self.cells.iter().chain(&self.allowed).map(Antichain::bytes).sum()
    }
}

/// The results of the two runs.
pub struct WinningRegions {
    /// The cells that reach TARGET with probability 1.
    pub reachability: WinningRegion,
    /// All winning cells. `None` if the Büchi run was skipped because it could add nothing.
    pub buchi: Option<WinningRegion>,
}

pub fn solution(
    arena: &Arena<'_>,
    regions: &WinningRegions,
    starts: &[Vec<State>],
    question: &Question,
    engine: EngineKind,
    coverage: Coverage,
    budget: &mut Budget<'_>,
) -> Result<Solution, Stop> {
    let (game, won) = (arena.game, &regions.buchi.as_ref().unwrap_or(&regions.reachability).cells);
    let (started, winning) = (budget.now_ms(), Region::of(won));
    let reachability = if regions.buchi.is_some() { Region::of(&regions.reachability.cells) } else { winning.clone() };
    Ok(Solution {
        initial_winning: starts.iter().all(|part| winning.covers(game, part)),
        cells: canonical_cells(game, won, budget)?,
        winning,
        strategy: table(arena, regions, question.options.simplify, budget)?,
        spoiler: Spoiler::new(reachability, Region::empty(game)),
        coverage,
        question: *question,
        engine,
        basis: Basis::Direct,
        least_moves: None,
        times: Times { simplify: budget.now_ms() - started, ..Times::default() },
    })
}

/// A row for each maximal allowed cell, with rank 1 from the reachability run and rank 2 from the Büchi run. With
/// `pack`, rows of different observations that share rank and action are merged.
fn table(arena: &Arena<'_>, regions: &WinningRegions, pack: bool, budget: &mut Budget<'_>) -> Result<Strategy, Stop> {
    let (game, mut strategy) = (arena.game, Strategy::default());
    let (mut cells, mut states) = (Vec::new(), Vec::new());
    for (region, rank) in [Some(&regions.reachability), regions.buchi.as_ref()].into_iter().flatten().zip(1..) {
        let mut rows = Vec::new();
        for (entry, allowed) in arena.moves.iter().zip(&region.allowed) {
            let (members, reachability) = (game.members(entry.from), &regions.reachability.cells[entry.from.index()]);
            let is_needed = |cell: &&[u64]| match rank {
                1 => !cell::states(cell, members).all(|state| game.is_target(state)),
                _ => !reachability.covers(cell),
            };
            cells.clear();
            cells.extend(allowed.iter().filter(is_needed));
            cells.sort_unstable();
            rows.extend(cells.iter().zip(0u32..).map(|(&cell, layer)| ((entry.action, layer), entry.from, cell)));
            budget.work(8 + allowed.len() * (8 + reachability.cost()))?;
        }
        budget.progress.rows += rows.len();
        budget.reserve_states(rows.iter().map(|row| 4 + cell::len(row.2)).sum())?;
        rows.sort_by_key(|row| row.0);
        for group in rows.chunk_by(|a, b| pack && a.0 == b.0) {
            states.clear();
            group.iter().for_each(|&(_, from, cell)| states.extend(cell::states(cell, game.members(from))));
            states.sort_unstable();
            strategy.push(rank, group[0].0.0, &states);
            budget.work(8 * states.len())?;
        }
    }
    Ok(strategy)
}
