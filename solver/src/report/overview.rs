//! An answer in short, for a terminal or a notebook.

use super::board::shortened;
use super::phrases::{count, list, wrapped};
use super::tell::edges::{routes, rule};
use crate::evidence::controller::{Plan, RandomisedController};
use crate::game::{Action, Game};

/// A plan is broken into lines of about this width, and any other line of a strategy is cut at twice that.
const WIDTH: usize = 78;
/// A shield names this many of its first actions.
const MOST_ALLOWED: usize = 12;

/// The heading of a shield.
pub const SHIELD: &str = "Her shield, which has all actions that keep the win";

/// Sentences have the game's own names between backticks.
pub struct Overview {
    /// The verdict or the value.
    pub headline: String,
    /// The goal, any requirements one by one, and the sizes.
    pub setting: Vec<String>,
    /// What else is known of the answer.
    pub findings: Vec<String>,
    /// Her strategy first, if she has one.
    pub excerpts: Vec<Excerpt>,
    pub strategy: Presence,
}

/// Whether an overview has her strategy, and why not.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Presence {
    Shown,
    TooLarge,
    /// She needs none, or none was found for a value.
    Absent,
    Lost,
}

/// Some lines of an export.
pub struct Excerpt {
    pub heading: String,
    pub lines: Vec<String>,
    /// What is left out, as in "3 more lines".
    pub rest: Option<String>,
    /// The export that has it all.
    pub export: &'static str,
}

fn more_lines(number: usize) -> Option<String> {
    (number > 0).then(|| count(number, "more line"))
}

impl Excerpt {
    /// The first `most` of some lines.
    pub fn new(heading: impl Into<String>, export: &'static str, lines: &[&str], most: usize) -> Self {
        let shown: Vec<_> = lines.iter().take(most).map(|line| shortened(line, 2 * WIDTH)).collect();
        Self { heading: heading.into(), rest: more_lines(lines.len() - shown.len()), lines: shown, export }
    }

    /// What an export has written, whose first line is its heading.
    pub fn of_text(text: &str, export: &'static str, most: usize) -> Self {
        let lines: Vec<_> = text.lines().collect();
        Self::new(lines[0].trim_end_matches([' ', ':']), export, &lines[1..], most)
    }

    /// A plan, which is spelt as that word.
    pub fn of_plan(plan: &Plan, word: &str, most: usize) -> Self {
        let heading =
            if plan.cycle.is_empty() { "Her plan" } else { "Her plan, whose part in brackets repeats for ever" };
        let lines = wrapped(word.split(' '), WIDTH);
        Self::new(heading, "plan", &Vec::from_iter(lines.iter().map(String::as_str)), most)
    }

    /// A machine as numbered steps. `end` is what a step with no action is called.
    pub fn of_machine(game: &Game, machine: &RandomisedController, heading: &str, end: &str, most: usize) -> Self {
        let mut numbers = 1..;
        let names: Vec<_> =
            machine.states.iter().map(|draws| if draws.is_empty() { None } else { numbers.next() }).collect();
        let name = |to: usize| names[to].map_or(end.to_owned(), |number| format!("step {number}"));
        let has_one_start = machine.start.iter().all(|edge| names[edge.1] == Some(1));
        let start = (!has_one_start).then(|| format!("At the start: {}", routes(game, &machine.start, &name)));
        let steps = machine
            .states
            .iter()
            .zip(&names)
            .flat_map(|(draws, number)| draws.iter().zip(0..).map(move |own| (own, number)));
        let step = |((draw, place), number): ((_, usize), &Option<usize>)| {
            let lead = format!("{}.", number.unwrap_or_default());
            let lead = if place == 0 { lead } else { " ".repeat(lead.len()) + " or" };
            format!("{lead} {}", rule(game, draw, &name))
        };
        let total = start.iter().len() + steps.clone().count();
        let lines: Vec<_> = start.into_iter().chain(steps.map(step)).take(most).collect();
        let shown = Self::new(heading, "controller", &Vec::from_iter(lines.iter().map(String::as_str)), most);
        Self { rest: more_lines(total - lines.len()), ..shown }
    }

    /// A shield whose machine is too large to show, by what it allows at first.
    pub fn of_shield(game: &Game, allowed: &[Action], has_one_start: bool) -> Self {
        let when = if has_one_start { "at the start" } else { "at one of the starts" };
        let line = format!("It allows {} {when}", list(game, allowed, MOST_ALLOWED));
        let rest = Some("what it allows for all that she may come to know".to_owned());
        Self { rest, ..Self::new(SHIELD, "shield", &[&line], 1) }
    }
}
