//! The designer's two questions in English: what she must see, and how an instance of a model is lost.

use super::phrases::count;
use crate::evidence::sensors::Sensors;
use crate::evidence::shortfall::Shortfall;
use crate::evidence::temporal::conflict::Conflict;
use crate::game::Game;
use crate::language::text::is_about_option;
use crate::language::vocabulary::Objective;
use crate::language::{ParseError, vocabulary};
use crate::objective::{ObjectiveKind, Temporal};
use crate::solution::{Solution, Winning};

impl Sensors {
    /// What the list means, as a sentence that leads up to it if it has any names.
    pub fn sentence(&self) -> String {
        let lead = match (self.are_additions, &self.sets[..]) {
            (_, []) if self.stop.is_some() => "No set was found yet.",
            (_, []) if self.sight_can_hurt => {
                "To see more would not help her. She is asked not to know something, so to see less might."
            }
            (_, []) => "She would lose even if she saw every variable.",
            (_, [only]) if only.is_empty() => "She wins blind: she needs none of the observables.",
            (false, [_]) if self.has_arrays => {
                "She still wins if she sees only this, where an array counts as one sensor:"
            }
            (false, _) if self.has_arrays => {
                "She still wins if she sees only one of these sets, where an array counts as one sensor:"
            }
            (true, [_]) if self.has_arrays => {
                "She would win if she also saw this, where an array counts as one sensor:"
            }
            (true, _) if self.has_arrays => {
                "She would win if she also saw one of these sets, where an array counts as one sensor:"
            }
            (false, [_]) => "She still wins if she sees only this, and needs all of it:",
            (false, _) => "She still wins if she sees only one of these sets, and needs all of that set:",
            (true, [_]) => "She would win if she also saw this, and no part of it will do:",
            (true, _) => "She would win if she also saw one of these sets, and no part of one will do:",
        };
        self.stop.as_ref().map_or(lead.to_owned(), |stop| format!("The list is incomplete, as {stop}. {lead}"))
    }

    /// For a cell of a table.
    pub(crate) fn line(&self) -> String {
        let sets = self.sets.iter().map(|set| format!("{{{}}}", set.join(" ")));
        let sets: Vec<_> = sets.chain(self.stop.as_ref().map(|_| "incomplete".into())).collect();
        if sets.is_empty() { "none".into() } else { sets.join(" ") }
    }

    /// As the command prints them.
    pub fn text(&self) -> String {
        let sets = self.sets.iter().filter(|set| !set.is_empty()).map(|set| format!("  {}\n", set.join(", ")));
        format!("Sensors :\n{}\n{}", self.sentence(), sets.collect::<String>())
    }
}

impl Shortfall {
    /// As a sentence, with the model's own text in backticks.
    pub fn sentence(self, objective: &Objective) -> String {
        let [safe, goal] =
            [&objective.safe, &objective.goal].map(|part| format!("`{}`", part.as_deref().unwrap_or("true")));
        let aim = match (self, objective.kind) {
            (Self::Stuck, _) => return "She can be left with no action that she knows to be enabled.".to_owned(),
            (_, ObjectiveKind::Temporal) => return format!("Whatever she does, `{}` may fail.", objective.text),
            (Self::Unsafe, _) => return format!("Whatever she does, {safe} may become false."),
            (_, ObjectiveKind::Reach) => format!("reach {goal}"),
            (_, ObjectiveKind::Buchi) => format!("make {goal} true again and again"),
            (_, ObjectiveKind::CoBuchi) => format!("make {goal} true for good"),
            _ => "meet the parity condition".to_owned(),
        };
        match objective.safe {
            Some(_) => format!("She can keep {safe} true, but may then fail to {aim}."),
            None => format!("Whatever she does, she may fail to {aim}."),
        }
    }
}

/// The reason for the verdict on an instance, as a sentence.
pub fn reason(game: &Game, solution: &Solution, shortfall: Option<Shortfall>, conflict: Option<Conflict>) -> String {
    let how = if solution.question().winning == Winning::Almost { "with probability 1" } else { "every play" };
    if let Some((conflict, temporal)) = conflict.zip(Temporal::of(game)).filter(|_| shortfall != Some(Shortfall::Stuck))
    {
        return conflict.sentence(temporal.requirements());
    }
    match shortfall.zip(vocabulary(game)) {
        _ if solution.initial_winning() && solution.reduction().is_some() => match solution.strategy().controller() {
            Some(machine) => format!("She wins {how}, by a controller of {}.", count(machine.states.len(), "state")),
            None => format!("She wins {how}."),
        },
        _ if solution.initial_winning() => {
            format!("She wins {how}, by a table of {}.", count(solution.strategy().len(), "row"))
        }
        Some((shortfall, vocabulary)) => shortfall.sentence(vocabulary.objective()),
        None => format!("She has no strategy that wins {how}."),
    }
}

/// The first error of an instance that cannot be built.
pub fn first_error(error: &ParseError) -> String {
    match error.errors().next() {
        Some(first) if is_about_option(first) => first.message.clone(),
        first => first.map(|first| format!("Line {}: {}", first.line, first.message)).unwrap_or_default(),
    }
}
