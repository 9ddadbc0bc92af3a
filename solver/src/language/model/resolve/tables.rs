//! The values of an array as they are written: in braces, as for a table or after `init`.

use super::mismatch::Purpose;
use super::resolver::Resolver;
use super::state::{Entries, Value};
use crate::language::model::syntax::tree::{Constant, Expr, Form};
use crate::language::text::{Diagnostic, quoted};
use crate::language::vocabulary::entry_count;

impl Resolver<'_, '_, '_, '_> {
    /// The value of a constant array.
    pub fn table(&mut self, constant: &Constant, expr: Expr) -> Option<Value> {
        let (shape, name) = (self.shape(constant.name, &constant.dimensions)?, self.tree.word(constant.name.symbol));
        let what = format!("an entry of {}", quoted(name));
        let mut values = self.written_entries(expr, &shape, name)?;
        for value in &mut values {
            let typed = self.typed(*value, constant.kind, &what, Purpose::Constant(constant.kind_span));
            *value = self.constant_value(typed, &what);
        }
        let (entry, terms) = (
            Value { kind: Some(constant.kind), ..Value::shared(&values) },
            values.iter().map(|one| one.term).collect(),
        );
        Some(self.array(entry, Entries { name: constant.name.symbol, shape, terms, varies: false }))
    }

    /// The entries that an expression gives an array of this shape. It has braces for each dimension, or is an array.
    pub fn written_entries(&mut self, expr: Expr, shape: &[(i64, i64)], name: &str) -> Option<Vec<Value>> {
        let (Some((&(low, high), inner)), node) = (shape.split_first(), self.tree.node(expr)) else {
            return Some(vec![self.lower(expr)]);
        };
        let (wanted, name_quoted) = (entry_count(&[(low, high)]), quoted(name));
        let message = match node.form {
            Form::Braces(count) if count as usize == wanted => {
                let parts =
                    self.tree.arguments(expr, count).into_iter().map(|part| self.written_entries(part, inner, name));
                return Some(parts.collect::<Option<Vec<_>>>()?.concat());
            }
            Form::Braces(count) => format!(
                "{name_quoted} has the indices {low}..{high} here, so the braces must hold {wanted}, not {count}"
            ),
            _ => {
                let value = self.lower_any(expr);
                let lengths = |shape: &[(i64, i64)]| shape.iter().map(|range| range.1 - range.0).collect::<Vec<_>>();
                match value.array.map(|array| &self.arrays.all[array as usize].shape) {
                    _ if value.is_placeholder => return None,
                    Some(own) if lengths(own) == lengths(shape) => return Some(self.entries(value)),
                    Some(_) => format!("{} has another size than {name_quoted}", quoted(self.tree.source(value.span))),
                    None => {
                        format!("{name_quoted} needs braces here, with a value for each of the indices {low}..{high}")
                    }
                }
            }
        };
        self.error(Diagnostic::error(node.span.range(), message));
        None
    }

    /// A constant array as a model writes it, in braces.
    pub fn show_table(&self, value: Value) -> Option<String> {
        let mut parts = self.entries(value).into_iter().map(|entry| self.show(entry)).collect::<Option<Vec<_>>>()?;
        for &range in self.arrays.all[value.array? as usize].shape.iter().rev() {
            parts = parts.chunks(entry_count(&[range])).map(|row| format!("{{{}}}", row.join(", "))).collect();
        }
        parts.pop()
    }
}
