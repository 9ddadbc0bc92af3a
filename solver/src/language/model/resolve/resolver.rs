//! The resolver's state, and the checks that a value has the type or is the constant that its context needs.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::scope::Scope;
use super::state::{Arrays, Definitions, Formulas, Locals, Value};
use crate::language::model::eval::{Fault, Form, Term};
use crate::language::model::limits::{MOST_LOOP_NESTING, MOST_TERMS, grouped};
use crate::language::model::program::Program;
use crate::language::model::report::{Report, StageError};
use crate::language::model::syntax::tree::Symbol;
use crate::language::model::syntax::{Span, Tree};
use crate::language::text::{Diagnostic, quoted};
use crate::language::vocabulary::Type;
use crate::support::budget::Budget;

/// While a text is only checked, quantifiers and calls are written out until they have made this many terms.
const CHECKED_TERMS: usize = 200_000;

pub struct Resolver<'t, 'r, 'd, 'm> {
    pub tree: &'t Tree<'t>,
    pub scope: Scope<'t>,
    pub report: &'r mut Report<'d>,
    pub budget: &'r mut Budget<'m>,
    pub program: Program,
    /// The copy of a module whose renaming applies.
    pub copy: Option<u32>,
    pub locals: Locals,
    pub definitions: Definitions,
    pub arrays: Arrays,
    pub formulas: Formulas,
    /// The value of each variable as declared. The term of an array is that of its first entry.
    pub variables: Vec<Value>,
    /// For each item under `observables`, the variables that it stands for.
    pub listed: FxHashMap<Span, Range<usize>>,
    /// The labels of an explicit model, and `"init"` and `"deadlock"` once they are known. The first of a name counts.
    pub built_in: Vec<(&'t str, Term)>,
    /// The constants without a value that were used.
    pub missing: Vec<u32>,
    /// Whether each `for` is written out. Otherwise its body is only checked.
    pub expands: bool,
    /// Whether a filter is being tried on unknown values. What is an error then need not be one with known values.
    pub is_probing: bool,
    /// Whether the copy of a command that is being written out can ever be enabled, as far as constants tell.
    pub is_reachable: bool,
    /// A bound or a filter that has just turned out to have no value.
    pub loop_fault: Option<Value>,
    /// How many calls of [`Resolver::nested`] are under way.
    pub nesting: usize,
    /// The terms made so far, which [`MOST_TERMS`] limits.
    pub spent: usize,
    /// The steps so far in the search for arrays that pass a filter.
    pub searched: usize,
    /// Set once a limit or the budget has ended the resolving.
    pub failure: Option<StageError>,
}

impl Resolver<'_, '_, '_, '_> {
    pub fn error(&mut self, mut error: Diagnostic) {
        if self.failure.is_some() || self.is_probing {
            return;
        } else if let Some(copy) = self.copy {
            let name = self.tree.word(self.scope.modules[copy as usize].name.symbol);
            (error.message, error.fix) = (format!("{}, in the copy {}", error.message, quoted(name)), None);
        }
        self.report_at_call(error);
    }

    /// Works out a part that may need another of its kind. Unlike brackets and formulas, these nest on the call stack.
    pub fn nested<T>(&mut self, span: Span, work: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        if self.nesting >= MOST_LOOP_NESTING {
            self.limit(span, "bounds, filters and tables depend on one another more deeply", MOST_LOOP_NESTING);
            return None;
        }
        self.nesting += 1;
        let result = work(self);
        self.nesting -= 1;
        result
    }

    /// Whether quantifiers, calls and indices are still written out. An editor must not wait for all of them.
    pub fn may_expand(&self) -> bool {
        self.expands || self.spent < 2 * self.tree.nodes.len() + CHECKED_TERMS
    }

    pub fn limit(&mut self, span: Span, what: &str, limit: usize) {
        if self.failure.is_none() {
            let message = format!("{what} than the limit of {}", grouped(limit));
            self.failure = Some(self.report.limit(Diagnostic::error(span.range(), message)));
        }
    }

    /// Counts terms that were made, and says whether to go on.
    pub fn spend(&mut self, terms: usize, span: Span) -> bool {
        self.spent = self.spent.saturating_add(terms);
        if self.spent > MOST_TERMS {
            self.limit(span, "loops, formulas and renaming make more terms", MOST_TERMS);
        } else if let Err(stop) =
            self.budget.work(terms * 16).and_then(|()| self.budget.hold(self.program.terms.len() * 80))
        {
            self.failure.get_or_insert(stop.into());
        }
        self.failure.is_none()
    }

    /// The name that a symbol stands for under the renaming.
    pub fn renamed(&self, symbol: Symbol, copy: Option<u32>) -> Symbol {
        copy.and_then(|copy| self.scope.modules[copy as usize].renaming.get(&symbol)).map_or(symbol, |name| name.symbol)
    }

    pub fn number(&mut self, value: f64, kind: Type, span: Span) -> Value {
        Value {
            term: self.program.terms.number(value),
            kind: Some(kind),
            enumeration: None,
            array: None,
            formula: None,
            is_placeholder: false,
            size: 1,
            span,
        }
    }

    pub fn placeholder(&mut self, kind: Option<Type>, span: Span) -> Value {
        Value { kind, is_placeholder: true, ..self.number(0.0, Type::Int, span) }
    }

    /// The number of a value that must be the same in every state. `what` names it in the error.
    pub fn constant_number(&mut self, value: Value, what: &str) -> Option<f64> {
        self.constant_number_with_help(value, what, None)
    }

    pub fn constant_number_with_help(&mut self, value: Value, what: &str, help: Option<&str>) -> Option<f64> {
        let (terms, source) = (&self.program.terms, self.tree.source(value.span));
        let message = match terms.form(value.term) {
            _ if value.is_placeholder => return None,
            Form::Number(..) => return terms.value(value.term),
            Form::Fault(Fault::Index(number)) => {
                let subscript = &self.program.subscripts[number as usize];
                format!("{what} has no value: {}", subscript.cause(terms.value(subscript.term).unwrap_or(f64::NAN)))
            }
            Form::Fault(fault) => format!("{what} has no value: {}", fault.cause()),
            _ => format!("{what} must be constant, but {} depends on a variable", quoted(source)),
        };
        self.error(Diagnostic { help: help.map(str::to_owned), ..Diagnostic::error(value.span.range(), message) });
        None
    }

    /// The value of an expression that must be constant, and may have any type.
    pub fn constant_value(&mut self, value: Value, what: &str) -> Value {
        Value { is_placeholder: self.constant_number(value, what).is_none(), ..value }
    }

    /// A constant as the model would write it.
    pub fn show(&self, value: Value) -> Option<String> {
        if value.array.is_some() {
            return self.show_table(value);
        }
        let number = self.program.terms.value(value.term).filter(|_| !value.is_placeholder)?;
        Some(value.kind?.show(number, self.names(value.enumeration)))
    }

    pub fn names(&self, enumeration: Option<u32>) -> &[String] {
        enumeration.map_or(&[], |index| &self.program.enumerations[index as usize])
    }
}
