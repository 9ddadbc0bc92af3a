//! What a comparison keeps of each instance, and its tables.

use serde::{Deserialize, Serialize, Serializer};

use super::failure::Failure;
use super::run::Run;
use super::settings::Settings;
use super::sweep::Sweep;
use crate::evidence::sensors::Sensors;
use crate::evidence::shortfall::{Shortfall, shortfall};
use crate::evidence::temporal::conflict::conflict;
use crate::evidence::valuation::Value;
use crate::evidence::verdict::Finding;
use crate::evidence::worth::Worth;
use crate::objective::Temporal;
use crate::report::refusal::Refusal;
use crate::report::value::{figure, heading};
use crate::report::write::grid;
use crate::report::{FORMAT, FullReport, design};
use crate::solution::{Length, Solution, Winning};
use crate::support::budget::{Budget, Headway, Monitor, Stop};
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
    /// The best probability or expected reward, if the property asks for one.
    #[serde(default)]
    pub value: Option<Value>,
    /// Whether the property is a threshold, and if so whether that holds, as far as that is decided.
    #[serde(default)]
    pub holds: Option<Option<bool>>,
    /// Whether the value is all that was asked, as by `Rmin=?`. Then `wins` is not the answer.
    #[serde(default)]
    pub is_only_value: bool,
    /// What each sensor is worth, if the settings ask for them and there is a value.
    #[serde(default)]
    pub worth: Option<Worth>,
    /// How fast she wins, if she wins surely and every play ends.
    #[serde(default)]
    pub length: Option<Length>,
    /// What the value is, and its figure.
    #[serde(default)]
    words: Option<[String; 2]>,
}

impl Summary {
    /// What the value is, as in "Her least expected cost", with the text's own names in backticks.
    pub fn heading(&self) -> Option<&str> {
        self.words.as_ref().map(|words| &*words[0])
    }

    /// The value as `0.446` or, unless both bounds round to one number, as `0.907 to 0.968`.
    pub fn figure(&self) -> Option<&str> {
        self.words.as_ref().map(|words| &*words[1])
    }
}

/// One instance of a comparison.
pub type Entry = Result<Summary, Failure>;

impl Run {
    /// Solves the game if need be, and sums it up for a comparison. A value gets a modest fixed effort, whatever the
    /// time limit.
    ///
    /// # Errors
    /// If the solve fails.
    pub fn summary(&mut self, monitor: &mut dyn Monitor) -> Entry {
        let budget = &mut self.budget(monitor);
        let solution = self.answer(budget).map_err(Failure::untyped)?;
        let value =
            self.measure().is_some().then(|| self.modest_value(budget)).transpose().map_err(Failure::untyped)?;
        if self.wants_sensors && value.is_some() {
            self.weigh_sensors(&mut |_| {}, budget).map_err(Failure::untyped)?;
        }
        let (game, is_only_value) = (&*self.game, !self.asks_for_verdict());
        let (wins, winning) = (solution.initial_winning(), solution.question().winning);
        let rows = (wins && !is_only_value).then(|| solution.strategy().len());
        let found = (!wins && !is_only_value).then(|| self.reason_for_loss(&solution, budget));
        let plain = || design::reason(game, &solution, None, None);
        let (shortfall, mut reason) = match found {
            Some(Ok((shortfall, reason))) => (Some(shortfall), reason),
            Some(Err(stop)) => (None, format!("{} {}", plain(), budget.cutoff(stop).unexplained())),
            None => (None, plain()),
        };
        match self.value_sentence() {
            Some(sentence) if is_only_value => reason = format!("{sentence}."),
            Some(sentence) if !wins => reason = format!("{sentence}. {reason}"),
            _ => {}
        }
        if value.is_some_and(|value| value.check == Finding::Fails) {
            reason += " The check does not confirm this value, which is a fault of the solver.";
        }
        self.remarks.iter().for_each(|remark| reason = format!("{reason} But {}.", remark.message));
        let (states, observations, sensors) = (game.states().len(), game.observations().len(), self.sensors().cloned());
        let (holds, worth) = (self.holds(), self.worth.clone());
        let words = self
            .measure()
            .zip(value)
            .map(|(measure, value)| [heading(measure), figure(value.interval(), self.precision)]);
        Ok(Summary {
            wins,
            winning,
            states,
            observations,
            rows,
            shortfall,
            reason,
            sensors,
            value,
            holds,
            is_only_value,
            worth,
            length: self.length(),
            words,
        })
    }

