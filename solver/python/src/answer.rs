//! A solved run, for Python.

use std::sync::Arc;

use alpaga::Verdict;
use alpaga::driver::{Export, Failure, Needs, Run};
use alpaga::unstable::{headline, kind, notebook, remarks, valuation, value_notes};
use pyo3::prelude::*;

use crate::policy::Policy;
use crate::source::{Source, from_json};
use crate::work::Clock;

/// What `solve` has found: who wins or what the value is, and her strategy.
///
/// `print` gives its summary. A notebook also shows a play on the board.
#[pyclass(frozen, module = "alpaga")]
pub struct Answer {
    source: Arc<Source>,
    run: Run,
}

impl Answer {
    pub fn new(source: Arc<Source>, run: Run) -> Self {
        Self { source, run }
    }

    /// Each job has a copy of the run, which shares its game and its solution, and the whole time limit.
    fn work<T: Send + 'static>(
        &self,
        py: Python<'_>,
        job: impl FnOnce(&mut Run, &mut Clock) -> Result<T, Failure> + Send + 'static,
    ) -> PyResult<T> {
        let mut run = self.run.clone();
        self.source.work(py, move |_, clock| job(&mut run, clock))
    }

    /// Her strategy, as `check` reads it.
    pub fn for_check(&self, py: Python<'_>) -> PyResult<String> {
        self.export(py, if kind(&self.run).policy.optimises { "controller" } else { "json" }.to_owned())
    }
}

#[pymethods]
impl Answer {
    /// Whether Player 1 wins from INIT, in the way that was asked. For `Pmax=?` that is with probability 1. It is None
    /// where the property asks only for a number.
    #[getter]
    fn wins(&self) -> Option<bool> {
        Some(kind(&self.run)).filter(|kind| kind.asks_for_verdict).map(|kind| kind.verdict == Verdict::Won)
    }

    /// The two bounds on her best probability or expected reward, or None if no number was asked for.
    #[getter]
    fn value<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let bounds = valuation(&self.run).map(|valuation| valuation.value()).map(|value| (value.lower, value.upper));
        bounds.map(|bounds| py.import("alpaga._types")?.getattr("Value")?.call1(bounds)).transpose()
    }

    /// Whether a property with a threshold holds. It is None if there is none, or the bounds lie on both sides of it.
    #[getter]
    fn holds(&self) -> Option<bool> {
        self.run.report()?.holds.flatten()
    }

    /// How many moves her strategy takes at worst, if she wins surely and every play ends. With `shortest=True` the
    /// result object also says whether that is known to be the least.
    #[getter]
    fn worst_case(&self) -> Option<u32> {
        self.run.length().map(|length| length.worst_case)
    }

    /// What may be wrong with the model, though it has an answer.
    #[getter]
    fn warnings<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.source.listed(py, self.run.warnings.iter().chain(remarks(&self.run)))
    }

    /// The result object, as `alpaga --json` prints it.
    fn to_dict<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        from_json(py, &self.export(py, "json".to_owned())?)
    }

    /// The text of `alpaga --output NAME`, such as "controller", "tree" or "c". `exports()` lists the names.
    fn export(&self, py: Python<'_>, name: String) -> PyResult<String> {
        if Export::named(&name).is_some_and(|export| export.needs == Needs::Text) {
            let format = self.run.format;
            return self.source.work(py, move |source, _| Ok(format.tidy(source.text())?));
        }
        self.work(py, move |run, clock| run.export(&name, clock))
    }

    /// Checks the answer with independent code, and tells the reason for it: for a loss, a play that Player 2 wins.
    fn why(&self, py: Python<'_>) -> PyResult<String> {
        self.work(py, |run, clock| {
            let evidence = run.evidence(clock)?;
            let kind = kind(run);
            Ok(if kind.asks_for_verdict || !kind.policy.optimises { evidence.text(&run.game) } else { String::new() })
        })
        .map(|reason| reason + &value_notes(&self.run).iter().map(|note| format!("{note}\n")).collect::<String>())
    }

    /// Her strategy, ready to play: the one that wins or, for a value, the controller that achieves her bound.
    ///
    /// The seed fixes the draws behind its `action`. It raises RefusedError if she has no strategy.
    #[pyo3(signature = (seed=None))]
    fn policy(&self, py: Python<'_>, seed: Option<u64>) -> PyResult<Policy> {
        let mut agent = self.work(py, |run, clock| run.agent(clock))?;
        agent.seed(seed.unwrap_or_else(|| fastrand::u64(..)));
        Ok(Policy::new(agent))
    }

    fn __str__(&self, py: Python<'_>) -> PyResult<String> {
        self.export(py, "summary".to_owned())
    }

    fn __repr__(&self) -> String {
        format!("<alpaga.Answer: {}>", headline(&self.run))
    }

    /// What a notebook shows. It has no script.
    fn _repr_html_(&self, py: Python<'_>) -> PyResult<String> {
        self.work(py, |run, clock| notebook(run, clock))
    }
}
