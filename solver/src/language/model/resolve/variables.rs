//! The ranges of the variables, where they start, and what she sees of them.

use super::mismatch::Purpose;
use super::resolver::Resolver;
use super::scope::{Declared, Meaning, Role};
use crate::language::model::eval::{MOST_INTEGER, Operator, Term};
use crate::language::model::model_type::ModelType;
use crate::language::model::program::{SpannedTerm, Start};
use crate::language::model::syntax::tree::Domain;
use crate::language::text::{Diagnostic, quoted};
use crate::language::vocabulary::{Observable, Type, Variable};

impl Resolver<'_, '_, '_, '_> {
    pub fn variables(&mut self) {
        for index in 0..self.scope.variables.len() {
            let declared = self.scope.variables[index];
            self.copy = declared.module.filter(|&module| !self.scope.modules[module as usize].renaming.is_empty());
            let variable = Variable {
                name: self.tree.word(declared.name.symbol).to_owned(),
                kind: if matches!(declared.syntax.domain, Domain::Bool) { Type::Bool } else { Type::Int },
                range: self.range(declared),
                names: self.names(declared.enumeration).to_vec(),
                seen: self.program.kind == ModelType::Mdp,
            };
            let start = self.start(declared, &variable).unwrap_or_default();
            self.spend(variable.names.len(), declared.name.span);
            self.program.starts.push(Start { range: start, span: declared.name.span });
            self.program.variables.push(variable);
            if self.failure.is_some() {
                return;
            }
        }
        self.copy = None;
        if let Some(expr) = self.tree.initial {
            let value = self.lower_as(expr, Type::Bool, "the condition of `init … endinit`");
            self.program.initial = Some(SpannedTerm { term: value.term, span: value.span });
        }
    }

    fn range(&mut self, declared: Declared<'_>) -> Option<(i64, i64)> {
        match &declared.syntax.domain {
            Domain::Broken => None,
            Domain::Bool => Some((0, 1)),
            Domain::Unbounded => Some((-MOST_INTEGER as i64, MOST_INTEGER as i64)),
            Domain::Enumeration(names) => Some((0, names.len() as i64 - 1)),
            &Domain::Range(low, high) => {
                let span = self.tree.span(low).to(self.tree.span(high));
                let [low, high] =
                    [low, high].map(|bound| self.constant(bound, Type::Int, "a bound of a range", Purpose::Other));
                let (low, high) = (low?, high?);
                if low > high {
                    let name = quoted(self.tree.word(declared.name.symbol));
                    self.error(Diagnostic::error(
                        span.range(),
                        format!("the range of {name} is empty: it is {low}..{high}"),
                    ));
                }
                (low <= high).then_some((low, high))
            }
        }
    }

    /// The least and the greatest initial value.
    fn start(&mut self, declared: Declared<'_>, variable: &Variable) -> Option<(i64, i64)> {
        let (syntax, name) = (declared.syntax, quoted(&variable.name));
        let Some(initial) = syntax.initial else {
            return match syntax.domain {
                _ if self.tree.initial.is_some() => variable.range,
                Domain::Unbounded => Some((0, 0)),
                _ => variable.range.map(|range| (range.0, range.0)),
            };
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
            return variable.range;
        }
        let value =
            self.constant(initial, variable.kind, &format!("the initial value of {name}"), Purpose::Variable)?;
        let (low, high) = variable.range?;
        if value < low || value > high {
            let message = format!("the initial value {value} is outside the range {low}..{high} of {name}");
            self.error(Diagnostic::error(self.tree.span(initial).range(), message));
        }
        Some((value, value))
    }

    pub fn observables(&mut self) {
        let mut seen = Vec::new();
        for name in self.tree.seen.iter().flat_map(|list| &list.names) {
            match self.scope.meanings[name.symbol as usize] {
                Some(Meaning::Variable(index)) => {
                    if !std::mem::replace(&mut self.program.variables[index as usize].seen, true) {
                        seen.push((index, name.span));
                    }
                }
                Some(meaning) => {
                    let word = self.tree.word(name.symbol);
                    let message = format!(
                        "{} is {}, and only variables are listed here",
                        quoted(word),
                        self.scope.kind_of(meaning)
                    );
                    let help =
                        format!("write {} outside the list", quoted(&format!("observable \"{word}\" = {word};")));
                    self.error(Diagnostic::error(name.span.range(), message).help(help));
                }
                None => self.unknown(*name, false),
            }
        }
        let is_mdp = self.program.kind == ModelType::Mdp;
        if is_mdp {
            seen = (0..).zip(&self.program.starts).map(|(index, start)| (index, start.span)).collect();
            self.warn_of_needless_observables();
        }
        for (index, span) in seen {
            let Variable { name, kind, names, .. } = self.program.variables[index as usize].clone();
            let observable = Observable { name, kind, names, variable: Some(index as usize) };
            self.program.observables.push((observable, SpannedTerm { term: Term(index), span }));
        }
        for index in 0..self.scope.definitions.len() {
            let definition = self.scope.definitions[index];
            if definition.role == Role::Observable && !is_mdp {
                let (value, name) = (self.definition(index as u32), self.tree.word(definition.name.symbol).to_owned());
                let names = self.names(value.enumeration).to_vec();
                self.spend(names.len(), value.span);
                let observable = Observable { name, kind: value.kind.unwrap_or(Type::Int), names, variable: None };
                let span = definition.value.map_or(value.span, |expr| self.tree.span(expr));
                let term = self.program.terms.count_use(value.term);
                self.program.observables.push((observable, SpannedTerm { term, span }));
            }
        }
    }

    fn warn_of_needless_observables(&mut self) {
        let first = self.tree.seen.first().map(|list| list.span).or(self.tree.observables.first().map(|one| one.span));
        let (Some(span), Some((_, place))) = (first, self.tree.kind) else { return };
        let warning =
            Diagnostic::warning(span.range(), "she sees every variable of an `mdp`, so the observables hide nothing");
        let warning = warning.help("Storm reads it so too, but PRISM as a `pomdp`");
        self.report.push(warning.fix("Make it a `pomdp`", place.range(), "pomdp"));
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
