//! The variables with their ranges, and where they start. An array is one variable for each of its entries.

use super::mismatch::Purpose;
use super::resolver::Resolver;
use super::scope::Declared;
use super::state::{Entries, Shape, Value};
use crate::language::model::eval::{MOST_INTEGER, Operator, Term, Terms};
use crate::language::model::limits::MOST_ENTRIES;
use crate::language::model::model_type::ModelType;
use crate::language::model::program::{SpannedTerm, Start};
use crate::language::model::syntax::tree::{Domain, Expr, Form};
use crate::language::text::{Diagnostic, quoted};
use crate::language::vocabulary::{Array, Type, Variable, entry_count};

impl<'t> Resolver<'t, '_, '_, '_> {
    pub fn variables(&mut self) {
        // The variables are the first terms, but their number depends on constants, which are terms too. So they are
        // numbered once to find the shapes of the arrays, and then again.
        self.number_variables(&vec![Vec::new(); self.scope.variables.len()]);
        let Some(shapes) = self.shapes() else { return };
        if shapes.iter().any(|shape| !shape.is_empty()) {
            self.number_variables(&shapes);
        }
        self.variables.iter_mut().for_each(|variable| variable.is_placeholder |= variable.array == Some(0));
        for (index, shape) in shapes.into_iter().enumerate() {
            if self.failure.is_none() {
                self.declare(self.scope.variables[index], shape);
            }
        }
        self.copy = None;
        if let Some(expr) = self.tree.initial {
            let value = self.lower_as(expr, Type::Bool, "the condition of `init … endinit`");
            self.program.initial = Some(SpannedTerm { term: value.term, span: value.span });
        }
    }

    fn enter_module_of(&mut self, declared: Declared<'_>) {
        self.copy = declared.module.filter(|&module| !self.scope.modules[module as usize].renaming.is_empty());
    }

    /// The shape of each variable as declared. It is empty for a single one, and where it is not known.
    fn shapes(&mut self) -> Option<Vec<Shape>> {
        let (mut shapes, mut entries) = (Vec::new(), 0);
        for declared in self.scope.variables.clone() {
            self.enter_module_of(declared);
            let dimensions = &declared.syntax.dimensions;
            let shape = dimensions.first().and_then(|_| self.shape(declared.name, dimensions));
            entries += shape.as_deref().map_or(0, entry_count);
            if entries > MOST_ENTRIES {
                self.limit(declared.name.span, "the arrays of variables have more entries", MOST_ENTRIES);
            }
            shapes.push(shape.unwrap_or_default());
        }
        self.failure.is_none().then_some(shapes)
    }

    /// Starts the terms anew, with the variables of these shapes.
    fn number_variables(&mut self, shapes: &[Shape]) {
        self.program.terms = Terms::new(shapes.iter().map(|shape| entry_count(shape)).sum());
        (self.definitions, self.arrays, self.variables, self.program.subscripts) = Default::default();
        self.program.partial_operations.clear();
        let mut first = 0;
        for (index, shape) in shapes.iter().enumerate() {
            let Declared { name, syntax, enumeration, .. } = self.scope.variables[index];
            let kind = match syntax.domain {
                Domain::Broken => None,
                Domain::Bool => Some(Type::Bool),
                _ => Some(Type::Int),
            };
            let (term, is_placeholder, count) = (Term(first), kind.is_none(), entry_count(shape) as u32);
            let value =
                Value { term, kind, enumeration, array: None, formula: None, is_placeholder, size: 1, span: name.span };
            let value = match (&syntax.dimensions[..], &shape[..]) {
                ([], _) => value,
                (_, []) => self.shapeless(value),
                _ => {
                    let terms = (first..first + count).map(Term).collect();
                    self.array(value, Entries { name: name.symbol, shape: shape.clone(), terms, varies: false })
                }
            };
            self.variables.push(value);
            first += count;
        }
    }

    fn declare(&mut self, declared: Declared<'t>, shape: Shape) {
        self.enter_module_of(declared);
        let name = self.tree.word(declared.name.symbol).to_owned();
        let variable = Variable {
            name: name.clone(),
            kind: if matches!(declared.syntax.domain, Domain::Bool) { Type::Bool } else { Type::Int },
            range: self.values(declared),
            names: self.names(declared.enumeration).to_vec(),
            seen: self.program.kind == ModelType::Mdp,
        };
        let starts = self.starts(declared, &variable, &shape).unwrap_or_else(|| vec![(0, 0)]);
        let array = Array { name, dimensions: shape, first: self.program.variables.len() };
        let size = array.variables().len();
        if !self.spend(size.saturating_mul(variable.names.len() + array.name.len() / 8), declared.name.span) {
            return;
        }
        for (offset, &range) in (0..size).zip(starts.iter().cycle()) {
            self.program.starts.push(Start { range, span: declared.name.span });
            self.program.variables.push(Variable { name: array.entry_name(offset), ..variable.clone() });
        }
        self.program.arrays.extend(declared.syntax.dimensions.first().map(|_| array));
    }

    fn values(&mut self, declared: Declared<'_>) -> Option<(i64, i64)> {
        match &declared.syntax.domain {
            Domain::Broken => None,
            Domain::Bool => Some((0, 1)),
            Domain::Unbounded => Some((-MOST_INTEGER as i64, MOST_INTEGER as i64)),
            Domain::Enumeration(names) => Some((0, names.len() as i64 - 1)),
            &Domain::Range(low, high) => {
                self.range(low, high, &format!("the range of {}", quoted(self.tree.word(declared.name.symbol))))
            }
        }
    }

    /// The bounds of a range that must not be empty. `what` names it in the error.
    pub fn range(&mut self, low: Expr, high: Expr, what: &str) -> Option<(i64, i64)> {
        let span = self.tree.span(low).to(self.tree.span(high));
        let [low, high] =
            [low, high].map(|bound| self.constant(bound, Type::Int, "a bound of a range", Purpose::Other));
        let (low, high) = (low?, high?);
        if low > high {
            self.error(Diagnostic::error(span.range(), format!("{what} is empty: it is {low}..{high}")));
        }
        (low <= high).then_some((low, high))
    }

    /// The least and the greatest initial value: of each entry, or once for all.
    fn starts(&mut self, declared: Declared<'_>, variable: &Variable, shape: &Shape) -> Option<Vec<(i64, i64)>> {
        let (syntax, name) = (declared.syntax, quoted(&variable.name));
        let Some(initial) = syntax.initial else {
            return Some(vec![match syntax.domain {
                _ if self.tree.initial.is_some() => variable.range?,
                Domain::Unbounded => (0, 0),
                _ => variable.range.map(|range| (range.0, range.0))?,
            }]);
        };
        if self.tree.initial.is_some() {
            let error = Diagnostic::error(
                syntax.initial_span.range(),
                format!("{name} has an initial value, and the model an `init … endinit`"),
            );
            self.error(error.help("move it into that block as a condition; without one, it may start at any value"));
        }
        let is_any = |symbol| self.tree.word(symbol) == "any" && self.scope.meanings[symbol as usize].is_none();
        if self.tree.bare_name(initial).is_some_and(|name| is_any(name.symbol)) {
            return Some(vec![variable.range?]);
        }
        let is_listed = matches!(self.tree.node(initial).form, Form::Braces(_))
            || self.tree.bare_name(initial).is_some() && self.lower_any(initial).array.is_some();
        let values = match is_listed && !syntax.dimensions.is_empty() {
            true => self.written_entries(initial, shape.first().map(|_| shape)?, &variable.name)?,
            false => vec![self.lower(initial)],
        };
        let what = format!("the initial value of {name}");
        let start = |value: Value| {
            let typed = self.typed(value, variable.kind, &what, Purpose::Variable);
            let (start, (low, high)) = (self.constant_number(typed, &what)? as i64, variable.range?);
            if start < low || start > high {
                let message = format!("the initial value {start} is outside the range {low}..{high} of {name}");
                self.error(Diagnostic::error(value.span.range(), message));
            }
            Some((start, start))
        };
        values.into_iter().map(start).collect()
    }

    /// PRISM's label `"init"`.
    pub fn is_initial(&mut self) -> Term {
        let terms = &mut self.program.terms;
        let mut parts = Vec::from_iter(self.program.initial.map(|initial| initial.term));
        for (index, &Start { range: (low, high), .. }) in (0..).zip(&self.program.starts) {
            let start = terms.number(low as f64);
            parts.extend((low == high).then(|| terms.apply(Operator::Equal, Term(index), start)));
        }
        terms.join(false, parts)
    }
}
