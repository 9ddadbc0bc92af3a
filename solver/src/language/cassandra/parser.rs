//! Reads the statements of a file in turn, and goes on at the next one after an error.

use super::cursor::{Parsed, Parser, error};
use super::file::File;
use super::grammar::{STATEMENTS, Sort, fields, is_statement};
use super::lexer::Kind;
use crate::language::text::{Diagnostic, Diagnostics, Nearest, quoted};
use crate::support::budget::{Budget, Stop};

/// The file, unless it has an error.
pub fn parse<'a>(
    text: &'a str,
    diagnostics: &mut Diagnostics,
    budget: &mut Budget<'_>,
) -> Result<Option<File<'a>>, Stop> {
    let (mut parser, mut seen) = (Parser::new(text, diagnostics), Vec::new());
    while parser.token.kind != Kind::End {
        let start = parser.token.start;
        if let Err(error) = parser.statement(&mut seen) {
            parser.diagnostics.push(*error);
            parser.recover(start);
        }
        budget.work(parser.token.start - start)?;
        budget.hold(parser.file.bytes())?;
    }
    if !parser.diagnostics.has_errors() {
        for sort in Sort::ALL.into_iter().filter(|&sort| parser.file.names(sort).count == 0) {
            let error = Diagnostic::error(0..0, format!("the file has no `{}s:`", sort.name()));
            parser.diagnostics.push(error.help("give their number, or their names"));
        }
    }
    Ok((!parser.diagnostics.has_errors()).then_some(parser.file))
}

impl<'a> Parser<'a, '_> {
    /// `seen` has the keywords so far that a file may have only once.
    fn statement(&mut self, seen: &mut Vec<&'a str>) -> Parsed<()> {
        let keyword = self.token;
        if !self.at_end() || !is_statement(keyword.text) {
            return Err(Box::new(self.no_statement()));
        }
        self.advance();
        let qualifier = (self.token.kind != Kind::Colon).then(|| self.advance().text);
        let head = keyword.start..self.advance().end();
        if fields(keyword.text).is_empty() && keyword.text != "atom" {
            if seen.contains(&keyword.text) {
                return error(head, format!("the file already has {}", quoted(keyword.text)), "keep one of the two");
            }
            seen.push(keyword.text);
        }
        let needed = match keyword.text {
            "start" => &[Sort::State],
            "atom" => &[Sort::Observation],
            word => fields(word),
        };
        if let Some(sort) = needed.iter().find(|&&sort| self.file.names(sort).count == 0) {
            // One error is enough for all the statements that lack these names.
            if self.diagnostics.has_errors() {
                self.recover(keyword.start);
                return Ok(());
            }
            let message = format!("`{}s:` must come before {}", sort.name(), quoted(keyword.text));
            return error(head, message, "give their number, or their names");
        }
        match (keyword.text, qualifier, Sort::declared_by(keyword.text)) {
            (.., Some(sort)) => self.declaration(sort, keyword.span()),
            ("discount", ..) => self.discount(),
            ("values", ..) => self.values(),
            ("start", None, _) => self.start(head),
            ("start", Some(word), _) => self.start_list(word == "include", head),
            ("atom", None, _) => error(head, "`atom` needs a number", "`atom 0: …` gives the label \"p0\""),
            ("atom", Some(number), _) => self.atom(number),
            _ => self.entry(keyword),
        }
    }

    fn no_statement(&self) -> Diagnostic {
        let (word, span) = (self.token.text, self.token.span());
        let error = Diagnostic::error(span.clone(), format!("expected a keyword such as `T:`, found {}", quoted(word)));
        match word {
            "prio" => Diagnostic::error(span, "priorities are no part of the format")
                .help("give an objective instead, such as `parity (state = good ? 0 : 1)`"),
            _ if is_statement(word) => {
                let error = Diagnostic::error(span.clone(), format!("a `:` is missing after {}", quoted(word)));
                error.fix("Add `:`", span.end..span.end, ":")
            }
            _ if self.at_end() => Nearest::to(word, STATEMENTS.map(|statement| statement.0)).advise(error),
            "F" | "G" | "GF" | "FG" | "objective" => {
                error.help("an objective is one line, as in `objective F state = 1;`")
            }
            _ => error.help("start a comment with #"),
        }
    }

    /// Skips to the next line that opens a statement, past the one at `start`.
    fn recover(&mut self, start: usize) {
        while self.token.kind != Kind::End && !(self.token.start > start && self.token.starts_line && self.at_end()) {
            self.advance();
        }
    }
}
