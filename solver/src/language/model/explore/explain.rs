//! The errors and warnings of an exploration, each with a state and a shortest way to it.

use rustc_hash::FxHashSet;

use super::blame::{at_limit_of_starts, at_limit_of_states};
use super::space::{CommandError, ExplorationError, START, Setting, Space, TARGET};
use crate::language::model::eval::{Fault, Machine};
use crate::language::model::limits::{MOST_SEARCH, MOST_TRANSITIONS, grouped};
use crate::language::model::program::{Aim, Goal, Program};
use crate::language::model::report::{Report, StageError};
use crate::language::model::syntax::Span;
use crate::language::text::{Diagnostic, quoted};
use crate::language::vocabulary::Array;
use crate::objective::ObjectiveKind;

/// A long way is shown by this many steps at each end.
const STEPS: usize = 6;
/// A state is shown by this many variables.
const VARIABLES: usize = 40;

pub struct Explainer<'a> {
    pub program: &'a Program,
    pub goal: &'a Goal,
    pub space: &'a Space,
}

impl Explainer<'_> {
    /// A state's name, or as much of it as differs from another state's.
    fn name(&self, state: u32, beside: Option<u32>) -> String {
        let value = |state, at: usize| self.space.layout.fields[at].get(self.space.states.row(state));
        let differs = |&at: &usize| beside.is_none_or(|other| value(other, at) != value(state, at));
        let mut shown: Vec<_> = (0..self.program.variables.len()).filter(differs).collect();
        // A large array must not crowd out the variable that indexes it.
        shown.sort_by_key(|&at| Array::containing(&self.program.arrays, at).map(|array| at - array.first));
        let rest = if shown.len() > VARIABLES { "&…" } else { "" };
        shown.truncate(VARIABLES);
        shown.sort_unstable();
        let part = |at: usize| {
            let variable = &self.program.variables[at];
            format!("{:.60}={:.60}", variable.name, variable.show(value(state, at)))
        };
        format!("`{}{rest}`", shown.into_iter().map(part).collect::<Vec<_>>().join("&"))
    }

    fn action(&self, action: u32) -> String {
        quoted(self.program.labels.get(action as usize).map_or("tau", String::as_str))
    }

    fn way(&self, state: u32) -> String {
        let parent = |state: &u32| Some(self.space.parents[*state as usize].state).filter(|&parent| parent != START);
        let mut states: Vec<_> = std::iter::successors(Some(state), parent).collect();
        states.reverse();
        let count = states.len() - 1;
        if count == 0 {
            return "that is an initial state".to_owned();
        }
        let step = |at: usize| {
            let action = self.action(self.space.parents[states[at] as usize].action);
            format!("{action} to {}", self.name(states[at], Some(states[at - 1])))
        };
        let steps: Vec<_> = match count > 2 * STEPS + 1 {
            true => (1..=STEPS)
                .map(step)
                .chain([format!("{} more steps", grouped(count - 2 * STEPS))])
                .chain((count - STEPS + 1..=count).map(step))
                .collect(),
            false => (1..=count).map(step).collect(),
        };
        format!("a shortest way there starts in {}: {}", self.name(states[0], None), steps.join(", then "))
    }

    fn error(&self, span: Span, cause: &str, state: u32) -> Diagnostic {
        Diagnostic::error(span.range(), format!("{cause}, in the state {}", self.name(state, None)))
            .help(self.way(state))
    }

    /// The error for a fault within `span`, which `place` puts in words. One that lies in a formula is shown there, if
    /// it is an index or the formula has parameters. The use of that formula is then reported here.
    fn fault(&self, fault: Fault, span: Span, place: &str, state: u32, report: &mut Report<'_>) -> Diagnostic {
        let (program, mut machine) = (self.program, Machine::new(&self.program.terms));
        self.space.layout.enter(self.space.states.row(state), &mut machine);
        let is_inside = |part: Span| span.range().contains(&part.range().start);
        let (cause, origin, call) = match fault {
            Fault::Index(number) => {
                let subscript = &program.subscripts[number as usize];
                (subscript.cause(machine.value(subscript.term).unwrap_or(f64::NAN)), subscript.span, subscript.call)
            }
            _ => {
                let mut called = program.partial_operations.iter().filter(|operation| is_inside(operation.call));
                let found = called.find(|operation| machine.value(operation.term) == Err(fault));
                (fault.cause().to_owned(), found.map_or(span, |found| found.span), found.map(|found| found.call))
            }
        };
        if !is_inside(origin) {
            let message = format!("in a formula that is used here, {cause}");
            report.push(Diagnostic::error(call.unwrap_or(span).range(), message));
        }
        self.error(origin, &format!("{cause}{place}"), state)
    }

    pub fn explain(&self, error: ExplorationError, state: u32, report: &mut Report<'_>) -> StageError {
        let whole = self.program.initial.map_or(0..0, |initial| initial.span.range());
        let error = match error {
            ExplorationError::Stopped(stop) => return StageError::Stopped(stop),
            ExplorationError::States => return report.limit(at_limit_of_states(self.program, self.space)),
            ExplorationError::Starts { array, entries } => {
                return report.limit(at_limit_of_starts(self.program, array, entries));
            }
            ExplorationError::Transitions => return report.limit(too_many_transitions()),
            ExplorationError::Search => {
                let message =
                    format!("the search for the initial states passed its limit of {} steps", grouped(MOST_SEARCH));
                return report.limit(Diagnostic::error(whole, message).help("compare single variables with constants"));
            }
            ExplorationError::Condition(span, fault) => self.fault(fault, span, "", state, report),
            ExplorationError::Command(command, error) => self.command_error(command, error, state, report),
            ExplorationError::Priority(span, priority) if priority < 0.0 => {
                self.error(span, &format!("a priority is a whole number from 0, but this is {priority}"), state)
            }
            ExplorationError::Priority(span, priority) => {
                let cause = format!("priorities are below the limit of 2^32, but this is {priority}");
                return report.limit(self.error(span, &cause, state));
            }
            ExplorationError::HiddenPriority => unreachable!("such a model is explored again, with no priorities"),
        };
        report.push(error);
        StageError::Reported
    }

    fn command_error(&self, command: u32, error: CommandError, state: u32, report: &mut Report<'_>) -> Diagnostic {
        let (program, command) = (self.program, &self.program.commands[command as usize]);
        let label = quoted(&format!("[{}]", command.label.map_or("", |label| &program.labels[label as usize])));
        let with = if command.bindings.is_empty() { String::new() } else { format!(" (with {})", command.bindings) };
        let it =
            format!("the command {label}{with} of the module {}", quoted(&program.modules[command.module as usize]));
        let span_of = |setting: Setting| program.assignments[setting.assignment].span;
        let name = |setting: Setting| quoted(&program.variables[setting.variable as usize].name);
        let mut fault = |fault, span, place: String| self.fault(fault, span, &place, state, report);
        let (span, cause) = match error {
            CommandError::Guard(cause) => return fault(cause, command.span, format!(" in the guard of {it}")),
            CommandError::Chance(cause) => return fault(cause, command.span, format!(" in a probability of {it}")),
            CommandError::Target(at, cause) => {
                return fault(cause, program.assignments[at].span, format!(" in an update of {it}"));
            }
            CommandError::Update(set, cause) => {
                return fault(cause, span_of(set), format!(" where {it} sets {}", name(set)));
            }
            CommandError::Probability(value) if value < 0.0 => {
                (command.span, format!("{it} has the negative probability {}", rounded(value)))
            }
            CommandError::Probability(_) => {
                (command.span, format!("{it} has a probability that is no number, such as 0 / 0"))
            }
            CommandError::Sum(sum) => {
                (command.span, format!("the probabilities of {it} add up to {}, not 1", rounded(sum)))
            }
            CommandError::Range(set, value) => {
                let (low, high) = program.variables[set.variable as usize].range.unwrap_or_default();
                (span_of(set), format!("{it} sets {} to {value}, outside its range {low}..{high}", name(set)))
            }
            CommandError::Repeat(set) => (span_of(set), format!("{it} sets {} twice in one update", name(set))),
            CommandError::Clash(set) => {
                (span_of(set), format!("{it} sets {} in the same move as another module", name(set)))
            }
        };
        self.error(span, &cause, state)
    }

    pub fn warn_of_unreached_goal(&self, report: &mut Report<'_>) {
        let (Aim::Simple(formula), false) = (&self.goal.aim, self.goal.is_negated) else { return };
        let is_recurring = matches!(self.goal.objective.kind, ObjectiveKind::Buchi | ObjectiveKind::CoBuchi);
        let source = quoted(self.goal.objective.goal.as_deref().unwrap_or_default());
        let message = match formula.has_target() {
            true if !self.space.observed.contains(&TARGET) => "the target is never reached: ",
            false if is_recurring && self.space.priorities.iter().all(|&priority| priority == 1) => "",
            _ => return,
        };
        report.push(Diagnostic::warning(
            self.goal.span.range(),
            format!("{message}{source} holds in no state that a play can reach"),
        ));
    }

    pub fn warn_of_idle_commands(&self, idle: &[Span], report: &mut Report<'_>) {
        let Some(first) = self.program.commands.iter().find(|command| Some(&command.span) == idle.first()) else {
            return;
        };
        let has_ends = (0..self.space.states.len() as u32).any(|state| self.space.has_ended(state));
        let when = if has_ends { " before the play ends" } else { "" };
        let more =
            if idle.len() > 3 { format!(", nor are {} more after it", grouped(idle.len() - 1)) } else { String::new() };
        for &span in &idle[..if more.is_empty() { idle.len() } else { 1 }] {
            let command = self.program.commands.iter().find(|command| command.span == span).unwrap_or(first);
            let partner =
                self.program.commands.iter().find(|other| {
                    other.label.is_some() && other.label == command.label && other.module != command.module
                });
            let warning = Diagnostic::warning(span.range(), format!("this command is never enabled{when}{more}"));
            report.push(match partner {
                Some(other) => {
                    let module = quoted(&self.program.modules[other.module as usize]);
                    warning.help(format!(
                        "its guard must hold at the same time as one with its label in the module {module}"
                    ))
                }
                None => warning.help("its guard holds in no state that a play can reach"),
            });
        }
    }

    /// Warns if two states that look alike enable different actions, and returns whether any do. `numbered` is whether
    /// `a.2` counts as another action than `a`.
    pub fn warn_of_uneven_actions(&self, numbered: bool, report: &mut Report<'_>) -> bool {
        let space = self.space;
        let actions = |state| {
            let choices = &space.choices[space.choices_of(state)];
            choices
                .chunk_by(|a, b| a.action == b.action)
                .map(move |same| (same[0].action, if numbered { same.len() } else { 1 }))
        };
        let mut firsts = vec![None; space.priorities.len()];
        let uneven =
            (0..space.states.len() as u32).filter(|&state| !space.choices_of(state).is_empty()).find_map(|state| {
                let first = *firsts[space.observed[state as usize] as usize].get_or_insert(state);
                (first != state && !actions(first).eq(actions(state))).then_some((first, state))
            });
        let Some((first, second)) = uneven else { return false };
        let surplus = |has, lacks| {
            let others: rustc_hash::FxHashMap<_, _> = actions(lacks).collect();
            let count = |action| others.get(&action).copied().unwrap_or(0);
            actions(has)
                .find(|&(action, own)| own > count(action))
                .map(|(action, _)| (has, lacks, action, count(action)))
        };
        if let Some((has, lacks, action, count)) = surplus(first, second).or_else(|| surplus(second, first)) {
            let label = self.program.labels.get(action as usize).map_or("tau", String::as_str);
            let name = quoted(&if count == 0 { label.to_owned() } else { format!("{label}.{}", count + 1) });
            let is_its = |label: Option<u32>| label.map_or(self.action(action) == "`tau`", |label| label == action);
            let span = self
                .program
                .commands
                .iter()
                .find(|command| is_its(command.label))
                .map_or(0..0, |command| command.span.range());
            let message = format!(
                "{name} is enabled in {} but not in {}, which looks alike",
                self.name(has, None),
                self.name(lacks, None)
            );
            report
                .push(Diagnostic::warning(span, message).help("she loses if she plays an action that is not enabled"));
        }
        true
    }
}

/// The commands, as written, of which no copy was ever enabled. Those that a constant may have switched off on purpose
/// are left out.
pub fn idle_commands(program: &Program, moved: &[bool]) -> Vec<Span> {
    let spans: FxHashSet<_> =
        program.commands.iter().zip(moved).filter(|pair| *pair.1).map(|pair| pair.0.span).collect();
    program.expected.iter().copied().filter(|span| !spans.contains(span)).collect()
}

pub fn too_many_transitions() -> Diagnostic {
    Diagnostic::error(0..0, format!("the game has more transitions than the limit of {}", grouped(MOST_TRANSITIONS)))
}

/// Without the last digits, which are rounding errors.
fn rounded(value: f64) -> f64 {
    Some((value * 1e12).round() / 1e12).filter(|&rounded| rounded != 0.0).unwrap_or(value)
}
