//! The resolver's state, and the checks that a value has the type or is the constant that its context needs.

use rustc_hash::FxHashMap;

use super::scope::Scope;
use crate::language::model::eval::{Form, Term};
use crate::language::model::limits::{MOST_TERMS, grouped};
use crate::language::model::program::Program;
use crate::language::model::report::{Report, StageError};
use crate::language::model::syntax::tree::Symbol;
use crate::language::model::syntax::{Span, Tree};
use crate::language::text::{Diagnostic, quoted};
use crate::language::vocabulary::Type;
use crate::support::budget::Budget;

/// A term with its type.
#[derive(Clone, Copy)]
pub struct Value {
    pub term: Term,
    /// `None` after an error.
    pub kind: Option<Type>,
    /// The enumeration by whose names it is shown.
    pub enumeration: Option<u32>,
    /// Whether the term means nothing, because it depends on an error or on a constant that has no value. It then
    /// causes no further errors.
    pub is_placeholder: bool,
    /// How many terms it has, with formulas written out.
    pub size: u32,
    pub span: Span,
}

pub struct Resolver<'t, 'r, 'd, 'm> {
    pub tree: &'t Tree<'t>,
    pub scope: Scope<'t>,
    pub report: &'r mut Report<'d>,
    pub budget: &'r mut Budget<'m>,
    pub program: Program,
    /// The copy of a module whose renaming applies.
    pub copy: Option<u32>,
    /// By symbol, the value of a loop variable.
    pub loop_values: Vec<Option<Value>>,
    /// The value of each definition under each renaming. It is `None` while it is being worked out.
    pub values: FxHashMap<(u32, Option<u32>), Option<Value>>,
    /// The labels `"init"` and `"deadlock"`, once they are known.
    pub built_in: Vec<(&'static str, Term)>,
    /// The constants without a value that were used.
    pub missing: Vec<u32>,
    /// Whether each `for` is written out. Otherwise its body is only checked.
    pub expands: bool,
    /// The terms made so far, which [`MOST_TERMS`] limits.
    pub spent: usize,
    /// Set once a limit or the budget has ended the resolving.
    pub failure: Option<StageError>,
}

impl Resolver<'_, '_, '_, '_> {
    pub fn error(&mut self, mut error: Diagnostic) {
        if self.failure.is_some() {
            return;
        } else if let Some(copy) = self.copy {
            let name = self.tree.word(self.scope.modules[copy as usize].name.symbol);
            (error.message, error.fix) = (format!("{}, in the copy {}", error.message, quoted(name)), None);
        }
        self.report.push(error);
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
            self.limit(span, "`for` and renaming make more terms", MOST_TERMS);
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
        let (terms, source) = (&self.program.terms, self.tree.source(value.span));
        let message = match terms.form(value.term) {
            _ if value.is_placeholder => return None,
            Form::Number(..) => return terms.value(value.term),
            Form::Fault(fault) => format!("{what} has no value: {}", fault.cause()),
            _ => format!("{what} must be constant, but {} depends on a variable", quoted(source)),
        };
        self.error(Diagnostic::error(value.span.range(), message));
        None
    }

    /// A constant as the model would write it.
    pub fn show(&self, value: Value) -> Option<String> {
        let number = self.program.terms.value(value.term).filter(|_| !value.is_placeholder)?;
        Some(value.kind?.show(number, self.names(value.enumeration)))
    }

    pub fn names(&self, enumeration: Option<u32>) -> &[String] {
        enumeration.map_or(&[], |index| &self.program.enumerations[index as usize])
    }
}
