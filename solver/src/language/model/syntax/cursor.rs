//! The parser's cursor over the tokens, with its errors for unexpected ones and its recovery from them.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::declared::Declared;
use super::lexer::{Kind, Lexer, Span, Token};
use super::tree::{Name, Statement, Symbol, Tree};
use crate::language::model::limits::MOST_LOOP_NESTING;
use crate::language::model::report::Report;
use crate::language::text::{Diagnostic, MOST_ERRORS, is_line_end, quoted};

/// The result of parsing a part of a statement. An error ends the statement.
pub type Parsed<T> = Result<T, Box<Diagnostic>>;

/// The words that PRISM reserves and that can only start or end a declaration. They are never taken for names.
const RESERVED: [&str; 13] = [
    "const",
    "endinit",
    "endmodule",
    "endobservables",
    "endrewards",
    "false",
    "formula",
    "global",
    "init",
    "label",
    "module",
    "rewards",
    "true",
];

pub struct Parser<'a, 'r, 'd> {
    pub tree: Tree<'a>,
    pub(super) report: &'r mut Report<'d>,
    pub(super) lexer: Lexer<'a>,
    pub(super) token: Token,
    pub(super) previous: Span,
    /// While a property is read, its slips so far.
    pub(super) held: Option<Vec<Diagnostic>>,
    declared: Option<Declared<'a>>,
    /// The loop variables of the statement so far, each with whether it is an array. A parameter may be one.
    pub(super) bound: FxHashMap<Symbol, bool>,
    /// How many calls of [`Parser::nested`] are under way.
    pub(super) depth: usize,
    failures: usize,
}

impl<'a, 'r, 'd> Parser<'a, 'r, 'd> {
    pub fn new(text: &'a str, report: &'r mut Report<'d>) -> Self {
        let mut lexer = Lexer::new(text, 0..0);
        let (tree, token) = (Tree { text, ..Tree::default() }, lexer.token());
        let (previous, held, declared, bound) = Default::default();
        Self { tree, report, lexer, token, previous, held, declared, bound, depth: 0, failures: 0 }
    }

    /// Goes on in another stretch of the text.
    pub(super) fn enter(&mut self, range: Range<usize>) {
        self.previous = Span::of(range.start..range.start);
        self.lexer = Lexer::new(self.tree.text, range);
        self.token = self.lexer.significant();
        self.join_hyphens();
    }

    /// Reads a stretch of the text, and comes back.
    pub(super) fn within<T>(&mut self, range: Range<usize>, read: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (self.lexer.clone(), self.token, self.previous);
        self.enter(range);
        let result = read(self);
        (self.lexer, self.token, self.previous) = outer;
        result
    }

    /// Reads a part that may hold another of its kind. Unlike brackets, these nest on the call stack.
    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= MOST_LOOP_NESTING {
            let message = format!("loops are nested deeper than the limit of {MOST_LOOP_NESTING}");
            return Err(self.abandon(Diagnostic::error(self.token.span.range(), message)));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// Notes that a statement starts at the token at hand.
    pub(super) fn start_statement(&mut self, in_block: bool) {
        self.tree.statements.push(Statement { start: self.token.span.start, in_block });
        self.bound = FxHashMap::default();
    }

    pub(super) fn advance(&mut self) -> Span {
        self.previous = self.token.span;
        self.token = self.lexer.significant();
        self.join_hyphens();
        // An unclosed comment swallows the rest of the file, so it is reported even while tokens are being skipped.
        if self.at(Kind::Stray) && self.text().starts_with("/*") {
            self.report.push(*self.unexpected(""));
        }
        self.previous
    }

    /// The token after the current one.
    pub(super) fn peek(&self) -> Token {
        self.lexer.clone().significant()
    }

    pub(super) fn text(&self) -> &'a str {
        self.tree.source(self.token.span)
    }

    pub(super) fn at(&self, kind: Kind) -> bool {
        self.token.kind == kind
    }

    pub(super) fn at_reserved(&self) -> bool {
        RESERVED.contains(&self.text())
    }

    pub(super) fn eat(&mut self, kind: Kind) -> bool {
        let found = self.at(kind);
        if found {
            self.advance();
        }
        found
    }

    pub(super) fn take_keyword(&mut self) -> Span {
        self.tree.keywords.push(self.token.span);
        self.advance()
    }

