//! Models: games described by variables and rules, in the PRISM language with some additions.
//!
//! [`parse`](crate::parse) reads a model like any other game, and builds its states. The game keeps a [`Model`], which
//! shows states in the model's own words and on its [`Board`]. [`outline`] and [`edit`] work on the text alone.
//! `docs/reference/models.md` and `docs/reference/arrays.md` describe the language.
//!
//! ```
//! use alpaga::model::Model;
//!
//! let text = "
//!     game
//!     module field
//!       hole : [1..3] init any;
//!       caught : bool;
//!       for h in 1..3 [look(h)] true -> (caught' = hole = h);
//!     endmodule
//!     objective F caught;";
//! let game = alpaga::parse(text)?.game;
//! let model = Model::of(&game).expect("the text is a model");
//! let missed = &game.post(game.initial(), game.action("look(2)").expect("a label"))[0];
//! assert_eq!(model.knowledge(&game, missed).to_string(), "hole ∈ {1, 3}, caught = false");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The stages are `syntax` (text to tree), `resolve` (tree to program), `explore` (program to arena) and `built`. None
//! of them uses recursion over an expression, so deep nesting cannot overflow the stack. Only the bounds and filters of
//! loops recur, up to a small limit.
//!
//! Commands, and long chains of `|`, `&` or `? :`, are indexed by what they ask of single variables, as in `s = 17`. So
//! a generated model with a command for each state builds in a time that grows with the game. Past 65,536 loops of
//! deadlocks, the game stores one loop for each such state, and not one for each action.

mod built;
mod editor;
mod eval;
pub(crate) mod explicit;
mod explore;
mod layout;
mod limits;
mod model_type;
mod program;
mod report;
mod resolve;
mod syntax;

use std::ops::Range;

pub use built::{Board, Extent, Model};
pub(crate) use editor::{ListedProperty, explicit_outline, outline_for, properties, stated, trailer};
pub use editor::{Outline, edit, outline};
pub(crate) use explore::too_many_transitions;
pub(crate) use limits::MOST_TRANSITIONS;
pub use model_type::ModelType;

pub use super::vocabulary::{
    Array, Constant, Entry, Fact, Grid, Knowledge, Mark, Objective, Observable, Query, Row, Type, Variable,
};
pub use crate::objective::ObjectiveKind;

use super::interface::{Class, Completions, Format, Hover, Language, Reading};
use super::text::{Diagnostics, ParseError};
use super::vocabulary::Vocabulary;
use crate::game::Game;
use crate::objective::Specification;
use crate::support::budget::{Budget, Stop};
use report::StageError;

pub(crate) struct Models;

fn unless_reported<T>(outcome: Result<T, StageError>) -> Result<Option<T>, Stop> {
    match outcome {
        Ok(value) => Ok(Some(value)),
        Err(StageError::Reported) => Ok(None),
        Err(StageError::Stopped(stop)) => Err(stop),
    }
}

/// What an explicit format's own reader gets of a text: all before the trailer and the properties file.
pub(crate) fn explicit_part<'a>(text: &'a str, reading: &Reading) -> &'a str {
    let own = reading.properties.and_then(|offset| text.get(..offset)).unwrap_or(text);
    &own[..explicit::trailer_start(own)]
}

/// [`Language::read`] for an explicit format.
pub(crate) fn read_explicit(
    read: explicit::Reader,
    text: &str,
    reading: &Reading,
    diagnostics: &mut Diagnostics,
    budget: &mut Budget<'_>,
) -> Result<Option<Specification>, Stop> {
    let model @ Some(_) = read(explicit_part(text, reading), diagnostics, budget)? else { return Ok(None) };
    unless_reported(resolve::with_program(text, model, reading, diagnostics, budget, explore::build))
}

/// [`Language::check`] for an explicit format.
pub(crate) fn check_explicit(
    read: explicit::Reader,
    text: &str,
    reading: &Reading,
    diagnostics: &mut Diagnostics,
    budget: &mut Budget<'_>,
) -> Result<(), Stop> {
    let model @ Some(_) = read(explicit_part(text, reading), diagnostics, budget)? else { return Ok(()) };
    unless_reported(resolve::check(text, model, reading, diagnostics, budget)).map(drop)
}

impl Language for Models {
    fn format(&self) -> Format {
        Format::Model
    }

    fn recognises(&self, text: &str) -> bool {
        editor::recognises(text)
    }

    fn resembles(&self, text: &str) -> bool {
        editor::resembles(text)
    }

    fn read(
        &self,
        text: &str,
        reading: &Reading,
        diagnostics: &mut Diagnostics,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Specification>, Stop> {
        unless_reported(resolve::with_program(text, None, reading, diagnostics, budget, explore::build))
    }

    fn check(
        &self,
        text: &str,
        reading: &Reading,
        diagnostics: &mut Diagnostics,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        unless_reported(resolve::check(text, None, reading, diagnostics, budget)).map(drop)
    }

    fn vocabulary<'a>(&self, game: &'a Game) -> Option<&'a dyn Vocabulary> {
        Some(Model::of(game)?)
    }

    fn highlight(&self, text: &str) -> Vec<(Range<usize>, Class)> {
        editor::highlight(text)
    }

    fn complete(&self, text: &str, offset: usize) -> Completions {
        editor::complete(text, offset)
    }

    fn hover(&self, text: &str, offset: usize) -> Option<Hover> {
        editor::hover(text, offset)
    }

    fn tidy(&self, text: &str) -> Result<String, ParseError> {
        editor::tidy(text)
    }
}
