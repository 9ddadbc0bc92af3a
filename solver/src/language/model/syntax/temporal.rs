//! The operators of LTL: their spellings, their step bounds, and where their operands end.

use std::ops::Range;

use super::cursor::{Parsed, Parser};
use super::lexer::{Kind, Span};
use super::precedence::{Context, precedence};
use super::tree::{Bound, Expr, Form, Temporal};
use crate::language::text::{Diagnostic, quoted};

/// The error for a property with a feature that is not supported.
pub(super) fn unsupported(span: Range<usize>, what: &str) -> Box<Diagnostic> {
    Box::new(Diagnostic::error(span, format!("Alpaga does not answer a property with {what}")))
}

pub(super) fn is_boolean(kind: Kind) -> bool {
    matches!(kind, Kind::And | Kind::Or | Kind::Implies | Kind::Iff)
}

impl Parser<'_, '_, '_> {
    /// Whether the word at hand, which could be a name, is an operator with its operand after it.
    pub(super) fn is_prefix(&mut self) -> bool {
        let next = self.peek();
        match next.kind {
            Kind::Name if matches!(self.tree.source(next.span), "U" | "W" | "R") => !self.declares(self.text()),
            Kind::Name | Kind::Integer | Kind::Real | Kind::Text | Kind::Open | Kind::Not => true,
            _ => !self.declares(self.text()),
        }
    }

    /// The prefix operators that the word at hand spells, the outermost first.
    fn spelt_prefixes(&mut self) -> &'static [Temporal] {
        use Temporal::{Always, Eventually, Next, Parity};
        let operators: &[_] = match self.text() {
            "F" => &[Eventually],
            "G" => &[Always],
            "X" => &[Next],
            "parity" => &[Parity],
            word @ ("GF" | "FG") if self.declares(word) => &[],
            "GF" => &[Always, Eventually],
            "FG" => &[Eventually, Always],
            _ => &[],
        };
        // A formula with parameters may be called `X`.
        let is_call = operators == [Next] && self.peek().kind == Kind::Open && self.has_parameters("X");
        if operators.is_empty() || is_call || !self.is_prefix() { &[] } else { operators }
    }

    pub(super) fn temporal_prefixes(&mut self) -> Parsed<Vec<Temporal>> {
        let (word, span) = (self.text(), self.token.span.range());
        if ["P", "Pmax", "Pmin", "R", "Rmax", "Rmin", "S", "E", "A", "filter"].contains(&word) {
            let follows = matches!(self.peek().kind, Kind::OpenSquare | Kind::OpenCurly | Kind::Open)
                || precedence(self.peek().kind).is_some_and(|precedence| matches!(precedence, 9 | 10));
            if follows && !self.declares(word) && self.has_square_bracket_within(12) {
                return Err(unsupported(span, &format!("the nested operator {}", quoted(word))));
            }
        }
        Ok(self.spelt_prefixes().iter().copied().chain(self.temporal_word(false)).collect())
    }

    pub(super) fn temporal_infix(&mut self) -> Option<Temporal> {
        match self.text() {
            "U" => Some(Temporal::Until),
            "W" => Some(Temporal::WeakUntil),
            "R" => Some(Temporal::Release),
            _ => self.temporal_word(true),
        }
    }

    /// Takes the signs of other tools for LTL as our own.
    pub(super) fn take_as_connective(&mut self) {
        self.token.kind = match self.text() {
            "&&" => Kind::And,
            "||" => Kind::Or,
            "->" => Kind::Implies,
            "<->" => Kind::Iff,
            _ => return,
        };
    }

    /// Reads the step bound after an operator, if there is one. Its numbers become operands, and this gives their count.
    pub(super) fn step_bound(&mut self, operator: Temporal) -> Parsed<(Form, u32)> {
        let start = self.token.span;
        let bound = match self.token.kind {
            Kind::AtMost => Bound::AtMost,
            Kind::Less => Bound::Below,
            Kind::AtLeast => Bound::AtLeast,
            Kind::Greater => Bound::Above,
            Kind::Equal => Bound::Exactly,
            Kind::OpenSquare => Bound::Between,
            Kind::OpenCurly | Kind::Caret => return Err(unsupported(start.range(), "a bound on a reward")),
            _ => return Ok((Form::Temporal(operator), 0)),
        };
        if matches!(operator, Temporal::Next | Temporal::Parity) {
            let error = Diagnostic::error(start.range(), "this operator takes no step bound");
            return Err(Box::new(error.help("`F=3 b` says that `b` holds after exactly three moves")));
        }
        self.advance();
        self.formula(Context::Bound)?;
        if bound == Bound::Between {
            self.expect(Kind::Comma, ",")?;
            self.formula(Context::Bound)?;
            self.expect(Kind::CloseSquare, "]")?;
        }
        self.tree.bounds.push(start.to(self.previous));
        Ok((Form::Bounded(operator, bound), bound.numbers()))
    }

    /// Whether what follows the sign at hand starts with a temporal operator, perhaps negated.
    pub(super) fn is_before_temporal(&mut self) -> bool {
        let cursor = (self.lexer.clone(), self.token, self.previous);
        self.advance();
        while self.eat(Kind::Not) {}
        let found = !self.spelt_prefixes().is_empty();
        (self.lexer, self.token, self.previous) = cursor;
        found
    }

    /// Whether `[eve](` follows the name `K` or `knows`, which has just been read.
    pub(super) fn at_observer(&mut self, word: &str) -> bool {
        let mut ahead = self.lexer.clone();
        matches!(word, "K" | "knows")
            && self.at(Kind::OpenSquare)
            && [Kind::Name, Kind::CloseSquare, Kind::Open].iter().all(|&kind| ahead.significant().kind == kind)
            && !self.is_array(word)
    }

    /// Warns where a temporal operator, which has just been applied, takes more than most readers would give it.
    pub(super) fn warn_of_reach(&mut self, whole: Expr, is_infix: bool) {
        let tree = &self.tree;
        let is_connective = |expr| matches!(tree.node(expr).form, Form::Binary(kind) if is_boolean(kind));
        let is_mixed = |expr| is_connective(expr) && tree.is_temporal(expr);
        let right = Expr(whole.0 - 1);
        let operands = if let Form::Bounded(_, bound) = tree.node(whole).form { 2 + bound.numbers() } else { 2 };
        let left = is_infix.then(|| tree.arguments(whole, operands)[0]).filter(|&left| {
            let form = tree.node(left).form;
            is_mixed(left)
                || matches!(form, Form::Binary(Kind::Implies | Kind::Iff))
                || form.temporal().is_some() && is_connective(Expr(left.0 - 1))
        });
        let Some(place) = left.or(Some(right).filter(|&right| is_mixed(right))).map(|expr| tree.span(expr)) else {
            return;
        };
        let span = tree.span(whole);
        let [before, after] = [Span { end: place.start, ..span }, Span { start: place.end, ..span }];
        let bracketed = format!("({})", tree.source(place));
        let read = quoted(&format!("{}{bracketed}{}", tree.source(before), tree.source(after)));
        let warning = Diagnostic::warning(span.range(), format!("this is read as {read}, as in PRISM"))
            .help("a temporal operator takes all that it can; to stop it sooner, put brackets round it and its operand")
            .fix("Keep this meaning, with brackets", place.range(), bracketed);
        self.slip(warning);
    }
}
