//! Commands: a label, a guard and the branches.

use super::cursor::{Parsed, Parser};
use super::lexer::{Kind, Lexer, Token};
use super::precedence::Context;
use super::tree::{Branch, Command, Label, Name, Repeated};
use crate::language::text::Diagnostic;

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
        let branches = self.branches()?;
        self.end_loops(&loops);
        Ok(Command { loops, label, guard, branches, span: start.to(self.previous) })
    }

    /// The tokens from the one at hand on.
    pub(super) fn rest(&self) -> Lexer<'_> {
        self.lexer.back_at(self.token)
    }

    /// Some tokens, without the indices in square brackets that stand right after a name.
    pub(super) fn without_indices<'t>(tokens: Lexer<'t>) -> impl Iterator<Item = Token> + Clone + use<'t> {
        let (mut depth, mut name_end) = (0, None);
        tokens.filter(move |token| {
            let is_inside = depth > 0 && token.kind != Kind::Semicolon;
            match token.kind {
                Kind::OpenSquare if is_inside || name_end == Some(token.span.start) => depth += 1,
                Kind::CloseSquare if is_inside => depth -= 1,
                Kind::Semicolon => depth = 0,
                _ => {}
            }
            name_end = (token.kind == Kind::Name).then_some(token.span.end);
            !is_inside && depth == 0 && token.kind != Kind::Comment
        })
    }

    /// Whether the tokens start with `x'`, `(x'` or `(a[i]'`.
    pub(super) fn starts_assignment(&self, mut tokens: Lexer<'_>) -> bool {
        let first = tokens.significant();
        let name = if first.kind == Kind::Open { tokens.significant() } else { first };
        let (mut depth, mut next) = (0, tokens.significant());
        // Looking no further than this keeps nested indices linear.
        for _ in 0..if next.kind == Kind::OpenSquare { 64 } else { 0 } {
            depth += i32::from(next.kind == Kind::OpenSquare) - i32::from(next.kind == Kind::CloseSquare);
            next = tokens.significant();
            if depth == 0 {
                break;
            }
        }
        name.kind == Kind::Name && depth == 0 && self.meant(next) == Kind::Prime
    }

    /// Whether the tokens start with a probability, its `:` and an update.
    fn starts_branch(&self, tokens: Lexer<'_>) -> bool {
        for token in Self::without_indices(tokens.clone()) {
            let mut after = tokens.back_at(token);
            after.token();
            match self.meant(token) {
                Kind::Colon if self.starts_assignment(after.clone()) => return true,
                Kind::Colon if self.tree.source(after.significant().span) == "true" => return true,
                Kind::Prime | Kind::Semicolon | Kind::Arrow | Kind::Implies | Kind::OpenSquare => break,
                _ => {}
            }
        }
        false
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
                let end =
                    || Self::without_indices(after()).map(|token| self.meant(token)).find(|kind| ends.contains(kind));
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

    pub(super) fn label(&mut self) -> Parsed<Label> {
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

    fn branches(&mut self) -> Parsed<Vec<Repeated<Branch>>> {
        let mut branches = Vec::new();
        loop {
            branches.push(match self.text() == "sum" && self.at_binder() && self.sums_branches() {
                true => self.repeated(Self::branches)?,
                false => Repeated::One(self.branch()?),
            });
            if !self.eat(Kind::Plus) && !self.lacks_plus() {
                break;
            }
        }
        if self.at(Kind::Open) && self.starts_assignment(self.rest()) {
            return Err(self.missing("&"));
        }
        Ok(branches)
    }

    /// Whether the `sum` at hand is one of branches, and not a probability. It then has a `'`, or else a bracket with
    /// two colons that belong to no `?`, as in `sum(i in 1..2 : 1/2 : true)`.
    fn sums_branches(&self) -> bool {
        let mut colons = Vec::new();
        for token in self.lexer.clone() {
            match (self.meant(token), colons.last_mut()) {
                (Kind::Prime, _) | (Kind::Colon, Some(1)) => return true,
                (Kind::Colon, Some(count)) => *count += 1,
                (Kind::Question, Some(count)) => *count -= 1,
                (Kind::Open, _) => colons.push(0),
                (Kind::Close, _) => _ = colons.pop(),
                (Kind::Semicolon, _) => break,
                _ => {}
            }
            if token.kind == Kind::Close && colons.is_empty() {
                break;
            }
        }
        false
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
        let assignments = if self.eat_keyword("true") { Vec::new() } else { self.assignments()? };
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
                Kind::Close if depth == 0 => break,
                Kind::Close => depth -= 1,
                Kind::Colon if depth == 0 => return true,
                Kind::Prime | Kind::Semicolon | Kind::Arrow => break,
                _ => {}
            }
        }
        false
    }
}
