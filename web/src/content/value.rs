//! An answer that is a number.

use alpaga::driver::Finding;
use alpaga::unstable::{self, Interval, Measure, Quantity, value_notes, value_sentence};
use alpaga::{Diagnostic, Run};
use serde::{Deserialize, Serialize};

use super::requirements::shortened;
use super::scene::Scene;

/// The plot of the bounds has about this many of their changes.
const MOST_POINTS: usize = 150;

/// The bounds after some time.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Point {
    pub ms: f64,
    pub lower: f64,
    pub upper: f64,
}

impl Point {
    pub fn new(ms: f64, Interval { lower, upper }: Interval) -> Self {
        Self { ms, lower, upper }
    }

    pub fn bounds(self) -> Interval {
        Interval { lower: self.lower, upper: self.upper }
    }
}

#[derive(Serialize, Deserialize)]
pub struct Valued {
    pub measure: Measure,
    pub sentence: String,
    /// What stands in place of that while it is hidden.
    pub question: String,
    /// The kind of number, as in "expected cost".
    pub quantity: String,
    /// What her controller achieves, as in "at least 0.907", if that is finite.
    pub achieved: Option<String>,
    /// Whether more is asked than is known, and more work may find it.
    pub is_open: bool,
    pub holds: Option<bool>,
    pub check: Finding,
    pub notes: Vec<String>,
    pub history: Vec<Point>,
    pub controller_states: usize,
}

impl Valued {
    pub fn of(scene: &Scene) -> Option<Self> {
        let (measure, valuation) = (scene.measure()?, unstable::valuation(&scene.run)?);
        let (value, history) = (valuation.value(), valuation.history());
        let mut points: Vec<_> = history.iter().rev().step_by(history.len() / MOST_POINTS + 1).collect();
        points.reverse();
        Some(Self {
            measure: Measure {
                text: shortened(&measure.text),
                formula: shortened(&measure.formula),
                ..measure.clone()
            },
            sentence: shortened(&value_sentence(&scene.run)?),
            question: shortened(&unstable::question(measure)),
            quantity: unstable::quantity(measure),
            achieved: unstable::achieved(&scene.run),
            is_open: unstable::may_tighten(&scene.run)
                && measure.threshold.map_or(!value.is_precise, |_| value.holds.is_none()),
            holds: value.holds,
            check: value.check,
            notes: value_notes(&scene.run),
            history: points.into_iter().map(|&(ms, bounds)| Point::new(ms, bounds)).collect(),
            controller_states: valuation.controller_size(),
        })
    }

    pub fn is_probability(&self) -> bool {
        self.measure.quantity == Quantity::Probability
    }
}

/// Whether a warning only says how the start is drawn. The page states that with the answer, as it is no problem.
pub fn is_about_even_start(warning: &Diagnostic) -> bool {
    warning.message.ends_with("initial states count as equally likely")
}

/// That as a sentence to append, or nothing.
pub fn even_start(run: &Run) -> String {
    let is_even = run.warnings.iter().any(is_about_even_start);
    let starts = alpaga::write::count(run.game.initial().len(), "initial state");
    if is_even { format!(" The {starts} count as equally likely.") } else { String::new() }
}

/// That she does not meet her objective with probability 1, in the property's own terms.
pub fn out_of_reach(measure: &Measure) -> &'static str {
    if measure.maximises { "No strategy wins with probability 1" } else { "No strategy achieves probability 0" }
}
