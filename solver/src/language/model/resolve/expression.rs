//! From an expression to a typed term. Definitions are worked out when they are first used, on a stack of frames.

use super::mismatch::Purpose;
use super::names::Found;
use super::quantifiers::Quantification;
use super::resolver::Resolver;
use super::state::Value;
use crate::language::model::eval::MOST_INTEGER;
use crate::language::model::limits::MOST_TERMS;
use crate::language::model::syntax::Span;
use crate::language::model::syntax::tree::{Expr, Form, Name, Node};
use crate::language::text::{Diagnostic, quoted};
use crate::language::vocabulary::Type;

/// The nodes that are worked out are counted against the limits in batches of this many.
const BATCH: usize = 1024;

/// An expression that is being worked out.
#[derive(Clone, Copy)]
pub struct Frame {
    next: u32,
    last: u32,
    copy: Option<u32>,
    /// Whether it is the value of the definition that was opened last.
    is_definition: bool,
}

impl Resolver<'_, '_, '_, '_> {
    pub fn frame(&self, expr: Expr, copy: Option<u32>, is_definition: bool) -> Frame {
        Frame { next: self.tree.first(expr), last: expr.0, copy, is_definition }
    }

    /// An expression that must have a single value.
    pub fn lower(&mut self, expr: Expr) -> Value {
        let value = self.lower_any(expr);
        self.single(value)
    }

    /// An expression that may be an array.
    pub fn lower_any(&mut self, expr: Expr) -> Value {
        self.evaluate(vec![self.frame(expr, self.copy, false)], Vec::new(), self.tree.span(expr))
    }

    /// An expression as a value of the type that `what` must have.
    pub fn lower_as(&mut self, expr: Expr, wanted: Type, what: &str) -> Value {
        let value = self.lower(expr);
        let value = self.typed(value, wanted, what, Purpose::Other);
        self.program.terms.count_use(value.term);
        value
    }

    pub fn constant(&mut self, expr: Expr, wanted: Type, what: &str, purpose: Purpose) -> Option<i64> {
        let value = self.lower(expr);
        let value = self.typed(value, wanted, what, purpose);
        self.constant_number(value, what).map(|number| number as i64)
    }

