//! The statements outside modules.

use std::ops::Range;

use super::cursor::{Parsed, Parser};
use super::lexer::{Kind, Span};
use super::precedence::Context;
use super::tree::{Constant, Definition, Expr, Keyword, Local, Name, Observables, Observer, Statement};
use crate::language::model::model_type::ModelType;
use crate::language::text::{Diagnostic, Nearest, quoted};
use crate::language::vocabulary::Type;

/// The words that start a declaration.
pub const DECLARATIONS: [&str; 15] = [
    "const",
    "formula",
    "label",
    "global",
    "module",
    "observables",
    "observable",
    "init",
    "objective",
    "assume",
    "guarantee",
    "observer",
    "draw",
    "for",
    "rewards",
];
/// The types that are read.
pub const MODEL_TYPES: [&str; 4] = ["game", "pomdp", "mdp", "nondeterministic"];

impl Parser<'_, '_, '_> {
    /// Reads declarations. In a properties file, any other statement is a property.
    pub fn declarations(&mut self, range: Range<usize>, is_properties: bool) {
        self.enter(range);
        while !self.at(Kind::End) && !self.tree.abandoned {
            let start = self.token.span;
            if self.eat(Kind::Semicolon) {
                continue;
            }
            self.start_statement(false);
            if let Err(error) = self.declaration(is_properties) {
                self.recover(start, *error);
            }
        }
    }

    pub(super) fn at_declaration(&self) -> bool {
        DECLARATIONS.contains(&self.text())
    }

    /// Whether a declaration, a variable or a property starts here.
    pub(super) fn at_statement(&self) -> bool {
        let is_keyword = self.at_declaration() || MODEL_TYPES.contains(&self.text());
        is_keyword || self.peek().kind == Kind::Colon || self.property_extent().1
    }

    pub(super) fn declaration(&mut self, is_properties: bool) -> Parsed<()> {
        match self.text() {
            "const" | "rate" | "prob" => self.constant(),
            "formula" | "label" | "observable" => self.definition(),
            "global" => {
                self.take_keyword();
                let (variable, read) = self.variable()?;
                self.tree.globals.push(variable);
                read
            }
            "module" => self.module(),
            "observables" => self.observables(),
            "init" => self.initial(),
            "objective" | "assume" | "guarantee" | "draw" | "for" => self.repeatable(),
            "observer" => self.observer(),
            "rewards" => self.rewards(),
            word if MODEL_TYPES.contains(&word) => {
                self.model_type();
                Ok(())
            }
            _ => self.refused_declaration().unwrap_or_else(|| self.other(is_properties)),
        }
    }

    /// A statement that `for` may stand before, or an objective.
    fn repeatable(&mut self) -> Parsed<()> {
        let (start, loops) = (self.token.span, self.loops()?);
        let keyword = match self.text() {
            "objective" if loops.is_empty() => Keyword::Objective,
            "assume" => Keyword::Assume,
            "guarantee" => Keyword::Guarantee,
            _ => return self.draw(loops),
        };
        self.objective(start, loops, keyword);
        Ok(())
    }

    fn observer(&mut self) -> Parsed<()> {
        self.take_keyword();
        let name = self.name("the name of the observer")?;
        let help = |error: Box<Diagnostic>| Box::new(error.help("write it as in `observer eve sees x, y > 0;`"));
        let read = self.expect_keyword("sees").map_err(help).and_then(|()| self.separated(Self::expression));
        self.tree.observers.push(Observer { name, seen: read.clone().unwrap_or_default() });
        read.and_then(|_| self.end_statement())
    }

    fn other(&mut self, is_properties: bool) -> Parsed<()> {
        let (span, is_recognisable) = self.property_extent();
        let is_variable = self.at(Kind::Name) && self.peek().kind == Kind::Colon;
        if is_properties || is_recognisable && !is_variable && !self.at(Kind::OpenSquare) {
            self.pasted_property(span, is_recognisable);
            return Ok(());
        }
        let (error, place) = (*self.unexpected("a declaration"), span.range().start..span.range().start);
        Err(Box::new(match self.token.kind {
            Kind::OpenSquare => error.help("a command belongs between `module NAME` and `endmodule`"),
            Kind::Name if is_variable => error.help("a variable belongs in a module, unless it is `global`").fix(
                "Add `global`",
                place,
                "global ",
            ),
            Kind::Name if matches!(self.text(), "F" | "G" | "GF" | "FG" | "sure" | "almost") => {
                error.help("an objective starts with `objective`").fix("Add `objective`", place, "objective ")
            }
            Kind::Name => {
                let error = Nearest::to(self.text(), DECLARATIONS.into_iter().chain(MODEL_TYPES)).advise(error);
                // What a misspelt `module` opens would draw an error on every line.
                if error.fix.as_ref().is_some_and(|fix| fix.text == "module") && self.token.starts_line {
                    self.report.push(error);
                    return self.module();
                }
                error
            }
            _ => error,
        }))
    }

    fn model_type(&mut self) {
        let kind = match self.text() {
            "game" => ModelType::Game,
            "pomdp" => ModelType::Pomdp,
            _ => ModelType::Mdp,
        };
        let span = self.take_keyword();
        match self.tree.kind {
            Some((first, place)) => {
                let message = format!("the model already has the type {}", quoted(self.tree.source(place)));
                let error = Diagnostic::error(span.range(), message);
                self.report.push(match first == kind {
                    true => error.fix("Remove it", span.range(), ""),
                    false => error.help("the two make different games; keep the one that is meant"),
                });
            }
            None => self.tree.kind = Some((kind, span)),
        }
    }

    fn constant(&mut self) -> Parsed<()> {
        self.eat_keyword("const");
        let dimensions = self.dimensions()?;
        let kind = match self.text() {
            _ if self.peek().kind != Kind::Name => None,
            "int" => Some(Type::Int),
            "double" | "rate" | "prob" => Some(Type::Double),
            "bool" => Some(Type::Bool),
            _ => None,
        };
        let mut kind_span = Span { end: self.token.span.start, ..self.token.span };
        if kind.is_some() {
            kind_span = self.take_keyword();
        } else if !dimensions.is_empty() {
            let help = "a table is declared as in `const array[1..3] of int FEE = {3, 1, 4};`";
            return Err(Box::new(self.unexpected("`int`, `double` or `bool`, and a name").help(help)));
        } else if self.at(Kind::Name) && self.peek().kind == Kind::Name && !self.peek().starts_line {
            self.report.push(*self.unexpected("`int`, `double` or `bool`"));
            self.advance();
            let name = self.name("the name of the constant")?;
            let value = Some(self.broken(name.span));
            self.tree.constants.push(Constant {
                name,
                dimensions,
                kind: Type::Double,
                kind_span,
                value,
                written: name.span,
            });
            return if self.eat(Kind::Equal) { self.value().1 } else { self.end_statement() };
        }
        let name = self.name("the name of the constant")?;
        let (value, read) = if self.eat(Kind::Equal) {
            let (value, read) = self.value();
            (Some(value), read)
        } else {
            let read = self.end_statement();
            (read.is_err().then(|| self.broken(name.span)), read)
        };
        let written = value.map_or(Span::of(name.span.after()), |value| self.tree.span(value));
        self.tree.constants.push(Constant {
            name,
            dimensions,
            kind: kind.unwrap_or(Type::Int),
            kind_span,
            value,
            written,
        });
        read
    }

    /// An expression and its `;`. There is a value even after an error, so that the name it defines stays known.
    fn value(&mut self) -> (Expr, Parsed<()>) {
        let start = self.token.span;
        match self.formula(Context::Table).and_then(|value| self.end_statement().map(|()| value)) {
            Ok(value) => (value, Ok(())),
            Err(error) => (self.broken(start.to(self.previous)), Err(error)),
        }
    }

    fn definition(&mut self) -> Parsed<()> {
        let (keyword, start) = (self.text(), self.take_keyword());
        let name = match self.text() {
            text if self.at(Kind::Text) && keyword != "formula" => {
                Name { symbol: self.tree.symbol(&text[1..text.len() - 1]), span: self.advance() }
            }
            _ => self.name(if keyword == "formula" { "the name of the formula" } else { "a name in double quotes" })?,
        };
        let mut parameters = Vec::new();
        let head = if keyword == "formula" { self.parameters(&mut parameters) } else { Ok(()) };
        let (value, read) = match head.and_then(|()| self.expect(Kind::Equal, "=")) {
            Ok(_) => self.value(),
            Err(error) => (self.broken(name.span), Err(error)),
        };
        let span = start.to(self.previous);
        self.tree.locals.extend(parameters.iter().map(|&name| Local { name, scope: span, declaration: None }));
        let definition = Definition { name, parameters, value, span };
        match keyword {
            "formula" => self.tree.formulas.push(definition),
            "label" => self.tree.labels.push(definition),
            _ => self.tree.observables.push(definition),
        }
        read
    }

    /// Reads `(a, b)` after the name of a formula, if that is at hand.
    fn parameters(&mut self, names: &mut Vec<Name>) -> Parsed<()> {
        if !self.eat(Kind::Open) {
            return Ok(());
        } else if self.at(Kind::Close) {
            return Err(Box::new(self.unexpected("a parameter").help("a formula without parameters has no brackets")));
        }
        self.separated(|parser| {
            let name = parser.name("a parameter")?;
            if parser.bound.insert(name.symbol, true).is_some() {
                let message = format!("this formula already has a parameter {}", quoted(parser.tree.word(name.symbol)));
                parser.slip(Diagnostic::error(name.span.range(), message));
            }
            names.push(name);
            Ok(())
        })?;
        if self.at(Kind::Name) || self.at(Kind::Colon) {
            return Err(Box::new(self.unexpected("`,` or `)`").help("a parameter is a name alone, with no type")));
        }
        self.expect(Kind::Close, ")").map(drop)
    }

    fn observables(&mut self) -> Parsed<()> {
        let (start, mut places) = (self.take_keyword(), Vec::new());
        // A variable may be called `objective` or `draw`, but a list that is not closed ends at such a statement.
        let is_listed = |parser: &Self| {
            parser.peek().kind == Kind::Comma || parser.tree.source(parser.peek().span) == "endobservables"
        };
        while self.at(Kind::Name) && !self.at_reserved() && (!self.at_declaration() || is_listed(self)) {
            places.push(self.place("a variable")?);
            self.eat(Kind::Comma);
        }
        let read = self.end_block("endobservables");
        self.tree.seen.push(Observables { places, span: start.to(self.previous) });
        read
    }

    /// Reads the word that closes a block. If only that is missing, it is reported and the block is kept.
    pub(super) fn end_block(&mut self, word: &str) -> Parsed<()> {
        if self.token.starts_line && self.text() == word {
            self.tree.statements.push(Statement { start: self.token.span.start, in_block: false });
        }
        if self.eat_keyword(word) {
            return Ok(());
        }
        let error = self.unexpected(&quoted(word));
        if !self.at(Kind::End) && !self.at_declaration() && !self.property_extent().1 {
            return Err(error);
        }
        let text = if word == "endmodule" { format!("\n{word}") } else { format!(" {word}") };
        self.report.push(error.fix(format!("Add {}", quoted(word)), self.previous.after(), text));
        Ok(())
    }

    fn initial(&mut self) -> Parsed<()> {
        let start = self.take_keyword();
        let read = self.expression().and_then(|value| self.end_block("endinit").map(|()| value));
        let value = read.as_ref().ok().copied().unwrap_or_else(|| self.broken(start));
        if self.tree.initial.replace(value).is_some() {
            let error = Diagnostic::error(start.range(), "the model already has an `init … endinit`");
            self.report.push(error.help("join the two conditions with `&` or `|`"));
        }
        if let Err(error) = read {
            self.recover(start, *error);
            self.eat_keyword("endinit");
        }
        Ok(())
    }

    /// Passes over a block that plays no part in the game.
    pub(super) fn skip_block(&mut self, end: &str) -> Parsed<()> {
        self.take_keyword();
        let mut is_first = true;
        while !self.at(Kind::End)
            && ![end, "module", "endmodule", "const", "formula", "label", "rewards"].contains(&self.text())
        {
            if is_first && !self.at(Kind::Text) {
                self.tree.statements.push(Statement { start: self.token.span.start, in_block: true });
            }
            is_first = is_first && self.at(Kind::Text) || self.at(Kind::Semicolon);
            self.advance();
        }
        self.end_block(end)
    }
}
