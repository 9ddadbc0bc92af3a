//! The values of constants, formulas, labels and named observables. A formula with parameters is written out at each
//! call, and the others are worked out once.

use super::expression::Frame;
use super::mismatch::Purpose;
use super::resolver::Resolver;
use super::scope::Role;
use super::state::{Use, Value};
use crate::language::model::eval;
use crate::language::model::program::PartialOperation;
use crate::language::model::syntax::Span;
use crate::language::model::syntax::tree::{Form, Symbol};
use crate::language::text::{Diagnostic, quoted};
use crate::language::vocabulary::Type;

impl Resolver<'_, '_, '_, '_> {
    /// A formula with parameters that nothing has called is checked here, with arguments of which nothing is known.
    pub fn definition(&mut self, index: u32) -> Value {
        let (mut frames, span) = (Vec::new(), self.scope.definitions[index as usize].name.span);
        let arguments = vec![self.placeholder(None, span); self.scope.definitions[index as usize].parameters.len()];
        let known = self.definitions.values.get(&(index, None)).map(|&value| Value { span, ..value });
        let known = known.or_else(|| self.enter(index, None, &arguments, span, &mut frames));
        self.evaluate(frames, Vec::from_iter(known), span)
    }

    /// The value of a definition if it is known. Otherwise a frame is pushed, which will leave it on the stack.
    pub fn open(&mut self, index: u32, copy: Option<u32>, span: Span, frames: &mut Vec<Frame>) -> Option<Value> {
        if !self.scope.definitions[index as usize].parameters.is_empty() {
            return self.open_call(index, &[], span, frames);
        }
        let known = self.definitions.values.get(&(index, copy)).map(|&value| Value { span, ..value });
        known.or_else(|| self.enter(index, copy, &[], span, frames))
    }

    /// The same for a call.
    pub fn open_call(&mut self, index: u32, arguments: &[Value], span: Span, frames: &mut Vec<Frame>) -> Option<Value> {
        let definition = self.scope.definitions[index as usize];
        let (wanted, is_whole) = (
            definition.parameters.len(),
            definition.value.is_some_and(|value| self.tree.node(value).form != Form::Broken),
        );
        // Otherwise the check of each formula in a chain would go through all those below it.
        let is_checked = self.definitions.open.last().is_some_and(|open| open.is_only_checked)
            && self.definitions.values.contains_key(&(index, None));
        if is_whole && arguments.len() != wanted {
            let (name, plural) = (self.quoted_name(index), if wanted == 1 { "" } else { "s" });
            let message = format!("{name} takes {wanted} argument{plural}, not {}", arguments.len());
            let brackets =
                if self.tree.text[span.end as usize..].starts_with('[') { ", with round brackets" } else { "" };
            let help = format!("it is defined as {}{brackets}", quoted(&self.signature(index)));
            self.error(Diagnostic::error(span.range(), message).help(help));
        } else if is_whole && !is_checked && self.may_expand() {
            return self.enter(index, self.copy, arguments, span, frames);
        }
        Some(self.placeholder(None, span))
    }

    /// The formula that a call means, unless it means a function.
    pub fn formula_with_parameters(&self, function: Symbol) -> Option<u32> {
        self.formula(function).filter(|&index| !self.scope.definitions[index as usize].parameters.is_empty())
    }

    /// A definition's name, with its parameters if it has any.
    pub fn signature(&self, index: u32) -> String {
        let definition = self.scope.definitions[index as usize];
        let names: Vec<_> = definition.parameters.iter().map(|name| self.tree.word(name.symbol)).collect();
        let name = self.tree.word(definition.name.symbol);
        if names.is_empty() { name.to_owned() } else { format!("{name}({})", names.join(", ")) }
    }