    pub(super) fn eat_keyword(&mut self, word: &str) -> bool {
        let found = self.text() == word;
        if found {
            self.take_keyword();
        }
        found
    }

    pub(super) fn expect(&mut self, kind: Kind, sign: &str) -> Parsed<Span> {
        if !self.at(kind) {
            self.take_as_meant(|meant| meant == kind);
        }
        if self.at(kind) { Ok(self.advance()) } else { Err(self.missing(sign)) }
    }

    pub(super) fn expect_keyword(&mut self, word: &str) -> Parsed<()> {
        if self.eat_keyword(word) { Ok(()) } else { Err(self.unexpected(&quoted(word))) }
    }

    pub(super) fn name(&mut self, what: &str) -> Parsed<Name> {
        if !self.at(Kind::Name) || self.at_reserved() {
            return Err(self.unexpected(what));
        }
        Ok(Name { symbol: self.tree.symbol(self.text()), span: self.advance() })
    }

    /// Items with commas between them.
    pub(super) fn separated<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(Kind::Comma) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Reads the `;` of a statement. If only that is missing, it is reported and the statement is kept.
    pub(super) fn end_statement(&mut self) -> Parsed<()> {
        if self.eat(Kind::Semicolon) {
            return Ok(());
        }
        let starts_another = match self.token.kind {
            Kind::End => true,
            // Not the second index in `a[1][2]`.
            Kind::OpenSquare => self.token.span.start > self.previous.end || self.tree.source(self.previous) == ")",
            Kind::Name if self.at_reserved() => true,
            // Not an operand that lacks its operator.
            Kind::Name | Kind::Text | Kind::Less => self.token.starts_line && self.at_statement(),
            _ => false,
        };
        if !starts_another {
            return Err(self.unexpected("`;`"));
        }
        let error = Diagnostic::error(self.previous.range(), "a `;` is missing after this");
        self.report.push(error.fix("Add `;`", self.previous.after(), ";"));
        Ok(())
    }

    /// The error for a sign that should come next.
    pub(super) fn missing(&self, sign: &str) -> Box<Diagnostic> {
        let error = self.unexpected(&quoted(sign));
        // `(x' - 1)` is no way to write `(x' = -1)`, nor `label "a"(x) = …` to write `label "a" = (x) = …`.
        let goes_on = self.at(Kind::Minus) || self.at(Kind::Open) && self.token.span.start == self.previous.end;
        if self.at(Kind::Stray) || sign == "=" && goes_on {
            return error;
        }
        let text = if matches!(sign, "->" | ":" | "=" | "&") { format!(" {sign}") } else { sign.to_owned() };
        Box::new(error.fix(format!("Add {}", quoted(sign)), self.previous.after(), text))
    }

    pub(super) fn unexpected(&self, what: &str) -> Box<Diagnostic> {
        let (found, span) = (self.text(), self.token.span.range());
        Box::new(match self.token.kind {
            Kind::End => Diagnostic::error(self.previous.range(), format!("expected {what} after this")),
            Kind::Stray if found.starts_with('"') => {
                Diagnostic::error(span, "this text has no closing `\"` on its line")
            }
            Kind::Stray if found.starts_with("/*") => {
                Diagnostic::error(span.start..span.start + 2, "this comment has no closing `*/`")
            }
            _ => {
                let error = Diagnostic::error(span, format!("expected {what}, found {}", quoted(found)));
                match found {
                    "#" => error.help("a model writes `//` before a comment").replacing("//"),
                    "“" | "”" => self.straightening(error.help("a model writes `\"`")),
                    "'" => error.help("only the left side of an update has a `'`"),
                    _ => Diagnostic {
                        help: self.notation_advice(what).or_else(|| self.array_advice(what)).map(str::to_owned),
                        ..error
                    },
                }
            }
        })
    }

