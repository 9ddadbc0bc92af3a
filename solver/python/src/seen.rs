//! Actions and observations between Python's values and the game's numbers.

use std::sync::OnceLock;

use alpaga::language::model::Type;
use alpaga::unstable::vocabulary;
use alpaga::{Action, Game, Observation};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyString};
use rustc_hash::FxHashMap;

use crate::errors::invalid;

/// The one observable of a game that is no model. Its value is the number of the observation.
pub const OBSERVATION: &str = "observation";

/// Looks names up. Each index is made when it is first needed.
#[derive(Default)]
pub struct Index {
    actions: OnceLock<FxHashMap<String, Action>>,
    observations: OnceLock<FxHashMap<Vec<String>, Observation>>,
}

impl Index {
    /// The action that is given by its name or its number.
    pub fn action(&self, game: &Game, given: &Bound<'_, PyAny>) -> PyResult<Action> {
        let all = || game.actions().map(|action| (game.action_name(action).to_owned(), action)).collect();
        let found = match given.cast::<PyString>() {
            Ok(name) => self.actions.get_or_init(all).get(&*name.to_cow()?).copied(),
            Err(_) => {
                let wrong = |_| PyTypeError::new_err(format!("an action is a name or a number, not {given:?}"));
                usize::try_from(given.extract::<i64>().map_err(wrong)?)
                    .ok()
                    .and_then(|number| game.actions().nth(number))
            }
        };
        found.ok_or_else(|| invalid(format!("the game has no action {given:?}")))
    }

    /// The observation with just these values of all observables, in their order.
    pub fn observation(&self, game: &Game, values: &[(String, String)]) -> Option<Observation> {
        let Some(model) = vocabulary(game) else {
            let [(name, number)] = values else { return None };
            return numbered(game, number.parse().ok().filter(|_| name == OBSERVATION)?);
        };
        let all =
            || model.all_observed(game).zip(game.observations()).filter_map(|pair| Some((pair.0?, pair.1))).collect();
        if !values.iter().map(|value| &value.0).eq(model.observables().iter().map(|own| &own.name)) {
            return None;
        }
        let key: Vec<_> = values.iter().map(|value| value.1.clone()).collect();
        self.observations.get_or_init(all).get(&key).copied()
    }
}

/// SINK's observation comes after the game's own.
pub fn number(game: &Game, seen: Observation) -> usize {
    seen.index().min(game.observations().len())
}

/// The observation of that [`number`].
pub fn numbered(game: &Game, number: usize) -> Option<Observation> {
    game.observations().chain([Observation::SINK]).nth(number)
}

pub fn names(game: &Game, actions: impl Iterator<Item = Action>) -> Vec<String> {
    actions.map(|action| game.action_name(action).to_owned()).collect()
}

/// What she sees, as a policy takes it: a dict of values, or else "target" or "unsafe" where a model's play has ended.
pub fn describe<'py>(py: Python<'py>, game: &Game, seen: Observation) -> PyResult<Bound<'py, PyAny>> {
    let (dict, model) = (PyDict::new(py), vocabulary(game));
    match model.map(|model| (model.observables(), model.observed(game, seen))) {
        None if seen != Observation::SINK => dict.set_item(OBSERVATION, seen.index())?,
        Some((observables, Some(values))) => {
            for (observable, value) in observables.iter().zip(values) {
                let name = &observable.name;
                match (observable.kind, value.parse::<f64>()) {
                    _ if dict.contains(name)? => Ok(()),
                    (Type::Bool, _) => dict.set_item(name, PyBool::new(py, value == "true")),
                    (Type::Double, Ok(number)) => dict.set_item(name, number),
                    (_, Ok(number)) if observable.names.is_empty() => dict.set_item(name, number as i64),
                    _ => dict.set_item(name, value),
                }?;
            }
        }
        _ => {
            return Ok(
                PyString::new(py, if game.inside_target(game.members(seen)) { "target" } else { "unsafe" }).into_any()
            );
        }
    }
    Ok(dict.into_any())
}