    fn enter(
        &mut self,
        index: u32,
        copy: Option<u32>,
        arguments: &[Value],
        span: Span,
        frames: &mut Vec<Frame>,
    ) -> Option<Value> {
        let definition = self.scope.definitions[index as usize];
        let table = self.tree.constants.get(index as usize).filter(|constant| !constant.dimensions.is_empty());
        let Some(expr) = definition.value else {
            let value =
                self.placeholder(if let Role::Constant(kind) = definition.role { Some(kind) } else { None }, span);
            let value = if table.is_some() { self.shapeless(value) } else { value };
            self.definitions.values.insert((index, copy), value);
            self.missing.push(index);
            return Some(value);
        };
        if !self.definitions.is_open.insert((index, copy)) {
            self.report_circle(index, span);
            return Some(self.placeholder(None, span));
        }
        let is_call = !arguments.is_empty() && span != definition.name.span;
        // An error in a definition without parameters does not depend on who uses it.
        let outer = self.definitions.open.last().filter(|_| is_call);
        let call = outer.and_then(|outer| outer.call).or(is_call.then_some((index, span)));
        let is_only_checked = outer.map_or(!is_call && !arguments.is_empty(), |outer| outer.is_only_checked);
        self.definitions.open.push(Use { index, copy, span, locals: self.locals.len(), call, is_only_checked });
        for (name, &argument) in definition.parameters.iter().zip(arguments) {
            self.bind(name.symbol, argument);
        }
        let Some(table) = table else {
            frames.push(self.frame(expr, copy, true));
            return None;
        };
        let outer = self.copy.take();
        let value = self.nested(span, |resolver| resolver.table(table, expr)).unwrap_or_else(|| {
            let entry = self.placeholder(Some(table.kind), span);
            self.shapeless(entry)
        });
        self.copy = outer;
        Some(self.leave(value))
    }

    fn report_circle(&mut self, index: u32, span: Span) {
        let circle = self.definitions.open.iter().rev().take_while(|open| open.index != index).take(8);
        let mut names: Vec<_> = circle.map(|open| self.quoted_name(open.index)).collect();
        names.reverse();
        let through = if names.is_empty() { String::new() } else { format!(", through {}", names.join(" and ")) };
        let name = self.quoted_name(index);
        self.error(match self.scope.definitions[index as usize].parameters {
            [] => Diagnostic::error(span.range(), format!("{name} is defined in terms of itself{through}")),
            _ => Diagnostic::error(span.range(), format!("the formula {name} calls itself{through}"))
                .help("a formula is written out where it is used; to repeat something, use a quantifier such as `sum`"),
        });
    }

    fn quoted_name(&self, definition: u32) -> String {
        quoted(self.tree.source(self.scope.definitions[definition as usize].name.span))
    }

    /// Checks the value of the definition that was opened last, and gives it as the value of its use.
    pub fn close(&mut self, value: Value) -> Value {
        let Some(&Use { index, .. }) = self.definitions.open.last() else { return value };
        let role = self.scope.definitions[index as usize].role;
        let mut value = if role == Role::Formula && value.formula.is_some() { value } else { self.single(value) };
        match role {
            Role::Constant(kind) => {
                let what = format!("the constant {}", self.quoted_name(index));
                value =
                    self.typed(value, kind, &what, Purpose::Constant(self.tree.constants[index as usize].kind_span));
                let is_placeholder = self.constant_number(value, &what).is_none();
                value = Value {
                    kind: Some(kind),
                    enumeration: value.enumeration.filter(|_| kind == Type::Int),
                    is_placeholder,
                    size: 1,
                    ..value
                };
            }
            Role::Label => value = self.typed(value, Type::Bool, "a label", Purpose::Other),
            Role::Formula | Role::Observable => {}
        }
        self.leave(value)
    }

    fn leave(&mut self, value: Value) -> Value {
        let Some(Use { index, copy, span, locals, .. }) = self.definitions.open.pop() else { return value };
        self.locals.truncate(locals);
        self.definitions.is_open.remove(&(index, copy));
        self.definitions.values.insert((index, copy), value);
        Value { span, ..value }
    }

    /// Inside a call, notes where an operation stands if it may fault, so that the error can point there.
    pub fn note_if_partial(&mut self, value: Value) {
        let (Some(call), terms) = (self.definitions.call(), &self.program.terms) else { return };
        let may_fault = match terms.form(value.term) {
            eval::Form::Apply(operator, ..) => operator.is_partial() && terms.is_partial(value.term),
            form => matches!(form, eval::Form::Fault(_)),
        };
        let operation = PartialOperation { term: value.term, span: value.span, call };
        if may_fault && !self.is_probing && self.definitions.noted.insert(operation) {
            self.program.partial_operations.push(operation);
        }
    }

    /// Reports an error. One inside a formula with parameters is also shown at the first call that meets it.
    pub fn report_at_call(&mut self, error: Diagnostic) {
        let call = self.definitions.open.last().and_then(|open| open.call);
        if let Some((index, span)) = call.filter(|_| self.definitions.traced.insert(error.span.start)) {
            let message = format!("in this call of {}, {}", self.quoted_name(index), error.message);
            self.report.push(Diagnostic::error(span.range(), message));
        }
        self.report.push(error);
    }
}