    /// How to write an array or a quantifier, if the unexpected token at hand suggests an attempt at one.
    fn array_advice(&self, expected: &str) -> Option<&'static str> {
        let (before, wants_value) = (self.tree.source(self.previous), expected == "an expression");
        Some(match self.text() {
            "in" => {
                "each variable of a quantifier has its own `in`, as in `exists(i in 1..N, j in {1, 3} : x = i + j)`"
            }
            "[" if wants_value && matches!(before, "init" | "=") => {
                "the values of an array are in braces, as in `{1, 2, 3}`"
            }
            "[" if self.token.span.start == self.previous.end && expected == "`;`" => {
                "an array is `a : array[1..3] of bool;`, and a table `const array[1..3] of int T = {3, 1, 4};`"
            }
            "{" if wants_value => {
                "braces give an array its first values; compare or set one entry by entry, with `forall`"
            }
            _ if self.at(Kind::Name) && matches!(before, "forall" | "exists") => {
                "a quantifier has brackets, as in `forall(i in 1..N : a[i])`"
            }
            _ => return None,
        })
    }

    /// Adds the fix for both curly quotes of the text that starts here.
    fn straightening(&self, error: Diagnostic) -> Diagnostic {
        let rest = &self.tree.text[error.span.end..];
        let end = rest.char_indices().take(200).find(|&(_, c)| "“”\"".contains(c) || is_line_end(c));
        let Some((length, quote)) = end.filter(|end| !is_line_end(end.1)) else { return error };
        let span = error.span.start..error.span.end + length + quote.len_utf8();
        error.fix("Use straight quotes", span, format!("\"{}\"", &rest[..length]))
    }

    /// Reports the error of the statement that began at `start`, and skips to the next statement.
    pub(super) fn recover(&mut self, start: Span, error: Diagnostic) {
        if self.tree.abandoned {
            self.enter(0..0);
            return;
        }
        self.report.push(error);
        // Each failure may have looked far ahead, and a text with this many is no model.
        self.failures += 1;
        self.tree.abandoned = self.failures > 2 * MOST_ERRORS;
        if self.text() == "#" && self.token.span == start {
            self.advance();
            while !self.token.starts_line && !self.at(Kind::End) {
                self.advance();
            }
            return;
        }
        while !self.at(Kind::End) && !self.eat(Kind::Semicolon) {
            let starts_statement = match self.text() {
                "true" | "false" => false,
                "[" | "init" | "objective" | "assume" | "guarantee" | "draw" | "for" | "observable" | "observables"
                | "observer" => self.token.starts_line,
                _ => self.at_reserved(),
            };
            if starts_statement && self.token.span != start {
                break;
            }
            self.advance();
        }
    }

    /// Ends the reading at a limit.
    pub(super) fn abandon(&mut self, error: Diagnostic) -> Box<Diagnostic> {
        self.tree.abandoned = true;
        self.report.limit(error.clone());
        Box::new(error)
    }

    fn declared(&mut self) -> &Declared<'a> {
        self.declared.get_or_insert_with(|| {
            let mut declared = Declared::in_text(&self.tree.text[self.tree.explicit.map_or(0, |model| model.end)..]);
            let columns = self.tree.explicit.into_iter().flat_map(|model| &model.columns);
            declared.names.extend(columns.map(|column| &*column.variable.name));
            declared
        })
    }

    fn local(&self, word: &str) -> Option<bool> {
        self.bound.get(self.tree.symbols.get(word)?).copied()
    }

    /// Whether a constant, a formula, a variable or a value has this name.
    pub(super) fn declares(&mut self, word: &str) -> bool {
        self.local(word).is_some() || self.declared().names.contains(word) || self.is_array(word)
    }

    pub(super) fn has_parameters(&mut self, word: &str) -> bool {
        self.declared().functions.contains(word)
    }

    /// Whether the name is declared, and cannot be called.
    pub(super) fn is_value(&mut self, word: &str) -> bool {
        self.declares(word) && !self.has_parameters(word)
    }

    pub(super) fn is_array(&mut self, word: &str) -> bool {
        self.local(word).unwrap_or_else(|| self.declared().arrays.contains(word))
    }

    /// Whether a `[` that opens no index, observer or step bound is among the next `count` tokens of the statement.
    pub(super) fn has_square_bracket_within(&mut self, count: usize) -> bool {
        let (mut before, ahead) = (self.token, self.lexer.clone().take(count));
        ahead.take_while(|token| token.kind != Kind::Semicolon).any(|token: Token| {
            let name = self.tree.source(std::mem::replace(&mut before, token).span);
            token.kind == Kind::OpenSquare && !self.is_array(name) && !["K", "knows", "F", "G", "U"].contains(&name)
        })
    }
}
