//! Path formulas: the temporal operators, and the forms of objective that they make.

use std::ops::Range;

use super::cursor::{Parsed, Parser};
use super::expression::{Context, precedence};
use super::lexer::Kind;
use super::tree::{Expr, Form, PathFormula, Quantifier, Temporal, Tree};
use crate::language::text::{Diagnostic, quoted};
use crate::objective::ObjectiveKind;

const FORMS: &str = "an objective is `F b`, `a U b`, `a W b`, `G a`, `G F b`, `F G b`, `parity e`, \
                     or `(G a) &` one of the last three";

impl Parser<'_, '_, '_> {
    pub(super) fn path(&mut self) -> Parsed<PathFormula> {
        let expr = self.formula(Context::Objective)?;
        let (tree, span) = (&self.tree, self.tree.span(expr));
        let ends = [Kind::End, Kind::Semicolon, Kind::CloseSquare, Kind::OpenCurly];
        let goes_on = !ends.contains(&self.token.kind) && !self.token.starts_line;
        match classify(tree, expr) {
            Some((kind, safe, goal)) => Ok(PathFormula { kind, safe, goal, span }),
            _ if is_temporal(tree, expr) => {
                Err(Box::new(unsupported(span.range(), "these nested operators").help(FORMS)))
            }
            _ if goes_on => Err(Box::new(self.unexpected("an operator").help(FORMS))),
            _ => {
                let error = Diagnostic::error(span.range(), "this says nothing about the course of the play");
                Err(Box::new(error.help(format!("put `F` before it to reach it, or `G` to keep it; {FORMS}"))))
            }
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

    pub(super) fn temporal_prefix(&mut self) -> Parsed<Option<Temporal>> {
        let (word, span) = (self.text(), self.token.span.range());
        let operator = match word {
            "F" => Temporal::Eventually,
            "G" => Temporal::Always,
            "parity" => Temporal::Parity,
            "X" if self.is_prefix() => return Err(unsupported(span, "the next-step operator `X`")),
            "P" | "Pmax" | "Pmin" | "R" | "Rmax" | "Rmin" | "S" | "E" | "A" | "filter" => {
                let follows = matches!(self.peek().kind, Kind::OpenSquare | Kind::OpenCurly | Kind::Open)
                    || precedence(self.peek().kind).is_some_and(|precedence| matches!(precedence, 9 | 10));
                let nested = follows && !self.declares(word) && self.has_square_bracket_within(12);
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

    pub(super) fn temporal_infix(&mut self) -> Parsed<Option<Temporal>> {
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

fn is_temporal(tree: &Tree<'_>, expr: Expr) -> bool {
    tree.nodes_of(expr).iter().any(|node| matches!(node.form, Form::Temporal(_)))
}

/// The operators `F`, `G` and `parity` that a formula starts with, and the state expression under them.
///
/// An operator may be drawn out of a quantifier where that keeps the meaning, as `forall(i in 1..N : G a[i])` is
/// `G forall(i in 1..N : a[i])`. The expression is then the quantifier, in which the operator counts for nothing.
fn prefixed(tree: &Tree<'_>, mut expr: Expr) -> Option<(Vec<Temporal>, Expr)> {
    use Temporal::{Always, Eventually, Parity};
    // Each quantifier on the way has the number of operators before it.
    let (mut operators, mut quantifiers, mut operand) = (Vec::new(), Vec::new(), expr);
    loop {
        match tree.node(expr).form {
            Form::Temporal(operator @ (Eventually | Always | Parity)) => {
                operators.push(operator);
                operand = Expr(expr.0 - 1);
            }
            Form::Quantified(quantifier) => quantifiers.push((quantifier, operators.len(), expr)),
            Form::Brackets => {}
            _ => break,
        }
        expr.0 -= 1;
    }
    quantifiers.retain(|&(_, before, _)| before < operators.len());
    let commutes = quantifiers.iter().all(|&(quantifier, before, _)| {
        matches!(
            (quantifier, &operators[before..]),
            (Quantifier::Forall, [Always] | [Eventually, Always])
                | (Quantifier::Exists, [Eventually] | [Always, Eventually])
        )
    });
    let atom = quantifiers.first().map_or(operand, |outermost| outermost.2);
    (commutes && !is_temporal(tree, operand)).then_some((operators, atom))
}

/// The kind of an objective, what is to stay true, and its goal.
fn classify(tree: &Tree<'_>, expr: Expr) -> Option<(ObjectiveKind, Option<Expr>, Option<Expr>)> {
    let simple = |expr| {
        let (operators, atom) = prefixed(tree, expr)?;
        let kind = match operators[..] {
            [Temporal::Eventually] => ObjectiveKind::Reach,
            [Temporal::Always] => ObjectiveKind::Safe,
            [Temporal::Always, Temporal::Eventually] => ObjectiveKind::Buchi,
            [Temporal::Eventually, Temporal::Always] => ObjectiveKind::CoBuchi,
            [Temporal::Parity] => ObjectiveKind::Parity,
            _ => return None,
        };
        Some((kind, atom))
    };
    let expr = tree.unbracketed(expr);
    match tree.node(expr).form {
        Form::Temporal(operator @ (Temporal::Until | Temporal::WeakUntil)) => {
            let (safe, goal) = tree.operands(expr);
            let kind = if operator == Temporal::Until { ObjectiveKind::Reach } else { ObjectiveKind::WeakUntil };
            (!is_temporal(tree, safe) && !is_temporal(tree, goal)).then_some((kind, Some(safe), Some(goal)))
        }
        Form::Binary(Kind::And) => {
            let (left, right) = tree.operands(expr);
            match (simple(left)?, simple(right)?) {
                ((ObjectiveKind::Safe, safe), (kind, goal)) | ((kind, goal), (ObjectiveKind::Safe, safe)) => {
                    (!matches!(kind, ObjectiveKind::Reach | ObjectiveKind::Safe)).then_some((
                        kind,
                        Some(safe),
                        Some(goal),
                    ))
                }
                _ => None,
            }
        }
        _ => match simple(expr)? {
            (ObjectiveKind::Safe, safe) => Some((ObjectiveKind::Safe, Some(safe), None)),
            (kind, goal) => Some((kind, None, Some(goal))),
        },
    }
}
