//! What a language provides.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::text::{Diagnostics, ParseError};
use super::vocabulary::Vocabulary;
use crate::game::Game;
use crate::objective::Specification;
use crate::support::budget::{Budget, Stop};

/// Reads one kind of file, and answers an editor's questions about a text that is still being typed.
pub(crate) trait Language: Sync {
    fn format(&self) -> Format;

    /// Whether the text can only be meant as this language. A large one should be settled by its first lines.
    fn recognises(&self, text: &str) -> bool;

    /// Whether a text that no language recognises is best read, or refused, as this one.
    fn resembles(&self, _text: &str) -> bool {
        false
    }

    /// Reads the game, or its arena and formula. It gives `None` once the diagnostics hold an error. Work that can grow
    /// faster than the text is charged to the budget.
    fn read(
        &self,
        text: &str,
        reading: &Reading,
        diagnostics: &mut Diagnostics,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Specification>, Stop>;

    /// Finds the errors that show without building the game, to try a fix with.
    fn check(
        &self,
        text: &str,
        reading: &Reading,
        diagnostics: &mut Diagnostics,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        self.read(text, reading, diagnostics, budget).map(drop)
    }

    /// What it can say of a game that was read in this language, if it has more than the names of the states.
    fn vocabulary<'a>(&self, _game: &'a Game) -> Option<&'a dyn Vocabulary> {
        None
    }

    /// The bytes to colour, in order.
    fn highlight(&self, text: &str) -> Vec<(Range<usize>, Class)>;

    /// `offset` is on a character boundary, here and in `hover`.
    fn complete(&self, _text: &str, _offset: usize) -> Completions {
        Completions::default()
    }

    fn hover(&self, _text: &str, _offset: usize) -> Option<Hover> {
        None
    }

    /// The same game in the usual spelling, with its comments.
    fn tidy(&self, text: &str) -> Result<String, ParseError>;
}

/// A language in which games are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Format {
    /// The paper's list of states and moves.
    Gii,
    /// PGSolver's parity games with perfect information.
    PgSolver,
    /// Variables and rules, in the PRISM language with some additions.
    Model,
    /// Cassandra's POMDPs, as pomdp-solve and SARSOP read them.
    Cassandra,
    /// Storm's explicit MDPs and POMDPs.
    Drn,
}

impl Format {
    /// Those whose games have variables, and a formula as their objective.
    pub(crate) const WITH_FORMULA: &[Self] = &[Self::Model, Self::Cassandra, Self::Drn];

    /// What such a file's name usually ends in, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Gii => "gii",
            Self::PgSolver => "pg",
            Self::Model => "gim",
            Self::Cassandra => "pomdp",
            Self::Drn => "drn",
        }
    }
}

/// How to read a text. Start from [`Reading::default`] and set the fields that differ.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    /// The language. With `None`, the content tells.
    pub format: Option<Format>,
    /// For `.gii`: whether a missing move leads to SINK, or nowhere.
    pub totalize: bool,
    /// For PGSolver: whether the least priority decides, not the greatest.
    pub min_parity: bool,
    /// For PGSolver: the initial vertex, by its number or its name.
    pub start: Option<String>,
    /// For a model: names of constants, each with the text of its value.
    pub constants: Vec<(String, String)>,
    /// For a model: replaces its objective.
    pub objective: Option<String>,
    /// For a model: the offset in the text at which a PRISM properties file was appended.
    pub properties: Option<usize>,
    /// For a model: the property to answer, by its name or its number from 1.
    pub property: Option<String>,
}

impl Default for Reading {
    fn default() -> Self {
        Self {
            format: None,
            totalize: true,
            min_parity: false,
            start: None,
            constants: Vec::new(),
            objective: None,
            properties: None,
            property: None,
        }
    }
}

/// What a stretch of text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Class {
    /// `STATES`, `parity` and the like.
    Keyword,
    /// The name of a state.
    State,
    /// The name of an action.
    Action,
    /// A priority.
    Priority,
    /// A comment, or other text that is skipped.
    Comment,
}

/// What can be written at a cursor.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Completions {
    /// Where the word under the cursor starts.
    pub start: usize,
    /// The names and keywords that fit there and begin with that word.
    pub options: Vec<(String, Class)>,
}

/// What a name under the pointer is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hover {
    /// The bytes of the name.
    pub span: Range<usize>,
    /// Its kind, type and range, in a line or two.
    pub text: String,
}
