//! What only Alpaga's own front ends and tests need. It promises nothing, and may change in any release.

use std::sync::Arc;

pub use crate::driver::environment::EnvironmentSettings;
pub use crate::driver::kind::{AnswerKind, Requirement};
pub use crate::driver::outlook::{Outlook, beside_bounds, probability_of_moves};
pub use crate::driver::values::Effort;
use crate::driver::{Evidence, Export, Failure, Finding, Run, Settings, Value};
pub use crate::engine::temporal::Way;
pub use crate::engine::values::is_measurable;
pub use crate::evidence::tree::{DecisionTree, Node};
pub use crate::evidence::valuation::Valuation;
use crate::game::{Game, State};
pub use crate::language::model::stated::{Stated, stated};
use crate::language::model::{Outline, edit, trailer};
pub use crate::language::text::{Nearest, is_about_option, is_line_end};
pub use crate::language::vocabulary::{FactError, Marker, Observer, Reward, Test, Vocabulary, sensor_names};
use crate::language::{Diagnostic, Format, Reading};
use crate::objective::Temporal;
pub use crate::objective::{Comparison, Measure, Quantity, RewardTable, Threshold};
pub use crate::policy::{ControllerPolicy, Memory, Opponent, Policy, PolicyKind, Situation, Tracker};
use crate::report::board::Sheet;
pub use crate::report::board::shading::{shaded_picture, shaded_spreads};
pub use crate::report::data::{Checked, ParsedGame, PrioritySet};
pub use crate::report::refusal::{Suggestion, suggestions};
use crate::report::requirements::requirements_of;
pub use crate::report::requirements::{Statement, formula, statements};
pub use crate::report::tell::arguments::{ActionFamilies, ActionFamily, Domain, split_action};
pub use crate::report::tell::branches::{Branch, Cue, branches};
pub use crate::report::tell::edges::{OTHERWISE, cases, next_memory};
pub use crate::report::tell::figures::{figure, percent, percent_words};
pub use crate::report::tell::measure::{measured_aim, measured_sides, quantity, question, reward_so_far};
pub use crate::report::tell::playback::Playback;
pub use crate::report::tell::rounds::{owed, standing, without_hint};
pub use crate::report::value::shown_interval;
use crate::report::value::{self, notes};
use crate::report::write::automaton;
use crate::report::{PropertyAnswer, read_question};
pub use crate::simulation::Belief;
use crate::simulation::agent::Agent;
use crate::simulation::batch::Batch;
pub use crate::simulation::environment::Environment;
pub use crate::simulation::estimate::Estimate;
use crate::simulation::{Role, Simulator};
use crate::solution::machine::RandomisedController;
pub use crate::solution::value::Interval;
pub use crate::support::budget::Budget;
use crate::support::budget::{DEFAULT_MEMORY_MIB, Monitor, Stop};
pub use crate::support::escape::{is_code, visible};

/// What the game's language can say of it, if that is more than the names of its states.
pub fn vocabulary(game: &Game) -> Option<&dyn Vocabulary> {
    crate::language::vocabulary(game)
}

/// Whether Player 2 has several answers to some action, so that a value needs a random opponent.
pub fn has_choices(game: &Game) -> bool {
    game.has_choices()
}

/// The language in which a text is read under those settings.
pub fn format_of(settings: &Settings, text: &str) -> Format {
    settings.format.unwrap_or_else(|| Format::of(text))
}

/// Whether a game in that language has variables, and a formula as its objective.
pub fn has_formula(format: Format) -> bool {
    Format::WITH_FORMULA.contains(&format)
}

/// The text with a properties file written into it, if its language takes one.
pub fn append_properties(text: &str, properties: &str) -> Option<String> {
    match Format::of(text) {
        Format::Model => Some(edit::append_properties(text, properties)),
        format => has_formula(format).then(|| trailer::append_properties(text, properties)),
    }
}

/// A text after an edit that is made for a model. In an explicit format it applies to the lines below the file's own.
pub fn edited(text: &str, format: Format, edit: impl FnOnce(&str) -> String) -> String {
    if matches!(format, Format::Cassandra | Format::Drn) { trailer::edited(text, edit) } else { edit(text) }
}

/// What a text declares, if its language has variables. An explicit format has none while the file has an error.
pub fn outline(text: &str, settings: &Settings, monitor: &mut dyn Monitor) -> Option<Outline> {
    crate::language::outline(text, &settings.reading(), &mut Budget::new(monitor, settings.memory_mib))
}

/// The run to check a table with. A result is checked for the question that it answered, unless `win` asks another.
pub fn for_checking(run: &Run, settings: &Settings, table: &str) -> Run {
    run.asking(if settings.win.is_some() { *run.question() } else { read_question(table, *run.question()) })
}

/// What a run's answer can do.
pub fn kind(run: &Run) -> AnswerKind {
    run.kind()
}

