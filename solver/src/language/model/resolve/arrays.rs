//! Arrays, and the entry that some indices pick.

use super::mismatch::Purpose;
use super::resolver::Resolver;
use super::state::{Entries, Shape, Value};
use crate::language::model::eval::{Fault, Operator, Term};
use crate::language::model::limits::MOST_ENTRIES;
use crate::language::model::program::Subscript;
use crate::language::model::syntax::Span;
use crate::language::model::syntax::tree::{Dimensions, Name};
use crate::language::text::{Diagnostic, quoted};
use crate::language::vocabulary::{Type, entry_count};

impl Resolver<'_, '_, '_, '_> {
    /// The array with these entries, each of the type of `entry`.
    pub fn array(&mut self, entry: Value, entries: Entries) -> Value {
        self.spend(entries.terms.len(), entry.span);
        self.arrays.all.push(entries);
        Value { array: Some(self.arrays.all.len() as u32 - 1), ..entry }
    }

    /// An array whose shape is not known, and whose every entry is `entry`.
    pub fn shapeless(&self, entry: Value) -> Value {
        Value { array: Some(0), ..entry }
    }

    /// Each entry of an array, or a single value alone.
    pub fn entries(&self, value: Value) -> Vec<Value> {
        let terms = value.array.filter(|&array| array > 0).map(|array| &self.arrays.all[array as usize].terms[..]);
        terms.unwrap_or(&[value.term]).iter().map(|&term| Value { term, array: None, ..value }).collect()
    }

    /// Checks that a value is no array, and no formula of LTL.
    #[inline]
    pub fn single(&mut self, value: Value) -> Value {
        if value.formula.is_some() {
            return self.misplaced_formula(value);
        }
        let Some(array) = value.array else { return value };
        let (source, shape) = (self.tree.source(value.span), &self.arrays.all[array as usize].shape);
        let first: Vec<_> = shape.iter().map(|range| range.0.to_string()).collect();
        let entry = format!("{source}[{}]", if first.is_empty() { "…".to_owned() } else { first.join(", ") });
        let error =
            Diagnostic::error(value.span.range(), format!("{} is an array, and needs an index here", quoted(source)));
        self.error(error.help(format!(
            "take one entry, as in {}, or go through all with `forall`, `exists` or `sum`",
            quoted(&entry)
        )));
        self.placeholder(None, value.span)
    }

    pub fn shape(&mut self, name: Name, dimensions: &Dimensions) -> Option<Shape> {
        let what = format!("the range of an index of {}", quoted(self.tree.word(name.symbol)));
        let ranges: Vec<_> = dimensions.iter().map(|&(low, high)| self.range(low, high, &what)).collect();
        let shape: Shape = ranges.into_iter().collect::<Option<_>>()?;
        if entry_count(&shape) > MOST_ENTRIES {
            let span = self.tree.span(dimensions[0].0).to(self.tree.span(dimensions[dimensions.len() - 1].1));
            self.limit(span, &format!("{} has more entries", quoted(self.tree.word(name.symbol))), MOST_ENTRIES);
        }
        self.failure.is_none().then_some(shape)
    }

    /// The entry of an array at some indices.
    pub fn entry(&mut self, array: Value, indices: &mut [Value], span: Span) -> Value {
        let entry = Value { array: None, ..array };
        let Some(number) = self.indexed(array, indices, span) else {
            return Value {
                kind: array.array.and(array.kind),
                is_placeholder: entry.is_placeholder || array.array != Some(0),
                ..entry
            };
        };
        let term = self.selected(number, indices, span);
        Value { term: self.in_range(number, indices, term), ..entry }
    }

    /// How far that entry lies after the array's first.
    pub fn offset(&mut self, array: Value, indices: &mut [Value], span: Span) -> Option<Term> {
        let number = self.indexed(array, indices, span)?;
        let terms = &mut self.program.terms;
        let mut offset = terms.number(0.0);
        for (index, &(low, high)) in indices.iter().zip(&self.arrays.all[number as usize].shape) {
            let (length, low) = (terms.number((high - low + 1) as f64), terms.number(low as f64));
            let (before, own) =
                (terms.apply(Operator::Multiply, offset, length), terms.apply(Operator::Subtract, index.term, low));
            offset = terms.apply(Operator::Add, before, own);
        }
        Some(self.in_range(number, indices, offset))
    }

