//! What can be asked of the game at hand.

use alpaga::model::{ModelType, Objective, ObjectiveKind, Outline};

use super::asking::{Asking, Question};
use crate::views::state::change::{Ask, Wording};
use crate::views::state::jobs::Run;
use crate::views::state::same::Same;

#[derive(Clone, PartialEq)]
pub struct Scope {
    /// Only a game with a formula has one.
    pub outline: Option<Same<Outline>>,
    /// The latest answer.
    pub shown: Option<Run>,
    /// Whether the text has the reward that counts her moves, or may be given it.
    pub may_count_moves: bool,
    pub is_random: bool,
}

impl Scope {
    /// The formula as the menus show it, and so not negated where she minimises its probability.
    pub fn formula(&self) -> Option<&Objective> {
        let outline = self.outline.as_ref()?;
        outline.query.as_ref().map_or(outline.objective.as_ref(), |query| query.formula.as_ref())
    }

    pub fn is_about_reaching(&self) -> bool {
        self.formula().is_some_and(|formula| formula.kind == ObjectiveKind::Reach)
    }

    /// Whether a win can end the play, so that there is a fastest.
    pub fn can_end(&self) -> bool {
        let ends = |shown: &Run| shown.measured.is_some() || self.outline.is_none() && shown.has_target;
        self.is_about_reaching() || self.shown.as_ref().is_some_and(ends)
    }

    pub fn is_measurable(&self) -> bool {
        self.outline.is_some() && self.shown.as_ref().is_none_or(|shown| shown.is_measurable)
    }

    pub fn has_choices(&self) -> bool {
        let may_have = || self.outline.as_ref().is_none_or(|outline| outline.kind == ModelType::Game);
        self.shown.as_ref().map_or_else(may_have, |shown| shown.has_choices)
    }

    /// That question in that wording, with the options and the reward that it needs.
    pub fn ask(&self, question: &Question, wording: Wording) -> Ask {
        let has_moves = self.outline.as_ref().is_some_and(|outline| Question::has_moves(outline));
        Ask {
            wording,
            is_shortest: *question == Question::Shortest,
            is_random: !question.is_sure() && (self.is_random || question.is_number() && self.has_choices()),
            adds_moves: *question == Question::moves() && !has_moves,
        }
    }

    /// Another question about the objective that has been solved, if that can be written.
    pub fn follow_up(&self, question: Question) -> Option<Ask> {
        let wording = match question.winning() {
            Some(winning) => Wording::Winning(winning),
            None => {
                let objective = self.outline.as_ref()?.objective.as_ref();
                Wording::Property(Asking::from(question.clone()).text(objective.and_then(as_one_formula))?)
            }
        };
        Some(self.ask(&question, wording))
    }
}

/// The lines of a `for` are not joined into one formula.
pub fn as_one_formula(objective: &Objective) -> Option<&str> {
    Some(&*objective.text).filter(|text| !text.contains(';'))
}
