//! Sets of cells over all observations, as a solve leaves them.

use serde::{Deserialize, Serialize};

use super::antichain::Antichain;
use super::cell::{self, Log};
use crate::game::{Game, Observation, State};
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;
use crate::support::sort::sort;

/// A list of cells, indexed by observation. The order is kept, since Player 2's strategy depends on it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Region {
    cells: Log<Observation>,
    by_observation: Lists<u32>,
}

impl Region {
    pub fn new(observations: usize, cells: Log<Observation>) -> Self {
        let entries = cells.since(0).zip(0..).map(|((observation, _), index)| (observation.index(), index));
        Self { by_observation: Lists::grouped(observations, entries), cells }
    }

    pub fn of(antichains: &[Antichain]) -> Self {
        let words = antichains.iter().map(|antichain| antichain.len() * cell::width(antichain.states())).sum();
        let mut cells = Log::with_capacity(antichains.iter().map(Antichain::len).sum(), words);
        for (antichain, observation) in antichains.iter().zip(0..) {
            antichain.iter().for_each(|cell| cells.push(Observation(observation), cell));
        }
        Self::new(antichains.len(), cells)
    }

    /// The place of the last cell that contains the knowledge.
    pub fn last_covering(&self, game: &Game, knowledge: &[State]) -> Option<usize> {
        let observation = game.observation(*knowledge.first()?);
        if observation == Observation::SINK || knowledge.iter().any(|&state| game.observation(state) != observation) {
            return None;
        }
        let (_, cell) = cell::of(game, knowledge);
        let mut places = self.by_observation[observation.index()].iter().map(|&place| place as usize);
        places.rfind(|&place| cell::is_subset(&cell, self.cells.get(place).1))
    }

    pub fn covers(&self, game: &Game, knowledge: &[State]) -> bool {
        self.last_covering(game, knowledge).is_some()
    }
}

/// The cells as lists of states, in dictionary order.
pub(crate) fn canonical_cells(game: &Game, won: &[Antichain], budget: &mut Budget<'_>) -> Result<Lists<State>, Stop> {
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
