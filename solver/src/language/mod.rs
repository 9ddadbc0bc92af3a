//! From a file's bytes to a [`Game`], or to every error in it. `docs/reference` describes the formats.

mod cassandra;
mod drn;
mod foreign;
mod gii;
mod interface;
pub mod model;
mod pgsolver;
pub(crate) mod text;
mod trial;
pub(crate) mod vocabulary;

use std::ops::Range;

pub use interface::{Class, Completions, Format, Hover, Reading};
pub use pgsolver::Vertex;
pub use text::{Diagnostic, Fix, MOST_BYTES, ParseError, Severity, check_size, decode};

use crate::game::Game;
use crate::support::budget::{Budget, DEFAULT_MEMORY_MIB, Stop};
use interface::Language;
use text::Diagnostics;
use vocabulary::Vocabulary;

/// In the order in which they may claim a text.
const LANGUAGES: &[&dyn Language] = &[&cassandra::Cassandra, &drn::Drn, &gii::Gii, &pgsolver::PgSolver, &model::Models];

/// A game that was read, and what the reader has to say about it.
#[derive(Clone, Debug)]
pub struct Parsed {
    /// The game.
    pub game: Game,
    /// In the order of the text.
    pub warnings: Vec<Diagnostic>,
}

/// Reads a game in whichever language the text is. Missing moves lead to SINK.
///
/// # Errors
/// With every error in the text.
pub fn parse(text: &str) -> Result<Parsed, ParseError> {
    read(text, &Reading::default())
}

/// Reads a game in the given way. [`Run::read`](crate::driver::Run::read) can also be watched and stopped.
///
/// # Errors
/// With every error in the text.
pub fn read(text: &str, reading: &Reading) -> Result<Parsed, ParseError> {
    read_within(text, reading, &mut Budget::unwatched(DEFAULT_MEMORY_MIB))
        .unwrap_or_else(|stop| Err(ParseError { over_limit: true, ..ParseError::whole_file(stop.to_string()) }))
}

pub(crate) fn read_within(
    text: &str,
    reading: &Reading,
    budget: &mut Budget<'_>,
) -> Result<Result<Parsed, ParseError>, Stop> {
    if let Err(error) = check_size(text.len() as u64) {
        return Ok(Err(error));
    }
    let mut diagnostics = Diagnostics::default();
    let language = language(text, reading.format);
    let mut specification = budget.part(|budget| language.read(text, reading, &mut diagnostics, budget))?;
    if (specification.is_none() || diagnostics.has_errors() || foreign::is_storms_list(text))
        && !language.recognises(text)
        && let Some(refusal) = foreign::refusal(text)
    {
        (specification, diagnostics) = (None, Diagnostics::default());
        diagnostics.push(refusal);
    }
    Ok(match diagnostics.conclude(text, specification) {
        Ok((specification, warnings)) => Ok(Parsed { game: specification.into_game(budget)?, warnings }),
        Err(mut error) => {
            trial::withdraw_failing_fixes(language, text, reading, &mut error.diagnostics, budget);
            Err(error)
        }
    })
}

/// The properties of a properties file, or of a model that has several. An objective from outside replaces them all.
pub(crate) fn properties(text: &str, reading: &Reading) -> Vec<model::ListedProperty> {
    let appended = reading.properties.filter(|&offset| text.is_char_boundary(offset));
    let end = appended.unwrap_or(text.len());
    let start = match language(text, reading.format).format() {
        Format::Model => 0,
        Format::Cassandra | Format::Drn => model::explicit_part(text, reading).len(),
        Format::Gii | Format::PgSolver => end,
    };
    // Only a property in PRISM's spelling can stand beside another, so many texts need not be parsed again.
    if reading.objective.is_some() || appended.is_none() && !text[start..].contains(['P', 'R', 'S', 'T', '?']) {
        return Vec::new();
    }
    let listed = model::properties(&text[start..], end - start, appended.map(|offset| offset - start));
    if listed.len() > 1 || appended.is_some() { listed } else { Vec::new() }
}

/// What a text declares, if its language has variables. The file of an explicit format has to be read for that.
pub(crate) fn outline(text: &str, reading: &Reading, budget: &mut Budget<'_>) -> Option<model::Outline> {
    let picked = reading.property.as_deref().filter(|_| reading.objective.is_none());
    let read: model::explicit::Reader = match language(text, reading.format).format() {
        Format::Model => return Some(model::outline_for(text, picked)),
        Format::Cassandra => cassandra::read,
        Format::Drn => drn::reader::read,
        Format::Gii | Format::PgSolver => return None,
    };
    let file = read(model::explicit_part(text, reading), &mut Diagnostics::default(), budget).ok()??;
    Some(model::explicit_outline(text, &file, picked))
}

/// What the game's language can say of it, if that is more than the names of its states.
pub(crate) fn vocabulary(game: &Game) -> Option<&dyn Vocabulary> {
    LANGUAGES.iter().find_map(|language| language.vocabulary(game))
}

fn language(text: &str, format: Option<Format>) -> &'static dyn Language {
    let find = |test: &dyn Fn(&dyn Language) -> bool| LANGUAGES.iter().copied().find(|&language| test(language));
    find(&|language| Some(language.format()) == format)
        .or_else(|| find(&|language| language.recognises(text)))
        .or_else(|| find(&|language| language.resembles(text)))
        .unwrap_or(&gii::Gii)
}

/// The editor's services, for a text that may still be wrong. Offsets are bytes, on character boundaries.
impl Format {
    /// The language that a text is read as, unless another is asked for.
    pub fn of(text: &str) -> Self {
        language(text, None).format()
    }

    /// The bytes to colour, in order.
    pub fn highlight(self, text: &str) -> Vec<(Range<usize>, Class)> {
        language(text, Some(self)).highlight(text)
    }

    /// What can be written at the cursor.
    pub fn complete(self, text: &str, offset: usize) -> Completions {
        language(text, Some(self)).complete(text, offset)
    }

    /// What the name at that offset is.
    pub fn hover(self, text: &str, offset: usize) -> Option<Hover> {
        language(text, Some(self)).hover(text, offset)
    }

    /// The same game in the usual spelling, with its comments.
    ///
    /// # Errors
    /// If the text has errors, or its language has no formatter.
    pub fn tidy(self, text: &str) -> Result<String, ParseError> {
        check_size(text.len() as u64)?;
        language(text, Some(self)).tidy(text)
    }
}
