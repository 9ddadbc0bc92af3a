//! Sets of cells over all observations, as a solve leaves them.

use serde::{Deserialize, Serialize};

use super::antichain::Antichain;
use super::cell::{self, Log};
use super::sparse::SparseCells;
use crate::game::{Game, Observation, State};
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;
use crate::support::sort::sort;

/// A list of cells, indexed by observation. The order is kept, since Player 2's strategy depends on it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Region {
    cells: Log<Observation>,
    by_observation: Lists<u32>,
    /// More cells, which have no place in that order.
    sparse: SparseCells,
}

impl Region {
    pub fn new(observations: usize, cells: Log<Observation>) -> Self {
        let entries = cells.since(0).zip(0..).map(|((observation, _), index)| (observation.index(), index));
        Self { by_observation: Lists::grouped(observations, entries), cells, sparse: SparseCells::default() }
    }

    pub fn empty(game: &Game) -> Self {
        Self::new(game.observations().len(), Log::default())
    }

    pub fn of(antichains: &[Antichain]) -> Self {
        let words = antichains.iter().map(|antichain| antichain.len() * cell::width(antichain.states())).sum();
        let mut cells = Log::with_capacity(antichains.iter().map(Antichain::len).sum(), words);
        for (antichain, observation) in antichains.iter().zip(0..) {
            antichain.iter().for_each(|cell| cells.push(Observation(observation), cell));
        }
        Self::new(antichains.len(), cells)
    }

    pub fn with_sparse(self, sparse: SparseCells) -> Self {
        Self { sparse, ..self }
    }

    /// The place of the last cell that contains the knowledge.
    pub fn last_covering(&self, game: &Game, knowledge: &[State]) -> Option<usize> {
        let observation = game.observation(*knowledge.first()?);
        if observation == Observation::SINK || knowledge.iter().any(|&state| game.observation(state) != observation) {
            return None;
        }
        let mut places = self.by_observation[observation.index()].iter().map(|&place| place as usize);
        if knowledge.len() < cell::width(game.members(observation).len()) {
            let holds = |cell| knowledge.iter().all(|&state| cell::contains(cell, game.position(state)));
            return places.rfind(|&place| holds(self.cells.get(place).1));
        }
        let (_, cell) = cell::of(game, knowledge);
        places.rfind(|&place| cell::is_subset(&cell, self.cells.get(place).1))
    }

    pub fn covers(&self, game: &Game, knowledge: &[State]) -> bool {
        self.sparse.covers(knowledge) || self.last_covering(game, knowledge).is_some()
    }
}

/// The cells as lists of states, in dictionary order.
pub(crate) fn canonical_cells(game: &Game, won: &[Antichain], budget: &mut Budget<'_>) -> Result<Lists<State>, Stop> {
    in_order(game, listed(game, won, budget)?, budget)
}

/// The same, with the maximal ones among some more cells. Those are distinct, and of other observations.
pub(crate) fn canonical_cells_with(
    game: &Game,
    won: &[Antichain],
    sparse: &SparseCells,
    budget: &mut Budget<'_>,
) -> Result<Lists<State>, Stop> {
    let mut cells = listed(game, won, budget)?;
    for number in 0..sparse.len() {
        let cell = sparse.get(number);
        if sparse.supersets(cell).all(|other| other == number) {
            budget.reserve_states(cell.len())?;
            cells.push(cell.iter().copied());
        }
        budget.work(sparse.cost(cell))?;
    }
    in_order(game, cells, budget)
}

fn listed(game: &Game, won: &[Antichain], budget: &mut Budget<'_>) -> Result<Lists<State>, Stop> {
    let states = won.iter().flat_map(Antichain::iter).map(cell::len).fold(0, usize::saturating_add);
    budget.reserve_states(states)?;
    let mut cells = Lists::with_capacity(won.iter().map(Antichain::len).sum(), states);
    for (observation, antichain) in game.observations().zip(won) {
        for cell in antichain.iter() {
            let before = cells.items().len();
            cells.push(cell::states(cell, game.members(observation)));
            budget.work(16 + cell.len() + 2 * (cells.items().len() - before))?;
        }
    }
    Ok(cells)
}

fn in_order(game: &Game, cells: Lists<State>, budget: &mut Budget<'_>) -> Result<Lists<State>, Stop> {
    if cells.iter().is_sorted() {
        return Ok(cells);
    }
    // Most comparisons are settled by the first states, which are packed into a key so that they need no look-up.
    let bits = game.states().len().ilog2() + 1;
    let key = |cell: &[State]| {
        let first = (0..64 / bits as usize).map(|place| cell.get(place).map_or(0, |state| u64::from(state.0) + 1));
        first.fold(0, |key, state| key << bits | state)
    };
    budget.fits(cells.len().saturating_mul(16))?;
    let mut order: Vec<(u64, u32)> = cells.iter().map(key).zip(0..).collect();
    let by_states =
        |a: &(u64, u32), b: &(u64, u32)| a.0.cmp(&b.0).then_with(|| cells[a.1 as usize].cmp(&cells[b.1 as usize]));
    sort(&mut order, cells.items().len() / cells.len() / 4, by_states, budget)?;
    let mut sorted = Lists::with_capacity(cells.len(), cells.items().len());
    for (_, place) in order {
        sorted.push(cells[place as usize].iter().copied());
        budget.work(8 + cells[place as usize].len())?;
    }
    Ok(sorted)
}
