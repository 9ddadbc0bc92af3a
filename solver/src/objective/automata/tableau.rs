//! The tableau rules of LTL: what a formula asks of the present letter, and what it leaves for the next round.
//!
//! This follows Couvreur, *On-the-fly Verification of Linear Temporal Logic*, FM 1999.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::objective::ltl::{Id, Literal, Node, NormalForms};
use crate::support::budget::{Budget, Stop};

/// The most edges in the automaton of a formula.
const MOST_EDGES: usize = 1_000_000;
/// Among more covers than this, those that others make needless are not looked for.
const MOST_COMPARED: usize = 256;

/// Formulas that must all hold, sorted.
pub type Obligations = Vec<Id>;

/// One way to meet some obligations. Its lists are sorted.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cover {
    pub guard: Vec<Literal>,
    pub next: Obligations,
    /// The formulas `a U b` whose `b` it puts off. None may be put off for ever.
    pub promises: Vec<Id>,
}

fn union<T: Ord + Copy>(a: &[T], b: &[T]) -> Vec<T> {
    let mut all = [a, b].concat();
    all.sort_unstable();
    all.dedup();
    all
}

fn is_subset<T: Ord>(small: &[T], large: &[T]) -> bool {
    small.iter().all(|item| large.binary_search(item).is_ok())
}

pub(super) fn check_edges(edges: usize) -> Result<(), Stop> {
    if edges > MOST_EDGES { Err(Stop::Automaton { limit: MOST_EDGES }) } else { Ok(()) }
}

#[derive(Default)]
pub struct Tableau {
    pub forms: NormalForms,
    known: FxHashMap<Id, Rc<[Cover]>>,
}

impl Tableau {
    /// Every way to meet them all.
    pub(super) fn covers(&mut self, obligations: &[Id], budget: &mut Budget<'_>) -> Result<Vec<Cover>, Stop> {
        let mut covers = vec![Cover::default()];
        for &formula in obligations {
            let own = self.covers_of(formula, budget)?;
            covers = self.both(&covers, &own, budget)?;
        }
        Ok(covers)
    }

    /// What may be left of some alternatives after a letter. Any one of them is enough.
    pub fn after(
        &mut self,
        alternatives: &[Obligations],
        letter: &[bool],
        budget: &mut Budget<'_>,
    ) -> Result<Vec<Obligations>, Stop> {
        let mut left = Vec::new();
        for obligations in alternatives {
            let covers = self.covers(obligations, budget)?.into_iter();
            left.extend(covers.filter(|cover| cover.guard.iter().all(|one| one.fits(letter))).map(|cover| cover.next));
        }
        left.sort_unstable();
        left.dedup();
        budget.work(left.len() * left.len())?;
        let is_needed = |one: &&Obligations| !left.iter().any(|other| other != *one && self.implies(one, other));
        Ok(left.iter().filter(is_needed).cloned().collect())
    }

    /// Whether the first obligations include the second, or the same with tighter bounds.
    pub(super) fn implies(&self, strong: &[Id], weak: &[Id]) -> bool {
        weak.iter().all(|&loose| strong.iter().any(|&tight| self.forms.is_as_tight(tight, loose)))
    }