    pub fn evaluate(&mut self, mut frames: Vec<Frame>, mut stack: Vec<Value>, span: Span) -> Value {
        let (outer, mut count, mut quantifications) = (self.copy, 0, Vec::<Quantification<'_>>::new());
        while let Some(frame) = frames.last_mut().filter(|_| self.failure.is_none()) {
            let Frame { next, last, copy, is_definition } = *frame;
            self.copy = copy;
            if next > last {
                frames.pop();
                stack.last_mut().filter(|_| is_definition).into_iter().for_each(|value| *value = self.close(*value));
                continue;
            }
            (frame.next, count) = (next + 1, count + 1);
            if count % BATCH == 0 {
                self.spend(BATCH, span);
            }
            let node = self.tree.nodes[next as usize];
            if let Some(value) = self.tree.explicit.and_then(|_| self.listed_value(next as usize)) {
                stack.push(value);
                continue;
            }
            let found = match node.form {
                Form::Name(symbol) => self.name(Name { symbol, span: node.span }),
                Form::Label(symbol) => self.label(Name { symbol, span: node.span }),
                Form::Binder(binder) => {
                    let quantification = self.start_quantification(binder);
                    frame.next = quantification.body;
                    quantifications.push(quantification);
                    continue;
                }
                Form::Quantified(quantifier) => {
                    match quantifications
                        .last_mut()
                        .and_then(|open| self.quantify(quantifier, node.span, open, &mut stack))
                    {
                        Some(body) => frame.next = body,
                        None => _ = quantifications.pop(),
                    }
                    continue;
                }
                Form::Binary(_) if self.is_chain(Expr(next), last, &stack) => {
                    stack.truncate(stack.len() - 2);
                    Found::Value(self.placeholder(None, node.span))
                }
                Form::Call(function, arguments) => match self.formula_with_parameters(function) {
                    Some(index) => Found::Call(index, stack.split_off(stack.len() - arguments as usize)),
                    None if self.is_knowledge(function) => {
                        let knowledge =
                            |resolver: &mut Self, all: &mut [Value]| resolver.knowledge(Expr(next), function, all);
                        Found::Value(self.combine(&mut stack, arguments as usize, node.span, knowledge))
                    }
                    None => Found::Value(self.node(node, &mut stack)),
                },
                _ => Found::Value(self.node(node, &mut stack)),
            };
            stack.extend(match found {
                Found::Value(value) => Some(value),
                Found::Definition(index, copy) => self.open(index, copy, node.span, &mut frames),
                Found::Call(index, arguments) => self.open_call(index, &arguments, node.span, &mut frames),
            });
        }
        self.copy = outer;
        match stack.pop() {
            Some(value) if self.spend(count % BATCH, span) => value,
            _ => self.placeholder(None, span),
        }
    }

    fn node(&mut self, node: Node, stack: &mut Vec<Value>) -> Value {
        let count = match node.form {
            Form::Bool(truth) => return self.number(truth.into(), Type::Bool, node.span),
            Form::Integer | Form::Real => return self.literal(node),
            Form::Brackets | Form::Not | Form::Negate => 1,
            Form::Temporal(operator) => 1 + usize::from(operator.is_infix()),
            Form::Bounded(operator, bound) => 1 + usize::from(operator.is_infix()) + bound.numbers() as usize,
            Form::Binary(_) => 2,
            Form::Conditional => 3,
            Form::Call(_, arguments) | Form::Braces(arguments) => arguments as usize,
            Form::Index(indices) => indices as usize + 1,
            _ => return self.placeholder(None, node.span),
        };
        let first = stack.len() - count;
        if self.is_temporal(node, &stack[first..]) {
            return self.combine(stack, count, node.span, |resolver, all| resolver.temporal_operation(node, all));
        }
        let may_be_arrays = usize::from(matches!(node.form, Form::Brackets | Form::Index(_)));
        // The arguments of an unknown function may well be arrays.
        if !matches!(node.form, Form::Call(function, _) if !self.is_function(function)) {
            stack[first + may_be_arrays..].iter_mut().for_each(|operand| *operand = self.single(*operand));
        }
        let value = self.combine(stack, count, node.span, |resolver, operands| resolver.operation(node, operands));
        self.note_if_partial(value);
        value
    }

    /// Takes the last `count` values off the stack, and gives what an operation makes of them.
    #[inline]
    pub fn combine(
        &mut self,
        stack: &mut Vec<Value>,
        count: usize,
        span: Span,
        operation: impl FnOnce(&mut Self, &mut [Value]) -> Value,
    ) -> Value {
        let first = stack.len() - count;
        let size = stack[first..].iter().fold(1u32, |size, operand| size.saturating_add(operand.size));
        let value = operation(self, &mut stack[first..]);
        let is_placeholder = value.is_placeholder || stack[first..].iter().any(|operand| operand.is_placeholder);
        stack.truncate(first);
        if size as usize > MOST_TERMS {
            self.limit(span, "with its formulas written out, this has more terms", MOST_TERMS);
        }
        Value { is_placeholder, size, span, ..value }
    }

    fn literal(&mut self, node: Node) -> Value {
        let (kind, most) =
            if node.form == Form::Integer { (Type::Int, MOST_INTEGER) } else { (Type::Double, f64::MAX) };
        let source = self.tree.source(node.span);
        match source.parse() {
            Ok(number) if number <= most => self.number(number, kind, node.span),
            _ => {
                let message = format!("{} overflows the type `{}`", quoted(source), kind.name());
                self.error(Diagnostic::error(node.span.range(), message));
                self.placeholder(Some(kind), node.span)
            }
        }
    }
}
