//! Cassandra's `.pomdp` format, as pomdp-solve and SARSOP read it.
//! `docs/reference/pomdp-and-drn.md` describes it.

mod cursor;
mod editor;
mod entries;
mod file;
mod grammar;
mod lexer;
mod matrix;
mod names;
mod parser;
mod preamble;
mod rewards;
mod scanner;
mod tabulate;
mod tidy;

use std::ops::Range;

use super::interface::{Class, Completions, Format, Hover, Language, Reading};
use super::model::explicit::ExplicitModel;
use super::model::{self, trailer};
use super::text::{Diagnostics, ParseError, head};
use crate::objective::Specification;
use crate::support::budget::{Budget, Stop};
use lexer::{Kind, Lexer};

pub struct Cassandra;

pub fn read(text: &str, diagnostics: &mut Diagnostics, budget: &mut Budget<'_>) -> Result<Option<ExplicitModel>, Stop> {
    let Some(file) = parser::parse(text, diagnostics, budget)? else { return Ok(None) };
    tabulate::tabulate(&file, text.len(), diagnostics, budget)
}

/// How many keywords of the preamble open one of the first lines. A model's variables may have the same names. None
/// counts beside a section of a `.gii` file or the agents of a Dec-POMDP.
fn preamble_lines(text: &str) -> usize {
    let opens = |line: &str, keyword: &str| {
        let rest = line.strip_prefix(keyword).and_then(|rest| rest.trim_start().strip_prefix(':'));
        rest.is_some_and(|rest| !rest.split('#').next().unwrap_or_default().contains(['[', '{', ';']))
    };
    let lines: Vec<_> = head(text).collect();
    let has = |keyword: &&str| lines.iter().any(|line| opens(line, keyword));
    let is_other = |line: &&str| {
        let word = line.split_once(':').map_or("", |parts| parts.0.trim_end());
        ["agents", "alphabet", "init", "trans", "transitions"].iter().any(|other| word.eq_ignore_ascii_case(other))
    };
    if lines.iter().any(is_other) {
        0
    } else {
        ["discount", "values", "actions", "observations"].into_iter().filter(has).count()
    }
}

impl Language for Cassandra {
    fn format(&self) -> Format {
        Format::Cassandra
    }

    fn recognises(&self, text: &str) -> bool {
        let mut lexer = Lexer::new(text);
        let (first, second) = (lexer.significant(), lexer.significant());
        second.kind == Kind::Colon
            && ["discount", "values", "states", "actions", "observations"].contains(&first.text)
            && preamble_lines(text) >= 2
    }

    fn resembles(&self, text: &str) -> bool {
        let lines = preamble_lines(text);
        let has_entry = || head(text).any(|line| line.starts_with("T:") || line.starts_with("T :"));
        let starts_as_one = || matches!(Lexer::new(text).significant().text, "discount" | "values");
        lines >= 2 || lines == 1 && (starts_as_one() || has_entry())
    }

    fn read(
        &self,
        text: &str,
        reading: &Reading,
        diagnostics: &mut Diagnostics,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Specification>, Stop> {
        model::read_explicit(read, text, reading, diagnostics, budget)
    }

    fn check(
        &self,
        text: &str,
        reading: &Reading,
        diagnostics: &mut Diagnostics,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        model::check_explicit(read, text, reading, diagnostics, budget)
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
        trailer::tidy(text, read, tidy::tidy)
    }
}
