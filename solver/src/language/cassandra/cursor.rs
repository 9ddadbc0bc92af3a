//! The parser's place among the tokens, and the names and numbers that all statements are made of.

use std::ops::Range;

use super::file::File;
use super::grammar::Sort;
use super::lexer::{Kind, Lexer, Token};
use super::names::ANY;
use crate::language::model::explicit::number;
use crate::language::text::{Diagnostic, Diagnostics, Nearest, quoted};

/// An error ends the statement.
pub type Parsed<T> = Result<T, Box<Diagnostic>>;

/// All suggestions for one text together look at about this many names.
const MOST_COMPARISONS: usize = 500_000;

pub struct Parser<'a, 'd> {
    pub file: File<'a>,
    pub diagnostics: &'d mut Diagnostics,
    pub token: Token<'a>,
    pub previous: Range<usize>,
    lexer: Lexer<'a>,
    comparisons: usize,
}

pub fn error<T>(span: Range<usize>, message: impl Into<String>, help: impl Into<String>) -> Parsed<T> {
    Err(Box::new(Diagnostic::error(span, message).help(help)))
}

impl<'a, 'd> Parser<'a, 'd> {
    pub fn new(text: &'a str, diagnostics: &'d mut Diagnostics) -> Self {
        let mut lexer = Lexer::new(text);
        Self { file: File::default(), diagnostics, token: lexer.significant(), previous: 0..0, lexer, comparisons: 0 }
    }

    pub fn advance(&mut self) -> Token<'a> {
        self.previous = self.token.span();
        std::mem::replace(&mut self.token, self.lexer.significant())
    }

    pub fn eat_colon(&mut self) -> bool {
        self.token.kind == Kind::Colon && self.advance().kind == Kind::Colon
    }

    pub fn peek(&self) -> Token<'a> {
        self.lexer.clone().significant()
    }

    /// Whether the statement is over.
    pub fn at_end(&self) -> bool {
        self.token.kind == Kind::End || self.lexer.follows_head(self.token)
    }

    pub fn unexpected(&self, what: &str) -> Diagnostic {
        match self.at_end() {
            true => Diagnostic::error(self.previous.clone(), format!("expected {what} after this")),
            false => {
                Diagnostic::error(self.token.span(), format!("expected {what}, found {}", quoted(self.token.text)))
            }
        }
    }

    /// A number with its place. The grammar lets its sign stand apart.
    pub fn number(&mut self) -> Parsed<(f64, Range<usize>)> {
        let start = self.token.start;
        let is_negative = matches!(self.token.text, "+" | "-") && self.advance().text == "-";
        if !self.token.is_numeric() {
            return Err(Box::new(self.unexpected("a number")));
        }
        let value = number(self.token.text, self.token.span())?;
        Ok((if is_negative { -value } else { value }, start..self.advance().end()))
    }

    /// A state, an action or an observation, by its name or its number, or `*`.
    pub fn field(&mut self, sort: Sort) -> Parsed<u32> {
        let (names, token) = (self.file.names(sort), self.token);
        let found = match token.kind {
            Kind::Star => Some(ANY),
            _ if token.is_integer() => token.text.parse().ok().filter(|&number| (number as usize) < names.count),
            _ => names.numbers.get(token.text).copied(),
        };
        let found = found.ok_or_else(|| Box::new(self.unknown(sort)))?;
        self.advance();
        Ok(found)
    }

    #[cold]
    fn unknown(&mut self, sort: Sort) -> Diagnostic {
        let (names, token, noun) = (self.file.names(sort), self.token, sort.name());
        let is_next_statement = token.starts_line && self.at_end();
        if token.kind != Kind::Word || is_next_statement || token.is_numeric() && !token.is_integer() {
            return self.unexpected(sort.with_article());
        }
        let error = Diagnostic::error(token.span(), format!("unknown {noun} {}", quoted(token.text)));
        let other = Sort::ALL.into_iter().find(|&other| self.file.names(other).numbers.contains_key(token.text));
        if let Some(other) = other {
            error.help(format!("that is {}, and {} belongs here", other.with_article(), sort.with_article()))
        } else if token.is_integer() || names.listed.is_empty() {
            error.help(format!("the {noun}s are numbered from 0 to {}", names.count - 1))
        } else if self.diagnostics.wants_hints() && self.comparisons < MOST_COMPARISONS {
            self.comparisons += names.count;
            Nearest::to(token.text, names.listed.iter().copied()).advise(error)
        } else {
            error
        }
    }
}
