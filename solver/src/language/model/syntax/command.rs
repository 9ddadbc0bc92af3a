//! Commands: a label, a guard and the updates.

use super::cursor::{Parsed, Parser};
use super::expression::Context;
use super::lexer::{Kind, Lexer, Span};
use super::tree::{Branch, Command, Expr, Label, Name};
use crate::language::text::{Diagnostic, quoted};

impl Parser<'_, '_, '_> {
    pub(super) fn command(&mut self) -> Parsed<Command> {
        let loops = self.loops()?;
        if self.text() == "draw" {
            return Err(Box::new(Diagnostic::error(self.token.span.range(), "`draw` belongs outside the module")));
        }
        let start = self.expect(Kind::OpenSquare, "[")?;
        let label = self.label()?;
        self.expect(Kind::CloseSquare, "]")?;
        let guard = self.formula(Context::Guard)?;
        if self.at(Kind::Implies) {
            let error = self.unexpected("`->`").help("`=>` is implication, and `->` leads to the updates");
            self.slip(error.replacing("->"));
            self.advance();
        } else {
            self.expect(Kind::Arrow, "->")?;
        }
        let mut branches = vec![self.branch()?];
        while self.eat(Kind::Plus) || self.lacks_plus() {
            branches.push(self.branch()?);
        }
        if self.at(Kind::Open) && self.starts_assignment(self.rest()) {
            return Err(self.missing("&"));
        }
        Ok(Command { loops, label, guard, branches, span: start.to(self.previous) })
    }

    /// The tokens from the one at hand on.
    fn rest(&self) -> Lexer<'_> {
        self.lexer.back_at(self.token)
    }

    /// Whether the tokens start with `x'` or `(x'`.
    fn starts_assignment(&self, mut tokens: Lexer<'_>) -> bool {
        let first = tokens.significant();
        let name = if first.kind == Kind::Open { tokens.significant() } else { first };
        name.kind == Kind::Name && self.meant(tokens.significant()) == Kind::Prime
    }

    /// Whether the tokens start with a probability, its `:` and an update.
    fn starts_branch(&self, mut tokens: Lexer<'_>) -> bool {
        loop {
            let token = tokens.significant();
            match self.meant(token) {
                Kind::Colon if self.starts_assignment(tokens.clone()) => return true,
                Kind::Colon if self.tree.source(tokens.clone().significant().span) == "true" => return true,
                Kind::Prime | Kind::Semicolon | Kind::Arrow | Kind::Implies | Kind::OpenSquare | Kind::End => {
                    return false;
                }
                _ => {}
            }
        }
    }

    /// Whether the operator at hand ends a guard or the value of an update, and is no part of it.
    pub(super) fn ends_part_of_command(&self, context: Context) -> bool {
        match (context, self.token.kind) {
            (Context::Update, Kind::And) => self.starts_assignment(self.lexer.clone()),
            (Context::Guard, Kind::Implies) => {
                let after = || self.lexer.clone();
                let ends = [Kind::Arrow, Kind::Implies, Kind::Semicolon, Kind::OpenSquare];
                let mut words = after().map(|token| self.tree.source(token.span));
                let starts_updates = (words.next(), words.next()) == (Some("true"), Some(";"))
                    || self.starts_assignment(after())
                    || self.starts_branch(after());
                let end = || after().map(|token| self.meant(token)).find(|kind| ends.contains(kind));
                starts_updates && !matches!(end(), Some(Kind::Arrow | Kind::Implies))
            }
            _ => false,
        }
    }

    /// Whether another branch follows with no `+` before it, which Storm allows. It is then warned of.
    fn lacks_plus(&mut self) -> bool {
        let starts_number = matches!(self.token.kind, Kind::Integer | Kind::Real | Kind::Open | Kind::Name);
        if !starts_number || self.at_reserved() || !self.starts_branch(self.rest()) {
            return false;
        }
        let (place, gap) = (self.token.span.range(), self.previous.after());
        self.report.warn_of("a missing `+`", || {
            Diagnostic::warning(place, "there is no `+` before this update")
                .help("it is read as one more outcome of chance, as in Storm; PRISM needs the `+`")
                .fix("Add `+`", gap, " +")
        });
        true
    }

    fn label(&mut self) -> Parsed<Label> {
        if self.at(Kind::CloseSquare) {
            return Ok(Label::None);
        }
        self.tree.actions.push(self.token.span);
        if self.eat(Kind::Star) {
            return Ok(Label::Every);
        } else if !self.at(Kind::Name) {
            return Err(self.unexpected("an action label"));
        }
        let name = Name { symbol: self.tree.symbol(self.text()), span: self.advance() };
        let mut arguments = Vec::new();
        if self.eat(Kind::Open) {
            arguments = self.separated(Self::expression)?;
            self.expect(Kind::Close, ")")?;
        }
        Ok(Label::Named(name, arguments))
    }

    fn branch(&mut self) -> Parsed<Branch> {
        if self.at(Kind::OpenSquare) && !self.token.starts_line || self.at(Kind::OpenSquare) && self.colon_comes_first()
        {
            let error = Diagnostic::error(self.token.span.range(), "interval probabilities are not supported");
            let help = "if no interval includes 0, any values inside them that add up to 1 give the same verdict";
            return Err(Box::new(error.help(help)));
        }
        let mut probability = None;
        if self.colon_comes_first() || matches!(self.token.kind, Kind::Integer | Kind::Real) {
            probability = Some(self.expression()?);
            self.expect(Kind::Colon, ":")?;
        }
        let mut assignments = Vec::new();
        if !self.eat_keyword("true") {
            let mut is_open = false;
            loop {
                assignments.push(self.assignment(&mut is_open)?);
                self.take_as_meant(|kind| kind == Kind::And);
                if !self.eat(Kind::And) {
                    break;
                }
            }
        }
        Ok(Branch { probability, assignments })
    }

    /// Whether a probability is at hand: a `:` outside brackets comes before any `'`.
    fn colon_comes_first(&self) -> bool {
        let mut depth = 0;
        if self.text() == "true" && self.peek().kind == Kind::Plus {
            return false;
        }
        for token in self.rest() {
            match self.meant(token) {
                Kind::Open => depth += 1,
                Kind::Close => depth -= 1,
                Kind::Colon if depth == 0 => return true,
                Kind::Prime | Kind::Semicolon | Kind::Arrow => break,
                _ => {}
            }
        }
        false
    }

    /// Reads `(x' = e)`. `is_open` is whether one before it has left its bracket open, as in `(x' = 1 & y' = 2)`.
    fn assignment(&mut self, is_open: &mut bool) -> Parsed<(Name, Expr)> {
        let is_bracketed = std::mem::take(is_open) || self.eat(Kind::Open);
        let name = self.name(if is_bracketed { "a variable" } else { "an update such as `(x' = 1)`, or `true`" })?;
        if self.meant(self.token) == Kind::Equal {
            let primed = format!("{}'", self.tree.source(name.span));
            let error = Diagnostic::error(name.span.range(), "the left side of an update lacks its `'`");
            if self.report.is_full() {
                return Err(Box::new(error));
            }
            self.slip(error.help(format!("the next value is {}", quoted(&primed))).replacing(&primed));
        } else {
            self.expect(Kind::Prime, "'")?;
        }
        self.expect(Kind::Equal, "=")?;
        let value = self.formula(Context::Update)?;
        if !is_bracketed {
            self.report_bare_assignment(name.span.to(self.previous))?;
        } else if self.at(Kind::And) && self.peek().kind == Kind::Name {
            let error = Diagnostic::error(self.token.span.range(), "each update needs brackets of its own");
            let gap = self.previous.end as usize..self.peek().span.start as usize;
            self.slip(error.help("write `(x' = 1) & (y' = 2)`").fix("Add brackets", gap, ") & ("));
            *is_open = true;
        } else if !self.eat(Kind::Close) {
            return Err(self.unclosed(value, None));
        }
        Ok((name, value))
    }

    /// Reports an update without its brackets. It fails if it is unclear where the update ends, as it is in
    /// `0.5 : x' = 1 + 0.5 : true`.
    fn report_bare_assignment(&mut self, span: Span) -> Parsed<()> {
        let error = Diagnostic::error(span.range(), "an update needs brackets");
        if self.eat(Kind::Close) {
            self.slip(error.fix("Add `(`", span.range().start..span.range().start, "("));
        } else if matches!(self.token.kind, Kind::Semicolon | Kind::And) {
            let text = format!("({})", self.tree.source(span));
            self.slip(error.help(format!("write {}", quoted(&text))).fix("Add brackets", span.range(), text));
        } else {
            return Err(Box::new(error.help("write each as in `(x' = 1)`")));
        }
        Ok(())
    }
}
