//! A strategy as the paper has it: a table of ranks, actions and sets of states.

use serde::{Deserialize, Serialize};

use super::machine::{Draw, RandomisedController};
use crate::game::{Action, Game, Observation, State};
use crate::support::lists::Lists;

/// The label of a row within one observation, as the solver finds it.
#[derive(Clone, Copy)]
pub(crate) struct Label {
    pub observation: Observation,
    pub rank: u32,
    pub action: Action,
}

/// A row of a [`Strategy`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Row<'a> {
    /// Among the rows whose set contains the knowledge, one of least rank fires.
    pub rank: u32,
    /// What to play.
    pub action: Action,
    /// The set, sorted. After packing it may span several observations.
    pub cell: &'a [State],
}

/// With knowledge `s`, play the action of a row of least rank whose set contains `s`.
///
/// A table for a formula of LTL also has a [`memory`](Self::memory), and that alone says which rows fire.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Strategy {
    /// By rising rank.
    plays: Vec<(u32, Action)>,
    cells: Lists<State>,
    /// With a memory: the machine, and the state of it that each row belongs to.
    memory: Option<(RandomisedController, Vec<usize>)>,
}

impl Strategy {
    /// A table of any rows, given as rank, action and set.
    pub fn new(rows: impl IntoIterator<Item = (u32, Action, Vec<State>)>) -> Self {
        let mut rows: Vec<_> = rows.into_iter().collect();
        rows.sort_by_key(|item| item.0);
        let mut strategy = Self::default();
        for (rank, action, mut cell) in rows {
            cell.retain(|&state| state != State::SINK);
            cell.sort_unstable();
            cell.dedup();
            strategy.push(rank, action, &cell);
        }
        strategy
    }

    /// A row for each action of each state of a machine, with a set of states for each of those.
    pub(crate) fn of_machine(machine: RandomisedController, cells: Vec<Vec<State>>) -> Self {
        let (mut table, mut memories) = (Self::default(), Vec::new());
        for (memory, (draws, mut cell)) in machine.states.iter().zip(cells).enumerate() {
            cell.sort_unstable();
            cell.dedup();
            draws.iter().for_each(|draw| table.push(1, draw.action, &cell));
            memories.extend(draws.iter().map(|_| memory));
        }
        Self { memory: Some((machine, memories)), ..table }
    }

    /// The machine whose states are the table's memory, if it has one.
    pub fn controller(&self) -> Option<&RandomisedController> {
        Some(&self.memory.as_ref()?.0)
    }

    /// The state of the [`controller`](Self::controller) in which the row at that index fires, and where it goes on.
    pub fn memory(&self, index: usize) -> Option<(usize, &Draw)> {
        let (machine, memories) = self.memory.as_ref()?;
        let memory = *memories.get(index)?;
        Some((memory, &machine.states[memory][index - memories.partition_point(|&earlier| earlier < memory)]))
    }

    pub(crate) fn push(&mut self, rank: u32, action: Action, cell: &[State]) {
        self.plays.push((rank, action));
        self.cells.push(cell.iter().copied());
    }

    /// Its rows, and then at later ranks those of another table. Neither may have a memory.
    pub(crate) fn before(mut self, other: &Self) -> Self {
        let last = self.plays.last().map_or(0, |play| play.0);
        other.rows().for_each(|row| self.push(last + row.rank, row.action, row.cell));
        self
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.plays.len()
    }

    /// Whether there is no row.
    pub fn is_empty(&self) -> bool {
        self.plays.is_empty()
    }

    /// The row at that index.
    pub fn row(&self, index: usize) -> Row<'_> {
        let (rank, action) = self.plays[index];
        Row { rank, action, cell: &self.cells[index] }
    }

    /// The rows, by rising rank.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> + Clone {
        (0..self.len()).map(|index| self.row(index))
    }

    /// The index of the first row of least rank that contains the knowledge.
    pub fn firing(&self, knowledge: &[State]) -> Option<usize> {
        self.cells.iter().position(|cell| contains(cell, knowledge))
    }

    /// For each state of a game with perfect information, what she plays there.
    pub(crate) fn action_in_each(&self, game: &Game) -> Vec<Option<Action>> {
        let mut actions = vec![None; game.states().len()];
        for row in self.rows() {
            row.cell.iter().for_each(|state| _ = actions[state.index()].get_or_insert(row.action));
        }
        actions
    }

    /// The index of the first row with this action that contains the knowledge.
    pub(crate) fn playing(&self, action: Action, knowledge: &[State]) -> Option<usize> {
        self.rows().position(|row| row.action == action && contains(row.cell, knowledge))
    }
}

fn contains(cell: &[State], knowledge: &[State]) -> bool {
    knowledge.iter().all(|state| cell.binary_search(state).is_ok())
}
