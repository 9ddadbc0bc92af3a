//! Modules, with their variables and commands.

use super::cursor::{Parsed, Parser};
use super::lexer::Kind;
use super::tree::{Branch, Command, Domain, Expr, Label, Loop, Module, Name, Statement, Values, Variable};
use crate::language::model::report::replacing;
use crate::language::text::{Diagnostic, nearest, quoted};

impl Parser<'_, '_, '_> {
    pub(super) fn module(&mut self) -> Parsed<()> {
        let span = self.take_keyword();
        let name = if self.at(Kind::Name) && self.peek().kind != Kind::Colon && !self.at_reserved() {
            self.name("the name of the module")?
        } else {
            let error = Diagnostic::error(span.range(), "this module has no name");
            self.report.push(error.fix("Name it `main`", span.after(), " main"));
            Name { symbol: self.tree.symbol("module"), span }
        };
        let mut module = Module { name, variables: Vec::new(), commands: Vec::new(), copy: None, span };
        let mut is_closed = false;
        if self.eat(Kind::Equal) {
            match self.renaming() {
                Ok(copy) => module.copy = Some(copy),
                Err(error) => self.recover(span, *error),
            }
        } else {
            is_closed = self.members(&mut module);
        }
        let read = if self.tree.abandoned || is_closed { Ok(()) } else { self.end_block("endmodule") };
        module.span = span.to(self.previous);
        self.tree.modules.push(module);
        read
    }

    fn renaming(&mut self) -> Parsed<(Name, Vec<(Name, Name)>)> {
        let original = self.name("the module to copy")?;
        self.expect(Kind::OpenSquare, "[")?;
        let pair = |parser: &mut Self| {
            let old = parser.name("a name to replace")?;
            parser.expect(Kind::Equal, "=")?;
            Ok((old, parser.name("the new name")?))
        };
        let pairs = if self.at(Kind::CloseSquare) { Vec::new() } else { self.separated(pair)? };
        self.expect(Kind::CloseSquare, "]")?;
        Ok((original, pairs))
    }

    /// Reads up to `endmodule`. Says whether it took a misspelling of that word for it.
    fn members(&mut self, module: &mut Module) -> bool {
        let mut is_closed_later = None;
        while !self.at(Kind::End) && self.text() != "endmodule" && !self.tree.abandoned {
            let (start, word) = (self.token.span, self.text());
            if self.eat(Kind::Semicolon) {
                continue;
            }
            self.tree.statements.push(Statement { start: start.start, in_block: true });
            let read = if self.at(Kind::Name) && self.peek().kind == Kind::Colon {
                self.variable().and_then(|(variable, read)| {
                    module.variables.push(variable);
                    read
                })
            } else if self.at(Kind::OpenSquare) || word == "for" {
                self.command().and_then(|command| {
                    module.commands.push(command);
                    self.end_statement()
                })
            } else if self.at_declaration() || self.property_extent().1 {
                if word == "module" || !*is_closed_later.get_or_insert_with(|| self.is_closed_later()) {
                    return false;
                }
                self.report
                    .push(Diagnostic::error(start.range(), format!("{} belongs outside the module", quoted(word))));
                self.declaration(false)
            } else if word == "invariant" {
                let error = Diagnostic::error(start.range(), "an `invariant` is about clocks, which are not supported");
                self.report.push(error.help("count the time in an integer variable"));
                self.skip_block("endinvariant")
            } else {
                let error = *self.unexpected("a variable, a command or `endmodule`");
                if word == "end" || nearest(word, ["endmodule"]).is_some() {
                    self.report.push(replacing(error, "endmodule"));
                    self.advance();
                    return true;
                }
                Err(Box::new(match error.help {
                    None => error.help("a variable is `x : [0..3];`, and a command `[label] guard -> update;`"),
                    Some(_) => error,
                }))
            };
            if let Err(error) = read {
                self.recover(start, *error);
            }
        }
        false
    }

    fn is_closed_later(&self) -> bool {
        let mut words = self.lexer.clone().map(|token| self.tree.source(token.span));
        words.find(|&word| word == "module" || word == "endmodule") == Some("endmodule")
    }

    /// A variable with its `;`. It is declared even after an error, so that its uses cause no more errors.
    pub(super) fn variable(&mut self) -> Parsed<(Variable, Parsed<()>)> {
        let name = self.name("the name of the variable")?;
        let mut variable = Variable { name, domain: Domain::Broken, initial: None, initial_span: name.span };
        let read = self.domain().and_then(|domain| {
            variable.domain = domain;
            let start = self.token.span;
            if self.at(Kind::Equal) {
                return Err(Box::new(replacing(*self.unexpected("`init` or `;`"), "init")));
            } else if self.eat_keyword("init") {
                variable.initial = Some(self.expression()?);
                variable.initial_span = start.to(self.previous);
            }
            self.end_statement()
        });
        Ok((variable, read))
    }

    fn domain(&mut self) -> Parsed<Domain> {
        self.expect(Kind::Colon, ":")?;
        if self.eat_keyword("bool") {
            Ok(Domain::Bool)
        } else if self.eat_keyword("int") {
            Ok(Domain::Unbounded)
        } else if self.eat(Kind::OpenSquare) {
            let low = self.expression()?;
            if self.at(Kind::Comma) || self.at(Kind::Colon) {
                return Err(Box::new(replacing(*self.unexpected("`..`"), "..")));
            }
            self.expect(Kind::Dots, "..")?;
            let high = self.expression()?;
            self.expect(Kind::CloseSquare, "]")?;
            Ok(Domain::Range(low, high))
        } else if self.eat(Kind::OpenCurly) {
            let names = self.separated(|parser| parser.name("a name for the value"))?;
            self.expect(Kind::CloseCurly, "}")?;
            Ok(Domain::Enumeration(names))
        } else if self.text() == "clock" {
            let error =
                Diagnostic::error(self.token.span.range(), "a `clock` is not supported, since a game goes in rounds");
            Err(Box::new(error.help("count the time in an integer variable")))
        } else {
            let error = *self.unexpected("`[low..high]`, `bool`, `int` or `{names}`");
            Err(Box::new(if self.text().to_lowercase().starts_with("bool") { replacing(error, "bool") } else { error }))
        }
    }

    /// Any number of `for x in …, y in …`.
    pub(super) fn loops(&mut self) -> Parsed<Vec<Loop>> {
        let mut loops = Vec::new();
        while self.eat_keyword("for") {
            loops.append(&mut self.separated(Self::one_loop)?);
        }
        Ok(loops)
    }

    fn one_loop(&mut self) -> Parsed<Loop> {
        let name = self.name("the name of a loop variable")?;
        self.expect_keyword("in")?;
        let values = if self.eat(Kind::OpenCurly) {
            let values = self.separated(Self::expression)?;
            self.expect(Kind::CloseCurly, "}")?;
            Values::List(values)
        } else {
            let is_bracketed = self.eat(Kind::OpenSquare);
            let low = self.expression()?;
            self.expect(Kind::Dots, "..")?;
            let high = self.expression()?;
            if is_bracketed {
                self.expect(Kind::CloseSquare, "]")?;
            }
            Values::Range(low, high)
        };
        Ok(Loop { name, values, span: name.span.to(self.previous) })
    }

    fn command(&mut self) -> Parsed<Command> {
        let loops = self.loops()?;
        if self.text() == "draw" {
            return Err(Box::new(Diagnostic::error(self.token.span.range(), "`draw` belongs outside the module")));
        }
        let start = self.expect(Kind::OpenSquare, "[")?;
        let label = self.label()?;
        self.expect(Kind::CloseSquare, "]")?;
        let guard = self.expression()?;
        self.expect(Kind::Arrow, "->")?;
        let mut branches = vec![self.branch()?];
        while self.eat(Kind::Plus) {
            branches.push(self.branch()?);
        }
        if matches!(self.token.kind, Kind::Integer | Kind::Real) {
            return Err(self.missing("+"));
        } else if self.at(Kind::Open) {
            return Err(self.missing(if self.colon_comes_first() { "+" } else { "&" }));
        }
        Ok(Command { loops, label, guard, branches, span: start.to(self.previous) })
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
            return Err(Box::new(
                error.help("only which probabilities are above 0 matters, so write any value inside"),
            ));
        }
        let mut probability = None;
        if self.colon_comes_first() || matches!(self.token.kind, Kind::Integer | Kind::Real) {
            probability = Some(self.expression()?);
            self.expect(Kind::Colon, ":")?;
        }
        let mut assignments = Vec::new();
        if !self.eat_keyword("true") {
            assignments.push(self.assignment()?);
            while self.eat(Kind::And) {
                assignments.push(self.assignment()?);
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
        for token in [self.token].into_iter().chain(self.lexer.clone()) {
            match token.kind {
                Kind::Open => depth += 1,
                Kind::Close => depth -= 1,
                Kind::Colon if depth == 0 => return true,
                Kind::Prime | Kind::Semicolon | Kind::Arrow => break,
                _ => {}
            }
        }
        false
    }

    fn assignment(&mut self) -> Parsed<(Name, Expr)> {
        let is_bracketed = self.eat(Kind::Open);
        let name = self.name(if is_bracketed { "a variable" } else { "an update such as `(x' = 1)`, or `true`" })?;
        if self.at(Kind::Equal) {
            let primed = format!("{}'", self.tree.source(name.span));
            let error = Diagnostic::error(name.span.range(), "the left side of an update lacks its `'`");
            if self.report.is_full() {
                return Err(Box::new(error));
            }
            self.report.push(replacing(error.help(format!("the next value is {}", quoted(&primed))), &primed));
        } else {
            self.expect(Kind::Prime, "'")?;
        }
        self.expect(Kind::Equal, "=")?;
        let value = self.expression()?;
        if !is_bracketed {
            let span = name.span.to(self.previous);
            let error = Diagnostic::error(span.range(), "an update needs brackets");
            let text = format!("({})", self.tree.source(span));
            return Err(Box::new(error.help(format!("write {}", quoted(&text))).fix(
                "Add brackets",
                span.range(),
                text,
            )));
        }
        self.expect(Kind::Close, ")")?;
        Ok((name, value))
    }
}