    /// Checks the number and the types of some indices. It gives the array if they pick an entry of it.
    fn indexed(&mut self, array: Value, indices: &mut [Value], span: Span) -> Option<u32> {
        indices.iter_mut().for_each(|index| *index = self.typed(*index, Type::Int, "an index", Purpose::Other));
        let name = || quoted(self.tree.source(array.span));
        let message = match array.array.map(|number| self.arrays.all[number as usize].shape.len()) {
            None if array.kind.is_some() => format!("{} is no array, and takes no index", name()),
            None | Some(0) => return None,
            Some(wanted) if wanted == indices.len() => {
                let is_known = !indices.iter().any(|index| index.is_placeholder);
                return array.array.filter(|_| is_known && self.may_expand());
            }
            Some(1) => format!("{} takes 1 index, not {}", name(), indices.len()),
            Some(wanted) => format!("{} takes {wanted} indices, not {}", name(), indices.len()),
        };
        self.error(Diagnostic::error(span.range(), message));
        None
    }

    /// The entry at indices that are taken to be in range.
    fn selected(&mut self, number: u32, indices: &[Value], span: Span) -> Term {
        let (array, terms) = (&self.arrays.all[number as usize], &mut self.program.terms);
        let (mut options, mut shape, mut indices) = (&array.terms[..], &array.shape[..], indices);
        let key = (!array.varies && indices.iter().any(|index| terms.value(index.term).is_none()))
            .then(|| (number, indices.iter().map(|index| index.term).collect::<Vec<_>>()));
        if let Some(&term) = key.as_ref().and_then(|key| self.arrays.selected.get(key)) {
            return term;
        }
        let position = |index: f64, (low, high): (i64, i64)| ((index as i64).clamp(low, high) - low) as usize;
        while let Some(index) = indices.first().and_then(|index| terms.value(index.term)) {
            let stride = entry_count(&shape[1..]);
            options = &options[position(index, shape[0]) * stride..][..stride];
            (shape, indices) = (&shape[1..], &indices[1..]);
        }
        if indices.is_empty() {
            return options[0];
        }
        // From the last index on, each row gives way to its entry.
        let (work, mut options) = (options.len(), options.to_vec());
        for (index, &range) in indices.iter().zip(shape).rev() {
            let entry = |row: &[Term]| match terms.value(index.term) {
                Some(index) => row[position(index, range)],
                None => terms.select(index.term, range.0, row),
            };
            options = options.chunks(entry_count(&[range])).map(entry).collect();
        }
        self.arrays.selected.extend(key.zip(Some(options[0])));
        self.spend(work, span);
        options[0]
    }

    /// The term that is `inside` where the indices are in range, and elsewhere a fault that tells which is not.
    fn in_range(&mut self, number: u32, indices: &[Value], mut inside: Term) -> Term {
        let (array, program) = (&self.arrays.all[number as usize], &mut self.program);
        for (index, &(low, high)) in indices.iter().zip(&array.shape).rev() {
            let known = program.terms.value(index.term).map(|value| (value as i64, value as i64));
            let known = known.or_else(|| program.variables.get(index.term.index())?.range);
            if known.is_some_and(|known| low <= known.0 && known.1 <= high) {
                continue;
            }
            let (name, call) = (self.tree.word(array.name).to_owned(), self.definitions.call());
            let subscript = Subscript { array: name, range: (low, high), term: index.term, span: index.span, call };
            let place = *self.arrays.subscripts.entry(subscript).or_insert_with_key(|subscript| {
                program.subscripts.push(subscript.clone());
                program.subscripts.len() as u32 - 1
            });
            let terms = &mut program.terms;
            let (low, high, fault) =
                (terms.number(low as f64), terms.number(high as f64), terms.fault(Fault::Index(place)));
            let tests =
                [terms.apply(Operator::AtMost, low, index.term), terms.apply(Operator::AtMost, index.term, high)];
            let fits = terms.join(false, tests);
            inside = terms.conditional(fits, inside, fault);
        }
        inside
    }
}
