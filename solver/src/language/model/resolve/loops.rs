//! The combinations of values that the loops of a `for` or a quantifier go through.

use rustc_hash::FxHashSet;

use super::resolver::Resolver;
use super::state::{Entries, Shape, Value};
use crate::language::model::eval::{Form, Search, Term};
use crate::language::model::limits::{MOST_COPIES, MOST_SEARCH};
use crate::language::model::syntax::Span;
use crate::language::model::syntax::tree::{Loop, Values};
use crate::language::text::{Diagnostic, quoted};
use crate::language::vocabulary::{Type, entry_count};

const FILTER: &str = "the condition of a filter";
const TOO_MANY: &str = "this loop goes through more arrays";

/// The values of a loop variable, or of each entry if it is an array. They are numbered from `low` to `high`.
struct Domain {
    low: i64,
    high: i64,
    /// Those of a list. In a range each is its own number.
    listed: Vec<Value>,
    /// A value of their type.
    sample: Value,
}

/// The arrays that a loop has yet to take, each by the numbers of its entries' values. The next one is last.
struct Candidates {
    array: Value,
    numbers: Vec<Box<[i32]>>,
    /// Whether they are known to pass the loop's filter.
    are_filtered: bool,
}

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

    fn value_at(&mut self, domain: &Domain, number: i64) -> Value {
        match domain.listed.get(number as usize) {
            Some(&value) => value,
            None => Value { term: self.program.terms.number(number as f64), ..domain.sample },
        }
    }

    fn passes(&mut self, one: &Loop) -> Option<bool> {
        let Some(value) = self.filter(one) else { return self.failure.is_none().then_some(true) };
        Some(self.loop_constant(value, FILTER)? != 0.0)
    }

    /// The number of a bound or a filter. A fault in it is put aside, since it matters only if the loop is needed.
    fn loop_constant(&mut self, value: Value, what: &str) -> Option<f64> {
        if !value.is_placeholder && matches!(self.program.terms.form(value.term), Form::Fault(_)) {
            self.loop_fault.get_or_insert(value);
            return None;
        }
        self.constant_number(value, what)
    }

    fn filter(&mut self, one: &Loop) -> Option<Value> {
        let filter = one.filter?;
        self.nested(one.span, |resolver| Some(resolver.lower_as(filter, Type::Bool, FILTER)))
    }

    fn bind_placeholders(&mut self, loops: &[Loop]) {
        for one in loops {
            let kind = self.nested(one.span, |resolver| {
                one.dimensions.first().map(|_| resolver.shape(one.name, &one.dimensions));
                resolver.domain(one).sample.kind
            });
            let value = self.placeholder(kind, one.span);
            self.bind(one.name.symbol, if one.dimensions.is_empty() { value } else { self.shapeless(value) });
            self.filter(one).map(|value| self.loop_constant(value, FILTER));
            self.loop_fault = None;
        }
    }

    fn domain(&mut self, one: &Loop) -> Domain {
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
                listed
                    .iter_mut()
                    .for_each(|value| value.is_placeholder = self.loop_constant(*value, "a value of a loop").is_none());
                let mut sample = Value::shared(&listed);
                for &other in listed.iter().filter(|_| !one.dimensions.is_empty()) {
                    sample.kind = self.common(sample, other, one.span, "the entries of an array have one type");
                }
                sample.is_placeholder |= sample.kind.is_none();
                Domain { low: 0, high: listed.len() as i64 - 1, listed, sample }
            }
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

    /// The arrays of the first of some loops, without those that the next filter rules out. The filter is written out
    /// once, over unknown entries, so that a search can drop many arrays at a time.
    fn candidates(&mut self, loops: &[Loop], domain: &Domain, shape: Shape) -> Option<Candidates> {
        let (one, count) = (&loops[0], entry_count(&shape));
        let unknowns: Vec<_> = (0..count).map(|_| self.program.terms.unknown()).collect();
        let listed: Vec<_> = domain.listed.iter().map(|value| value.term).collect();
        self.spend(count.saturating_mul(listed.len()), one.span).then_some(())?;
        let entry =
            |&unknown: &Term| if listed.is_empty() { unknown } else { self.program.terms.select(unknown, 0, &listed) };
        let terms = unknowns.iter().map(entry).collect();
        let array = self.array(domain.sample, Entries { name: one.name.symbol, shape, terms, varies: true });
        let filter = self.probe(loops, array);
        let mut condition = self.program.terms.below(filter);
        let is_foreign = |&term: &Term| term.0 < unknowns[0].0 && self.program.terms.form(term) == Form::Variable;
        if condition.iter().any(is_foreign) {
            condition.clear();
        }
        let values = (domain.high - domain.low + 1).max(0) as usize;
        if condition.is_empty() && values.saturating_pow(count as u32) > MOST_COPIES {
            self.limit(one.span, TOO_MANY, MOST_COPIES);
            return None;
        }
        let is_own = one.filter.is_some() && filter.is_some_and(|filter| !self.program.terms.is_partial(filter));
        let mut candidates = Candidates { array, numbers: Vec::new(), are_filtered: is_own };
        if values == 0 || filter.is_some_and(|filter| self.program.terms.value(filter) == Some(0.0)) {
            return Some(candidates);
        }
        let ranges = unknowns.iter().map(|&unknown| (unknown, (domain.low, domain.high)));
        let mut search = Search::new(&self.program.terms, &condition, ranges);
        while search.advance(|steps| self.count_search(steps, one.span)).ok()? {
            candidates.are_filtered &= search.must_hold();
            candidates.numbers.push(search.values().iter().map(|number| (number - domain.low) as i32).collect());
            if candidates.numbers.len() > MOST_COPIES {
                self.limit(one.span, TOO_MANY, MOST_COPIES);
            }
            self.spend(count, one.span).then_some(())?;
        }
        candidates.numbers.sort_unstable_by(|a, b| b.cmp(a));
        Some(candidates)
    }

    /// The next filter of some loops, where the first has this array as its value. `None` if there is no filter, or if
    /// it cannot be written out before more is known.
    fn probe(&mut self, loops: &[Loop], array: Value) -> Option<Term> {
        let (loops, locals) = (&loops[..=loops.iter().position(|one| one.filter.is_some())?], self.locals.len());
        // This finds the errors of the definitions that it uses, which are worked out only once.
        self.bind_placeholders(loops);
        self.locals.truncate(locals);
        let was_probing = std::mem::replace(&mut self.is_probing, true);
        self.bind(loops[0].name.symbol, array);
        for later in &loops[1..] {
            let value = self.placeholder(None, later.span);
            self.bind(later.name.symbol, value);
        }
        let filter = self.filter(&loops[loops.len() - 1]);
        self.locals.truncate(locals);
        self.is_probing = was_probing;
        filter.filter(|value| !value.is_placeholder).map(|value| value.term)
    }

    fn count_search(&mut self, steps: usize, span: Span) -> Result<(), ()> {
        self.searched += steps;
        if self.searched > MOST_SEARCH {
            self.limit(span, "the search for the arrays that pass the filter takes more steps", MOST_SEARCH);
        } else if let Err(stop) = self.budget.work(steps) {
            self.failure.get_or_insert(stop.into());
        }
        if self.failure.is_none() { Ok(()) } else { Err(()) }
    }
}
