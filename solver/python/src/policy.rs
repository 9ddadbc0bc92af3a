//! The library's `Agent`, for Python.

use std::sync::Arc;

use alpaga::driver::StepError;
use alpaga::{Action, Agent, Seen, State};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::errors::of_step;
use crate::options::named_values;
use crate::seen::{Index, describe, names, numbered};

/// An error lists this many of the observations that are possible.
const MOST_LISTED: usize = 6;

/// Her strategy in use: it is told what she played and saw, and says what to play next.
///
/// What she has seen is a dict with the values of the model's observables, as in `{"fuel": 2, "lamp": "red"}`. It may
/// leave out those that tell nothing more. Where a model's play has ended she sees only that: pass "target" or None if
/// she has won, and "unsafe" if not. The number of an observation, as `alpaga.gym.Env` gives it, will do too, and so will
/// the name of any state that looks the same. What cannot be seen now raises ObservationError, and changes nothing.
#[pyclass(module = "alpaga")]
#[derive(Clone)]
pub struct Policy {
    agent: Agent,
    index: Arc<Index>,
}

impl Policy {
    pub fn new(agent: Agent) -> Self {
        Self { agent, index: Arc::default() }
    }

    /// With no action, the observation is the first of a play.
    fn follow(&mut self, action: Option<Action>, given: &Bound<'_, PyAny>) -> PyResult<()> {
        let (game, values, name, pairs): (_, _, _, Vec<_>);
        game = self.agent.game();
        let seen = if given.is_none() {
            Seen::Target
        } else if let Ok(text) = given.cast::<PyString>() {
            name = text.to_cow()?;
            match &*name {
                "target" if game.state(&name).is_none() => Seen::Target,
                "unsafe" if game.state(&name).is_none() => Seen::Unsafe,
                name => Seen::Like(name),
            }
        } else if let Some(all) = named_values(given) {
            values = all;
            pairs = values.iter().map(|(name, value)| (&**name, &**value)).collect();
            self.index.observation(game, &values).map_or(Seen::Values(&pairs), Seen::Observation)
        } else if let Ok(number) = given.extract::<usize>() {
            Seen::Observation(
                numbered(game, number).ok_or_else(|| self.explained(StepError::Impossible, action, given))?,
            )
        } else {
            return Err(PyTypeError::new_err(format!(
                "what she has seen is a dict of the observables' values, not {given:?}"
            )));
        };
        match action {
            Some(action) => self.agent.step(action, seen),
            None => self.agent.start(seen),
        }
        .map(drop)
        .map_err(|error| self.explained(error, action, given))
    }

    /// The error, with what was given and what she could have seen.
    fn explained(&self, error: StepError, action: Option<Action>, given: &Bound<'_, PyAny>) -> PyErr {
        let game = self.agent.game();
        let (when, cells) = match action {
            _ if !matches!(error, StepError::Impossible | StepError::Ambiguous) => return of_step(error),
            Some(action) => {
                (format!("after {:?}", game.action_name(action)), game.post(self.agent.knowledge(), action))
            }
            None => ("at the start".to_owned(), game.initial_cells()),
        };
        let described =
            |cell: &Vec<State>| describe(given.py(), game, game.observation(cell[0])).map(|own| format!("{own:?}"));
        let mut possible: Vec<_> = cells.iter().take(MOST_LISTED).flat_map(described).collect();
        possible.extend((cells.len() > MOST_LISTED).then(|| format!("{} more", cells.len() - MOST_LISTED)));
        let verb = if error == StepError::Ambiguous { "fits several observations" } else { "cannot be seen" };
        of_step(format!("{given:?} {verb} {when}; the model allows {}", possible.join(" or ")))
    }
}

#[pymethods]
impl Policy {
    /// Begins a play with what she sees first, and gives the allowed actions. If every play starts with the same
    /// observation, `reset()` does the same.
    fn start(&mut self, seen: &Bound<'_, PyAny>) -> PyResult<Vec<String>> {
        self.follow(None, seen).map(|()| self.allowed())
    }

    /// Follows an action, by its name or its number, and what she sees after it. Gives the allowed actions.
    fn step(&mut self, action: &Bound<'_, PyAny>, seen: &Bound<'_, PyAny>) -> PyResult<Vec<String>> {
        self.follow(Some(self.index.action(self.agent.game(), action)?), seen).map(|()| self.allowed())
    }

    /// Forgets the play so far.
    fn reset(&mut self) {
        self.agent.reset();
    }

    /// What she may play now. For probability 1 these are all the actions that keep the win. There is none before the
    /// play has started, and once it has ended.
    #[getter]
    fn allowed(&self) -> Vec<String> {
        names(self.agent.game(), self.agent.allowed().iter().copied())
    }

    /// One allowed action, to play now, or None if there is none. To play each wins, or achieves her bound on a value.
    /// For probability 1 it makes progress, where drawing among the allowed actions may take very long.
    #[getter]
    fn action(&self) -> Option<&str> {
        self.agent.action().map(|action| self.agent.game().action_name(action))
    }

    /// The names of the states that the play can be in.
    #[getter]
    fn knowledge(&self) -> Vec<String> {
        let mut names = self.agent.game().names(self.agent.knowledge());
        // Under a formula a state has a copy for each thing that may have happened before.
        names.dedup();
        names
    }

    /// Whether she knows that she has reached the target.
    #[getter]
    fn won(&self) -> bool {
        self.agent.has_won()
    }

    /// The names of all actions, in the order of their numbers.
    #[getter]
    fn actions(&self) -> Vec<String> {
        names(self.agent.game(), self.agent.game().actions())
    }

    /// A copy at the same point of the play, which goes on by itself.
    fn __copy__(&self) -> Self {
        self.clone()
    }

    fn __deepcopy__(&self, _memo: &Bound<'_, PyAny>) -> Self {
        self.clone()
    }
}