    fn covers_of(&mut self, formula: Id, budget: &mut Budget<'_>) -> Result<Rc<[Cover]>, Stop> {
        if let Some(known) = self.known.get(&formula) {
            return Ok(known.clone());
        }
        let covers = match self.forms.node(formula).clone() {
            Node::Literal(literal) => vec![Cover { guard: vec![literal], ..Cover::default() }],
            Node::And(all) => self.covers(&all, budget)?,
            Node::Or(all) => {
                let (literals, others): (Vec<_>, Vec<_>) =
                    all.into_iter().partition(|&one| self.forms.literal(one).is_some());
                let (mut covers, none) = (Vec::new(), self.unless(&literals));
                for one in literals {
                    covers.extend_from_slice(&self.covers_of(one, budget)?);
                }
                for one in others {
                    let own = self.covers_of(one, budget)?;
                    covers.append(&mut self.both(none.as_slice(), &own, budget)?);
                    check_edges(covers.len())?;
                }
                covers
            }
            Node::Next(a) => vec![self.later(a, None)],
            Node::Until(steps, a, b) => {
                let mut covers = if steps.first == 0 { self.covers_of(b, budget)?.to_vec() } else { Vec::new() };
                if let Some(rest) = steps.later() {
                    let rest = self.forms.until(rest, a, b);
                    let wait = [self.later(rest, (rest == formula).then_some(formula))];
                    let not_yet = self.unless(if steps.first == 0 { std::slice::from_ref(&b) } else { &[] });
                    let (wait, way) = (self.both(&wait, not_yet.as_slice(), budget)?, self.covers_of(a, budget)?);
                    covers.append(&mut self.both(&wait, &way, budget)?);
                }
                covers
            }
            Node::Release(steps, a, b) => {
                let rest = steps.later().map_or(Id::TRUE, |rest| self.forms.release(rest, a, b));
                let mut ways = self.covers_of(a, budget)?.to_vec();
                ways.append(&mut self.both(&[self.later(rest, None)], self.unless(&[a]).as_slice(), budget)?);
                let now = self.covers_of(if steps.first == 0 { b } else { Id::TRUE }, budget)?;
                self.both(&now, &ways, budget)?
            }
        };
        Ok(self.known.entry(formula).insert_entry(covers.into()).get().clone())
    }

    fn later(&self, formula: Id, promise: Option<Id>) -> Cover {
        Cover { guard: Vec::new(), next: self.forms.conjuncts(formula), promises: Vec::from_iter(promise) }
    }

    /// Denies the literals among some formulas, unless that is impossible. An alternative to a literal is needed only
    /// where the literal fails, and saying so makes the automaton more deterministic.
    fn unless(&self, formulas: &[Id]) -> Option<Cover> {
        let guard: Vec<_> = formulas.iter().filter_map(|&one| self.forms.literal(one)).map(Literal::negated).collect();
        Some(Cover { guard: union(&guard, &[]), ..Cover::default() }).filter(|cover| is_consistent(&cover.guard))
    }

    fn both(&self, first: &[Cover], second: &[Cover], budget: &mut Budget<'_>) -> Result<Vec<Cover>, Stop> {
        let mut covers = Vec::new();
        for a in first {
            for b in second {
                let guard = union(&a.guard, &b.guard);
                let size = guard.len() + a.next.len() + b.next.len();
                budget.work(128 + size * (16 + a.next.len()))?;
                if is_consistent(&guard) {
                    let next = self.without_needless(&union(&a.next, &b.next));
                    covers.push(Cover { guard, next, promises: union(&a.promises, &b.promises) });
                    budget.fits(covers.len().saturating_mul(128 + 8 * size))?;
                }
            }
            check_edges(covers.len())?;
        }
        covers.sort_unstable();
        covers.dedup();
        if covers.len() <= MOST_COMPARED {
            budget.work(4 * covers.len() * covers.len())?;
            let is_easier = |a: &Cover, b: &Cover| {
                is_subset(&a.guard, &b.guard) && is_subset(&a.next, &b.next) && is_subset(&a.promises, &b.promises)
            };
            let is_needed = |one: &&Cover| !covers.iter().any(|other| other != *one && is_easier(other, one));
            covers = covers.iter().filter(is_needed).cloned().collect();
        }
        Ok(covers)
    }

    /// Drops `f` beside `G f`, whose covers include its own, and a bound beside a tighter one.
    fn without_needless(&self, obligations: &[Id]) -> Obligations {
        let is_implied = |one: Id| {
            let mut others = obligations.iter().copied().filter(|&other| other != one);
            others.any(|other| self.forms.under_always(other) == Some(one) || self.forms.is_as_tight(other, one))
        };
        obligations.iter().copied().filter(|&one| !is_implied(one)).collect()
    }
}

fn is_consistent(sorted: &[Literal]) -> bool {
    sorted.windows(2).all(|pair| pair[0].atom != pair[1].atom)
}
