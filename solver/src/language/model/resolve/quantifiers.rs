//! Quantifiers. The body is worked out for each combination of the loops' values, and the results are joined.

use super::loops::Combinations;
use super::mismatch::Purpose;
use super::resolver::Resolver;
use super::state::Value;
use crate::language::model::eval::{Fault, Operator};
use crate::language::model::syntax::Span;
use crate::language::model::syntax::lexer::Kind;
use crate::language::model::syntax::tree::{Form, Quantifier};
use crate::language::text::{Diagnostic, quoted};
use crate::language::vocabulary::Type;

/// A quantifier that is being written out.
pub struct Quantification<'t> {
    /// The place of the body's first node.
    pub body: u32,
    combinations: Combinations<'t>,
    /// Otherwise there is no combination, and the body is only checked.
    is_real: bool,
    /// How often the body has been worked out.
    count: usize,
    /// How many values on the stack are still to be joined.
    parts: usize,
}

impl<'t> Resolver<'t, '_, '_, '_> {
    pub fn start_quantification(&mut self, binder: u32) -> Quantification<'t> {
        let binder = &self.tree.quantifiers[binder as usize];
        let mut combinations = self.combinations(&binder.loops);
        let is_real = self.next_combination(&mut combinations) == Some(true);
        Quantification { body: binder.body, combinations, is_real, count: 0, parts: 0 }
    }

    /// Takes in the value of the body, which is the last on the stack. It gives the node to go back to, or else leaves
    /// the value of the quantifier there.
    pub fn quantify(
        &mut self,
        quantifier: Quantifier,
        span: Span,
        open: &mut Quantification<'t>,
        stack: &mut Vec<Value>,
    ) -> Option<u32> {
        let body = stack.pop()?;
        let body = self.summand(quantifier, body);
        stack.push(body);
        (open.count, open.parts) = (open.count + 1, open.parts + 1);
        let goes_on = self.next_combination(&mut open.combinations).is_some();
        // Integers are added in pairs, so that a search has few terms to work out again when one variable changes.
        let is_balanced = goes_on && body.kind == Some(Type::Int);
        while open.parts > if is_balanced { open.count.count_ones() as usize } else { 1 } {
            let joined = self.combine(stack, 2, span, |resolver, pair| resolver.join(quantifier, pair));
            stack.push(joined);
            open.parts -= 1;
        }
        if goes_on {
            return Some(open.body);
        }
        let whole = stack.last_mut()?;
        if !open.is_real {
            let terms = &mut self.program.terms;
            let term = match quantifier {
                Quantifier::Min | Quantifier::Max => terms.fault(Fault::Empty),
                _ => terms.number(f64::from(quantifier == Quantifier::Forall)),
            };
            *whole = Value { term, formula: None, is_placeholder: whole.kind.is_none(), ..*whole };
        }
        let (term, is_placeholder) = match open.combinations.fault {
            Some(fault) => (fault.term, whole.is_placeholder),
            None => (whole.term, whole.is_placeholder || open.combinations.is_incomplete),
        };
        let formula = whole.formula.filter(|_| open.combinations.fault.is_none());
        *whole = Value { term, formula, is_placeholder, enumeration: None, span, ..*whole };
        self.note_if_partial(*whole);
        None
    }

    /// Checks the type of the body. A truth that is counted becomes 0 or 1.
    fn summand(&mut self, quantifier: Quantifier, body: Value) -> Value {
        if body.formula.is_some() && matches!(quantifier, Quantifier::Forall | Quantifier::Exists) {
            return body;
        }
        let body = self.single(body);
        let (wanted, what) = match quantifier {
            Quantifier::Forall => (Type::Bool, "the condition of `forall`"),
            Quantifier::Exists => (Type::Bool, "the condition of `exists`"),
            Quantifier::Count => (Type::Bool, "the condition of `count`"),
            Quantifier::Sum if body.kind == Some(Type::Bool) => {
                let message = format!("`sum` adds numbers, but {} is a `bool`", quoted(self.tree.source(body.span)));
                self.error(
                    Diagnostic::error(body.span.range(), message).help("`count` tells how often a condition holds"),
                );
                return self.placeholder(Some(Type::Int), body.span);
            }
            Quantifier::Sum => return body,
            Quantifier::Min => (Type::Double, "what `min` compares"),
            Quantifier::Max => (Type::Double, "what `max` compares"),
        };
        let body = self.typed(body, wanted, what, Purpose::Other);
        let kind = match quantifier {
            Quantifier::Count => Some(Type::Int),
            Quantifier::Forall | Quantifier::Exists => Some(Type::Bool),
            _ => body.kind,
        };
        Value { kind, ..body }
    }

    fn join(&mut self, quantifier: Quantifier, pair: &mut [Value]) -> Value {
        let operators = match quantifier {
            Quantifier::Forall | Quantifier::Exists if pair.iter().any(|value| value.formula.is_some()) => {
                let connective = if quantifier == Quantifier::Forall { Kind::And } else { Kind::Or };
                return self.connective(Form::Binary(connective), pair, pair[1].span);
            }
            Quantifier::Forall | Quantifier::Exists => {
                let term = self.program.terms.junction(quantifier == Quantifier::Exists, pair[0].term, pair[1].term);
                return Value { term, ..pair[0] };
            }
            Quantifier::Count | Quantifier::Sum => [Operator::Add, Operator::RealAdd],
            Quantifier::Min => [Operator::Min; 2],
            Quantifier::Max => [Operator::Max; 2],
        };
        let is_zero =
            |value: &Value| value.kind == Some(Type::Int) && self.program.terms.value(value.term) == Some(0.0);
        match pair.iter().position(is_zero).filter(|_| operators[0] == Operator::Add) {
            Some(zero) => pair[1 - zero],
            None => self.arithmetic(operators, pair, "what a quantifier joins"),
        }
    }
}
