//! A game and the question that is asked of it: the one way into the library.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::failure::Failure;
use super::kind::AnswerKind;
use super::settings::Settings;
use crate::engine::values::is_measurable;
use crate::evidence::sensors::Sensors;
use crate::evidence::valuation::Valuation;
use crate::evidence::worth::Worth;
use crate::game::Game;
use crate::language::{self, Diagnostic, Format, Parsed, Reading, vocabulary};
use crate::objective::{Measure, Quantity, Temporal};
use crate::policy::{Opponent, Policy, PolicyKind};
use crate::report::refusal::Refusal;
use crate::report::{FullReport, Notice, PropertyAnswer};
use crate::solution::value::LEAST_PRECISION;
use crate::solution::{Length, Question, Solution, Verdict, Winning};
use crate::support::budget::{Budget, Monitor, Stage, Stop};

/// How much a check, an export or a recording may hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Bounds {
    /// Knowledge sets, in an explicit exploration: at first 1000 for each MiB of the memory budget.
    pub cells: usize,
    /// Steps of the algorithm: at first 10,000.
    pub steps: usize,
}

/// A game that has been read, the question asked of it and, once it is solved, the answer. Cloning it shares them.
///
/// Get one with [`Run::read`] or [`Run::new`]. Then ask for its [`verdict`](Run::verdict), an [`export`](Run::export)
/// or an [`agent`](Run::agent). Each runs whichever stages it still needs, so the game is solved only once.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Run {
    /// The game.
    pub game: Arc<Game>,
    /// The language that it was written in.
    pub format: Format,
    /// What the reader had to say.
    pub warnings: Vec<Diagnostic>,
    /// What may be explored.
    pub bounds: Bounds,
    /// For each assumption and guarantee, an empty warning at its place in the text.
    pub(super) places: Vec<Diagnostic>,
    /// The warnings that the solve has given.
    pub(crate) remarks: Vec<Diagnostic>,
    pub(super) question: Question,
    pub(super) parse_ms: f64,
    pub(super) solution: Option<Arc<Solution>>,
    /// It is made from the solution when it is first needed.
    #[serde(skip)]
    pub(crate) policy: Option<Arc<dyn Policy>>,
    pub(super) length: Option<Length>,
    pub(crate) asks_for_shortest: bool,
    /// Whether the shortest strategy is still to be looked for.
    pub(super) wants_shortest: bool,
    /// The budget that ended the search for it, if one did.
    pub(crate) shortest_stop: Option<Stop>,
    pub(super) wants_sensors: bool,
    pub(super) sensors: Option<Sensors>,
    pub(super) worth: Option<Worth>,
    pub(super) precision: f64,
    /// How long the bounds on a value may be tightened. With `None`, that takes a fixed effort.
    pub(super) seconds: Option<f64>,
    /// Why the number that the text asks for cannot be had.
    pub(super) obstacle: Option<Refusal>,
    pub(crate) valuation: Option<Arc<Valuation>>,
    pub(super) properties: Vec<PropertyAnswer>,
}

/// Why a game that asks for a number has none under that question, if that is so.
fn obstacle(game: &Game, question: &Question) -> Option<Refusal> {
    Measure::of(game).filter(|measure| question.winning == Winning::Almost && !measure.is_almost_sure_winning())?;
    if !question.random_opponent && game.has_choices() {
        return Some(Refusal::ValueAgainstPlayer2);
    }
    (!is_measurable(game)).then_some(Refusal::ValueOfEndlessPlays)
}

/// How the controller behind a bound is played.
pub(super) const OPTIMISING: PolicyKind =
    PolicyKind { opponent: Opponent::Chance, draws: true, is_shield: false, optimises: true };

impl Run {
    /// Reads a text. The time limit of the settings is for the caller's monitor to keep.
    ///
    /// # Errors
    /// If the text is no game, the settings contradict each other, or a budget is reached.
    pub fn read(text: &str, settings: &Settings, monitor: &mut dyn Monitor) -> Result<Self, Failure> {
        Self::read_as(text, settings.reading(), settings, monitor)
    }

    /// Like [`Run::read`], with a [`Reading`] that says more than the settings do.
    ///
    /// # Errors
    /// The same.
    pub fn read_as(
        text: &str,
        mut reading: Reading,
        settings: &Settings,
        monitor: &mut dyn Monitor,
    ) -> Result<Self, Failure> {
        let mut budget = Budget::new(monitor, settings.memory_mib);
        budget.begin(Stage::Reading);
        let started = budget.now_ms();
        let format = *reading.format.get_or_insert_with(|| Format::of(text));
        let Parsed { game, warnings } = language::read_within(text, &reading, &mut budget)??;
        let lines = Temporal::of(&game).map_or(&[][..], |temporal| &temporal.requirements().lines);
        let places = language::text::placed(text, lines.iter().map(|line| line.span.clone()));
        Ok(Self { format, warnings, places, parse_ms: budget.now_ms() - started, ..Self::new(game, settings) })
    }

