//! The arrays that a loop goes through. They are far too many to try one by one, so its filter prunes a search.

use super::domain::Domain;
use super::resolver::Resolver;
use super::state::{Entries, Shape, Value};
use crate::language::model::eval::{Form, Search, Term};
use crate::language::model::limits::{MOST_COPIES, MOST_SEARCH};
use crate::language::model::syntax::Span;
use crate::language::model::syntax::tree::Loop;
use crate::language::vocabulary::entry_count;

const TOO_MANY: &str = "this loop goes through more arrays";

/// The arrays that a loop has yet to take, each by the numbers of its entries' values. The next one is last.
pub struct Candidates {
    pub array: Value,
    pub numbers: Vec<Box<[i32]>>,
    /// Whether they are known to pass the loop's filter.
    pub are_filtered: bool,
}

impl Resolver<'_, '_, '_, '_> {
    /// The arrays of the first of some loops, without those that the next filter rules out. The filter is written out
    /// once, over unknown entries, so that a search can drop many arrays at a time.
    pub fn candidates(&mut self, loops: &[Loop], domain: &Domain, shape: Shape) -> Option<Candidates> {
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
        // A filter that reads the state is an error, which shows once it is tried on an array.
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
