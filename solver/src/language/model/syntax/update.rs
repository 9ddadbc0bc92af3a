//! The assignments of one branch, such as `(x' = 1) & forall(i in 1..N : (a[i]' = 0))`.

use super::cursor::{Parsed, Parser};
use super::lexer::{Kind, Span};
use super::precedence::Context;
use super::tree::{Expr, Place, Repeated};
use crate::language::text::{Diagnostic, quoted};

impl Parser<'_, '_, '_> {
    pub(super) fn assignments(&mut self) -> Parsed<Vec<Repeated<(Place, Expr)>>> {
        let (mut assignments, mut is_open) = (Vec::new(), false);
        loop {
            assignments.push(match self.text() == "forall" && self.at_binder() {
                true => self.repeated(Self::unconditional_assignments)?,
                false => Repeated::One(self.assignment(&mut is_open)?),
            });
            self.take_as_meant(|kind| kind == Kind::And);
            if !self.eat(Kind::And) {
                return Ok(assignments);
            }
        }
    }

    /// The body of a `forall`, where people expect `c => (a[i]' = 1)` to work.
    fn unconditional_assignments(&mut self) -> Parsed<Vec<Repeated<(Place, Expr)>>> {
        let signs = [Kind::Implies, Kind::Arrow, Kind::Question, Kind::Prime, Kind::Colon, Kind::Semicolon];
        let is_update = self.at_binder() || self.starts_assignment(self.rest());
        let first = Self::without_indices(self.rest()).find(|token| signs.contains(&token.kind));
        match first.filter(|_| !is_update) {
            Some(sign) if signs[..3].contains(&sign.kind) => {
                let error = Diagnostic::error(self.token.span.to(sign.span).range(), "an update has no condition");
                Err(Box::new(error.help("put it into the value, as in `(a[i]' = i = x ? 1 : a[i])`")))
            }
            _ => self.assignments(),
        }
    }

    /// Reads a `forall` or a `sum` over some items.
    pub(super) fn repeated<T>(&mut self, items: fn(&mut Self) -> Parsed<Vec<Repeated<T>>>) -> Parsed<Repeated<T>> {
        let loops = self.binder()?;
        let items = self.nested(items)?;
        // Where a missing `)` belongs is anyone's guess, so there is no fix.
        if !self.eat(Kind::Close) {
            return Err(self.unexpected("`)`"));
        }
        self.end_loops(&loops);
        Ok(Repeated::Each(loops, items))
    }

    /// A name, with the indices that follow it.
    pub(super) fn place(&mut self, what: &str) -> Parsed<Place> {
        let (name, mut indices) = (self.name(what)?, Vec::new());
        if self.at_index(name.span, true) {
            self.tree.indices.push(self.token.span.start);
            self.advance();
            loop {
                indices.append(&mut self.separated(Self::expression)?);
                if !self.eat_second_bracket() {
                    break;
                }
            }
            self.expect(Kind::CloseSquare, "]")?;
        }
        Ok(Place { name, indices, span: name.span.to(self.previous) })
    }

    /// Reads `(x' = e)`. `is_open` is whether one before it has left its bracket open, as in `(x' = 1 & y' = 2)`.
    fn assignment(&mut self, is_open: &mut bool) -> Parsed<(Place, Expr)> {
        let is_bracketed = std::mem::take(is_open) || self.eat(Kind::Open);
        if self.text() == "for" && self.peek().kind == Kind::Name {
            let help = "`forall` repeats an update, as in `forall(i in 1..N : (a[i]' = 0))`";
            return Err(Box::new(self.unexpected("an update").help(help)));
        }
        let place = self.place(if is_bracketed { "a variable" } else { "an update such as `(x' = 1)`, or `true`" })?;
        if self.meant(self.token) == Kind::Equal {
            let primed = format!("{}'", self.tree.source(place.span));
            let error = Diagnostic::error(place.span.range(), "the left side of an update lacks its `'`");
            if self.report.is_full() {
                return Err(Box::new(error));
            }
            self.slip(error.help(format!("the next value is {}", quoted(&primed))).replacing(&primed));
        } else {
            self.expect(Kind::Prime, "'")?;
        }
        if self.at(Kind::OpenSquare) {
            return Err(Box::new(self.unexpected("`=`").help("the `'` stands after the indices, as in `(a[i]' = 1)`")));
        }
        self.expect(Kind::Equal, "=")?;
        let value = self.formula(Context::Update)?;
        if !is_bracketed {
            self.report_bare_assignment(place.span.to(self.previous))?;
        } else if self.at(Kind::And) && self.peek().kind == Kind::Name && self.tree.source(self.peek().span) != "forall"
        {
            let error = Diagnostic::error(self.token.span.range(), "each update needs brackets of its own");
            let gap = self.previous.end as usize..self.peek().span.start as usize;
            self.slip(error.help("write `(x' = 1) & (y' = 2)`").fix("Add brackets", gap, ") & ("));
            *is_open = true;
        } else if !self.eat(Kind::Close) {
            return Err(self.unclosed(value, None, ")"));
        }
        Ok((place, value))
    }

    /// Reports an update without its brackets. It fails if it is unclear where the update ends, as it is in
    /// `0.5 : x' = 1 + 0.5 : true`.
    fn report_bare_assignment(&mut self, span: Span) -> Parsed<()> {
        let error = Diagnostic::error(span.range(), "an update needs brackets");
        let closes_loop = self.depth > 0 && self.at(Kind::Close) && self.peek().kind != Kind::Close;
        if !closes_loop && self.eat(Kind::Close) {
            self.slip(error.fix("Add `(`", span.range().start..span.range().start, "("));
        } else if closes_loop || matches!(self.token.kind, Kind::Semicolon | Kind::And) {
            let text = format!("({})", self.tree.source(span));
            self.slip(error.help(format!("write {}", quoted(&text))).fix("Add brackets", span.range(), text));
        } else {
            return Err(Box::new(error.help("write each as in `(x' = 1)`")));
        }
        Ok(())
    }
}
