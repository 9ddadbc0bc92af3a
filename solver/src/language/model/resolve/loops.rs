//! The combinations of values that the loops of a `for` or a quantifier go through.

use rustc_hash::FxHashSet;

use super::candidates::Candidates;
use super::domain::Domain;
use super::resolver::Resolver;
use super::state::Value;
use crate::language::model::syntax::tree::Loop;
use crate::language::text::{Diagnostic, quoted};
use crate::language::vocabulary::Type;

const FILTER: &str = "the condition of a filter";

/// One loop under way.
struct Level {
    domain: Domain,
    /// The number of the next value, unless it goes over arrays.
    next: i64,
    arrays: Option<Candidates>,
    /// How many locals were bound before it.
    locals: usize,
}

pub struct Combinations<'t> {
    loops: &'t [Loop],
    levels: Vec<Level>,
    /// Whether the innermost level has a value that has passed its filter and has not been followed up.
    descends: bool,
    has_given: bool,
    locals: usize,
    /// The errors before the first combination. A mistake in one copy is in the others too, so one more ends them.
    errors: usize,
    /// Whether some are left out, because of an error or a constant with no value, or because the text is only checked.
    pub is_incomplete: bool,
    /// The bound or filter that has no value, as after an index out of range, if that is why.
    pub fault: Option<Value>,
}

impl<'t> Resolver<'t, '_, '_, '_> {
    /// Calls `body` with `true` for each combination of a statement's loops. If there is none, it is called once with
    /// `false`, so that its errors are still found. Says whether all combinations were known.
    pub fn for_each_combination(&mut self, loops: &'t [Loop], body: &mut dyn FnMut(&mut Self, bool)) -> bool {
        let was_reachable = self.is_reachable;
        let mut combinations = self.combinations(loops);
        combinations.is_incomplete = !self.expands && !loops.is_empty();
        while let Some(is_real) = self.next_combination(&mut combinations) {
            self.is_reachable = was_reachable && is_real;
            body(self, is_real);
        }
        self.is_reachable = was_reachable;
        if let Some(fault) = combinations.fault.filter(|_| was_reachable) {
            self.constant_number(fault, "this part of a loop");
        }
        !combinations.is_incomplete
    }

    pub fn combinations(&mut self, loops: &'t [Loop]) -> Combinations<'t> {
        let mut names = FxHashSet::default();
        for one in loops.iter().filter(|one| loops.len() > 1 && !names.insert(one.name.symbol)) {
            let message = format!("this loop already has a variable {}", quoted(self.tree.word(one.name.symbol)));
            self.error(Diagnostic::error(one.name.span.range(), message));
        }
        let (locals, errors) = (self.locals.len(), self.report.errors);
        Combinations {
            loops,
            levels: Vec::new(),
            descends: true,
            has_given: false,
            locals,
            errors,
            is_incomplete: false,
            fault: None,
        }
    }

    /// Binds the loop variables to their next values, and gives `true`. If they have none at all, it binds them once to
    /// placeholders, and gives `false`.
    pub fn next_combination(&mut self, all: &mut Combinations<'t>) -> Option<bool> {
        while self.failure.is_none() && !all.is_incomplete && (all.descends || !all.levels.is_empty()) {
            let rest = &all.loops[all.levels.len()..];
            if rest.is_empty() && std::mem::take(&mut all.descends) {
                all.has_given = true;
                return Some(true);
            }
            let is_known = self.report.errors == all.errors && self.may_expand() && self.advance(all).is_some();
            (all.is_incomplete, all.fault) = (!is_known, self.loop_fault.take());
        }
        self.locals.truncate(all.locals);
        if std::mem::replace(&mut all.has_given, true) || self.failure.is_some() {
            return None;
        }
        all.descends = false;
        self.bind_placeholders(all.loops);
        Some(false)
    }

    /// Starts the next loop if it is due, and gives the innermost one its next value. `None` if that is not known.
    fn advance(&mut self, all: &mut Combinations<'t>) -> Option<()> {
        if all.descends {
            let rest = &all.loops[all.levels.len()..];
            all.levels.push(self.nested(rest[0].span, |resolver| resolver.level(rest))?);
        }
        let one = &all.loops[all.levels.len() - 1];
        let level = all.levels.last_mut()?;
        self.locals.truncate(level.locals);
        self.spend(1, one.span);
        all.descends = false;
        let Some(value) = self.next_value(level) else { return all.levels.pop().map(drop) };
        self.bind(one.name.symbol, value);
        all.descends = level.arrays.as_ref().is_some_and(|arrays| arrays.are_filtered) || self.passes(one)?;
        Some(())
    }

    fn next_value(&mut self, level: &mut Level) -> Option<Value> {
        let Some(Candidates { array, numbers, .. }) = &mut level.arrays else {
            level.next += 1;
            return (level.next - 1 <= level.domain.high).then(|| self.value_at(&level.domain, level.next - 1));
        };
        for (at, &number) in numbers.pop()?.iter().enumerate() {
            let term = self.value_at(&level.domain, level.domain.low + i64::from(number)).term;
            self.arrays.all[array.array? as usize].terms[at] = term;
        }
        Some(*array)
    }

    fn passes(&mut self, one: &Loop) -> Option<bool> {
        let Some(value) = self.filter(one) else { return self.failure.is_none().then_some(true) };
        Some(self.loop_constant(value, FILTER)? != 0.0)
    }

    pub fn filter(&mut self, one: &Loop) -> Option<Value> {
        let filter = one.filter?;
        self.nested(one.span, |resolver| Some(resolver.lower_as(filter, Type::Bool, FILTER)))
    }

    /// Checks some loops, and binds their variables to values of which only the type is known.
    pub fn bind_placeholders(&mut self, loops: &[Loop]) {
        for one in loops {
            let kind = self.nested(one.span, |resolver| {
                if !one.dimensions.is_empty() {
                    resolver.shape(one.name, &one.dimensions);
                }
                resolver.domain(one).sample.kind
            });
            let value = self.placeholder(kind, one.span);
            self.bind(one.name.symbol, if one.dimensions.is_empty() { value } else { self.shapeless(value) });
            self.passes(one);
            self.loop_fault = None;
        }
    }

    /// Starts the first of some loops.
    fn level(&mut self, loops: &[Loop]) -> Option<Level> {
        let (one, locals) = (&loops[0], self.locals.len());
        let domain = Some(self.domain(one)).filter(|domain| !domain.sample.is_placeholder)?;
        let mut arrays = None;
        if !one.dimensions.is_empty() {
            let shape = self.shape(one.name, &one.dimensions).filter(|_| self.expands)?;
            arrays = Some(self.candidates(loops, &domain, shape)?);
        }
        Some(Level { next: domain.low, domain, arrays, locals })
    }
}
