//! The result object: the same in the command's `--json`, the JavaScript API and the page's download.

use serde::{Deserialize, Serialize};

use super::machine::Machine;
use super::names::{FORMAT, Named};
use super::value::{ReportProperty, ReportValue};
use crate::evidence::worth::SensorWorth;
use crate::game::Game;
use crate::language::text::{Diagnostic, Severity};
use crate::solution::machine::RandomisedController;
use crate::solution::value::Interval;
use crate::solution::{EngineKind, Solution, Times, Winning};
use crate::support::escape::json_line;

/// The fields that every release has given. A [`FullReport`] has the rest.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Report<'a> {
    /// The version of this object: 1.
    pub format: u32,
    /// Whether Player 1 wins from INIT.
    pub initial_winning: bool,
    /// The maximal winning cells, ordered as the file orders its states.
    #[cfg_attr(feature = "typescript", tsify(type = "string[][]"))]
    pub winning_cells: Vec<Named<'a>>,
    /// The table, by rising rank.
    pub strategy: Vec<ReportRow<'a>>,
    /// What the reader had to say.
    pub warnings: Vec<Notice>,
    /// The milliseconds of each stage.
    pub times_ms: Times,
    /// Which priority counts in the file: the least, or for PGSolver usually the greatest.
    #[cfg_attr(feature = "typescript", tsify(type = "\"min\" | \"max\""))]
    pub parity: &'static str,
    /// Whether the cells are limited to knowledge that can arise from INIT.
    pub from_init: bool,
}

/// With knowledge `s`, play the action of a row of least rank whose cell contains `s`.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct ReportRow<'a> {
    /// Lower ranks come first.
    pub rank: u32,
    /// What to play.
    pub action: &'a str,
    /// A set of states.
    #[cfg_attr(feature = "typescript", tsify(type = "string[]"))]
    pub cell: Named<'a>,
}

/// An error or a warning about the text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Notice {
    /// From 1.
    pub line: usize,
    /// In characters, from 1.
    pub column: usize,
    /// The cause and the likely fix.
    pub message: String,
    /// Whether it stops the game from being read.
    pub severity: Severity,
}

impl From<&Diagnostic> for Notice {
    fn from(diagnostic: &Diagnostic) -> Self {
        let Diagnostic { line, column, severity, .. } = *diagnostic;
        Self { line, column, message: diagnostic.full_message(), severity }
    }
}

impl<'a> Report<'a> {
    /// The report of a solution of that game.
    pub fn new(game: &'a Game, solution: &'a Solution, warnings: &[Diagnostic]) -> Self {
        let rows = solution.strategy().rows();
        Self {
            format: FORMAT,
            initial_winning: solution.initial_winning(),
            winning_cells: solution.winning_cells().iter().map(|cell| Named(game, cell)).collect(),
            strategy: rows
                .map(|row| ReportRow {
                    rank: row.rank,
                    action: game.action_name(row.action),
                    cell: Named(game, row.cell),
                })
                .collect(),
            warnings: warnings.iter().map(Notice::from).collect(),
            times_ms: solution.times,
            parity: if game.is_max_parity() { "max" } else { "min" },
            from_init: solution.options().from_init,
        }
    }

    /// The object as one line of JSON.
    pub fn to_json(&self) -> String {
        json_line(self)
    }
}

/// One sensor in the result object.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct ReportSensor<'a> {
    name: &'a str,
    /// Whether she sees it as the game is.
    seen: bool,
    /// The value without it if she sees it, and otherwise with it.
    value: ReportValue,
    /// How much better the value is for her with it than without.
    gain: ReportValue,
}

impl<'a> From<&'a SensorWorth> for ReportSensor<'a> {
    fn from(sensor: &'a SensorWorth) -> Self {
        let [value, gain] = [sensor.value, sensor.gain].map(|Interval { lower, upper }| ReportValue { lower, upper });
        Self { name: &sensor.name, seen: sensor.is_seen, value, gain }
    }
}

/// The whole result object.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct FullReport<'a> {
    /// The verdict, the cells and the table.
    #[serde(flatten)]
    pub report: Report<'a>,
    /// Which question the verdict answers.
    pub winning: Winning,
    /// Whether chance made Player 2's choices too. It is left out otherwise.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(feature = "typescript", tsify(optional))]
    pub random_opponent: bool,
    /// How many states the game has, without SINK.
    pub states: usize,
    /// How many observations it has, without SINK's.
    pub observations: usize,
    /// The engine that answered.
    pub engine: EngineKind,
    /// For a PGSolver game, the vertex that the verdict is about.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", tsify(optional))]
    pub start: Option<&'a str>,
    /// With the option `sensors`: the minimal sets of observables to keep or, if she loses, of variables to add.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", tsify(optional, type = "string[][]"))]
    pub sensors: Option<&'a [Vec<String>]>,
    /// Under a formula of LTL, the table's column for the memory: for each row, the state of `controller` in which it
    /// fires.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", tsify(optional))]
    pub memory: Option<Vec<usize>>,
    /// With `memory`, the strategy as a machine.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", tsify(optional, type = "object"))]
    controller: Option<Machine<'a>>,
    /// False if a budget ended the search for them.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", tsify(optional))]
    pub sensors_complete: Option<bool>,
    /// For a property that asks for a number: two bounds on it.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", tsify(optional))]
    pub value: Option<ReportValue>,
    /// For a threshold: whether it holds, as far as that is decided.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", tsify(optional, type = "boolean | null"))]
    pub holds: Option<Option<bool>>,
    /// For a strategy that wins surely and ends every play: the moves that it takes at worst.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", tsify(optional))]
    pub worst_case: Option<u32>,
    /// With that: whether it is known that no strategy does with fewer.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", tsify(optional))]
    pub shortest: Option<bool>,
    /// With the option `sensors`, for a value: what each sensor is worth.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", tsify(optional))]
    pub(crate) sensor_worth: Option<Vec<ReportSensor<'a>>>,
    /// For a text with several properties, the answer to each.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(feature = "typescript", tsify(optional))]
    pub(crate) properties: Vec<ReportProperty<'a>>,
}

impl<'a> FullReport<'a> {
    /// The result object of a solution of that game.
    pub fn new(game: &'a Game, solution: &'a Solution, warnings: &[Diagnostic]) -> Self {
        let table = solution.strategy();
        let machine = |machine: &RandomisedController| match machine.deterministic() {
            Some(sure) if solution.question().winning == Winning::Sure => Machine::deterministic(game, &sure),
            _ => Machine::randomised(game, machine),
        };
        Self {
            report: Report::new(game, solution, warnings),
            memory: table.controller().and((0..table.len()).map(|row| Some(table.memory(row)?.0)).collect()),
            controller: table.controller().map(machine),
            winning: solution.question().winning,
            random_opponent: solution.question().random_opponent && solution.question().winning == Winning::Almost,
            states: game.states().len(),
            observations: game.observations().len(),
            engine: solution.engine(),
            start: game.start_vertex(),
            sensors: None,
            sensors_complete: None,
            value: None,
            holds: None,
            worst_case: None,
            shortest: None,
            sensor_worth: None,
            properties: Vec::new(),
        }
    }

    /// With the controller of another report, which is the same strategy in another game's words.
    pub(crate) fn with_controller_of(self, other: Self) -> Self {
        Self { controller: other.controller, ..self }
    }

    /// The object as one line of JSON.
    pub fn to_json(&self) -> String {
        json_line(self)
    }
}
