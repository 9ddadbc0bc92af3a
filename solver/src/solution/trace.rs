//! A recording of the fixpoints, for people who want to watch the algorithm.

use serde::{Deserialize, Serialize};

use crate::game::{Action, Game, State};
use crate::sets::antichain::Antichain;
use crate::sets::cell::{self, Log};
use crate::solution::strategy::Label;
use crate::support::budget::Stop;

/// A recording ends once its snapshots name this many states.
const MOST_STATES: usize = 2_000_000;

/// What the solver did in a [`Step`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[allow(missing_docs, reason = "`Phase::explain` says what each means, and each field is the round's priority")]
pub enum Phase {
    Start,
    Target,
    Reach,
    Safe,
    Stay,
    Assume { priority: u32 },
    Confirm { priority: u32 },
    Retract { priority: u32 },
    Avoid { priority: u32 },
    Reopen { priority: u32 },
    Concede { priority: u32 },
    End,
}

/// The two antichains after one step.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Step {
    /// What was done.
    pub phase: Phase,
    /// How many recursive calls are open.
    pub depth: usize,
    /// The maximal won cells, sorted.
    pub won: Vec<Vec<State>>,
    /// The maximal cells still in play, sorted.
    pub arena: Vec<Vec<State>>,
    /// The cells that got a row in this step, each with an action that serves it.
    pub plays: Vec<(Vec<State>, Action)>,
}

/// The steps of a solve.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Trace {
    /// From the start.
    pub steps: Vec<Step>,
    /// False if the recording ended before the solve would have.
    pub complete: bool,
}

/// How an antichain differs from the step before.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Change<'a> {
    /// The new maximal cells.
    pub came: Vec<&'a [State]>,
    /// The cells that are no longer maximal, or no longer there.
    pub went: Vec<&'a [State]>,
}

impl Trace {
    /// How the won cells and the cells in play changed in a step.
    pub fn changes(&self, index: usize) -> [Change<'_>; 2] {
        fn missing<'a>(cells: &'a [Vec<State>], from: &[Vec<State>]) -> Vec<&'a [State]> {
            cells.iter().filter(|cell| from.binary_search(cell).is_err()).map(Vec::as_slice).collect()
        }
        let (before, after) = (&self.steps[index.saturating_sub(1)], &self.steps[index]);
        [(&before.won, &after.won), (&before.arena, &after.arena)]
            .map(|(before, after)| Change { came: missing(after, before), went: missing(before, after) })
    }
}

impl Step {
    /// The action that this step found for a cell.
    pub fn action(&self, cell: &[State]) -> Option<Action> {
        self.plays.iter().find(|play| play.0 == cell).map(|play| play.1)
    }
}

pub(crate) struct Recorder {
    trace: Trace,
    most_steps: usize,
    states: usize,
    rows: usize,
    depth: usize,
}

impl Recorder {
    pub fn new(most_steps: usize) -> Self {
        Self { trace: Trace { steps: Vec::new(), complete: true }, most_steps, states: 0, rows: 0, depth: 0 }
    }

    #[cold]
    pub fn record(
        &mut self,
        game: &Game,
        phase: Phase,
        won: &[Antichain],
        arena: &[Antichain],
        rows: &Log<Label>,
    ) -> Result<(), Stop> {
        self.states += won.iter().chain(arena).flat_map(Antichain::iter).map(cell::len).sum::<usize>();
        if self.trace.steps.len() >= self.most_steps || self.states > MOST_STATES {
            self.trace.complete = false;
            return Err(Stop::Quota);
        }
        let list = |observation, cell| cell::states(cell, game.members(observation)).collect::<Vec<_>>();
        let [won, arena] = [won, arena].map(|sets| {
            let cells = game.observations().zip(sets).flat_map(|(seen, set)| set.iter().map(move |cell| (seen, cell)));
            let mut cells: Vec<_> = cells.map(|(observation, cell)| list(observation, cell)).collect();
            cells.sort_unstable();
            cells
        });
        let mut plays: Vec<_> =
            rows.since(self.rows).map(|(row, cell)| (list(row.observation, cell), row.action)).collect();
        plays.sort_unstable();
        plays.dedup_by(|a, b| a.0 == b.0);
        self.rows = rows.len();

        let last = self.trace.steps.last();
        let unchanged = last.is_some_and(|last| last.won == won && last.arena == arena);
        let reopened = last.is_some_and(|last| matches!(last.phase, Phase::Reopen { .. }));
        // An odd round ends when it reopens, and may then concede as well.
        match phase {
            Phase::Confirm { .. } | Phase::Retract { .. } | Phase::Reopen { .. } => self.depth -= 1,
            Phase::Concede { .. } if !reopened => self.depth -= 1,
            _ => {}
        }
        if !(unchanged && matches!(phase, Phase::Target | Phase::Safe)) {
            self.trace.steps.push(Step { phase, depth: self.depth, won, arena, plays });
        }
        self.depth += usize::from(matches!(phase, Phase::Assume { .. } | Phase::Avoid { .. }));
        Ok(())
    }

    pub fn finish(self) -> Trace {
        self.trace
    }
}
