//! States, knowledge and observations in a model's own words. Other games have only the names of their states.

use crate::game::{Game, Observation, State};
use crate::language::vocabulary;
use crate::language::vocabulary::{Vocabulary, parts};
use crate::report::phrases::set;

/// The values of some variables in a state. An array is shown whole if one of its entries is wanted.
fn values(game: &Game, state: State, is_wanted: impl Fn(usize) -> bool) -> Option<String> {
    let model = vocabulary(game).filter(|_| state != State::SINK)?;
    let wanted = parts(model.variables().len(), model.arrays()).filter(|part| part.0.clone().any(&is_wanted));
    let facts = wanted.map(|(places, array)| match (array, &model.variables()[places.start]) {
        (Some(array), _) => format!("{} = {}", array.name, model.array_line(&[state], array)),
        (None, variable) => format!("{} = {}", variable.name, variable.show(model.value(state, places.start))),
    });
    Some(facts.collect::<Vec<_>>().join(", ")).filter(|line| !line.is_empty())
}

/// A state, as in `hole = 3, caught = false`.
pub fn state(game: &Game, state: State) -> String {
    values(game, state, |_| true).unwrap_or_else(|| game.name(state).to_owned())
}

/// What sets a state apart among some others, as in `hole = 3`. All of it if nothing does.
pub fn hidden(game: &Game, one: State, among: &[State]) -> String {
    let differs = |model: &dyn Vocabulary, index| {
        among.iter().any(|&other| other != State::SINK && model.value(other, index) != model.value(one, index))
    };
    let apart = vocabulary(game).and_then(|model| values(game, one, |index| differs(model, index)));
    apart.unwrap_or_else(|| state(game, one))
}

/// A set of states, as in `hole ∈ {2, 4}, caught = false`, or with no more than `most` of their names.
pub fn knowledge(game: &Game, states: &[State], most: usize) -> String {
    match vocabulary(game) {
        Some(model) if states != [State::SINK] => model.knowledge(game, states).to_string(),
        _ => set(game, states, most),
    }
}

/// An observation, as in `x = 2, beep = true`, or with no more than `most` of its states.
pub fn observation(game: &Game, observation: Observation, most: usize) -> String {
    match vocabulary(game) {
        Some(model) => model.describe_observation(game, observation),
        None => set(game, game.members(observation), most),
    }
}

/// For each of some observations, the values in which it differs from the others. They may be empty.
/// `None` for a game that is no model, and where the play has ended.
pub(super) fn differences(game: &Game, observations: &[Observation]) -> Vec<Option<String>> {
    let Some(model) = vocabulary(game) else { return vec![None; observations.len()] };
    let all: Vec<_> = observations.iter().map(|&observation| model.observed(game, observation)).collect();
    let first = all.iter().flatten().next();
    let varies =
        |index: usize| all.iter().flatten().any(|values| first.is_some_and(|first| first[index] != values[index]));
    let varying: Vec<_> = model.observables().iter().enumerate().filter(|pair| varies(pair.0)).collect();
    let line = |values: &Vec<String>| {
        varying.iter().map(|(index, one)| format!("{} = {}", one.name, values[*index])).collect::<Vec<_>>().join(", ")
    };
    all.iter().map(|values| values.as_ref().map(line)).collect()
}

/// What tells each of some observations from the others: in a model just the values that differ.
pub fn cues(game: &Game, observations: &[Observation], most: usize) -> Vec<String> {
    let cue = |(difference, &seen): (Option<String>, _)| match difference {
        Some(values) if values.is_empty() => "nothing new".to_owned(),
        Some(values) => values,
        None => observation(game, seen, most),
    };
    differences(game, observations).into_iter().zip(observations).map(cue).collect()
}
