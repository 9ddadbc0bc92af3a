//! The reachable states and their moves, in the order in which they were found.

use super::store::Store;
use crate::game::MOST_STATES;
use crate::language::model::eval::Fault;
use crate::language::model::layout::Layout;
use crate::language::model::syntax::Span;
use crate::support::budget::{Budget, Stop};

/// The observations of the states in which the play ends.
pub const TARGET: u32 = u32::MAX;
pub const UNSAFE: u32 = u32::MAX - 1;
/// The parent of an initial state.
pub const START: u32 = u32::MAX;

/// What ends an exploration. The state is the one being explored.
pub enum ExplorationError {
    Stopped(Stop),
    States,
    Transitions,
    Search,
    /// In an objective, an observable or `init … endinit`.
    Condition(Span, Fault),
    Command(u32, CommandError),
    Priority(f64),
    /// An earlier state that looks alike and has another priority, and this state's priority.
    HiddenPriority(u32, u32),
}

/// What is wrong with a command.
pub enum CommandError {
    Guard(Fault),
    Chance(Fault),
    Probability(f64),
    Sum(f64),
    /// By its place among the assignments.
    Update(usize, Fault),
    Range(usize, f64),
    /// Another command of the same move sets the variable of that assignment too.
    Clash(usize),
}

impl From<Stop> for ExplorationError {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

pub struct Space {
    pub layout: Layout,
    pub states: Store,
    pub initial: usize,
    /// For each state, the state and the action by which it was first reached. The search is breadth first.
    pub parents: Vec<(u32, u32)>,
    /// For each explored state: its observation, and where its choices end.
    pub observed: Vec<u32>,
    pub ends: Vec<u32>,
    /// For each atom of the objective, its value in each explored state; 0 where the objective did not ask.
    pub labels: Vec<Vec<u32>>,
    /// For each observation, its priority and its first state.
    pub observations: Vec<(u32, u32)>,
    /// An action, and where its successors end.
    pub choices: Vec<(u32, u32)>,
    pub successors: Vec<(u32, f32)>,
    /// Memory in use for other things.
    pub other_bytes: usize,
}

impl Space {
    pub fn new(layout: Layout, labels: usize) -> Self {
        let states = Store::new(layout.width, layout.bits());
        let (parents, observed, ends, observations, choices, successors) = Default::default();
        let labels = vec![Vec::new(); labels];
        Self {
            layout,
            states,
            initial: 0,
            parents,
            observed,
            ends,
            labels,
            observations,
            choices,
            successors,
            other_bytes: 0,
        }
    }

    #[inline]
    pub fn reach(
        &mut self,
        valuation: &[u64],
        parent: (u32, u32),
        budget: &mut Budget<'_>,
    ) -> Result<u32, ExplorationError> {
        let (state, is_new) = self.states.add(valuation);
        if is_new {
            self.parents.push(parent);
            if self.parents.len() > MOST_STATES {
                return Err(ExplorationError::States);
            }
            budget.hold(self.bytes())?;
            budget.work(16 + valuation.len())?;
        }
        Ok(state)
    }

    pub fn bytes(&self) -> usize {
        let moves = (self.choices.len() + self.successors.len()) * 8;
        (self.states.bytes() + self.parents.len() * 32 + moves).saturating_add(self.other_bytes)
    }

    /// Where the choices of an explored state are.
    pub fn choices_of(&self, state: u32) -> std::ops::Range<usize> {
        state.checked_sub(1).map_or(0, |before| self.ends[before as usize] as usize)..self.ends[state as usize] as usize
    }

    pub fn successors_of(&self, choice: usize) -> &[(u32, f32)] {
        &self.successors
            [choice.checked_sub(1).map_or(0, |before| self.choices[before].1 as usize)..self.choices[choice].1 as usize]
    }

    /// Brings some scattered states into the cache. In loops this tight the processor waits for many at once.
    pub fn fetch(&self, states: &[u32]) {
        let each = |read: &dyn Fn(usize) -> u32| {
            std::hint::black_box(states.iter().fold(0, |all, &state| all ^ read(state as usize)))
        };
        let last_choice =
            |state: usize| self.choices.get((self.ends[state] as usize).wrapping_sub(1)).map_or(0, |choice| choice.1);
        each(&|state| self.observed[state] ^ self.ends[state] ^ self.states.row(state as u32)[0] as u32);
        each(&last_choice);
        each(&|state| {
            self.successors.get((last_choice(state) as usize).wrapping_sub(1)).map_or(0, |successor| successor.0)
        });
    }

    pub fn has_ended(&self, state: u32) -> bool {
        self.observed[state as usize] >= UNSAFE
    }
}
