//! What some states say of an array, entry by entry: as a line of text, and as a row or a grid.

use serde::{Deserialize, Serialize};

use super::arrays::{Array, entry_count};
use super::declarations::Type;
use super::interface::Vocabulary;
use crate::game::State;

/// A line has this many entries, and a grid this many rows and columns.
const MOST_IN_LINE: usize = 256;
const MOST_ACROSS: usize = 32;

/// An entry of an array in some states.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Entry {
    /// Its value, its possible values as in `{2, 4}`, or `?` if it may have any. A truth is 1 or 0.
    pub text: String,
    /// Whether it has one value in all of the states.
    pub is_certain: bool,
    /// Otherwise its value in the true state, if that was given.
    pub truth: Option<String>,
}

/// The entries of an array that differ only in their last index.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Row {
    /// Their other indices, with commas between them. It is empty if the array has one dimension.
    pub indices: String,
    /// One for each column.
    pub entries: Vec<Entry>,
}

/// An array in some states.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Grid {
    /// The last index of each column.
    pub columns: Vec<i64>,
    /// One for an array of one dimension.
    pub rows: Vec<Row>,
    /// How many entries a large array has beyond these.
    pub left_out: usize,
}

impl dyn Vocabulary + '_ {
    fn entry(&self, states: &[State], variable: usize, truth: Option<State>) -> Entry {
        let mut declared = self.variables()[variable].clone();
        if declared.kind == Type::Bool {
            declared.kind = Type::Int;
        }
        let values = self.values(states, variable);
        let truth = self.values(truth.as_slice(), variable).pop().filter(|_| values.len() > 1);
        let text = if declared.has_all(&values) { "?".to_owned() } else { declared.show_all(&values) };
        Entry { text, is_certain: values.len() == 1, truth: truth.map(|value| declared.show(value)) }
    }

    /// An array in some states, as in `[1, {2, 3}, ?]`.
    pub fn array_line(&self, states: &[State], array: &Array) -> String {
        array.bracketed(array.variables().take(MOST_IN_LINE).map(|at| self.entry(states, at, None).text).collect())
    }

    /// The same as a grid, with perhaps the true state among them.
    pub fn grid(&self, states: &[State], array: &Array, truth: Option<State>) -> Grid {
        let (low, high) = array.dimensions.last().copied().unwrap_or_default();
        let columns: Vec<_> = (low..=high).take(MOST_ACROSS).collect();
        let row = |first: usize| {
            let mut indices = array.indices(first - array.first);
            indices.pop();
            let entries = (first..first + columns.len()).map(|at| self.entry(states, at, truth)).collect();
            Row { indices: indices.join(","), entries }
        };
        let rows: Vec<_> = array.variables().step_by(entry_count(&[(low, high)])).take(MOST_ACROSS).map(row).collect();
        Grid { left_out: array.variables().len() - rows.len() * columns.len(), columns, rows }
    }
}
