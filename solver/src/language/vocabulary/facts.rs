//! A set of states as the values that each variable has in it.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::arrays::{Array, parts};
use super::declarations::Variable;
use super::grid::Grid;
use super::interface::Vocabulary;
use crate::game::{Game, State};
use crate::objective::Temporal;

/// The values that a variable, an array or an observable has in some states.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fact {
    /// Its name.
    pub name: String,
    /// How many values it has. For an array, the product of that number over its entries, up to `usize::MAX`.
    pub count: usize,
    /// The values, short: `false`, `{2, 4}` or `{1..5, 9}`, and for an array `[1, {2, 4}, ?]`.
    pub values: String,
    /// Whether those are all that its type has, and more than one: nothing is known of it.
    pub is_open: bool,
    /// For an array, what is certain of each entry and what is not.
    #[serde(default)]
    pub grid: Option<Grid>,
}

/// `caught = false`, or `hole ∈ {2, 4}`.
impl fmt::Display for Fact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {}", self.name, if self.count == 1 || self.grid.is_some() { '=' } else { '∈' }, self.values)
    }
}

/// A set of states as the values that each variable has in it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Knowledge {
    /// What she sees: the variables, and the named observables if the states look alike.
    pub seen: Vec<Fact>,
    /// The other variables. Where the play has ended she sees none.
    pub hidden: Vec<Fact>,
    /// How many states there are.
    pub states: usize,
    /// Whether every combination of the variables' values is one of the states. Otherwise the facts describe a larger
    /// set, and a reader needs the states themselves.
    pub exact: bool,
}

impl Knowledge {
    /// Some facts with commas between them.
    pub fn line(facts: &[Fact]) -> String {
        facts.iter().map(Fact::to_string).collect::<Vec<_>>().join(", ")
    }
}

/// What she sees, then `; ` and what she does not, and then "(7 of these states)" unless it is exact.
impl fmt::Display for Knowledge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let between = if self.seen.is_empty() || self.hidden.is_empty() { "" } else { "; " };
        match self.states {
            0 => f.write_str("no state"),
            _ if self.exact => write!(f, "{}{between}{}", Self::line(&self.seen), Self::line(&self.hidden)),
            count => {
                write!(f, "{}{between}{} ({count} of these states)", Self::line(&self.seen), Self::line(&self.hidden))
            }
        }
    }
}

impl dyn Vocabulary + '_ {
    /// The values that a variable has in some states, ascending.
    pub fn values(&self, states: &[State], variable: usize) -> Vec<i64> {
        let states = states.iter().filter(|&&state| state != State::SINK);
        let mut values: Vec<_> = states.map(|&state| self.value(state, variable)).collect();
        values.sort_unstable();
        values.dedup();
        values
    }

    /// A set of states, without repeats, as the values that each variable has in it.
    pub fn knowledge(&self, game: &Game, states: &[State]) -> Knowledge {
        let mut states: Vec<_> = states.iter().copied().filter(|&state| state != State::SINK).collect();
        if let Some(temporal) = Temporal::of(game) {
            // Copies of one state differ in nothing that a variable tells.
            states.sort_unstable();
            states.dedup_by_key(|state| temporal.origin(*state));
        }
        let mut knowledge = Knowledge { seen: Vec::new(), hidden: Vec::new(), states: states.len(), exact: true };
        let Some(&first) = states.first() else { return knowledge };
        let has_ended = states.iter().all(|&state| game.is_target(state) || !game.is_safe(state));
        let mut combinations = 1usize;
        for (places, array) in parts(self.variables().len(), self.arrays()) {
            let own = &self.variables()[places.clone()];
            let fact = match array {
                Some(array) => self.array_fact(&states, array),
                None => fact(&own[0], &self.values(&states, places.start)),
            };
            combinations = combinations.saturating_mul(fact.count);
            if own.iter().all(|variable| variable.seen) && !has_ended {
                &mut knowledge.seen
            } else {
                &mut knowledge.hidden
            }
            .push(fact);
        }
        knowledge.exact = combinations == states.len();
        let observation =
            Some(game.observation(first)).filter(|&seen| states.iter().all(|&state| game.observation(state) == seen));
        let values = observation.and_then(|observation| self.observed(game, observation)).unwrap_or_default();
        for (observable, values) in self.observables().iter().zip(values).filter(|pair| pair.0.variable.is_none()) {
            // In quotes, as the model writes it, if it could be taken for a variable.
            let is_taken = self.variables().iter().any(|variable| variable.name == observable.name)
                || self.arrays().iter().any(|array| array.name == observable.name);
            let name = if is_taken { format!("\"{}\"", observable.name) } else { observable.name.clone() };
            knowledge.seen.push(Fact { name, count: 1, values, is_open: false, grid: None });
        }
        knowledge
    }

    fn array_fact(&self, states: &[State], array: &Array) -> Fact {
        let (mut count, mut is_open) = (1usize, true);
        for at in array.variables() {
            let values = self.values(states, at);
            (count, is_open) = (count.saturating_mul(values.len()), is_open && self.variables()[at].has_all(&values));
        }
        let (values, grid) = (self.array_line(states, array), Some(self.grid(states, array, None)));
        Fact { name: array.name.clone(), count, values, is_open, grid }
    }
}

fn fact(variable: &Variable, values: &[i64]) -> Fact {
    let (name, is_open) = (variable.name.clone(), variable.has_all(values));
    Fact { name, count: values.len(), values: variable.show_all(values), is_open, grid: None }
}
