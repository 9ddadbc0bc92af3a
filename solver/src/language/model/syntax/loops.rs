//! Loops, as `for` and quantifiers have them, and the ranges and dimensions that they share with declarations.

use super::cursor::{Parsed, Parser};
use super::lexer::{Kind, Span};
use super::precedence::Context;
use super::tree::{Dimensions, Expr, Form, Local, Loop, Name, Values};
use crate::language::model::limits::MOST_DIMENSIONS;
use crate::language::text::{Diagnostic, quoted};

impl Parser<'_, '_, '_> {
    /// Any number of `for x in …, y in … if …`.
    pub(super) fn loops(&mut self) -> Parsed<Vec<Loop>> {
        let mut loops = Vec::new();
        while self.eat_keyword("for") {
            loops.append(&mut self.filtered_loops(Context::BeforeLabel)?);
        }
        Ok(loops)
    }

    /// Whether the token at hand is followed by `(x in`.
    pub(super) fn at_binder(&self) -> bool {
        let mut ahead = self.lexer.clone();
        // Most names have no bracket after them, which shows without reading a token.
        let after = self.tree.text[self.token.span.end as usize..].trim_ascii_start();
        after.starts_with(|c: char| c == '(' || c == '/' || !c.is_ascii())
            && ahead.significant().kind == Kind::Open
            && ahead.significant().kind == Kind::Name
            && self.tree.source(ahead.significant().span) == "in"
    }

    /// Reads the start of a quantifier, such as `count(i in 1..N :`.
    pub(super) fn binder(&mut self) -> Parsed<Vec<Loop>> {
        self.tree.calls.push(self.token.span);
        self.advance();
        self.advance();
        let loops = self.nested(|parser| parser.filtered_loops(Context::Plain))?;
        if !self.eat(Kind::Colon) {
            let help = "a `:` stands between the loops and what is repeated, as in `sum(i in 1..N : a[i])`";
            return Err(Box::new(self.unexpected("`:`").help(help)));
        }
        Ok(loops)
    }

    /// Notes that the variables of some loops can be used up to the last token read.
    pub(super) fn end_loops(&mut self, loops: &[Loop]) {
        let local =
            |one: &Loop| Local { name: one.name, scope: one.span.to(self.previous), declaration: Some(one.span) };
        self.tree.locals.extend(loops.iter().map(local));
    }

    fn filtered_loops(&mut self, context: Context) -> Parsed<Vec<Loop>> {
        self.separated(|parser| {
            let name = parser.name("the name of a loop variable")?;
            parser.expect_keyword("in")?;
            let dimensions = parser.dimensions()?;
            let is_bool = !dimensions.is_empty() && parser.eat_keyword("bool");
            let values = if is_bool { Values::Bool } else { parser.values(context)? };
            let span = name.span.to(parser.previous);
            parser.bound.insert(name.symbol, !dimensions.is_empty());
            let filter = if parser.eat_keyword("if") { Some(parser.formula(context)?) } else { None };
            Ok(Loop { name, dimensions, values, filter, span })
        })
    }

    fn values(&mut self, context: Context) -> Parsed<Values> {
        if self.eat(Kind::OpenCurly) {
            let values = self.separated(Self::expression)?;
            self.expect(Kind::CloseCurly, "}")?;
            Ok(Values::List(values))
        } else if let Some(names) = self.names_in_square_brackets()? {
            Ok(Values::List(names.into_iter().map(|name| self.leaf(Form::Name(name.symbol), name.span)).collect()))
        } else if self.eat(Kind::OpenSquare) {
            let (low, high) = self.range(Context::Plain)?;
            self.expect(Kind::CloseSquare, "]")?;
            Ok(Values::Range(low, high))
        } else {
            self.range(context).map(|(low, high)| Values::Range(low, high))
        }
    }

    /// Reads `array[1..N, 1..M] of`, if that is at hand.
    pub(super) fn dimensions(&mut self) -> Parsed<Dimensions> {
        if !self.at_array() {
            return Ok(Vec::new());
        }
        let start = self.take_keyword();
        self.tree.indices.push(self.token.span.start);
        self.advance();
        let dimensions = self.separated(|parser| {
            let low = parser.expression()?;
            if parser.at(Kind::CloseSquare) || parser.at(Kind::Comma) {
                let help = "an array has a range of indices for each dimension, as in `array[1..N, 1..M] of bool`";
                return Err(Box::new(parser.unexpected("`..`").help(help)));
            }
            parser.dots()?;
            Ok((low, parser.expression()?))
        })?;
        let span = start.to(self.expect(Kind::CloseSquare, "]")?);
        if dimensions.len() > MOST_DIMENSIONS {
            let message = format!("this array has more dimensions than the limit of {MOST_DIMENSIONS}");
            return Err(self.abandon(Diagnostic::error(span.range(), message)));
        }
        let has_of = self.eat_keyword("of");
        let help = match has_of {
            true if self.at_array() => "give all dimensions at once, as in `array[1..N, 1..M] of bool`",
            true => return Ok(dimensions),
            false => "the type of the entries follows, as in `array[1..N] of bool`",
        };
        Err(Box::new(self.unexpected(if has_of { "the type of the entries" } else { "`of`" }).help(help)))
    }

    pub(super) fn at_array(&self) -> bool {
        self.text() == "array" && self.peek().kind == Kind::OpenSquare
    }

    /// Reads `low..high`.
    pub(super) fn range(&mut self, context: Context) -> Parsed<(Expr, Expr)> {
        let low = self.expression()?;
        if let Some(name) =
            self.tree.bare_name(low).filter(|_| !self.at(Kind::Dots)).map(|name| self.tree.word(name.symbol))
            && self.is_array(name)
        {
            let error = Diagnostic::error(self.previous.range(), format!("{} is an array, and no range", quoted(name)));
            let entry = quoted(&format!("{name}[i]"));
            return Err(Box::new(error.help(format!("go through its indices, as in `i in 1..N`, and write {entry}"))));
        }
        self.dots()?;
        Ok((low, self.formula(context)?))
    }

    /// Reads the `..` of a range.
    fn dots(&mut self) -> Parsed<Span> {
        if !self.at(Kind::Comma) && !self.at(Kind::Colon) {
            return self.expect(Kind::Dots, "..");
        }
        let error =
            self.unexpected("`..`").help("a range is `[low..high]`; braces list names, or the values of a `for`");
        Err(Box::new(error.replacing("..")))
    }

    /// Reads `[a, b, c]` as the list that it is meant to be. With a name that has a value, `[a, b]` may be a range.
    pub(super) fn names_in_square_brackets(&mut self) -> Parsed<Option<Vec<Name>>> {
        let (mut ahead, mut words) = (self.lexer.clone(), Vec::new());
        let mut after = if self.at(Kind::OpenSquare) { Kind::Comma } else { Kind::End };
        while after == Kind::Comma {
            let name = ahead.significant();
            words.push(self.tree.source(name.span));
            after = if name.kind == Kind::Name { ahead.significant().kind } else { Kind::End };
        }
        let is_list = words.len() > 2
            || words.len() == 2 && after == Kind::CloseSquare && !words.iter().any(|word| self.declares(word));
        if after != Kind::CloseSquare || !is_list {
            return Ok(None);
        }
        let open = self.advance();
        let names = self.separated(|parser| parser.name("a name for the value"))?;
        let span = open.to(self.advance()).range();
        let text = format!("{{{}}}", &self.tree.text[span.start + 1..span.end - 1]);
        let error = Diagnostic::error(span, "a list of names is in braces, and only a range in square brackets");
        self.slip(error.help(format!("write {}", quoted(&text))).replacing(&text));
        Ok(Some(names))
    }
}
