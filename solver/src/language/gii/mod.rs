//! The paper's `.gii` format, which lists every state and every move.

mod editor;
mod lexer;
mod lint;
mod lookalike;
mod observations;
mod outline;
mod read;
mod reader;
mod symbols;
mod tidy;

use std::ops::Range;

use super::interface::{Class, Completions, Format, Language, Reading};
use super::text::{Diagnostics, ParseError};
use crate::objective::Specification;
use crate::support::budget::{Budget, Stop};
use outline::Keyword;

pub struct Gii;

/// The keywords that open sections. A text with no colon has no list, so a large file in another language is not
/// searched.
fn keywords(text: &str) -> impl Iterator<Item = Keyword> {
    outline::keywords(if text.contains(':') { text } else { "" })
}

impl Language for Gii {
    fn format(&self) -> Format {
        Format::Gii
    }

    fn recognises(&self, text: &str) -> bool {
        let mut wanted = vec![Keyword::Alphabet, Keyword::States, Keyword::Init];
        keywords(text).any(|found| {
            wanted.retain(|&keyword| keyword != found);
            wanted.is_empty()
        })
    }

    fn resembles(&self, text: &str) -> bool {
        keywords(text).next().is_some()
    }

    fn read(
        &self,
        text: &str,
        reading: &Reading,
        diagnostics: &mut Diagnostics,
        _: &mut Budget<'_>,
    ) -> Result<Option<Specification>, Stop> {
        Ok(read::read(text, reading.totalize, diagnostics).map(Specification::Game))
    }

    fn highlight(&self, text: &str) -> Vec<(Range<usize>, Class)> {
        editor::highlight(text)
    }

    fn complete(&self, text: &str, offset: usize) -> Completions {
        editor::complete(text, offset)
    }

    fn tidy(&self, text: &str) -> Result<String, ParseError> {
        tidy::tidy(text)
    }
}
