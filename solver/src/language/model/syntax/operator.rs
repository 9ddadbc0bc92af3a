//! PRISM's operators `P` and `R`, which ask for a number or compare it with a bound.

use super::cursor::{Parsed, Parser};
use super::lexer::{Kind, Span};
use super::temporal::unsupported;
use super::tree::{Expr, Horizon, Operator, PathFormula, RewardName};
use crate::language::text::{Diagnostic, quoted};
use crate::objective::Comparison;

pub(super) const QUESTIONS: &str = "it answers `Pmax=? [ … ]`, `Pmin=? [ … ]`, `Rmin=? [ F … ]`, `Rmax=? [ C<=10 ]` and \
     `Rmax=? [ Cdiscount=0.95 ]`, and thresholds such as `P>=0.9 [ … ]`";

impl Parser<'_, '_, '_> {
    /// Reads PRISM's `<<*>>`, which asks for some strategy.
    fn eat_grand_coalition(&mut self) -> bool {
        let rest = [Kind::Less, Kind::Star, Kind::Greater, Kind::Greater];
        let mut ahead = self.lexer.clone();
        let is_there = self.at(Kind::Less) && rest.iter().all(|&kind| ahead.significant().kind == kind);
        if is_there {
            self.take_keyword();
            rest.iter().for_each(|_| _ = self.advance());
        }
        is_there
    }

    /// Reads an operator with what it measures, up to its `]`.
    pub(super) fn measured_formula(&mut self) -> Parsed<(Operator, PathFormula)> {
        let is_for_some = self.eat_grand_coalition();
        let (word, start) = (self.text(), self.take_keyword());
        if !["P", "Pmax", "Pmin", "R", "Rmax", "Rmin"].contains(&word) {
            return Err(self.other_operator(word, start));
        }
        let mut rewards = word.starts_with('R').then_some(RewardName::First);
        if rewards.is_some() && self.eat(Kind::OpenCurly) {
            rewards = Some(match self.at(Kind::Text) {
                true => RewardName::Named(self.advance()),
                false => RewardName::Numbered(self.expression_before(Kind::CloseCurly)?),
            });
            self.expect(Kind::CloseCurly, "}")?;
        }
        let mut maximises = (word.len() > 1).then(|| word.ends_with("max"));
        if maximises.is_none() && matches!(self.text(), "max" | "min") {
            maximises = Some(self.text() == "max");
            self.take_keyword();
        }
        let threshold = self.threshold()?;
        let span = start.to(self.previous);
        // A bound holds for every strategy if it holds for the one that works against it.
        let Some(maximises) = maximises.or(threshold.map(|(comparison, _)| comparison.wants_more() == is_for_some))
        else {
            let written: String = self.tree.tokens(span).map(|token| self.tree.source(token.span)).collect();
            let error = unsupported(span.range(), &format!("{}, which names no strategy", quoted(&written)));
            let (error, better) = (error.help(QUESTIONS), if rewards.is_some() { "min=?" } else { "max=?" });
            return Err(Box::new(error.replacing(&written.replace("=?", better))));
        };
        self.expect(Kind::OpenSquare, "[")?;
        let (horizon, formula) = if rewards.is_some() { self.reward_formula()? } else { (None, self.path(false)?) };
        if self.at(Kind::OpenCurly) {
            return Err(unsupported(self.token.span.range(), "a filter"));
        }
        self.expect(Kind::CloseSquare, "]")?;
        Ok((Operator { span, maximises, threshold, rewards, horizon }, formula))
    }

    fn other_operator(&mut self, word: &str, start: Span) -> Box<Diagnostic> {
        while !self.at(Kind::OpenSquare) && !self.at(Kind::End) {
            self.advance();
        }
        let what = match word.trim_end_matches("max").trim_end_matches("min") {
            "<" => "another coalition than `<<*>>`".to_owned(),
            "S" | "LRA" => format!("the operator {}, a long-run average", quoted(word)),
            _ => format!("the operator {}", quoted(word)),
        };
        Box::new(unsupported(start.to(self.previous).range(), &what).help(QUESTIONS))
    }

    /// Reads `=?`, or a comparison with its bound.
    fn threshold(&mut self) -> Parsed<Option<(Comparison, Expr)>> {
        let comparison = match self.token.kind {
            Kind::Less => Comparison::Below,
            Kind::AtMost => Comparison::AtMost,
            Kind::AtLeast => Comparison::AtLeast,
            Kind::Greater => Comparison::Above,
            Kind::Equal if self.peek().kind == Kind::Question => {
                self.advance();
                self.advance();
                return Ok(None);
            }
            _ => return Err(Box::new(self.unexpected("`=?`, or a comparison such as `>=0.9`").help(QUESTIONS))),
        };
        self.advance();
        Ok(Some((comparison, self.expression_before(Kind::OpenSquare)?)))
    }

    /// An expression that ends at the next such sign. On its own it would take a `[` for the start of an index.
    fn expression_before(&mut self, end: Kind) -> Parsed<Expr> {
        if self.at(end) {
            return Err(self.unexpected("a number"));
        }
        let start = self.token.span;
        while !self.at(end) && !self.at(Kind::Semicolon) && !self.at(Kind::End) {
            self.advance();
        }
        self.within(start.range().start..self.previous.range().end.max(start.range().start), |parser| {
            let expr = parser.expression()?;
            if parser.at(Kind::End) { Ok(expr) } else { Err(parser.unexpected("an operator")) }
        })
    }

    /// What stands between the brackets of `R`. For a horizon, the formula's expression is its number.
    fn reward_formula(&mut self) -> Parsed<(Option<Horizon>, PathFormula)> {
        let (start, next) = (self.token.span, self.peek().kind);
        let refused = |what: &str| Err(Box::new(unsupported(start.range(), what).help(QUESTIONS)));
        let horizon = match (self.text(), next) {
            ("C", Kind::AtMost) => Horizon::Steps,
            ("Cdiscount", Kind::Equal) => Horizon::Discount,
            ("C", Kind::CloseSquare) => return refused("`C` alone, the reward of a whole endless play"),
            ("C", Kind::OpenCurly) => return refused("a bound on a reward"),
            ("I", Kind::Equal) => return refused("`I`, the reward at one instant"),
            ("S" | "LRA", Kind::CloseSquare) => return refused("a long-run average"),
            _ => return Ok((None, self.path(false)?)),
        };
        self.take_keyword();
        self.advance();
        let expr = self.expression()?;
        self.tree.bounds.push(start.to(self.previous));
        Ok((Some(horizon), PathFormula { expr, simple: None, span: start.to(self.previous) }))
    }
}
