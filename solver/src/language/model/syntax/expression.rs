//! Expressions, by operator precedence with a stack on the heap.

use std::ops::Range;

use super::cursor::{Parsed, Parser};
use super::lexer::{Kind, Span};
use super::precedence::{CONDITIONAL, Context, NEGATE, NOT, SUM, TEMPORAL, UNTIL, precedence};
use super::temporal::is_boolean;
use super::tree::{Binder, Expr, Form, Node, Quantifier, Symbol};
use crate::language::model::limits::{MOST_NESTING, MOST_TERMS, grouped};
use crate::language::text::{Diagnostic, quoted};

/// What still waits for an operand or a closing sign.
#[derive(Clone, Copy)]
enum Pending {
    Operator {
        form: Form,
        precedence: u8,
        operands: u32,
        start: u32,
    },
    /// An open bracket, with the number of expressions in it so far.
    Bracket {
        opened: Opened,
        arguments: u32,
        start: u32,
    },
    Question,
}

/// What a bracket belongs to.
#[derive(Clone, Copy)]
enum Opened {
    Brackets,
    Call(Symbol),
    Index,
    Braces,
    /// With the place of its [`Form::Binder`] among the nodes.
    Quantifier(Quantifier, u32),
}

impl Opened {
    fn closed_by(self) -> (Kind, &'static str) {
        match self {
            Self::Index => (Kind::CloseSquare, "]"),
            Self::Braces => (Kind::CloseCurly, "}"),
            _ => (Kind::Close, ")"),
        }
    }

    fn form(self, arguments: u32) -> Form {
        match self {
            Self::Brackets => Form::Brackets,
            Self::Call(function) => Form::Call(function, arguments),
            Self::Index => Form::Index(arguments),
            Self::Braces => Form::Braces(arguments),
            Self::Quantifier(quantifier, _) => Form::Quantified(quantifier),
        }
    }
}

#[derive(Default)]
struct Stack {
    pending: Vec<Pending>,
    brackets: usize,
    /// For each temporal operator that waits, how many brackets were open before it.
    temporals: Vec<usize>,
}

impl Stack {
    fn open(&mut self, opened: Opened, start: u32) {
        self.brackets += 1;
        self.pending.push(Pending::Bracket { opened, arguments: 1, start });
    }

    fn push_temporal(&mut self, operator: Pending) {
        self.temporals.push(self.brackets);
        self.pending.push(operator);
    }
}

