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
    /// So many entries of this array may start at any value that those starts alone are too many.
    Starts {
        array: usize,
        entries: usize,
    },
    Transitions,
    Search,
    /// In an objective, an observable or `init … endinit`.
    Condition(Span, Fault),
    Command(u32, CommandError),
    Priority(Span, f64),
    /// An earlier state looks alike and has another priority, so the objective needs an automaton after all.
    HiddenPriority,
}

/// What is wrong with a command.
pub enum CommandError {
    Guard(Fault),
    Chance(Fault),
    Probability(f64),
    Sum(f64),
    /// In an index on the left of an assignment, which is given by its place among them.
    Target(usize, Fault),
    Update(Setting, Fault),
    Range(Setting, f64),
    /// Another assignment of the same branch sets the variable too.
    Repeat(Setting),
    /// Another command of the same move does.
    Clash(Setting),
}

/// A variable, and the place of the assignment that sets it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Setting {
    pub variable: u32,
    pub assignment: usize,
}

impl From<Stop> for ExplorationError {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// The state and the action by which a state was first reached.
#[derive(Clone, Copy)]
pub struct Parent {
    pub state: u32,
    pub action: u32,
}

/// One way of taking an action in a state, after which chance picks a successor.
pub struct Choice {
    pub action: u32,
    /// Where its successors end in [`Space::successors`].
    pub end: u32,
}

pub struct Space {
    pub layout: Layout,
    pub states: Store,
    pub initial: usize,
    /// For each state, how it was first reached. The search is breadth first, so these give shortest paths.
    pub parents: Vec<Parent>,
    /// For each explored state, its observation.
    pub observed: Vec<u32>,
    /// For each explored state, where its choices end.
    pub ends: Vec<u32>,
    /// For each atom of the objective, its value in each explored state; 0 where the objective did not ask.
    pub labels: Vec<Vec<u32>>,
    /// Of each observation.
    pub priorities: Vec<u32>,
    pub choices: Vec<Choice>,
    /// Each is a state, and the place of its probability.
    pub successors: Vec<(u32, u32)>,
    /// The first is 1, and serves every successor that is certain.
    probabilities: Vec<f64>,
    /// Memory in use for other things.
    pub other_bytes: usize,
}

impl Space {
    pub fn new(layout: Layout, labels: usize) -> Self {
        let states = Store::new(layout.width, layout.bits());
        let (parents, observed, ends, priorities, choices, successors) = Default::default();
        let labels = vec![Vec::new(); labels];
        Self {
            layout,
            states,
            initial: 0,
            parents,
            observed,
            ends,
            labels,
            priorities,
            choices,
            successors,
            probabilities: vec![1.0],
            other_bytes: 0,
        }
    }

    #[inline]
    pub fn reach(
        &mut self,
        valuation: &[u64],
        parent: Parent,
        budget: &mut Budget<'_>,
    ) -> Result<u32, ExplorationError> {
        let (state, is_new) = self.states.add(valuation);
        if is_new {
            self.parents.push(parent);
            if self.is_full() {
                return Err(ExplorationError::States);
            }
            budget.hold(self.bytes())?;
            budget.work(16 + valuation.len())?;
        }
        Ok(state)
    }

    /// Adds a successor to the choice at hand.
    #[inline]
    pub fn add_successor(
        &mut self,
        valuation: &[u64],
        probability: f64,
        parent: Parent,
        budget: &mut Budget<'_>,
    ) -> Result<(), ExplorationError> {
        let to = self.reach(valuation, parent, budget)?;
        self.push_successor(to, probability);
        Ok(())
    }

    pub fn push_successor(&mut self, to: u32, probability: f64) {
        self.successors.push((to, if probability == 1.0 { 0 } else { self.probabilities.len() as u32 }));
        if probability != 1.0 {
            self.probabilities.push(probability);
        }
    }

    #[inline]
    pub fn end_choice(&mut self, action: u32) {
        self.choices.push(Choice { action, end: self.successors.len() as u32 });
    }

    /// Whether it has passed the limit of states.
    #[inline]
    pub fn is_full(&self) -> bool {
        self.parents.len() > MOST_STATES
    }

    pub fn bytes(&self) -> usize {
        let moves = (self.choices.len() + self.successors.len() + self.probabilities.len()) * 8;
        (self.states.bytes() + self.parents.len() * 32 + moves).saturating_add(self.other_bytes)
    }

    /// Where the choices of an explored state are.
    pub fn choices_of(&self, state: u32) -> std::ops::Range<usize> {
        state.checked_sub(1).map_or(0, |before| self.ends[before as usize] as usize)..self.ends[state as usize] as usize
    }

    pub fn successors_of(&self, choice: usize) -> impl Iterator<Item = (u32, f64)> {
        let first = choice.checked_sub(1).map_or(0, |before| self.choices[before].end as usize);
        let own = self.successors[first..self.choices[choice].end as usize].iter();
        own.map(|&(to, place)| (to, self.probabilities[place as usize]))
    }

    /// Loads the data of some scattered states into the cache. The loops are tight, so that the cache misses overlap.
    pub fn prefetch(&self, states: &[u32]) {
        let each = |read: &dyn Fn(usize) -> u32| {
            std::hint::black_box(states.iter().fold(0, |all, &state| all ^ read(state as usize)))
        };
        let last_choice =
            |state: usize| self.choices.get((self.ends[state] as usize).wrapping_sub(1)).map_or(0, |choice| choice.end);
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
