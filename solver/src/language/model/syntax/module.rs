//! Modules, with their variables and commands.

use super::cursor::{Parsed, Parser};
use super::lexer::Kind;
use super::precedence::Context;
use super::tree::{Dimensions, Domain, Module, Name, Variable};
use crate::language::text::{Diagnostic, Nearest, quoted};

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
            self.start_statement(true);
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
                if word == "end" || Nearest::to(word, ["endmodule"]).first().is_some() {
                    self.advance();
                    if word == "end" && self.text() == "module" && !self.token.starts_line {
                        self.advance();
                    }
                    self.report.push(error.fix("Write `endmodule`", start.to(self.previous).range(), "endmodule"));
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
        let mut variable =
            Variable { name, dimensions: Vec::new(), domain: Domain::Broken, initial: None, initial_span: name.span };
        let read = self.variable_type().and_then(|whole| {
            (variable.dimensions, variable.domain) = whole;
            let start = self.token.span;
            if self.at(Kind::Equal) {
                return Err(Box::new(self.replacing_by_word(*self.unexpected("`init` or `;`"), "init")));
            }
            let initial = if self.eat_keyword("init") { Some(self.formula(Context::Table)?) } else { None };
            let span = start.to(self.previous);
            // What was read of a value that goes on is not the value.
            self.end_statement()?;
            (variable.initial, variable.initial_span) = (initial, span);
            Ok(())
        });
        Ok((variable, read))
    }

    fn variable_type(&mut self) -> Parsed<(Dimensions, Domain)> {
        self.expect(Kind::Colon, ":")?;
        Ok((self.dimensions()?, self.domain()?))
    }

    fn domain(&mut self) -> Parsed<Domain> {
        if self.eat_keyword("bool") {
            Ok(Domain::Bool)
        } else if self.eat_keyword("int") {
            Ok(Domain::Unbounded)
        } else if let Some(names) = self.names_in_square_brackets()? {
            Ok(Domain::Enumeration(names))
        } else if self.eat(Kind::OpenSquare) {
            let (low, high) = self.range(Context::Plain)?;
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
            Err(Box::new(if self.text().to_lowercase().starts_with("bool") { error.replacing("bool") } else { error }))
        }
    }
}
