//! The values that one loop variable can take.

use super::resolver::Resolver;
use super::state::Value;
use crate::language::model::eval::Form;
use crate::language::model::limits::MOST_COPIES;
use crate::language::model::syntax::tree::{Loop, Values};
use crate::language::vocabulary::Type;

/// The values of a loop variable, or of each entry if it is an array. They are numbered from `low` to `high`.
pub struct Domain {
    pub low: i64,
    pub high: i64,
    /// Those of a list. In a range each is its own number.
    pub listed: Vec<Value>,
    /// A value of their type.
    pub sample: Value,
}

impl Resolver<'_, '_, '_, '_> {
    pub fn domain(&mut self, one: &Loop) -> Domain {
        const BOUND: &str = "a bound of a loop";
        match &one.values {
            Values::Bool => {
                Domain { low: 0, high: 1, listed: Vec::new(), sample: self.number(0.0, Type::Bool, one.span) }
            }
            &Values::Range(low, high) => {
                let ends = [low, high].map(|end| self.lower_as(end, Type::Int, BOUND));
                let numbers = ends.map(|end| self.loop_constant(end, BOUND));
                let [low, high] = numbers.map(|number| number.unwrap_or(0.0) as i64);
                let is_placeholder = numbers.contains(&None);
                if !is_placeholder && high - low >= MOST_COPIES as i64 {
                    self.limit(one.span, "this loop has more values", MOST_COPIES);
                }
                let sample = Value { kind: Some(Type::Int), is_placeholder, ..Value::shared(&ends) };
                Domain { low, high, listed: Vec::new(), sample }
            }
            Values::List(values) => {
                let mut listed: Vec<_> = values.iter().map(|&expr| self.lower(expr)).collect();
                for value in &mut listed {
                    value.is_placeholder = self.loop_constant(*value, "a value of a loop").is_none();
                }
                let mut sample = Value::shared(&listed);
                for &other in listed.iter().filter(|_| !one.dimensions.is_empty()) {
                    sample.kind = self.common(sample, other, one.span, "the entries of an array have one type");
                }
                sample.is_placeholder |= sample.kind.is_none();
                Domain { low: 0, high: listed.len() as i64 - 1, listed, sample }
            }
        }
    }

    pub fn value_at(&mut self, domain: &Domain, number: i64) -> Value {
        match domain.listed.get(number as usize) {
            Some(&value) => value,
            None => Value { term: self.program.terms.number(number as f64), ..domain.sample },
        }
    }

    /// The number of a bound or a filter. A fault in it is put aside, since it matters only if the loop is needed.
    pub fn loop_constant(&mut self, value: Value, what: &str) -> Option<f64> {
        if !value.is_placeholder && matches!(self.program.terms.form(value.term), Form::Fault(_)) {
            self.loop_fault.get_or_insert(value);
            return None;
        }
        let help = "go through all values, and test the state inside: in the guard, after the `:` of a quantifier, or as in \
                    `(a[i]' = i = x ? 1 : a[i])`";
        self.constant_number_with_help(value, what, Some(help))
    }
}