/// What an export leaves out of a run's game or question, as a sentence.
pub fn omission(export: &Export, run: &Run) -> Option<&'static str> {
    (export.omits)(&run.game, run.question())
}

/// Whether an export tells of all of a text's properties, so that [`Run::answer_properties`] must come first.
pub fn tells_all_properties(export: &Export) -> bool {
    ["text", "json", "summary"].contains(&export.name)
}

/// The warnings that a run's solve has given, beside those of the reader.
pub fn remarks(run: &Run) -> &[Diagnostic] {
    &run.remarks
}

/// Tightens the bounds on a run's value, going on from those that it has. `on_bounds` hears of them now and then, with
/// the milliseconds that all tightening has taken. The monitor's time limit is no failure.
///
/// # Errors
/// If the run has no value, its solve fails, or the monitor cancels it.
pub fn tighten(
    run: &mut Run,
    effort: Effort,
    on_bounds: &mut dyn FnMut(f64, Interval),
    monitor: &mut dyn Monitor,
) -> Result<Value, Failure> {
    run.tighten(effort, None, on_bounds, &mut run.budget(monitor))
}

/// Checks the controller behind a run's value with the monitor's time, if the short check did not get through.
///
/// # Errors
/// If the solve fails.
pub fn check_value(run: &mut Run, monitor: &mut dyn Monitor) -> Result<Finding, Failure> {
    run.check_value(&mut run.budget(monitor))
}

/// What a controller achieves of a run's value, as a line. `None` if the run has no value, or only a formula's automaton
/// would tell.
///
/// # Errors
/// If the controller cannot follow every play, or a budget is reached.
pub fn evaluate(
    run: &Run,
    machine: &RandomisedController,
    monitor: &mut dyn Monitor,
) -> Result<Option<String>, Failure> {
    run.evaluate(machine, &mut run.budget(monitor))
}

/// Whether [`Run::answer_properties`] has anything to do.
pub fn has_properties(text: &str, reading: &Reading) -> bool {
    !crate::language::properties(text, reading).is_empty()
}

/// What a run knows of its value, once it has one.
pub fn valuation(run: &Run) -> Option<&Valuation> {
    run.valuation.as_deref()
}

/// That value in words, with the text's own names in backticks and no full stop.
pub fn value_sentence(run: &Run) -> Option<String> {
    run.value_sentence()
}

/// Sentences on why it is exact, on its check, and on what ended the tightening.
pub fn value_notes(run: &Run) -> Vec<String> {
    run.measure().zip(valuation(run)).map_or(Vec::new(), |(measure, valuation)| notes(measure, valuation))
}

/// What the controller behind a run's value achieves, as in "at least 0.907", if there is one.
pub fn achieved(run: &Run) -> Option<String> {
    let valuation = valuation(run).filter(|valuation| valuation.controller_size() > 0)?;
    value::achieved(run.measure()?, valuation.estimate.interval, valuation.precision)
}

/// Whether only its effort or its time ended the last tightening, so that another may get further.
pub fn may_tighten(run: &Run) -> bool {
    valuation(run).is_some_and(|valuation| matches!(valuation.estimate.stop, Some(Stop::Quota | Stop::Time { .. })))
}

/// The properties that [`Run::answer_properties`] would answer, each still without its answer.
pub fn listed_properties(text: &str, reading: &Reading) -> Vec<PropertyAnswer> {
    let listed = crate::language::properties(text, reading).into_iter().zip(1..);
    let unanswered = listed.map(|(one, number)| PropertyAnswer {
        number,
        name: one.name,
        text: one.text,
        is_own: one.is_default,
        ..Default::default()
    });
    unanswered.collect()
}

/// The budget that ended the search for a run's sensors, or for their worth, if one did.
pub fn sensors_stop(run: &Run) -> Option<&Stop> {
    run.sensors_stop()
}

/// A solved run's [`Run::length`] as a sentence.
pub fn length_sentence(run: &Run) -> Option<String> {
    run.length().map(|length| length.sentence(&run.game))
}

/// Looks for the shortest strategy, going on from the bound that the run has, and tells whether her strategy has changed.
/// The monitor's time limit is no failure: [`shortest_stop`] then tells of it.
///
/// # Errors
/// If the solve fails, or the monitor cancels it.
pub fn shorten(run: &mut Run, monitor: &mut dyn Monitor) -> Result<bool, Failure> {
    let before = run.solution().cloned();
    run.shorten(&mut run.budget(monitor))?;
    Ok(before.zip(run.solution()).is_none_or(|(before, after)| !Arc::ptr_eq(&before, after)))
}

/// The budget that ended the last search for a run's shortest strategy, if one did.
pub fn shortest_stop(run: &Run) -> Option<&Stop> {
    run.shortest_stop.as_ref()
}

