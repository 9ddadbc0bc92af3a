//! The package's functions.

use std::sync::Arc;

use alpaga::Monitor;
use alpaga::driver::compare::Instance;
use alpaga::driver::{EXPORTS, Failure, Finding, SETTINGS, Sweep};
use alpaga::report::read_table;
use alpaga::unstable::{ParsedGame, evaluate, for_checking, format_of, has_formula, kind, valuation};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};

use crate::answer::Answer;
use crate::errors::{RefusedError, invalid};
use crate::options::keyword;
use crate::source::{File, Source, from_json};

/// Solves a game, and gives its Answer.
///
/// The model is a text in any of Alpaga's languages, its bytes, or the path of its file. `properties` is a PRISM
/// properties file, given in the same way. The options are the command's, as in `const={"N": 6}`, `objective="F goal"`,
/// `win="almost"` and `timeout=10`; `options()` lists them. Other threads run meanwhile, and Ctrl-C stops the solve.
#[pyfunction]
#[pyo3(signature = (model, properties=None, **options))]
pub fn solve(
    model: &Bound<'_, PyAny>,
    properties: Option<&Bound<'_, PyAny>>,
    options: Option<&Bound<'_, PyDict>>,
) -> PyResult<Answer> {
    let source = Arc::new(Source::new(model, properties, options)?.single()?);
    let run = source.work(model.py(), |source, clock| {
        let mut run = source.read(&source.settings, clock)?;
        run.answer_properties(source.text(), &source.reading(&source.settings), &source.settings, clock)?;
        run.verdict(clock)?;
        run.value(clock)?;
        Ok(run)
    })?;
    if valuation(&run).is_some_and(|valuation| valuation.value().check == Finding::Fails) {
        return Err(RefusedError::new_err("the check does not confirm this value, which is a fault of the solver"));
    }
    Ok(Answer::new(source, run))
}

/// Reads a game without solving it, and gives its actions, states, transitions, observations and warnings as a dict.
#[pyfunction]
#[pyo3(signature = (model, properties=None, **options))]
pub fn parse<'py>(
    model: &Bound<'py, PyAny>,
    properties: Option<&Bound<'_, PyAny>>,
    options: Option<&Bound<'_, PyDict>>,
) -> PyResult<Bound<'py, PyAny>> {
    let json = Arc::new(Source::new(model, properties, options)?.single()?).work(model.py(), |source, clock| {
        let run = source.read(&source.settings, clock)?;
        Ok(serde_json::to_string(&ParsedGame::new(&run.game, &run.warnings)).expect("it is plain data"))
    })?;
    from_json(model.py(), &json)
}

/// Checks a strategy from INIT with code that the solver does not use, and gives a Check.
///
/// The strategy is an Answer, a result object, a list of its rows or a controller: as Python data, as JSON, or as the
/// path of a JSON file. A result is checked for the way of winning that it names, unless `win` is given. For a property
/// that asks for a number, a controller is evaluated.
#[pyfunction]
#[pyo3(signature = (model, strategy, properties=None, **options))]
pub fn check<'py>(
    model: &Bound<'py, PyAny>,
    strategy: &Bound<'py, PyAny>,
    properties: Option<&Bound<'_, PyAny>>,
    options: Option<&Bound<'_, PyDict>>,
) -> PyResult<Bound<'py, PyAny>> {
    let py = model.py();
    let json = match strategy.cast::<Answer>() {
        Ok(answer) => answer.get().for_check(py)?,
        _ if strategy.is_instance_of::<PyDict>() || strategy.is_instance_of::<PyList>() => {
            py.import("json")?.call_method1("dumps", (strategy,))?.extract()?
        }
        _ => File::load(strategy, "a strategy")?.text,
    };
    let found = Arc::new(Source::new(model, properties, options)?.single()?).work(py, move |source, clock| {
        let run = for_checking(&source.read(&source.settings, clock)?, &source.settings, &json);
        let table = match read_table(&run.game, &json) {
            Ok(table) => table,
            Err(error) => return Ok(Err(error.to_string())),
        };
        let value = table.controller().map(|machine| evaluate(&run, machine, clock)).transpose().map(Option::flatten);
        if !kind(&run).asks_for_verdict {
            let needed = "for this property a controller is checked, as export(\"controller\") writes it";
            return Ok(value?.map(|line| (None, None, Some(line.trim_end().to_owned()))).ok_or(needed.to_owned()));
        }
        let evidence = run.check(&table, clock)?;
        let play = (evidence.finding == Finding::Fails).then(|| evidence.text(&run.game));
        Ok(Ok((
            Some(evidence.finding == Finding::Holds),
            play,
            value.ok().flatten().map(|line| line.trim_end().to_owned()),
        )))
    })?;
    py.import("alpaga._types")?.getattr("Check")?.call1(found.map_err(invalid)?)
}

/// Solves a model for each combination of some constants, and gives a list of result objects.
///
/// A constant's values are a `range`, or a text such as "0.1:0.1:0.5" or "false..true". Each object has its
/// `constants`, and an `error` in place of the result if that combination fails. Each has the whole `timeout`.
#[pyfunction]
#[pyo3(signature = (model, properties=None, **options))]
pub fn compare<'py>(
    model: &Bound<'py, PyAny>,
    properties: Option<&Bound<'_, PyAny>>,
    options: Option<&Bound<'_, PyDict>>,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let source = Arc::new(Source::new(model, properties, options)?);
    let sweep = Sweep::of(&source.settings).map_err(invalid)?;
    if !has_formula(format_of(&source.settings, source.text())) {
        return Err(invalid("only a model has constants to compare, and this game is none"));
    }
    let instance = |index| {
        let settings = sweep.instance(index);
        let json = source.work(model.py(), move |source, clock| {
            let run = source.read(&settings, clock).and_then(|mut run| run.summary(clock).map(|_| run));
            let run = run.map_err(|failure: Failure| failure.after(clock.headway()));
            Ok(Instance::new(&settings, run.as_ref()).to_json())
        });
        from_json(model.py(), &json?)
    };
    (0..sweep.count()).map(instance).collect()
}

/// Each option's keyword, with what it does.
#[pyfunction]
pub fn options(py: Python<'_>) -> PyResult<Bound<'_, PyDict>> {
    PyDict::from_sequence(&Vec::from_iter(SETTINGS.iter().map(|own| (keyword(own), own.about))).into_pyobject(py)?)
}

/// Each name that Answer.export takes, with what it gives.
#[pyfunction]
pub fn exports(py: Python<'_>) -> PyResult<Bound<'_, PyDict>> {
    PyDict::from_sequence(&Vec::from_iter(EXPORTS.iter().map(|own| (own.name, own.about))).into_pyobject(py)?)
}
