//! Storm's DRN format, for MDPs and POMDPs. `docs/reference/pomdp-and-drn.md` describes it.

mod actions;
mod editor;
mod header;
mod labels;
mod lexer;
pub mod reader;
mod rewards;
mod tidy;
mod values;

use std::ops::Range;

use super::interface::{Class, Completions, Format, Hover, Language, Reading};
use super::model::{self, trailer};
use super::text::{Diagnostics, ParseError, head};
use crate::objective::Specification;
use crate::support::budget::{Budget, Stop};

pub struct Drn;

fn is_section(line: &str) -> bool {
    let name = || header::section_of(lexer::Piece { start: 0, text: line }).0.text;
    line.starts_with('@') && header::SECTIONS.iter().any(|section| section.0 == name())
}

impl Language for Drn {
    fn format(&self) -> Format {
        Format::Drn
    }

    fn recognises(&self, text: &str) -> bool {
        head(text).take(2).filter(|line| is_section(line)).count() == 2
    }

    fn resembles(&self, text: &str) -> bool {
        head(text).any(is_section)
    }

    fn read(
        &self,
        text: &str,
        reading: &Reading,
        diagnostics: &mut Diagnostics,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Specification>, Stop> {
        model::read_explicit(reader::read, text, reading, diagnostics, budget)
    }

    fn check(
        &self,
        text: &str,
        reading: &Reading,
        diagnostics: &mut Diagnostics,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        model::check_explicit(reader::read, text, reading, diagnostics, budget)
    }

    fn highlight(&self, text: &str) -> Vec<(Range<usize>, Class)> {
        trailer::highlight(text, editor::highlight)
    }

    fn complete(&self, text: &str, offset: usize) -> Completions {
        trailer::complete(text, offset, editor::complete, editor::known)
    }

    fn hover(&self, text: &str, offset: usize) -> Option<Hover> {
        trailer::hover(text, offset, editor::hover)
    }

    fn tidy(&self, text: &str) -> Result<String, ParseError> {
        trailer::tidy(text, reader::read, tidy::tidy)
    }
}
