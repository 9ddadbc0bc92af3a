//! The library's `Environment`, for `alpaga.gym`.

use std::sync::{Arc, OnceLock};

use alpaga::report::board::{Sheet, strip};
use alpaga::report::tell;
use alpaga::unstable::{self, EnvironmentSettings, board_text, vocabulary};
use alpaga::{Action, Outcome, State, Turn, Winning};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};

use crate::errors::invalid;
use crate::policy::Policy;
use crate::seen::{Index, describe, names, number};
use crate::source::Source;

/// A rendering names this many states of her knowledge.
const MOST_NAMED: usize = 12;

/// The model, asked for probability 1 unless the options say otherwise, since only that has a shield.
fn for_probability_one(
    model: &Bound<'_, PyAny>,
    properties: Option<&Bound<'_, PyAny>>,
    options: &Bound<'_, PyDict>,
) -> PyResult<Arc<Source>> {
    let mut source = Source::new(model, properties, Some(options))?.single()?;
    source.settings.win.get_or_insert(Winning::Almost);
    Ok(Arc::new(source))
}

/// A play of a model with a true state. Use it through `alpaga.gym.Env`.
#[pyclass(module = "alpaga._native")]
pub struct Environment {
    inner: unstable::Environment,
    index: Index,
    sheet: OnceLock<Option<Sheet>>,
}

impl Environment {
    fn of(inner: unstable::Environment) -> Self {
        Self { inner, index: Index::default(), sheet: OnceLock::new() }
    }

    /// The number of her observation, and Gymnasium's `info`.
    fn observe<'py>(&self, py: Python<'py>, action: Option<Action>) -> PyResult<(usize, Bound<'py, PyDict>)> {
        let (game, seen, info) = (self.inner.game(), self.inner.observation(), PyDict::new(py));
        let outcome = self.inner.outcome().map(|outcome| match outcome {
            Outcome::Target => "target",
            Outcome::NoSuccessor => "noSuccessor",
            Outcome::Sink => "sink",
            Outcome::Unsafe | Outcome::NoRow => "unsafe",
        });
        info.set_item(pyo3::intern!(py, "outcome"), outcome)?;
        action.map_or(Ok(()), |action| info.set_item(pyo3::intern!(py, "action"), action.index()))?;
        Ok((number(game, seen), info))
    }

    fn sheet(&self) -> Option<&Sheet> {
        self.sheet.get_or_init(|| Sheet::of(self.inner.game())).as_ref()
    }
}

#[pymethods]
impl Environment {
    #[new]
    #[pyo3(signature = (model, properties, shield, rewards, costs, bonus, options))]
    fn new(
        model: &Bound<'_, PyAny>,
        properties: Option<&Bound<'_, PyAny>>,
        shield: bool,
        rewards: Option<&Bound<'_, PyAny>>,
        costs: Option<&Bound<'_, PyAny>>,
        bonus: Option<f64>,
        options: &Bound<'_, PyDict>,
    ) -> PyResult<Self> {
        if rewards.is_some() && costs.is_some() {
            return Err(invalid("give rewards or costs, and not both"));
        }
        let structure = rewards.or(costs).map(|name| (name.to_string(), costs.is_some()));
        let inner = for_probability_one(model, properties, options)?.work(model.py(), move |source, clock| {
            let settings = EnvironmentSettings { shield, structure, bonus };
            unstable::environment(&mut source.read(&source.settings, clock)?, settings, clock)
        })?;
        Ok(Self::of(inner))
    }

    /// The names of all actions, in the order of their numbers.
    #[getter]
    fn actions(&self) -> Vec<String> {
        names(self.inner.game(), self.inner.game().actions())
    }

    /// How many observations there are, with SINK's.
    #[getter]
    fn observations(&self) -> usize {
        self.inner.game().observations().len() + 1
    }

    /// For each observation, the values of the observables as numbers. They are 0 where the play has ended.
    fn values(&self) -> Vec<Vec<f64>> {
        let game = self.inner.game();
        let Some(model) = vocabulary(game) else {
            return (0..self.observations()).map(|own| vec![own as f64]).collect();
        };
        let mut rows = vec![Vec::new(); self.observations()];
        for observable in 0..model.observables().len() {
            let values = model.observable_values(observable);
            let value =
                |state: State| if game.is_safe(state) && !game.is_target(state) { values[state.index()] } else { 0.0 };
            let column = game.observations().map(|seen| value(game.members(seen)[0])).chain([0.0]);
            rows.iter_mut().zip(column).for_each(|(row, value)| row.push(value));
        }
        // Gymnasium has no empty vector.
        rows.iter_mut().filter(|row| row.is_empty()).for_each(|row| row.push(0.0));
        rows
    }

    /// What she sees, as a policy takes it.
    #[getter]
    fn seen<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        describe(py, self.inner.game(), self.inner.observation())
    }

    /// The name of the true state.
    #[getter]
    fn state(&self) -> &str {
        self.inner.game().name(self.inner.state())
    }

    /// Starts a play, and gives the observation and the info.
    fn reset<'py>(&mut self, py: Python<'py>, seed: u64) -> PyResult<(usize, Bound<'py, PyDict>)> {
        self.inner.reset(seed);
        self.observe(py, None)
    }

    /// Makes a move, and gives the observation, the reward, whether the play is over, and the info.
    fn step<'py>(&mut self, action: &Bound<'py, PyAny>) -> PyResult<(usize, f64, bool, Bound<'py, PyDict>)> {
        let (played, reward) = self.inner.step(self.index.action(self.inner.game(), action)?);
        let (seen, info) = self.observe(action.py(), Some(played))?;
        Ok((seen, reward, self.inner.is_over(), info))
    }

    /// For each action a byte, which is 1 if the learner may choose it.
    fn mask<'py>(&mut self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        PyBytes::new_with(py, self.inner.game().actions().len(), |bytes| {
            match self.inner.allowed() {
                Some(allowed) => allowed.iter().for_each(|action| bytes[action.index()] = 1),
                None => bytes.fill(1),
            }
            Ok(())
        })
    }

    /// The board and the true state, and under a shield what she knows.
    fn text(&self) -> String {
        let (game, state) = (self.inner.game(), self.inner.state());
        let board = self.sheet().filter(|_| state != State::SINK).map(|sheet| board_text(sheet, game, state));
        let known =
            self.inner.knowledge().map(|known| format!("She knows: {}\n", tell::knowledge(game, known, MOST_NAMED)));
        let text =
            format!("{}State: {}\n{}", board.unwrap_or_default(), tell::state(game, state), known.unwrap_or_default());
        unstable::visible(text).into_owned()
    }

    /// The same as a picture.
    fn svg(&self, round: usize) -> String {
        let state = self.inner.state();
        let knowledge = self.inner.knowledge().map_or(vec![state], <[State]>::to_vec);
        strip(self.inner.game(), &[Turn { knowledge, state, action: None }], round, true)
    }

    fn __deepcopy__(&self, _memo: &Bound<'_, PyAny>) -> Self {
        Self::of(self.inner.clone())
    }

    /// The model's shield as a Policy, to guard another environment with.
    #[staticmethod]
    #[pyo3(signature = (model, properties, options))]
    fn shield(
        model: &Bound<'_, PyAny>,
        properties: Option<&Bound<'_, PyAny>>,
        options: &Bound<'_, PyDict>,
    ) -> PyResult<Policy> {
        let agent = for_probability_one(model, properties, options)?
            .work(model.py(), |source, clock| unstable::shield(&mut source.read(&source.settings, clock)?, clock));
        agent.map(Policy::new)
    }
}
