//! Objectives, in our spelling and in PRISM's.

use std::ops::Range;

use super::cursor::Parser;
use super::lexer::{Kind, Span};
use super::operator::QUESTIONS;
use super::temporal::unsupported;
use super::tree::{Keyword, Loop, Property};

/// The operators of PRISM's and Storm's properties.
fn is_operator(word: &str) -> bool {
    let stem = word.trim_end_matches("max").trim_end_matches("min").trim_end_matches("max");
    matches!(stem, "P" | "R" | "S" | "T" | "E" | "A" | "LRA" | "filter" | "multi" | "quantile")
}

impl Parser<'_, '_, '_> {
    /// The statement at hand, up to its `;` or the end of its last line, and whether it looks like a property.
    pub(super) fn property_extent(&self) -> (Span, bool) {
        let (mut ahead, mut token, mut depth) = (self.lexer.clone(), self.token, 0usize);
        let (mut has_operator, mut is_recognisable) = (false, false);
        loop {
            has_operator |= is_operator(self.tree.source(token.span));
            is_recognisable |= has_operator && matches!(token.kind, Kind::OpenSquare | Kind::Open);
            match token.kind {
                Kind::Open | Kind::OpenSquare | Kind::OpenCurly => depth += 1,
                Kind::Close | Kind::CloseSquare | Kind::CloseCurly => depth = depth.saturating_sub(1),
                _ => {}
            }
            let next = ahead.significant();
            let is_whole = depth == 0
                && matches!(
                    token.kind,
                    Kind::Name
                        | Kind::Integer
                        | Kind::Real
                        | Kind::Text
                        | Kind::Close
                        | Kind::CloseSquare
                        | Kind::CloseCurly
                        | Kind::Stray
                );
            let starts_another = match next.kind {
                Kind::Name | Kind::Text => {
                    next.starts_line && !matches!(self.tree.source(next.span), "U" | "W")
                        || token.kind == Kind::CloseSquare && is_recognisable
                }
                Kind::Integer | Kind::Real | Kind::Open | Kind::Not | Kind::Less => next.starts_line,
                _ => false,
            };
            let declares =
                next.starts_line && matches!(self.tree.source(next.span), "const" | "formula" | "label" | "module");
            if token.kind == Kind::Semicolon || next.kind == Kind::End || declares || is_whole && starts_another {
                return (self.token.span.to(token.span), is_recognisable);
            }
            token = next;
        }
    }

    /// A property in PRISM's spelling, which fills `span`.
    pub(super) fn pasted_property(&mut self, span: Span, is_recognisable: bool) {
        let mut property = self.within(span.range(), |parser| parser.property(None));
        (property.span, property.is_recognisable) = (span, is_recognisable);
        self.tree.properties.push(property);
        while self.token.span.start < span.end && !self.at(Kind::End) {
            self.advance();
        }
    }

    /// Reads `objective …;`, an `assume` or a `guarantee`. An error inside it is kept and not yet reported, since an
    /// option may replace the objective.
    pub(super) fn objective(&mut self, start: Span, loops: Vec<Loop>, keyword: Keyword) {
        self.take_keyword();
        let mut property = self.property(Some(keyword));
        self.end_loops(&loops);
        property.loops = loops;
        if property.path_formula.is_err() {
            while !(self.at(Kind::End) || self.at(Kind::Semicolon) || self.token.starts_line && self.at_declaration()) {
                property.body.end = self.advance().end;
            }
            self.eat(Kind::Semicolon);
        } else if property.probability {
            self.eat(Kind::Semicolon);
        } else if let Err(error) = self.end_statement() {
            // What was read is only a part of the objective, and its types say nothing.
            property.path_formula = Err(error.clone());
            self.recover(start, *error);
        }
        property.span = start.to(self.previous);
        self.tree.properties.push(property);
    }

    /// The objective that an option gives.
    pub fn objective_in(&mut self, range: Range<usize>) -> Property {
        self.within(range, |parser| {
            if parser.text() == "objective" && parser.is_prefix() {
                parser.advance();
            }
            parser.property(None)
        })
    }

    /// Reads a property. Unless it follows a keyword, it must be all that is left to read.
    fn property(&mut self, keyword: Option<Keyword>) -> Property {
        let (start, has_keyword) = (self.token.span, keyword.is_some());
        let name = (self.at(Kind::Text) && self.peek().kind == Kind::Colon).then_some(start);
        if name.is_some() {
            self.advance();
            self.advance();
        }
        let before_way = self.token.span;
        let almost = (matches!(self.text(), "sure" | "almost") && self.is_prefix()).then(|| self.text() == "almost");
        if almost.is_some() {
            self.take_keyword();
        }
        let first = self.token.span;
        let probability = keyword.is_none_or(|keyword| keyword == Keyword::Objective) && self.at_operator();
        self.held = Some(Vec::new());
        let (operator, mut path_formula) = match probability.then(|| self.measured_formula()) {
            Some(read) => (read.as_ref().ok().map(|read| read.0), read.map(|read| read.1)),
            None => (None, self.path(keyword == Some(Keyword::Assume))),
        };
        let slips = self.held.take().unwrap_or_default();
        let body = first.to(self.previous);
        if !has_keyword && path_formula.is_ok() {
            self.eat(Kind::Semicolon);
        }
        if !has_keyword && path_formula.is_ok() && !self.at(Kind::End) {
            path_formula = Err(match probability {
                true => Box::new(unsupported(self.token.span.range(), "more after its `]`").help(QUESTIONS)),
                false => self.unexpected("an operator"),
            });
        }
        Property {
            span: start.to(self.previous),
            loops: Vec::new(),
            keyword,
            body,
            almost,
            way: Span { end: first.start, ..before_way },
            name,
            probability,
            operator,
            is_recognisable: true,
            path_formula,
            slips,
        }
    }

    /// Whether a property operator is at hand, and not a name that looks like one.
    fn at_operator(&mut self) -> bool {
        (is_operator(self.text()) || self.at(Kind::Less)) && self.has_square_bracket_within(40)
    }
}
