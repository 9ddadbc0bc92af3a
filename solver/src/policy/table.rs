//! A table as a policy. It is read as plain rows, so it may come from anywhere.

use rustc_hash::FxHashSet;

use super::interface::{Memory, Policy, PolicyKind, Situation};
use super::machine::NO_STATE;
use crate::game::{Action, Game, State};
use crate::solution::strategy::Strategy;
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;

/// Allows the actions of all rows of least rank that contain her knowledge. A table with a memory goes by that.
#[derive(Debug)]
pub struct Table<'a> {
    rows: &'a Strategy,
    index: RowIndex,
    kind: PolicyKind,
}

impl<'a> Table<'a> {
    pub fn new(game: &Game, rows: &'a Strategy, kind: PolicyKind) -> Self {
        Self { rows, index: RowIndex::new(game, rows), kind }
    }

    /// The indices of the rows of least rank that hold a state other than SINK.
    pub(crate) fn least_rows(&self, state: State) -> impl Iterator<Item = u32> {
        let (rows, rank) = (&self.index.0[state.index()], |index: u32| self.rows.row(index as usize).rank);
        rows.iter().copied().take_while(move |&index| rank(index) == rank(rows[0]))
    }
}

impl Policy for Table<'_> {
    fn kind(&self) -> PolicyKind {
        self.kind
    }

    fn start(&self, game: &Game, knowledge: &[State]) -> Memory {
        self.rows
            .controller()
            .map_or(0, |machine| machine.first_memory(game.observation(knowledge[0])).unwrap_or(NO_STATE))
    }

    fn allowed(&self, _: &Game, at: &Situation, budget: &mut Budget<'_>) -> Result<Vec<Action>, Stop> {
        match self.rows.controller() {
            Some(machine) => Ok(machine.actions(at.memory)),
            None => self.index.tied(self.rows, &at.knowledge, budget),
        }
    }

    fn step(&self, game: &Game, from: &Situation, action: Action, knowledge: &[State]) -> Memory {
        self.rows.controller().map_or(0, |machine| {
            machine.next_memory(from.memory, action, game.observation(knowledge[0])).unwrap_or(NO_STATE)
        })
    }

    fn table(&self) -> Option<&Strategy> {
        Some(self.rows)
    }
}

/// For each state, the rows that hold it.
#[derive(Debug)]
pub(super) struct RowIndex(Lists<u32>);

impl RowIndex {
    pub fn new(game: &Game, table: &Strategy) -> Self {
        let entries = table.rows().zip(0..).flat_map(|(row, index)| row.cell.iter().map(move |s| (s.index(), index)));
        Self(Lists::grouped(game.states().len(), entries))
    }

    /// The actions of all rows of least rank that contain the knowledge, in the table's order.
    pub fn tied(&self, table: &Strategy, knowledge: &[State], budget: &mut Budget<'_>) -> Result<Vec<Action>, Stop> {
        let rows_with = |&state: &State| if state == State::SINK { &[] } else { &self.0[state.index()] };
        let candidates = knowledge.iter().map(rows_with).min_by_key(|rows| rows.len());
        let (mut actions, mut least, mut work) = (Vec::new(), u32::MAX, 0);
        let mut listed = FxHashSet::default();
        for (index, row) in candidates.into_iter().flatten().map(|index| (index, table.row(*index as usize))) {
            if row.rank > least {
                break;
            }
            let holds = |state| {
                work += 1;
                // Either list tells, and the shorter one tells sooner.
                match rows_with(state) {
                    rows if rows.len() < row.cell.len() => rows.binary_search(index).is_ok(),
                    _ => row.cell.binary_search(state).is_ok(),
                }
            };
            if !listed.contains(&row.action) && knowledge.iter().all(holds) {
                least = row.rank;
                actions.push(row.action);
                listed.insert(row.action);
            }
        }
        budget.work(work).map(|()| actions)
    }
}
