//! Expressions, by operator precedence with a stack on the heap.

use std::ops::Range;

use super::cursor::{Parsed, Parser};
use super::lexer::{Kind, Span};
use super::tree::{Expr, Form, Node, Symbol, Temporal};
use crate::language::model::limits::{MOST_NESTING, MOST_TERMS, grouped};
use crate::language::text::{Diagnostic, quoted};

const UNTIL: u8 = 1;
const TEMPORAL: u8 = 2;
const CONDITIONAL: u8 = 3;
const IMPLIES: u8 = 4;
const NOT: u8 = 8;
const NEGATE: u8 = 15;

/// Where an expression stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Context {
    Plain,
    /// `F`, `G`, `U`, `W` and `parity` are operators here.
    Objective,
    /// It ends at a `=>` that stands for the command's `->`.
    Guard,
    /// It ends at a `&` before another assignment.
    Update,
}

/// How tightly a binary operator binds: as in PRISM, and for `%`, which PRISM lacks, as in Storm.
fn precedence(kind: Kind) -> Option<u8> {
    Some(match kind {
        Kind::Implies => IMPLIES,
        Kind::Iff => 5,
        Kind::Or => 6,
        Kind::And => 7,
        Kind::Equal | Kind::Unequal => 9,
        Kind::Less | Kind::AtMost | Kind::Greater | Kind::AtLeast => 10,
        Kind::Plus | Kind::Minus => 11,
        Kind::Star | Kind::Slash => 12,
        Kind::Percent => 13,
        Kind::Caret => 14,
        _ => return None,
    })
}

/// What still waits for an operand or a closing sign.
#[derive(Clone, Copy)]
enum Pending {
    Operator {
        form: Form,
        precedence: u8,
        operands: u32,
        start: u32,
    },
    /// An open bracket. If it opens a call, it has the function and counts the arguments so far.
    Bracket {
        call: Option<Symbol>,
        arguments: u32,
        start: u32,
    },
    Question,
}

#[derive(Default)]
struct Stack {
    pending: Vec<Pending>,
    brackets: usize,
}

