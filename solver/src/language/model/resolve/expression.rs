//! From an expression to a typed term. Definitions are worked out when they are first used, on a stack of frames.

use super::mismatch::Purpose;
use super::resolver::{Resolver, Value};
use super::scope::{Definition, Meaning, Role};
use crate::language::model::eval::{MOST_INTEGER, Term};
use crate::language::model::limits::MOST_TERMS;
use crate::language::model::report::listed;
use crate::language::model::syntax::Span;
use crate::language::model::syntax::tree::{Domain, Expr, Form, Name, Node, Symbol};
use crate::language::text::{Diagnostic, quoted};
use crate::language::vocabulary::Type;

/// An expression that is being worked out.
#[derive(Clone, Copy)]
struct Frame {
    next: u32,
    last: u32,
    copy: Option<u32>,
    /// The definition that it is the value of, and where that was used.
    of: Option<(u32, Span)>,
}

/// What a name leads to.
enum Found {
    Value(Value),
    Definition(u32, Option<u32>),
}

impl Resolver<'_, '_, '_, '_> {
    pub fn lower(&mut self, expr: Expr) -> Value {
        let frame = Frame { next: self.tree.first(expr), last: expr.0, copy: self.copy, of: None };
        self.evaluate(vec![frame], Vec::new(), self.tree.span(expr))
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

    pub fn definition(&mut self, index: u32) -> Value {
        let (mut frames, span) = (Vec::new(), self.scope.definitions[index as usize].name.span);
        let known = self.open(index, None, span, &mut frames);
        self.evaluate(frames, Vec::from_iter(known), span)
    }

    fn evaluate(&mut self, mut frames: Vec<Frame>, mut stack: Vec<Value>, span: Span) -> Value {
        let (outer, mut count) = (self.copy, 0);
        while let Some(frame) = frames.last_mut().filter(|_| self.failure.is_none()) {
            let Frame { next, last, copy, of } = *frame;
            self.copy = copy;
            if next > last {
                frames.pop();
                if let (Some((index, span)), Some(value)) = (of, stack.last_mut()) {
                    *value = Value { span, ..self.close(index, *value) };
                }
                continue;
            }
            (frame.next, count) = (next + 1, count + 1);
            let node = self.tree.nodes[next as usize];
            let found = match node.form {
                Form::Name(symbol) => self.name(Name { symbol, span: node.span }, of.is_none()),
                Form::Label(symbol) => self.label(Name { symbol, span: node.span }),
                Form::Binary(_) if self.is_chain(Expr(next), last, &stack) => {
                    stack.truncate(stack.len() - 2);
                    Found::Value(self.placeholder(None, node.span))
                }
                _ => Found::Value(self.node(node, &mut stack)),
            };
            stack.extend(match found {
                Found::Value(value) => Some(value),
                Found::Definition(index, copy) => self.open(index, copy, node.span, &mut frames),
            });
        }
        self.copy = outer;
        match stack.pop() {
            Some(value) if self.spend(count, span) => value,
            _ => self.placeholder(None, span),
        }
    }

    fn node(&mut self, node: Node, stack: &mut Vec<Value>) -> Value {
        let count = match node.form {
            Form::Bool(truth) => return self.number(truth.into(), Type::Bool, node.span),
            Form::Integer | Form::Real => return self.literal(node),
            Form::Brackets | Form::Not | Form::Negate => 1,
            Form::Binary(_) => 2,
            Form::Conditional => 3,
            Form::Call(_, arguments) => arguments as usize,
            _ => return self.placeholder(None, node.span),
        };
        let first = stack.len() - count;
        let size = stack[first..].iter().fold(1u32, |size, operand| size.saturating_add(operand.size));
        let value = self.operation(node, &mut stack[first..]);
        let is_placeholder = value.is_placeholder || stack[first..].iter().any(|operand| operand.is_placeholder);
        stack.truncate(first);
        if size as usize > MOST_TERMS {
            self.limit(node.span, "with its formulas written out, this has more terms", MOST_TERMS);
        }
        Value { is_placeholder, size, span: node.span, ..value }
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

    /// The value of a definition if it is known. Otherwise a frame is pushed, which will leave it on the stack.
    fn open(&mut self, index: u32, copy: Option<u32>, span: Span, frames: &mut Vec<Frame>) -> Option<Value> {
        let definition = self.scope.definitions[index as usize];
        match (self.values.get(&(index, copy)), definition.value, definition.role) {
            (Some(&Some(value)), ..) => Some(Value { span, ..value }),
            (Some(None), ..) => {
                let circle = frames.iter().rev().filter_map(|frame| frame.of).take_while(|of| of.0 != index).take(8);
                let mut names: Vec<_> = circle.map(|of| self.quoted_name(of.0)).collect();
                names.reverse();
                let through =
                    if names.is_empty() { String::new() } else { format!(", through {}", names.join(" and ")) };
                let message = format!("{} is defined in terms of itself{through}", self.quoted_name(index));
                self.error(Diagnostic::error(span.range(), message));
                Some(self.placeholder(None, span))
            }
            (None, Some(value), _) => {
                self.values.insert((index, copy), None);
                frames.push(Frame { next: self.tree.first(value), last: value.0, copy, of: Some((index, span)) });
                None
            }
            (None, None, role) => {
                let value = self.placeholder(if let Role::Constant(kind) = role { Some(kind) } else { None }, span);
                self.values.insert((index, copy), Some(value));
                self.missing.push(index);
                Some(value)
            }
        }
    }

    fn quoted_name(&self, definition: u32) -> String {
        quoted(self.tree.source(self.scope.definitions[definition as usize].name.span))
    }

    fn close(&mut self, index: u32, mut value: Value) -> Value {
        let Definition { role, .. } = self.scope.definitions[index as usize];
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
        self.values.insert((index, self.copy), Some(value));
        value
    }

    /// `is_direct` is whether the name stands in the expression itself, and not in a definition that it uses.
    ///
    /// As in Storm, a renaming applies to the module's text, where it may swap a formula. The formulas are then written
    /// out, and it applies to the constants and variables that they bring in.
    fn name(&mut self, name: Name, is_direct: bool) -> Found {
        if let Some(value) = self.loop_values[name.symbol as usize].filter(|_| is_direct) {
            return Found::Value(Value { span: name.span, ..value });
        }
        let symbol = self.renamed(name.symbol, self.copy);
        if let Some(index) = self.scope.formula(if is_direct { symbol } else { name.symbol }) {
            return Found::Definition(index, self.copy);
        }
        Found::Value(match self.scope.meanings[symbol as usize] {
            Some(Meaning::Definition(index)) => return Found::Definition(index, None),
            Some(Meaning::Variable(index)) => self.variable(index, name.span),
            Some(Meaning::Member(enumeration, at)) => {
                Value { enumeration: Some(enumeration), ..self.number(at.into(), Type::Int, name.span) }
            }
            None => {
                self.unknown(name, is_direct);
                self.placeholder(None, name.span)
            }
        })
    }

    pub fn variable(&self, index: u32, span: Span) -> Value {
        let declared = self.scope.variables[index as usize];
        let kind = match declared.syntax.domain {
            Domain::Broken => None,
            Domain::Bool => Some(Type::Bool),
            _ => Some(Type::Int),
        };
        Value {
            term: Term(index),
            kind,
            enumeration: declared.enumeration,
            is_placeholder: kind.is_none(),
            size: 1,
            span,
        }
    }

    /// Reports a name that means nothing. If a renaming brought it in, the error is there.
    pub fn unknown(&mut self, name: Name, sees_loops: bool) {
        let renamed = self.copy.and_then(|copy| self.scope.modules[copy as usize].renaming.get(&name.symbol));
        let Name { symbol, span } = renamed.copied().unwrap_or(name);
        let word = self.tree.word(symbol);
        let mut error = Diagnostic::error(span.range(), format!("unknown name {}", quoted(word)));
        if self.scope.is_incomplete {
            return;
        } else if self.scope.labels[symbol as usize].is_some() {
            error = error.help("a label is written in double quotes").replacing(&format!("\"{word}\""));
        } else if self.loop_values[symbol as usize].is_some() && !sees_loops {
            error = error.help("a formula does not see the variables of a `for`");
        } else if self.report.suggests() {
            let is_known =
                |symbol: &usize| self.scope.meanings[*symbol].is_some() || self.loop_values[*symbol].is_some();
            let known = (0..self.tree.words.len()).filter(is_known).map(|symbol| self.tree.word(symbol as Symbol));
            error = error.help("declare it as a variable, a constant or a formula");
            error = self.report.suggesting(error, word, &mut known.chain(["true", "false"]));
        }
        self.report.push(error);
    }

    fn label(&mut self, name: Name) -> Found {
        let (word, span) = (self.tree.word(name.symbol), name.span);
        if let Some(index) = self.scope.labels[name.symbol as usize] {
            return Found::Definition(index, self.copy);
        } else if let Some(&(_, term)) = self.built_in.iter().find(|label| label.0 == word) {
            return Found::Value(Value { term, ..self.number(0.0, Type::Bool, span) });
        }
        let meaning = self.scope.meanings[name.symbol as usize];
        let is_listed = || self.tree.seen.iter().flat_map(|list| &list.names).any(|seen| seen.symbol == name.symbol);
        let mut error = Diagnostic::error(span.range(), format!("unknown label {}", quoted(self.tree.source(span))));
        match meaning {
            Some(Meaning::Variable(index)) if is_listed() => return Found::Value(self.variable(index, span)),
            Some(meaning) => {
                let help = format!("{} is {}, and needs no quotes", quoted(word), self.scope.kind_of(meaning));
                error = error.help(help).replacing(word);
            }
            None if self.report.suggests() => {
                let labels =
                    self.scope.definitions.iter().filter(|one| matches!(one.role, Role::Label | Role::Observable));
                let labels: Vec<_> = labels.map(|one| format!("\"{}\"", self.tree.word(one.name.symbol))).collect();
                let known = || labels.iter().map(String::as_str);
                error = self.report.suggesting(error, self.tree.source(span), &mut known());
                error.help.get_or_insert_with(|| match labels.is_empty() {
                    true => format!("define it, as in {}", quoted(&format!("label \"{word}\" = …;"))),
                    false => format!("the model has {}", listed(known())),
                });
            }
            None => {}
        }
        self.report.push(error);
        Found::Value(self.placeholder(None, span))
    }
}
