//! Path formulas, and the simple forms of objective among them.

use super::cursor::{Parsed, Parser};
use super::lexer::Kind;
use super::precedence::Context;
use super::tree::{Expr, Form, PathFormula, Quantifier, SimpleForm, Temporal, Tree};
use crate::language::text::Diagnostic;
use crate::objective::ObjectiveKind;

const FORMS: &str = "an objective is a formula of LTL, such as `F b`, `a U b`, `G F b` or `G (a => F b)`";

impl Parser<'_, '_, '_> {
    /// An assumption may speak of the first round alone. In an objective that is more likely a slip.
    pub(super) fn path(&mut self, is_assumption: bool) -> Parsed<PathFormula> {
        let expr = self.formula(Context::Objective)?;
        let (tree, span) = (&self.tree, self.tree.span(expr));
        let ends = [Kind::End, Kind::Semicolon, Kind::CloseSquare, Kind::OpenCurly];
        if is_assumption || tree.is_temporal(expr) {
            Ok(PathFormula { expr, simple: classify(tree, expr), span })
        } else if !ends.contains(&self.token.kind) && !self.token.starts_line {
            Err(Box::new(self.unexpected("an operator").help(self.notation_advice("").unwrap_or(FORMS))))
        } else {
            let error = Diagnostic::error(span.range(), "this says nothing about the course of the play");
            Err(Box::new(error.help(format!("put `F` before it to reach it, or `G` to keep it; {FORMS}"))))
        }
    }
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
    (commutes && !tree.is_temporal(operand)).then_some((operators, atom))
}

fn classify(tree: &Tree<'_>, expr: Expr) -> Option<SimpleForm> {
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
    let (kind, safe, goal) = match tree.node(expr).form {
        Form::Temporal(operator @ (Temporal::Until | Temporal::WeakUntil)) => {
            let (safe, goal) = tree.operands(expr);
            let kind = if operator == Temporal::Until { ObjectiveKind::Reach } else { ObjectiveKind::WeakUntil };
            (!tree.is_temporal(safe) && !tree.is_temporal(goal)).then_some((kind, Some(safe), Some(goal)))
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
    }?;
    Some(SimpleForm { kind, safe, goal })
}