    /// Takes a game that was built without a text. It counts as a `.gii` game.
    pub fn new(game: Game, settings: &Settings) -> Self {
        let question = settings.question(&game);
        Self {
            question,
            obstacle: obstacle(&game, &question),
            precision: settings.precision.max(LEAST_PRECISION),
            seconds: settings.timeout,
            valuation: None,
            properties: Vec::new(),
            length: None,
            asks_for_shortest: settings.shortest,
            wants_shortest: settings.shortest,
            shortest_stop: None,
            wants_sensors: settings.sensors && vocabulary(&game).is_some(),
            game: Arc::new(game),
            format: Format::Gii,
            warnings: Vec::new(),
            places: Vec::new(),
            remarks: Vec::new(),
            bounds: Bounds { cells: settings.memory_mib as usize * 1000, steps: 10_000 },
            parse_ms: 0.0,
            solution: None,
            policy: None,
            sensors: None,
            worth: None,
        }
    }

    /// What is asked of the game.
    pub fn question(&self) -> &Question {
        &self.question
    }

    /// The same game under another question, not yet solved.
    #[must_use]
    pub fn asking(&self, question: Question) -> Self {
        let (obstacle, wants_sensors) = (obstacle(&self.game, &question), false);
        let (solution, policy, sensors, worth, valuation, remarks, properties) = Default::default();
        Self {
            question,
            obstacle,
            solution,
            policy,
            wants_sensors,
            sensors,
            worth,
            valuation,
            remarks,
            properties,
            length: None,
            wants_shortest: false,
            shortest_stop: None,
            ..self.clone()
        }
    }

    /// The sensors, once they have been searched.
    pub fn sensors(&self) -> Option<&Sensors> {
        self.sensors.as_ref()
    }

    /// The budget that ended the search for the sensors, or for their worth, if one did.
    pub(crate) fn sensors_stop(&self) -> Option<&Stop> {
        self.sensors().and_then(|sensors| sensors.stop.as_ref()).or(self.worth().and_then(|worth| worth.stop.as_ref()))
    }

    /// The solution, once there is one.
    pub fn solution(&self) -> Option<&Arc<Solution>> {
        self.solution.as_ref()
    }

    /// The result object, once there is a solution.
    pub fn report(&self) -> Option<FullReport<'_>> {
        let mut report = FullReport::new(&self.game, self.solution.as_ref()?, &self.warnings);
        report.report.warnings.extend(self.remarks.iter().map(Notice::from));
        report.sensors = self.sensors().map(|sensors| &sensors.sets[..]);
        report.sensors_complete =
            (self.sensors.is_some() || self.worth.is_some()).then(|| self.sensors_stop().is_none());
        report.sensor_worth = self.worth().map(|worth| worth.sensors.iter().map(Into::into).collect());
        report.value = self.valuation.as_ref().map(|valuation| valuation.value().into());
        (report.worst_case, report.shortest) =
            self.length.map(|length| (length.worst_case, length.is_shortest())).unzip();
        report.holds = self.holds();
        report.properties = self.properties.iter().map(Into::into).collect();
        Some(report)
    }

    /// A budget for one call of a public method.
    pub(crate) fn budget<'m>(&self, monitor: &'m mut dyn Monitor) -> Budget<'m> {
        Budget::new(monitor, self.question.options.memory_mib)
    }

    /// What the run is asked to measure, if it can.
    pub(crate) fn measure(&self) -> Option<&Measure> {
        let wins = self.solution.as_ref().is_some_and(|solution| solution.initial_winning());
        let is_open = self.obstacle.as_ref().is_none_or(|obstacle| wins && *obstacle == Refusal::ValueOfEndlessPlays);
        Measure::of(&self.game)
            .filter(|measure| is_open && self.question.winning == Winning::Almost && !measure.is_almost_sure_winning())
    }

    /// Whether her strategy is the controller behind a bound, and not that of the verdict.
    pub(crate) fn optimises(&self) -> bool {
        let wins = self.solution.as_ref().map(|solution| solution.initial_winning());
        self.measure().is_some_and(|measure| measure.quantity != Quantity::Probability || wins != Some(true))
    }

    /// Whether the verdict and its table are a part of what was asked.
    pub(crate) fn asks_for_verdict(&self) -> bool {
        self.measure().is_none_or(Measure::has_verdict)
    }

    /// Whether the property is a threshold, and if so whether that holds, as far as that is decided.
    pub(super) fn holds(&self) -> Option<Option<bool>> {
        let measure = Measure::of(&self.game).filter(|_| self.question.winning == Winning::Almost)?;
        match measure.is_almost_sure_winning() {
            true => Some(Some(self.solution.as_ref()?.initial_winning())),
            false => measure.threshold.and(self.valuation.as_ref()).map(|valuation| valuation.holds),
        }
    }

    pub(crate) fn kind(&self) -> AnswerKind {
        let wins = self.solution.as_ref().map(|solution| solution.initial_winning());
        let of_verdict = match (&self.policy, &self.solution) {
            (Some(policy), _) => policy.kind(),
            (_, Some(solution)) => PolicyKind::of_solution(solution),
            _ => PolicyKind::of(&self.question),
        };
        AnswerKind {
            verdict: wins.map_or(Verdict::Unknown, |wins| if wins { Verdict::Won } else { Verdict::Lost }),
            policy: if self.optimises() { OPTIMISING } else { of_verdict },
            of_verdict,
            has_value: self.measure().is_some(),
            asks_for_verdict: self.asks_for_verdict(),
            has_table: self.asks_for_verdict() && self.policy.as_ref().is_none_or(|policy| policy.table().is_some()),
            has_memory: Temporal::of(&self.game).is_some(),
            is_from_init: self.question.options.from_init,
            format: self.format,
        }
    }
}
