//! The branches of a command and their assignments, with `sum` and `forall` written out.

use super::mismatch::Purpose;
use super::resolver::Resolver;
use super::scope::{Meaning, Role};
use super::state::Value;
use crate::language::model::eval::Term;
use crate::language::model::program::{Assignment, Branch};
use crate::language::model::syntax::tree::{self, Expr, Name, Place, Repeated};
use crate::language::text::{Diagnostic, quoted};
use crate::language::vocabulary::{Array, Type};

impl<'t> Resolver<'t, '_, '_, '_> {
    pub fn branches(&mut self, branches: &'t [Repeated<tree::Branch>], module: u32) {
        self.for_each_copy(branches, &mut |resolver, branch| resolver.branch(branch, module));
    }

    /// Calls `body` with each copy of each item. What it adds for an item that has no copy is taken back.
    fn for_each_copy<T>(&mut self, items: &'t [Repeated<T>], body: &mut dyn FnMut(&mut Self, &'t T)) {
        for item in items {
            match item {
                Repeated::One(one) => body(self, one),
                Repeated::Each(loops, inner) => {
                    self.for_each_combination(loops, &mut |resolver, is_real| {
                        let (branches, assignments) =
                            (resolver.program.branches.len(), resolver.program.assignments.len());
                        resolver.for_each_copy(inner, body);
                        if !is_real {
                            resolver.program.branches.truncate(branches);
                            resolver.program.assignments.truncate(assignments);
                        }
                    });
                }
            }
        }
    }

    fn branch(&mut self, branch: &'t tree::Branch, module: u32) {
        let probability = match branch.probability {
            Some(probability) => self.lower_as(probability, Type::Double, "a probability").term,
            None => self.program.terms.number(1.0),
        };
        let first = self.program.assignments.len();
        self.for_each_copy(&branch.assignments, &mut |resolver, (place, value)| {
            let assignment = resolver.assignment(place, *value, module);
            resolver.program.assignments.extend(assignment);
        });
        let (own, arrays) = (&mut self.program.assignments[first..], &self.program.arrays);
        own.sort_unstable_by_key(|assignment| (assignment.variable, assignment.span.start));
        let mut repeated = own.windows(2).filter(|pair| pair[0].variable == pair[1].variable).map(|pair| &pair[1]);
        let may_repeat =
            own.len() > 1 && own.iter().any(|one| one.offset.is_some()) || repeated.clone().next().is_some();
        // A guard may rule out the copies in which two indices are the same.
        if let Some(second) = repeated.find(|one| Array::containing(arrays, one.variable as usize).is_none()) {
            let name = quoted(&self.program.variables[second.variable as usize].name);
            let error = Diagnostic::error(second.span.range(), format!("{name} is set twice in one update"));
            self.error(error.help("`&` joins what happens at once, and `+` the outcomes of chance"));
        }
        self.program.branches.push(Branch {
            probability,
            assignments: first..self.program.assignments.len(),
            may_repeat,
        });
    }

    fn assignment(&mut self, place: &Place, value: Expr, module: u32) -> Option<Assignment> {
        let declared = self.assigned_variable(place.name, module);
        let target = declared.map(|index| self.variable(index, place.name.span));
        if target.is_some_and(|target| target.array.is_some()) && place.indices.is_empty() {
            let name = self.tree.word(place.name.symbol);
            let error = Diagnostic::error(
                place.span.range(),
                format!("{} is an array, and is set entry by entry", quoted(name)),
            );
            self.error(
                error.help(format!("write it as in {}", quoted(&format!("forall(i in 1..N : ({name}[i]' = …))")))),
            );
            return None;
        }
        let (value, target) = (self.lower(value), target?);
        let value = match target.kind {
            Some(kind) if value.kind != Some(kind) => {
                let what = format!("the next value of {}", quoted(self.tree.source(place.span)));
                self.typed(value, kind, &what, Purpose::Variable)
            }
            _ => value,
        };
        let (mut variable, mut offset) = (target.term.0, None);
        if !place.indices.is_empty() {
            let term = self.offset_of(target, place)?;
            match self.program.terms.value(term) {
                Some(known) => variable += known as u32,
                None => offset = Some(self.program.terms.count_use(term)),
            }
        }
        Some(Assignment {
            variable,
            offset,
            value: self.program.terms.count_use(value.term),
            span: place.span.to(value.span),
        })
    }

    /// How far the entry that a place names lies after the first of its array.
    pub fn offset_of(&mut self, array: Value, place: &Place) -> Option<Term> {
        let mut indices: Vec<_> = place.indices.iter().map(|&index| self.lower(index)).collect();
        self.offset(array, &mut indices, place.span)
    }

    /// The variable on the left of an update, by its place among the declarations.
    fn assigned_variable(&mut self, name: Name, module: u32) -> Option<u32> {
        let symbol = self.renamed(name.symbol, self.copy);
        let word = || quoted(self.tree.word(symbol));
        let error = match self.scope.meanings[symbol as usize] {
            Some(Meaning::Variable(index)) => {
                let Some(owner) = self.scope.variables[index as usize].module.filter(|&owner| owner != module) else {
                    return Some(index);
                };
                if self.scope.is_incomplete {
                    return None;
                }
                let owner = quoted(self.tree.word(self.scope.modules[owner as usize].name.symbol));
                Diagnostic::error(
                    name.span.range(),
                    format!("{} belongs to the module {owner}, and no other may set it", word()),
                )
                .help("set it there under the same label, or declare it `global`")
            }
            Some(meaning) => {
                let is_constant = matches!(meaning, Meaning::Definition(index)
                    if self.scope.definitions[index as usize].role != Role::Formula);
                let error = Diagnostic::error(
                    name.span.range(),
                    format!("{} is {}, and cannot be set", word(), self.scope.kind_of(meaning)),
                );
                if is_constant { error.help("make it a variable of this module") } else { error }
            }
            None if self.local(symbol).is_some() => {
                Diagnostic::error(name.span.range(), format!("{} is a loop variable, and cannot be set", word()))
            }
            None => {
                self.unknown(name);
                return None;
            }
        };
        self.error(error);
        None
    }
}
