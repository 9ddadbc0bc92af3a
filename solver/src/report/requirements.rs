//! Assumptions and guarantees in sentences: what they ask, what is still owed, and how they are lost.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::english::clause;
use super::phrases::count;
use crate::evidence::play::{Defeat, Play};
use crate::evidence::temporal::conflict::Conflict;
use crate::evidence::temporal::lasso::failed_guarantee;
use crate::evidence::temporal::vacuity::Vacuity;
use crate::game::{Game, State};
use crate::language::vocabulary;
use crate::objective::ltl::Ltl;
use crate::objective::owed::{Debt, broken_at};
use crate::objective::{Learning, Requirements, Temporal};
use crate::support::budget::Budget;

/// A sentence names this many guarantees.
const MOST_NAMED: usize = 8;

/// An assumption or a guarantee, or something that is still owed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Statement {
    /// What it is, such as "Assume" or "Owed".
    pub role: String,
    /// In English, with the model's own conditions between backticks.
    pub sentence: String,
    /// Fully bracketed.
    pub formula: String,
}

/// Those of any model, also if its objective has a simple form.
pub fn requirements_of(game: &Game) -> Option<Cow<'_, Requirements>> {
    if let Some(temporal) = Temporal::of(game) {
        return Some(Cow::Borrowed(temporal.requirements()));
    } else if let Some(Learning(requirements)) = Learning::of(game) {
        return Some(Cow::Borrowed(requirements));
    }
    let mut requirements = vocabulary(game)?.objective().simple_requirements(0..0);
    let priorities: Vec<_> = game.observations().map(|seen| game.priority(seen)).collect();
    requirements.define_parity(&[priorities.clone(), priorities]);
    Some(Cow::Owned(requirements))
}

/// A model's whole objective, fully bracketed.
pub fn formula(game: &Game) -> Option<String> {
    requirements_of(game).map(|requirements| requirements.text(&requirements.formula()))
}

fn capitalised(clause: &str) -> String {
    let mut letters = clause.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// A line for each assumption and guarantee. There is none if the objective has a simple form.
pub fn statements(game: &Game) -> Vec<Statement> {
    let Some(requirements) = Temporal::of(game).map(Temporal::requirements) else { return Vec::new() };
    let statement = |line: &crate::objective::Requirement| Statement {
        role: if line.is_assumption { "Assume" } else { "Guarantee" }.to_owned(),
        sentence: capitalised(&clause(requirements, &line.formula)) + ".",
        formula: requirements.text(&line.formula),
    };
    requirements.lines.iter().map(statement).collect()
}

/// What leads up to the [`statements`].
pub(super) fn aim(requirements: &Requirements) -> String {
    let guarantees = if requirements.guarantees().count() == 1 { "the guarantee" } else { "every guarantee" };
    match requirements.assumptions().count() {
        0 => format!("She must meet {guarantees}."),
        1 => format!("She must meet {guarantees} in each play that meets the assumption."),
        _ => format!("She must meet {guarantees} in each play that meets the assumptions."),
    }
}

/// The objective of a game in which she is only to find something out.
pub(super) fn learning(Learning(requirements): &Learning) -> String {
    format!("She must see to it that {}.", clause(requirements, &requirements.lines[0].formula))
}

pub(crate) fn debt(temporal: &Temporal, debt: &Debt) -> Statement {
    let requirements = temporal.requirements();
    if *debt.formula == Ltl::Truth(false) {
        return Statement {
            role: if debt.is_certain { "Broken" } else { "Perhaps broken" }.to_owned(),
            sentence: format!("{}. She then wins only if an assumption fails.", quoted(requirements, debt.line)),
            formula: requirements.text(&debt.formula),
        };
    }
    Statement {
        role: if debt.is_certain { "Owed" } else { "Perhaps owed" }.to_owned(),
        sentence: capitalised(&clause(requirements, &debt.formula)) + ".",
        formula: requirements.text(&debt.formula),
    }
}

fn quoted(requirements: &Requirements, line: usize) -> String {
    format!("`{}`", requirements.text(&requirements.lines[line].formula))
}

/// The guarantee that can no longer be met in an unsafe state.
pub(super) fn broken(game: &Game, state: State) -> Option<String> {
    let temporal = Temporal::of(game)?;
    Some(quoted(temporal.requirements(), temporal.broken(state)?))
}

/// How a play that is unsafe, or ends in a loop, violates the requirements.
pub(super) fn ending(temporal: &Temporal, play: &Play) -> Option<String> {
    let (requirements, round) = (temporal.requirements(), play.turns.len());
    let line = failed_guarantee(temporal, play)?;
    let Defeat::OddLoop { start, .. } = play.defeat else {
        return Some(format!("In round {round} the guarantee {} is broken, so she loses.", quoted(requirements, line)));
    };
    let states = play.turns.iter().map(|turn| turn.state);
    let broken = Budget::unwatched(64).attempt(1 << 24, |budget| broken_at(temporal, line, states, budget));
    let again = format!("Round {round} is round {} again. If this goes on for ever,", start + 1);
    Some(match broken.ok().flatten().flatten().filter(|_| requirements.assumptions().count() > 0) {
        Some(index) => format!(
            "In round {} the guarantee {} is broken. {again} all that is assumed holds, so she loses.",
            index + 1,
            quoted(requirements, line)
        ),
        None => format!("{again} {}.", failure(requirements, line)),
    })
}

/// That a guarantee fails, to follow a comma.
pub(super) fn failure(requirements: &Requirements, line: usize) -> String {
    let although = match requirements.assumptions().count() {
        0 => "",
        1 => "the assumption holds, but ",
        _ => "the assumptions hold, but ",
    };
    format!("{although}the guarantee {} fails", quoted(requirements, line))
}

impl Conflict {
    pub(crate) fn sentence(&self, requirements: &Requirements) -> String {
        let named: Vec<_> = self.lines.iter().take(MOST_NAMED).map(|&line| quoted(requirements, line)).collect();
        let rest = self.lines.len() - named.len();
        let list = named.join("; ")
            + &if rest > 0 { format!("; and {}", count(rest, "more guarantee")) } else { String::new() };
        match (&self.lines[..], self.is_minimal) {
            ([only], _) => {
                format!("She cannot guarantee that {}.", clause(requirements, &requirements.lines[*only].formula))
            }
            (_, true) => format!("These guarantees conflict, but not if any one is dropped: {list}."),
            (_, false) => format!("These guarantees conflict, and perhaps fewer of them do: {list}."),
        }
    }
}

/// The message and the help for a line `premise => …` that asks nothing.
pub(crate) fn says_nothing(requirements: &Requirements, line: usize, premise: &Ltl) -> (String, &'static str) {
    let (whole, premise) = (quoted(requirements, line), requirements.text(premise));
    let message = format!("{whole} says nothing, as it is about the first round, in which `{premise}` is false");
    (message, "to say it of every round, write `G ( … )` round it")
}

impl Vacuity {
    pub(crate) fn message(&self, requirements: &Requirements) -> String {
        let assumption = requirements.text(&self.assumption);
        match self.is_her_doing {
            true => format!("her strategy wins some plays only by making the assumption `{assumption}` false"),
            false if self.is_almost => format!("she wins only because the assumption `{assumption}` has probability 0"),
            false => format!("she wins only because no play meets the assumption `{assumption}`"),
        }
    }

    pub(crate) fn help(&self) -> &'static str {
        match self.is_her_doing {
            true => "assume only what she cannot prevent, or make it a guarantee",
            false => "under a false assumption anything is guaranteed",
        }
    }
}
