//! What she sees: the variables under `observables`, and the named observables.

use std::ops::Range;

use super::resolver::Resolver;
use super::scope::{Meaning, Role};
use super::state::Value;
use crate::language::model::eval::Term;
use crate::language::model::model_type::ModelType;
use crate::language::model::program::SpannedTerm;
use crate::language::model::syntax::tree::Place;
use crate::language::text::{Diagnostic, quoted};
use crate::language::vocabulary::{Observable, Type, Variable};

impl Resolver<'_, '_, '_, '_> {
    pub fn observables(&mut self) {
        let mut seen = Vec::new();
        for place in self.tree.seen.iter().flat_map(|list| &list.places) {
            let Some(variables) = self.listed_variables(place) else { continue };
            if !self.spend(variables.len(), place.span) {
                return;
            }
            self.listed.insert(place.span, variables.clone());
            for index in variables {
                if !std::mem::replace(&mut self.program.variables[index].seen, true) {
                    seen.push((index as u32, place.span));
                }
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

    /// The variable, the entry or all the entries that an item under `observables` stands for.
    fn listed_variables(&mut self, place: &Place) -> Option<Range<usize>> {
        let name = place.name;
        let index = match self.scope.meanings[name.symbol as usize] {
            Some(Meaning::Variable(index)) => index,
            Some(meaning) => {
                let word = self.tree.word(name.symbol);
                let message =
                    format!("{} is {}, and only variables are listed here", quoted(word), self.scope.kind_of(meaning));
                let help = format!("write {} outside the list", quoted(&format!("observable \"{word}\" = {word};")));
                self.error(Diagnostic::error(name.span.range(), message).help(help));
                return None;
            }
            None => {
                self.unknown(name);
                return None;
            }
        };
        let variable = self.variable(index, name.span);
        let first = variable.term.index();
        if place.indices.is_empty() {
            return Some(first..first + self.entries(variable).len());
        }
        let term = self.offset_of(variable, place)?;
        let offset = Value { term, span: place.span, is_placeholder: false, ..variable };
        let entry = first + self.constant_number(offset, "an index under `observables`")? as usize;
        Some(entry..entry + 1)
    }

    fn warn_of_needless_observables(&mut self) {
        let first = self.tree.seen.first().map(|list| list.span).or(self.tree.observables.first().map(|one| one.span));
        let (Some(span), Some((_, place))) = (first, self.tree.kind) else { return };
        let warning =
            Diagnostic::warning(span.range(), "she sees every variable of an `mdp`, so the observables hide nothing");
        let warning = warning.help("Storm reads it so too, but PRISM as a `pomdp`");
        self.report.push(warning.fix("Make it a `pomdp`", place.range(), "pomdp"));
    }
}