impl Parser<'_, '_, '_> {
    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        self.formula(Context::Plain)
    }

    /// A whole stretch of the text as one expression.
    pub fn expression_in(&mut self, range: Range<usize>) -> Expr {
        let span = Span::of(range.clone());
        let read = self.within(range, |parser| {
            let expr = parser.formula(Context::Table)?;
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
            while !self.operand(&mut stack, context)? {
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
    fn operand(&mut self, stack: &mut Stack, context: Context) -> Parsed<bool> {
        let (start, word) = (self.token.span.start, self.text());
        let prefix = |form, precedence| Pending::Operator { form, precedence, operands: 1, start };
        if context == Context::Objective
            && let [outer @ .., last] = &self.temporal_prefixes()?[..]
        {
            self.take_keyword();
            outer.iter().for_each(|&operator| stack.push_temporal(prefix(Form::Temporal(operator), TEMPORAL)));
            let (form, numbers) = self.step_bound(*last)?;
            stack.push_temporal(Pending::Operator { form, precedence: TEMPORAL, operands: 1 + numbers, start });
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
                stack.open(Opened::Brackets, start);
                return Ok(false);
            }
            Kind::OpenCurly if context == Context::Table => {
                self.advance();
                stack.open(Opened::Braces, start);
                return Ok(false);
            }
            Kind::Name if self.at_binder() => {
                stack.open(self.quantifier()?, start);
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
        // `p (x' = 1)` is an update that lacks a `:` or another sign before it, and not a call of `p`.
        let is_bound = context == Context::Bound && stack.brackets == 0;
        let is_call = self.at(Kind::Open) && !self.starts_assignment(self.rest()) && !(is_bound && self.is_value(word));
        if let Form::Name(function) = form
            && context != Context::BeforeLabel
            && self.at_observer(word)
        {
            self.tree.calls.push(span);
            self.tree.indices.push(self.token.span.start);
            self.advance();
            let observer = self.name("the name of an observer")?;
            self.leaf(Form::Observer(observer.symbol), observer.span);
            _ = (self.advance(), self.advance());
            stack.brackets += 1;
            stack.pending.push(Pending::Bracket { opened: Opened::Call(function), arguments: 2, start });
            return Ok(false);
        }
        if let (Form::Name(mut function), true) = (form, is_call) {
            self.tree.calls.push(span);
            self.advance();
            if word == "func" {
                function = self.name("the name of a function")?.symbol;
                self.expect(Kind::Comma, ",")?;
            }
            stack.open(Opened::Call(function), start);
            return Ok(false);
        }
        self.leaf(form, span);
        if matches!(form, Form::Name(_)) && self.at_index(span, context != Context::BeforeLabel || stack.brackets > 0) {
            self.tree.indices.push(self.token.span.start);
            self.advance();
            stack.open(Opened::Index, start);
            return Ok(false);
        }
        Ok(true)
    }

    /// Whether the token at hand opens the indices of the name before it. After a name that is no array it does so only
    /// if it touches the name and `cannot_be_label`, so that the error is about that name.
    pub(super) fn at_index(&mut self, name: Span, cannot_be_label: bool) -> bool {
        self.at(Kind::OpenSquare)
            && (cannot_be_label && self.token.span.start == name.end || self.is_array(self.tree.source(name)))
    }

    /// Reads the `][` of `a[1][2]` as the comma that it is meant to be.
    pub(super) fn eat_second_bracket(&mut self) -> bool {
        let next = self.peek();
        if !self.at(Kind::CloseSquare) || next.kind != Kind::OpenSquare || next.span.start > self.token.span.end {
            return false;
        }
        let error = Diagnostic::error(self.advance().to(next.span).range(), "all indices go into one pair of brackets");
        self.slip(error.help("write `a[i, j]`").fix("Write a comma", self.previous.to(next.span).range(), ", "));
        self.advance();
        true
    }

    /// Reads a quantifier up to its `:`.
    fn quantifier(&mut self) -> Parsed<Opened> {
        let (word, span) = (self.text(), self.token.span);
        let Some(quantifier) = Quantifier::ALL.into_iter().find(|known| known.name() == word) else {
            let error = Diagnostic::error(span.range(), format!("unknown quantifier {}", quoted(word)))
                .help("there are `forall`, `exists`, `count`, `sum`, `min` and `max`");
            return Err(Box::new(self.report.suggesting(
                error,
                word,
                &mut Quantifier::ALL.map(Quantifier::name).into_iter(),
            )));
        };
        let first = self.broken(span).0;
        let loops = self.binder()?;
        self.tree.nodes[first as usize].form = Form::Binder(self.tree.quantifiers.len() as u32);
        self.tree.quantifiers.push(Binder { loops, body: self.tree.nodes.len() as u32 });
        Ok(Opened::Quantifier(quantifier, first))
    }

    /// Adds the node for a bracket that has just been closed.
    fn close(&mut self, opened: Opened, arguments: u32, start: u32) {
        let form = opened.form(arguments);
        let Opened::Quantifier(_, first) = opened else {
            return self.apply(form, arguments + u32::from(matches!(opened, Opened::Index)), start);
        };
        let size = self.tree.nodes.len() as u32 - first + 1;
        self.tree.nodes.push(Node { form, span: Span { start, end: self.previous.end }, size });
        if let Form::Binder(binder) = self.tree.nodes[first as usize].form {
            let loops = std::mem::take(&mut self.tree.quantifiers[binder as usize].loops);
            self.end_loops(&loops);
            self.tree.quantifiers[binder as usize].loops = loops;
        }
    }

    /// Reads closing brackets and then an operator. Says whether there was one, so that an operand must follow.
    fn operator(&mut self, stack: &mut Stack, context: Context) -> Parsed<bool> {
        loop {
            if context == Context::Objective {
                self.take_as_connective();
            }
            self.take_as_meant(|kind| precedence(kind).is_some());
            let kind = self.token.kind;
            if context == Context::Objective
                && let Some(operator) = self.temporal_infix()
            {
                self.reduce(stack, UNTIL + 1);
                self.take_keyword();
                let (form, numbers) = self.step_bound(operator)?;
                stack.push_temporal(Pending::Operator {
                    form,
                    precedence: UNTIL,
                    operands: 2 + numbers,
                    start: u32::MAX,
                });
                return Ok(true);
            }
            let is_bound = context == Context::Bound && stack.brackets == 0;
            let ends = stack.brackets == 0 && self.ends_part_of_command(context);
            if let Some(precedence) = precedence(kind).filter(|&own| !ends && (!is_bound || own >= SUM)) {
                if !stack.temporals.is_empty() && is_boolean(kind) && self.is_before_temporal() {
                    self.reduce_temporal(stack);
                }
                let groups_right = matches!(kind, Kind::Implies | Kind::Caret);
                self.reduce(stack, precedence + u8::from(groups_right));
                stack.pending.push(Pending::Operator {
                    form: Form::Binary(kind),
                    precedence,
                    operands: 2,
                    start: u32::MAX,
                });
                self.advance();
                return Ok(true);
            }
            if kind == Kind::Question && !is_bound {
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
                (
                    Some(Pending::Bracket {
                        opened: opened @ (Opened::Call(_) | Opened::Index | Opened::Braces),
                        arguments,
                        start,
                    }),
                    Kind::Comma,
                ) => Pending::Bracket { opened, arguments: arguments + 1, start },
                (Some(Pending::Bracket { opened, arguments, start }), _) if kind == opened.closed_by().0 => {
                    if (context != Context::BeforeLabel || stack.brackets > 1) && self.eat_second_bracket() {
                        stack.pending.push(Pending::Bracket { opened, arguments: arguments + 1, start });
                        return Ok(true);
                    }
                    self.advance();
                    stack.brackets -= 1;
                    self.close(opened, arguments, start);
                    continue;
                }
                (Some(Pending::Question), _) => return Err(self.unexpected("the `:` of this `? :`")),
                (Some(Pending::Bracket { opened, arguments, .. }), _) => {
                    let inside = Expr(self.tree.nodes.len() as u32 - 1);
                    return Err(self.unclosed(inside, Some(opened.form(arguments)), opened.closed_by().1));
                }
                (Some(Pending::Operator { .. }), _) => return Err(self.unexpected("`)`")),
            };
            stack.pending.push(next);
            self.advance();
            return Ok(true);
        }
    }

    /// The error for a closing `sign` that is missing after `inside`, or within it.
    pub(super) fn unclosed(&self, inside: Expr, opened: Option<Form>, sign: &str) -> Box<Diagnostic> {
        if self.closes_only_at_end(inside, opened) { self.missing(sign) } else { self.unexpected(&quoted(sign)) }
    }

    /// Applies the waiting operators that bind at least this tightly.
    fn reduce(&mut self, stack: &mut Stack, least: u8) {
        while let Some(&Pending::Operator { form, precedence, operands, start }) = stack.pending.last()
            && precedence >= least
        {
            self.apply_last(stack, form, operands, start);
        }
    }

    /// Ends the operands of the temporal operators that wait inside the innermost brackets.
    fn reduce_temporal(&mut self, stack: &mut Stack) {
        while stack.temporals.last() == Some(&stack.brackets)
            && let Some(&Pending::Operator { form, operands, start, .. }) = stack.pending.last()
        {
            self.apply_last(stack, form, operands, start);
        }
    }

    fn apply_last(&mut self, stack: &mut Stack, form: Form, operands: u32, start: u32) {
        stack.pending.pop();
        stack.temporals.pop_if(|_| form.temporal().is_some());
        self.apply(form, operands, start);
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
        } else if let Some(operator) = form.temporal() {
            self.warn_of_reach(Expr(right.0 + 1), operator.is_infix());
        }
    }
}
