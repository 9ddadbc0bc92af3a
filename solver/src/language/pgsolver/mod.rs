//! PGSolver's format: a parity game with perfect information.

mod lexer;
mod reader;
mod start;
mod vertices;

use std::ops::Range;

use super::interface::{Class, Format, Language, Reading};
use super::text::{Diagnostics, ParseError};
use crate::objective::Specification;
use crate::support::budget::{Budget, Stop};
pub use vertices::Vertex;

pub struct PgSolver;

impl Language for PgSolver {
    fn format(&self) -> Format {
        Format::PgSolver
    }

    fn recognises(&self, text: &str) -> bool {
        let first = lexer::token(text, 0);
        let number = lexer::token(text, first.end);
        text[first.span()].eq_ignore_ascii_case("parity")
            && matches!(number.kind, lexer::Kind::Number(_))
            && lexer::token(text, number.end).kind == lexer::Kind::Semicolon
    }

    fn resembles(&self, text: &str) -> bool {
        lexer::start(text).is_some()
    }

    fn read(
        &self,
        text: &str,
        reading: &Reading,
        diagnostics: &mut Diagnostics,
        _: &mut Budget<'_>,
    ) -> Result<Option<Specification>, Stop> {
        Ok(reader::read(text, reading, diagnostics).map(Specification::Game))
    }

    fn highlight(&self, text: &str) -> Vec<(Range<usize>, Class)> {
        lexer::highlight(text)
    }

    fn tidy(&self, text: &str) -> Result<String, ParseError> {
        let mut diagnostics = Diagnostics::default();
        let game = reader::read(text, &Reading::default(), &mut diagnostics);
        diagnostics.conclude(text, game)?;
        Err(ParseError::whole_file("a PGSolver file cannot be formatted; convert it to a .gii file first"))
    }
}