/// What a loss is due to, where no play tells that.
pub fn blame(game: &Game, evidence: &Evidence) -> Vec<String> {
    evidence.blame(game)
}

/// The assumptions and guarantees of a model, or the conjuncts of its objective, fully bracketed.
pub fn formulas(game: &Game) -> Vec<String> {
    requirements_of(game).map_or(Vec::new(), |all| all.lines.iter().map(|line| all.text(&line.formula)).collect())
}

/// The Büchi automaton of one of the [`formulas`] for Graphviz, if it is small enough to draw.
pub fn automaton_dot(game: &Game, line: usize) -> Option<String> {
    let requirements = requirements_of(game).filter(|all| line < all.lines.len())?;
    Budget::unwatched(64).attempt(1 << 24, |budget| automaton::dot(&requirements, line, budget)).ok()??
}

/// Whether she wins surely, if that one way of reducing her formula settles it.
pub fn wins_by(game: &Game, way: &Way) -> Option<bool> {
    crate::engine::temporal::wins_by(game, Temporal::of(game)?, way, &mut Budget::unwatched(DEFAULT_MEMORY_MIB)).ok()?
}

/// A solved run's verdict or value, as a sentence with no full stop.
pub fn headline(run: &Run) -> String {
    run.headline()
}

/// A run's answer for a notebook: HTML with a play on the board and her strategy, and no script.
///
/// # Errors
/// If the solve fails.
pub fn notebook(run: &mut Run, monitor: &mut dyn Monitor) -> Result<String, Failure> {
    run.notebook(monitor)
}

/// A run's game as an environment for reinforcement learning.
///
/// # Errors
/// If it has no such rewards, or a shield is asked for and she has none.
pub fn environment(
    run: &mut Run,
    settings: EnvironmentSettings,
    monitor: &mut dyn Monitor,
) -> Result<Environment, Failure> {
    run.environment(settings, monitor)
}

/// A run's shield, ready to play, whatever number its property also asks for.
///
/// # Errors
/// If the solve fails, or she has no shield.
pub fn shield(run: &mut Run, monitor: &mut dyn Monitor) -> Result<Agent, Failure> {
    run.shield_agent(monitor)
}

/// The board in one state, as lines of text.
pub fn board_text(sheet: &Sheet, game: &Game, state: State) -> String {
    sheet.text(game, state)
}

/// Makes plays of a solved run's strategy.
#[derive(Clone)]
pub struct Plays {
    run: Run,
    /// The strategy.
    pub policy: Arc<dyn Policy>,
}

impl Plays {
    /// Solves the game if need be.
    ///
    /// # Errors
    /// If the solve fails.
    pub fn of(run: &mut Run, monitor: &mut dyn Monitor) -> Result<Self, Failure> {
        Ok(Self { policy: run.best_policy(&mut run.budget(monitor))?, run: run.clone() })
    }

    /// Starts a play somewhere in `start`. The seed fixes every random choice, here and below.
    pub fn simulator(&self, role: Role, start: &[State], seed: u64) -> Simulator {
        Simulator::of(self.run.game.clone(), self.policy.clone(), role, start, seed)
    }

    /// A play from INIT to watch.
    pub fn playback(&self, seed: u64) -> Playback {
        Playback::of_policy(&self.run.game, &self.policy, seed)
    }

    /// All plays from INIT as a tree, if the strategy wins surely, they all end, and about `work` steps find them.
    pub fn tree(&self, work: u64) -> Option<DecisionTree> {
        let (run, policy) = (&self.run, Some(&*self.policy).filter(|policy| policy.kind().is_sure())?);
        let unfold = |budget: &mut Budget<'_>| DecisionTree::of(&run.game, policy, run.bounds.cells, budget);
        Budget::unwatched(run.question().options.memory_mib).attempt(work, unfold).ok()??.ok()
    }

    /// Plays that many times from a random state of `start`.
    ///
    /// # Errors
    /// If a budget is reached.
    pub fn batch(&self, start: &[State], plays: usize, seed: u64, monitor: &mut dyn Monitor) -> Result<Batch, Failure> {
        Ok(Batch::of(&self.run.game, &*self.policy, start, plays, seed, &mut self.run.budget(monitor))?)
    }

    /// Plays that many times from INIT, and takes the mean of a measure.
    ///
    /// # Errors
    /// If a budget is reached.
    pub fn estimate(
        &self,
        measure: &Measure,
        plays: usize,
        seed: u64,
        monitor: &mut dyn Monitor,
    ) -> Result<Estimate, Failure> {
        Ok(Estimate::of(&self.run.game, measure, &*self.policy, (plays, seed), &mut self.run.budget(monitor))?)
    }
}

/// The same run with another strategy, which its checks, plays and exports then use.
pub fn following(run: &Run, policy: Arc<dyn Policy>) -> Run {
    let mut run = run.clone();
    run.policy = Some(policy);
    run
}