    /// Which part of her objective she cannot meet, and the same as a sentence.
    pub(super) fn reason_for_loss(
        &self,
        solution: &Solution,
        budget: &mut Budget<'_>,
    ) -> Result<(Shortfall, String), Stop> {
        let game = &*self.game;
        let (temporal, shortfall) = (Temporal::of(game), shortfall(game, solution.question(), budget)?);
        let conflict = temporal.map(|temporal| conflict(temporal, solution.question(), budget)).transpose()?;
        // Under an assumption a play goes on after a guarantee is broken, so it never leaves SAFE.
        let is_unsafe = conflict.as_ref().zip(temporal).is_some_and(|(found, all)| found.is_about_safety(all));
        let shortfall = if is_unsafe && shortfall == Shortfall::NoProgress { Shortfall::Unsafe } else { shortfall };
        Ok((shortfall, design::reason(game, solution, Some(shortfall), conflict)))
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
        let value = text.parse().ok().filter(|value: &serde_json::Value| value.is_number() || value.is_boolean());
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
        Ok(summary) if summary.is_only_value => match summary.holds {
            Some(Some(true)) => "true",
            Some(Some(false)) => "false",
            Some(None) => "undecided",
            None => "solved",
        },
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
    /// Each with its heading first.
    columns: Vec<(Audience, Vec<String>)>,
}

/// Which of the outputs have a column.
#[derive(Clone, Copy, PartialEq)]
enum Audience {
    All,
    People,
    Spreadsheets,
}

impl Table {
    /// `entries` are in the order of the sweep.
    pub fn new(sweep: &Sweep, entries: &[Entry]) -> Self {
        let column = |audience, heading: &str, cell: &dyn Fn(usize, &Entry) -> String| {
            let cells = entries.iter().enumerate().map(|(index, entry)| cell(index, entry));
            (audience, [heading.to_owned()].into_iter().chain(cells).collect::<Vec<_>>())
        };
        let fact = |audience, heading, cell: fn(&Summary) -> Option<String>| {
            column(audience, heading, &|_, entry| entry.as_ref().ok().and_then(cell).unwrap_or_default())
        };
        let has = |test: fn(&Summary) -> bool| entries.iter().flatten().any(test);
        let mut columns = Vec::new();
        for (at, axis) in sweep.axes().iter().enumerate() {
            columns.push(column(Audience::All, &axis.name, &|index, _| sweep.values(index)[at].to_owned()));
        }
        columns.push(column(Audience::All, "verdict", &|_, entry| verdict(entry).to_owned()));
        if has(|found| found.value.is_some()) {
            columns.push(fact(Audience::People, "value", |found| found.figure().map(String::from)));
            columns.push(fact(Audience::Spreadsheets, "lower", |found| Some(number(found.value?.lower))));
            columns.push(fact(Audience::Spreadsheets, "upper", |found| Some(number(found.value?.upper))));
        }
        columns.push(fact(Audience::All, "states", |found| Some(found.states.to_string())));
        columns.push(fact(Audience::All, "observations", |found| Some(found.observations.to_string())));
        if !has(|found| found.is_only_value) {
            columns.push(fact(Audience::All, "rows", |found| Some(found.rows?.to_string())));
        }
        // Scripts read these tables by their columns, so the moves come only when they are asked for.
        if sweep.instance(0).shortest && has(|found| found.length.is_some()) {
            columns.push(fact(Audience::People, "moves", |found| found.length.as_ref().map(Length::figure)));
            columns.push(fact(Audience::Spreadsheets, "moves", |found| Some(found.length?.worst_case.to_string())));
            columns
                .push(fact(Audience::Spreadsheets, "shortest", |found| Some(found.length?.is_shortest().to_string())));
        }
        if has(|found| found.sensors.is_some()) {
            columns.push(fact(Audience::All, "sensors", |found| found.sensors.as_ref().map(Sensors::line)));
        }
        if has(|found| found.worth.is_some()) {
            columns.push(fact(Audience::All, "worth", |found| found.worth.as_ref().map(Worth::line)));
        }
        columns.push(column(Audience::All, "reason", &|_, entry| reason(entry)));
        Self { columns }
    }

    fn rows(&self, audience: Audience) -> Vec<Vec<String>> {
        let columns = || self.columns.iter().filter(|column| [Audience::All, audience].contains(&column.0));
        (0..self.columns[0].1.len()).map(|row| columns().map(|column| column.1[row].clone()).collect()).collect()
    }

    /// In aligned columns.
    pub fn text(&self) -> String {
        grid::text(&self.rows(Audience::People))
    }

    /// For a spreadsheet. A value has a column for each bound.
    pub fn csv(&self) -> String {
        grid::csv(&self.rows(Audience::Spreadsheets))
    }

    /// As a `tabular` that needs no package, without the reasons.
    pub fn latex(&self) -> String {
        let rows = self.rows(Audience::People);
        grid::latex(&rows, rows[0].len() - 1)
    }
}

/// A bound with all its digits, and with infinity as the result object spells it.
fn number(bound: f64) -> String {
    (bound + 0.0).to_string().replace("inf", "Infinity")
}