impl Parser<'_, '_, '_> {
    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        self.formula(Context::Plain)
    }

    /// A whole stretch of the text as one expression.
    pub fn expression_in(&mut self, range: Range<usize>) -> Expr {
        let span = Span::of(range.clone());
        let read = self.within(range, |parser| {
            let expr = parser.expression()?;
            if parser.at(Kind::End) { Ok(expr) } else { Err(parser.unexpected("an operator")) }
        });
        read.unwrap_or_else(|error| {
            if !self.tree.abandoned {
                self.report.push(*error);
            }
            self.broken(span)
        })
    }

    pub(super) fn broken(&mut self, span: Span) -> Expr {
        self.leaf(Form::Broken, span)
    }

    pub(super) fn leaf(&mut self, form: Form, span: Span) -> Expr {
        self.tree.nodes.push(Node { form, span, size: 1 });
        Expr(self.tree.nodes.len() as u32 - 1)
    }

    pub(super) fn formula(&mut self, context: Context) -> Parsed<Expr> {
        let mut stack = Stack::default();
        loop {
            while !self.operand(&mut stack, context == Context::Objective)? {
                if stack.brackets > MOST_NESTING {
                    let message = format!("brackets are nested deeper than the limit of {}", grouped(MOST_NESTING));
                    return Err(self.abandon(Diagnostic::error(self.previous.range(), message)));
                }
                self.check_length(&stack)?;
            }
            self.check_length(&stack)?;
            if !self.operator(&mut stack, context)? {
                return Ok(Expr(self.tree.nodes.len() as u32 - 1));
            }
        }
    }

    fn check_length(&mut self, stack: &Stack) -> Parsed<()> {
        if self.tree.nodes.len() + stack.pending.len() <= MOST_TERMS {
            return Ok(());
        }
        let message = format!("the model has more terms than the limit of {}", grouped(MOST_TERMS));
        Err(self.abandon(Diagnostic::error(self.previous.range(), message)))
    }

    /// Reads an operand, a prefix operator or an opening bracket. Returns whether it was an operand.
    fn operand(&mut self, stack: &mut Stack, temporal: bool) -> Parsed<bool> {
        let (start, word) = (self.token.span.start, self.text());
        let prefix = |form, precedence| Pending::Operator { form, precedence, operands: 1, start };
        if temporal && let Some(operator) = self.temporal_prefix()? {
            self.take_keyword();
            stack.pending.push(prefix(Form::Temporal(operator), TEMPORAL));
            return Ok(false);
        }
        self.take_as_meant(|kind| matches!(kind, Kind::Not | Kind::Minus));
        let form = match self.token.kind {
            Kind::Not | Kind::Minus => {
                stack.pending.push(if self.at(Kind::Not) {
                    prefix(Form::Not, NOT)
                } else {
                    prefix(Form::Negate, NEGATE)
                });
                self.advance();
                return Ok(false);
            }
            Kind::Open => {
                self.advance();
                stack.brackets += 1;
                stack.pending.push(Pending::Bracket { call: None, arguments: 1, start });
                return Ok(false);
            }
            Kind::Integer => Form::Integer,
            Kind::Real => Form::Real,
            Kind::Text => Form::Label(self.tree.symbol(&word[1..word.len() - 1])),
            Kind::Name if word == "true" || word == "false" => Form::Bool(word == "true"),
            Kind::Name if !self.at_reserved() => Form::Name(self.tree.symbol(word)),
            _ => return Err(self.unexpected("an expression")),
        };
        let span = self.advance();
        let is_call = self.at(Kind::Open) && self.peek_is_no_update();
        if let (Form::Name(mut function), true) = (form, is_call) {
            self.tree.keywords.push(span);
            self.advance();
            if word == "func" {
                function = self.name("the name of a function")?.symbol;
                self.expect(Kind::Comma, ",")?;
            }
            stack.brackets += 1;
            stack.pending.push(Pending::Bracket { call: Some(function), arguments: 1, start });
            return Ok(false);
        }
        self.leaf(form, span);
        Ok(true)
    }

    /// `p (x' = 1)` is an update that lacks a `:` or another sign before it, and not a call of `p`.
    fn peek_is_no_update(&self) -> bool {
        let mut ahead = self.lexer.clone();
        ahead.significant();
        self.meant(ahead.significant()) != Kind::Prime
    }

    /// Reads closing brackets and then an operator. Says whether there was one, so that an operand must follow.
    fn operator(&mut self, stack: &mut Stack, context: Context) -> Parsed<bool> {
        loop {
            self.take_as_meant(|kind| precedence(kind).is_some());
            let kind = self.token.kind;
            let until = if context == Context::Objective { self.temporal_infix()? } else { None };
            let infix = match until {
                None if stack.brackets == 0 && self.ends_part_of_command(context) => None,
                Some(operator) => Some((Form::Temporal(operator), UNTIL)),
                None => precedence(kind).map(|precedence| (Form::Binary(kind), precedence)),
            };
            if let Some((form, precedence)) = infix {
                let groups_right = matches!(kind, Kind::Implies | Kind::Caret);
                self.reduce(stack, precedence + u8::from(groups_right));
                stack.pending.push(Pending::Operator { form, precedence, operands: 2, start: u32::MAX });
                _ = if until.is_some() { self.take_keyword() } else { self.advance() };
                return Ok(true);
            }
            if kind == Kind::Question {
                self.reduce(stack, CONDITIONAL + 1);
                stack.pending.push(Pending::Question);
                self.advance();
                return Ok(true);
            }
            self.reduce(stack, 0);
            let next = match (stack.pending.pop(), kind) {
                (None, _) => return Ok(false),
                (Some(Pending::Question), Kind::Colon) => {
                    Pending::Operator { form: Form::Conditional, precedence: CONDITIONAL, operands: 3, start: u32::MAX }
                }
                (Some(Pending::Bracket { call: call @ Some(_), arguments, start }), Kind::Comma) => {
                    Pending::Bracket { call, arguments: arguments + 1, start }
                }
                (Some(Pending::Bracket { call, arguments, start }), Kind::Close) => {
                    self.advance();
                    stack.brackets -= 1;
                    self.apply(
                        call.map_or(Form::Brackets, |function| Form::Call(function, arguments)),
                        arguments,
                        start,
                    );
                    continue;
                }
                (Some(Pending::Question), _) => return Err(self.unexpected("the `:` of this `? :`")),
                (Some(Pending::Bracket { call, arguments, .. }), _) => {
                    let opened = call.map_or(Form::Brackets, |function| Form::Call(function, arguments));
                    return Err(self.unclosed(Expr(self.tree.nodes.len() as u32 - 1), Some(opened)));
                }
                (Some(Pending::Operator { .. }), _) => return Err(self.unexpected("`)`")),
            };
            stack.pending.push(next);
            self.advance();
            return Ok(true);
        }
    }

    /// The error for a `)` that is missing after `inside`, or within it.
    pub(super) fn unclosed(&self, inside: Expr, opened: Option<Form>) -> Box<Diagnostic> {
        if self.closes_only_at_end(inside, opened) { self.missing(")") } else { self.unexpected("`)`") }
    }

    /// Applies the waiting operators that bind at least this tightly.
    fn reduce(&mut self, stack: &mut Stack, least: u8) {
        while let Some(&Pending::Operator { form, precedence, operands, start }) = stack.pending.last()
            && precedence >= least
        {
            stack.pending.pop();
            self.apply(form, operands, start);
        }
    }

    fn apply(&mut self, form: Form, operands: u32, mut start: u32) {
        let (nodes, mut size) = (&mut self.tree.nodes, 1);
        for _ in 0..operands {
            let operand = nodes[nodes.len() - size as usize];
            (size, start) = (size + operand.size, start.min(operand.span.start));
        }
        let (span, right) = (Span { start, end: self.previous.end }, Expr(nodes.len() as u32 - 1));
        nodes.push(Node { form, span, size });
        if let Form::Binary(operator) = form {
            self.warn_of_grouping(operator, right, span);
        }
    }

    /// Whether the word at hand, which could be a name, is an operator with its operand after it.
    pub(super) fn is_prefix(&mut self) -> bool {
        let next = self.peek();
        match next.kind {
            Kind::Name if matches!(self.tree.source(next.span), "U" | "W") => !self.declares(self.text()),
            Kind::Name | Kind::Integer | Kind::Real | Kind::Text | Kind::Open | Kind::Not => true,
            _ => !self.declares(self.text()),
        }
    }

    fn temporal_prefix(&mut self) -> Parsed<Option<Temporal>> {
        let (word, span) = (self.text(), self.token.span.range());
        let operator = match word {
            "F" => Temporal::Eventually,
            "G" => Temporal::Always,
            "parity" => Temporal::Parity,
            "X" if self.is_prefix() => return Err(unsupported(span, "the next-step operator `X`")),
            "P" | "Pmax" | "Pmin" | "R" | "Rmax" | "Rmin" | "S" | "E" | "A" | "filter" => {
                let follows = matches!(self.peek().kind, Kind::OpenSquare | Kind::OpenCurly | Kind::Open)
                    || precedence(self.peek().kind).is_some_and(|precedence| matches!(precedence, 9 | 10));
                let nested = follows
                    && !self.declares(word)
                    && self.lexer.clone().take(12).any(|token| token.kind == Kind::OpenSquare);
                return if nested {
                    Err(unsupported(span, &format!("the nested operator {}", quoted(word))))
                } else {
                    Ok(None)
                };
            }
            _ => return Ok(self.temporal_word(false)),
        };
        if !self.is_prefix() {
            return Ok(None);
        }
        self.refuse_bound()?;
        Ok(Some(operator))
    }

    fn temporal_infix(&mut self) -> Parsed<Option<Temporal>> {
        let operator = match self.text() {
            "U" => Temporal::Until,
            "W" => Temporal::WeakUntil,
            "R" => {
                let error = unsupported(self.token.span.range(), "the release operator `R`");
                return Err(Box::new(error.help("`a R b` is `b W (a & b)`")));
            }
            _ => return Ok(self.temporal_word(true)),
        };
        self.refuse_bound()?;
        Ok(Some(operator))
    }

    fn refuse_bound(&self) -> Parsed<()> {
        let next = self.peek();
        match next.kind {
            Kind::Less
            | Kind::AtMost
            | Kind::Greater
            | Kind::AtLeast
            | Kind::Equal
            | Kind::OpenSquare
            | Kind::OpenCurly
            | Kind::Caret => {
                let error = unsupported(self.token.span.to(next.span).range(), "a step bound");
                Err(Box::new(error.help("count the steps in a variable, and compare that in the objective")))
            }
            _ => Ok(()),
        }
    }
}

/// The error for a property with a feature that is not supported.
pub(super) fn unsupported(span: Range<usize>, what: &str) -> Box<Diagnostic> {
    Box::new(Diagnostic::error(span, format!("Alpaga does not answer a property with {what}")))
}
