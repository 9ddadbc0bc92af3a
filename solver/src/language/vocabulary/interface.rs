//! The trait that a language implements, and what follows from it for any language.

use rustc_hash::FxHashMap;

use super::arrays::{Array, sensor_names};
use super::declarations::{Constant, Mark, Objective, Observable, Variable};
use crate::game::{Game, Observation, State};
use crate::objective::RewardTable;
use crate::support::budget::{Budget, Stop};

/// Gives the value of each observable in a state, as the text writes it.
pub type Observer<'a> = Box<dyn FnMut(State) -> Option<Vec<String>> + 'a>;
/// Tells whether a label holds in a state.
pub type Test<'a> = Box<dyn FnMut(State) -> Option<bool> + 'a>;
/// Gives the reward for being in a state, or for playing the action of that name there.
pub type Reward<'a> = Box<dyn FnMut(State, Option<&str>) -> Option<f64> + 'a>;
/// Gives the marks of some states, without repeats. A later one lies on top.
pub type Marker<'a> = Box<dyn FnMut(&[State]) -> Vec<Mark> + 'a>;

/// The variables, observables, labels and rewards of a game. Variables and the others are given by their places in the
/// lists, and [`State::SINK`] has no values.
///
/// Methods that may have to compile something give a function, to be kept for many states. It gives `None` where the
/// text defines no value, as after a division by 0.
pub trait Vocabulary {
    /// The text's own question.
    fn objective(&self) -> &Objective;

    /// The parameters, with the values that the game was built with.
    fn constants(&self) -> &[Constant] {
        &[]
    }

    /// The variables, whose values make up a state.
    fn variables(&self) -> &[Variable];

    /// The arrays, whose entries are among the variables, in their order.
    fn arrays(&self) -> &[Array] {
        &[]
    }

    /// The value of a variable. [`Variable::show`] writes it out.
    fn value(&self, state: State, variable: usize) -> i64;

    /// What she sees.
    fn observables(&self) -> &[Observable];

    /// The value of an observable in each state, where a truth is 0 or 1. It is NaN where there is none.
    fn observable_values(&self, observable: usize) -> Vec<f64>;

    /// The named observables that the text keeps but hides from her, each with its values in the same way.
    fn hidden_observables(&self) -> Vec<(&str, Vec<f64>)> {
        Vec::new()
    }

    /// Writes out all observables at once.
    fn observer(&self) -> Observer<'_>;

    /// The names of the labels.
    fn labels(&self) -> Vec<&str>;

    /// One of them.
    fn label(&self, label: usize) -> Test<'_>;

    /// The names of the reward structures. One may be empty.
    fn rewards(&self) -> Vec<&str>;

    /// One of them.
    fn reward(&self, structure: usize) -> Reward<'_>;

    /// Draws states, if the text has a board.
    fn marker(&self) -> Option<Marker<'_>> {
        None
    }
}

impl dyn Vocabulary + '_ {
    /// The value of each observable in an observation. `None` where the play has ended, since she then sees only that.
    pub fn observed(&self, game: &Game, observation: Observation) -> Option<Vec<String>> {
        self.observer()(open_state(game, observation)?)
    }

    /// [`Self::observed`] for each of the game's observations in turn, at less cost.
    pub fn all_observed<'a>(&'a self, game: &'a Game) -> Box<dyn Iterator<Item = Option<Vec<String>>> + 'a> {
        let mut observer = self.observer();
        Box::new(game.observations().map(move |observation| observer(open_state(game, observation)?)))
    }

    /// What she sees, by name and with its places among the observables. An array that she sees whole is one sensor.
    pub fn sensors(&self) -> Vec<(&str, Vec<usize>)> {
        let names = sensor_names(self.variables(), self.arrays());
        let (mut sensors, mut places) = (Vec::<(_, Vec<_>)>::new(), FxHashMap::default());
        for (at, observable) in self.observables().iter().enumerate() {
            let name = observable.variable.map_or(&*observable.name, |variable| names[variable]);
            let place = *places.entry((name, observable.variable.is_some())).or_insert(sensors.len());
            match sensors.get_mut(place) {
                Some(sensor) => sensor.1.push(at),
                None => sensors.push((name, vec![at])),
            }
        }
        sensors
    }

    /// An observation in words, as in `phase = second, wink = true`. It is "nothing" if she is blind, and where the
    /// play has ended it is "the target", "an unsafe state" or "SINK".
    pub fn describe_observation(&self, game: &Game, observation: Observation) -> String {
        match (self.observed(game, observation), game.members(observation)[0]) {
            (Some(values), _) if values.is_empty() => "nothing".to_owned(),
            (Some(values), state) => {
                let fact = |(name, places): (&str, Vec<usize>)| {
                    let first = &self.observables()[places[0]];
                    let array = first.variable.and_then(|variable| Array::containing(self.arrays(), variable));
                    match array.filter(|array| array.name == name) {
                        Some(array) => format!("{name} = {}", self.array_line(&[state], array)),
                        None => format!("{name} = {}", values[places[0]]),
                    }
                };
                self.sensors().into_iter().map(fact).collect::<Vec<_>>().join(", ")
            }
            (None, State::SINK) => game.name(State::SINK).to_owned(),
            (None, state) => if game.is_target(state) { "the target" } else { "an unsafe state" }.to_owned(),
        }
    }

    /// What each move earns under a reward structure. A reward that has no value is NaN, since no play may need it.
    pub(crate) fn reward_table(
        &self,
        game: &Game,
        structure: usize,
        budget: &mut Budget<'_>,
    ) -> Result<RewardTable, Stop> {
        let (mut reward, mut table) = (self.reward(structure), RewardTable::default());
        for state in game.states() {
            let mut earned = |action| reward(state, action).unwrap_or(f64::NAN);
            let actions = game.stored_moves(state).chunk_by(|a, b| a.0 == b.0).map(|same| same[0].0);
            table.push(earned(None), actions.map(|action| (action, earned(Some(game.action_name(action))))));
            budget.work(32 + 16 * game.stored_moves(state).len())?;
        }
        Ok(table)
    }

    /// For each state a number from 0, the same for two states if they agree on an observable.
    pub fn observable_classes(&self, observable: usize) -> Vec<u32> {
        classes(self.observable_values(observable).into_iter().map(f64::to_bits))
    }

    /// The same for each hidden observable that she could be shown: it has a value wherever the play goes on.
    pub fn hidden_observable_classes(&self, game: &Game) -> Vec<(&str, Vec<u32>)> {
        let goes_on = |&state: &State| game.is_open(state);
        let mut hidden = self.hidden_observables();
        hidden.retain(|(_, values)| game.states().filter(goes_on).all(|state| !values[state.index()].is_nan()));
        hidden.into_iter().map(|(name, values)| (name, classes(values.into_iter().map(f64::to_bits)))).collect()
    }

    /// For each of some states a number from 0, the same for two if they agree on a variable.
    pub fn variable_classes(&self, states: impl Iterator<Item = State>, variable: usize) -> Vec<u32> {
        classes(states.map(|state| self.value(state, variable) as u64))
    }
}

/// A state of the observation, unless the play ends there.
pub(crate) fn open_state(game: &Game, observation: Observation) -> Option<State> {
    game.members(observation).first().copied().filter(|&state| game.is_open(state))
}

fn classes(values: impl Iterator<Item = u64>) -> Vec<u32> {
    let mut known = FxHashMap::default();
    let class = |value| {
        let next = known.len() as u32;
        *known.entry(value).or_insert(next)
    };
    values.map(class).collect()
}
