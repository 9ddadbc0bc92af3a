//! What a comparison keeps of each instance, and its tables.

use serde::{Deserialize, Serialize, Serializer};
use serde_json::Value;

use super::failure::Failure;
use super::run::Run;
use super::settings::Settings;
use super::sweep::Sweep;
use crate::evidence::sensors::Sensors;
use crate::evidence::shortfall::{Shortfall, shortfall};
use crate::evidence::temporal::conflict::conflict;
use crate::objective::Temporal;
use crate::report::refusal::Refusal;
use crate::report::write::grid;
use crate::report::{FORMAT, FullReport, design};
use crate::solution::Winning;
use crate::support::budget::{Headway, Monitor};
use crate::support::escape::json_line;

/// The verdict on one instance, with its sizes and its reason.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Summary {
    /// Whether Player 1 wins.
    pub wins: bool,
    /// In which way.
    pub winning: Winning,
    /// The states of the game.
    pub states: usize,
    /// Its observations.
    pub observations: usize,
    /// The rows of the strategy, if she wins.
    pub rows: Option<usize>,
    /// How she loses, if she does and the budgets let it be found.
    pub shortfall: Option<Shortfall>,
    /// A sentence, with the model's own text in backticks.
    pub reason: String,
    /// If the settings ask for them.
    pub sensors: Option<Sensors>,
}

/// One instance of a comparison.
pub type Entry = Result<Summary, Failure>;

impl Run {
    /// Solves the game if need be, and sums it up for a comparison.
    ///
    /// # Errors
    /// If the solve fails.
    pub fn summary(&mut self, monitor: &mut dyn Monitor) -> Entry {
        let budget = &mut self.budget(monitor);
        let (solution, game) = (self.answer(budget).map_err(Failure::untyped)?, &*self.game);
        let (wins, winning) = (solution.initial_winning(), solution.question().winning);
        let rows = wins.then(|| solution.strategy().len());
        let find = || {
            let (temporal, shortfall) = (Temporal::of(game), shortfall(game, solution.question(), budget)?);
            let conflict = temporal.map(|temporal| conflict(temporal, solution.question(), budget)).transpose()?;
            // Under an assumption a play goes on after a guarantee is broken, so it never leaves SAFE.
            let is_unsafe = conflict.as_ref().zip(temporal).is_some_and(|(found, all)| found.is_about_safety(all));
            Ok((if is_unsafe && shortfall == Shortfall::NoProgress { Shortfall::Unsafe } else { shortfall }, conflict))
        };
        let found = (!wins).then(find).transpose();
        let (shortfall, conflict) = found.clone().ok().flatten().unzip();
        let mut reason = design::reason(game, &solution, shortfall, conflict.flatten());
        if let Err(stop) = found {
            reason = format!("{reason} {}", budget.cutoff(stop).unexplained());
        }
        self.remarks.iter().for_each(|remark| reason = format!("{reason} But {}.", remark.message));
        let (states, observations, sensors) = (game.states().len(), game.observations().len(), self.sensors().cloned());
        Ok(Summary { wins, winning, states, observations, rows, shortfall, reason, sensors })
    }
}

/// The result object of one instance, or its error, with the instance's constants.
#[derive(Serialize)]
pub struct Instance<'a> {
    #[serde(serialize_with = "typed")]
    constants: &'a [(String, String)],
    #[serde(flatten)]
    result: ReportOrFault<'a>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum ReportOrFault<'a> {
    Solved(Box<FullReport<'a>>),
    Failed { format: u32, error: Fault },
}

#[derive(Serialize)]
struct Fault {
    code: &'static str,
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    headway: Option<Headway>,
}

/// Numbers and truths as such, and any other value as its text.
fn typed<S: Serializer>(constants: &[(String, String)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(constants.iter().map(|(name, text)| {
        let value = text.parse().ok().filter(|value: &Value| value.is_number() || value.is_boolean());
        (name, value.unwrap_or_else(|| text.as_str().into()))
    }))
}

impl<'a> Instance<'a> {
    /// The object for the instance with these settings, whose run is solved or has failed.
    pub fn new(settings: &'a Settings, run: Result<&'a Run, &Failure>) -> Self {
        let result = match run.map(Run::report) {
            Ok(Some(report)) => ReportOrFault::Solved(Box::new(report)),
            unsolved => {
                let failure = unsolved.err().cloned().unwrap_or(Failure::Unavailable(Refusal::Unsolved));
                let code = if is_limit(&failure) { "limit" } else { "invalid" };
                let headway = if let Failure::CutOff(cutoff) = &failure { cutoff.headway } else { None };
                ReportOrFault::Failed { format: FORMAT, error: Fault { code, message: failure.to_string(), headway } }
            }
        };
        Self { constants: &settings.constants.0, result }
    }

    /// The object as one line of JSON.
    pub fn to_json(&self) -> String {
        json_line(self)
    }
}

/// Whether an instance failed for its size, and not for a fault.
pub fn is_limit(failure: &Failure) -> bool {
    matches!(failure, Failure::Stopped(_) | Failure::CutOff(_))
        || matches!(failure, Failure::Invalid(error) if error.over_limit)
}

/// A word for the verdict on an instance.
pub fn verdict(entry: &Entry) -> &'static str {
    match entry {
        Ok(summary) if summary.wins => "wins",
        Ok(_) => "loses",
        Err(failure) if is_limit(failure) => "limit",
        Err(_) => "error",
    }
}

/// The reason for the verdict on an instance, in one line.
pub fn reason(entry: &Entry) -> String {
    let reason = match entry {
        Ok(summary) => summary.reason.clone(),
        Err(Failure::Invalid(error)) => design::first_error(error),
        Err(failure) => failure.to_string(),
    };
    reason.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The verdicts of a sweep, a row for each instance under a row of headings.
pub struct Table {
    rows: Vec<Vec<String>>,
}

impl Table {
    /// `entries` are in the order of the sweep.
    pub fn new(sweep: &Sweep, entries: &[Entry]) -> Self {
        let has_sensors = entries.iter().flatten().any(|summary| summary.sensors.is_some());
        let headings =
            ["verdict", "states", "observations", "rows"].into_iter().chain(has_sensors.then_some("sensors"));
        let names = sweep.axes().iter().map(|axis| &*axis.name);
        let mut rows = vec![names.chain(headings).chain(["reason"]).map(String::from).collect()];
        for (index, entry) in entries.iter().enumerate() {
            let summary = entry.as_ref().ok();
            let sizes = summary.map_or([None; 3], |found| [Some(found.states), Some(found.observations), found.rows]);
            let mut row: Vec<_> = sweep.values(index).into_iter().chain([verdict(entry)]).map(String::from).collect();
            row.extend(sizes.map(|size| size.map(|size| size.to_string()).unwrap_or_default()));
            row.extend(
                has_sensors
                    .then(|| summary.and_then(|found| found.sensors.as_ref()).map(Sensors::line).unwrap_or_default()),
            );
            row.push(reason(entry));
            rows.push(row);
        }
        Self { rows }
    }

    /// In aligned columns.
    pub fn text(&self) -> String {
        grid::text(&self.rows)
    }

    /// For a spreadsheet.
    pub fn csv(&self) -> String {
        grid::csv(&self.rows)
    }

    /// As a `tabular` that needs no package, without the reasons.
    pub fn latex(&self) -> String {
        grid::latex(&self.rows, self.rows[0].len() - 1)
    }
}
