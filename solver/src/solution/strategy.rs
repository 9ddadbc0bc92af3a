//! A strategy as the paper has it: a table of ranks, actions and sets of states.

use serde::{Deserialize, Serialize};

use crate::game::{Action, Observation, State};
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
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Strategy {
    /// By rising rank.
    plays: Vec<(u32, Action)>,
    cells: Lists<State>,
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

    pub(crate) fn push(&mut self, rank: u32, action: Action, cell: &[State]) {
        self.plays.push((rank, action));
        self.cells.push(cell.iter().copied());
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

    /// The index of the first row with this action that contains the knowledge.
    pub(crate) fn playing(&self, action: Action, knowledge: &[State]) -> Option<usize> {
        self.rows().position(|row| row.action == action && contains(row.cell, knowledge))
    }
}

fn contains(cell: &[State], knowledge: &[State]) -> bool {
    knowledge.iter().all(|state| cell.binary_search(state).is_ok())
}
