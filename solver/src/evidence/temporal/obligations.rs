//! The checker's own reading of LTL: what a formula, as it is written, asks of this round and of the next.
//!
//! It shares nothing with the translation to automata. It has no normal form and no simplification.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::objective::ltl::{Lasso, Letter, Ltl, Steps};
use crate::support::budget::{Budget, Stop};

/// That a subformula is to hold, or to fail. A temporal operator has the steps that are left of its bound.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Obligation {
    formula: usize,
    holds: bool,
    steps: Steps,
}

/// One way to meet some obligations in this round.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Continuation {
    pub next: BTreeSet<Obligation>,
    /// Those of them that must be met in the end, and are not met now.
    pub deferred: BTreeSet<Obligation>,
}

/// One way to meet one obligation.
#[derive(Default)]
struct Alternative {
    now: Vec<Obligation>,
    next: Option<Obligation>,
    defers: bool,
}

/// A way that is being worked out.
#[derive(Clone, Default)]
struct Partial {
    todo: Vec<Obligation>,
    done: BTreeSet<Obligation>,
    /// Where the letter is free, the truths that it needs.
    chosen: FxHashMap<u32, bool>,
    continuation: Continuation,
}

/// Subformulas, each with the places of its operands.
#[derive(Default)]
pub struct Subformulas<'a>(Vec<(&'a Ltl, Vec<usize>, bool)>);

impl<'a> Subformulas<'a> {
    /// The obligation that a formula holds, or fails.
    pub fn add(&mut self, formula: &'a Ltl, holds: bool) -> Obligation {
        let operands = formula.operands().into_iter().map(|operand| self.add(operand, true).formula).collect();
        self.0.push((formula, operands, formula.is_propositional()));
        self.obligation(self.0.len() - 1, holds)
    }

    fn obligation(&self, formula: usize, holds: bool) -> Obligation {
        let steps = match self.0[formula].0 {
            Ltl::Eventually(steps, _) | Ltl::Always(steps, _) => *steps,
            Ltl::Until(steps, ..) | Ltl::WeakUntil(steps, ..) | Ltl::Release(steps, ..) => *steps,
            _ => Steps::ALL,
        };
        Obligation { formula, holds, steps }
    }

    /// Every way to meet them all in a round with that letter, or else with any.
    pub fn continuations(
        &self,
        obligations: &BTreeSet<Obligation>,
        letter: Option<&Letter>,
        budget: &mut Budget<'_>,
    ) -> Result<BTreeSet<Continuation>, Stop> {
        let truth = |one: &Obligation| {
            let (formula, _, is_propositional) = self.0[one.formula];
            let letter = letter.filter(|_| is_propositional)?;
            Some(Lasso { letters: vec![letter], start: 0 }.satisfies(formula) == one.holds)
        };
        let mut found = BTreeSet::new();
        let mut open = vec![Partial { todo: obligations.iter().copied().collect(), ..Partial::default() }];
        while let Some(mut partial) = open.pop() {
            budget.work(256 + 16 * partial.done.len())?;
            budget.fits((open.len() + found.len()).saturating_mul(256 + 32 * partial.done.len()))?;
            let Some(one) = partial.todo.pop() else {
                found.insert(Continuation { next: self.tightest(&partial.continuation.next), ..partial.continuation });
                continue;
            };
            let mut ways = match (truth(&one), self.0[one.formula].0) {
                _ if !partial.done.insert(one) => vec![Alternative::default()],
                (Some(is_met), _) => Vec::from_iter(is_met.then(Alternative::default)),
                (_, Ltl::Atom(atom)) => Vec::from_iter(
                    (*partial.chosen.entry(*atom).or_insert(one.holds) == one.holds).then(Alternative::default),
                ),
                _ => self.alternatives(one),
            };
            // A way that this letter meets outright is as good as any other.
            if ways.iter().any(|way| way.next.is_none() && way.now.iter().all(|one| truth(one) == Some(true))) {
                ways = vec![Alternative::default()];
            }
            for Alternative { now, next, defers } in ways {
                let mut own = partial.clone();
                own.todo.extend(now);
                own.continuation.next.extend(next);
                own.continuation.deferred.extend(next.filter(|_| defers));
                open.push(own);
            }
        }
        Ok(found)
    }

    /// The definition of each operator, unfolded by one round.
    fn alternatives(&self, one: Obligation) -> Vec<Alternative> {
        let (formula, operands, _) = &self.0[one.formula];
        let operand = |at: usize, holds: bool| self.obligation(operands[at], holds);
        let now = |now: Vec<Obligation>| Alternative { now, ..Alternative::default() };
        let junction = |is_and: bool, all: Vec<Obligation>| match is_and {
            true => vec![now(all)],
            false => all.into_iter().map(|one| now(vec![one])).collect(),
        };
        let each = || (0..operands.len()).map(|at| operand(at, one.holds)).collect();
        match formula {
            Ltl::Truth(truth) => Vec::from_iter((*truth == one.holds).then(Alternative::default)),
            Ltl::Atom(_) => unreachable!("the letter decides an atom"),
            Ltl::Not(_) => vec![now(vec![operand(0, !one.holds)])],
            Ltl::And(_) | Ltl::Parity(..) => junction(one.holds, each()),
            Ltl::Or(_) => junction(!one.holds, each()),
            Ltl::Implies(..) => junction(!one.holds, vec![operand(0, !one.holds), operand(1, one.holds)]),
            Ltl::Iff(..) => [true, false].map(|left| now(vec![operand(0, left), operand(1, left == one.holds)])).into(),
            Ltl::Next(_) => vec![Alternative { next: Some(operand(0, one.holds)), ..Alternative::default() }],
            Ltl::Eventually(..) => self.until(one, vec![], vec![operand(0, true)]),
            Ltl::Always(..) => self.until(one, vec![], vec![operand(0, false)]),
            Ltl::Until(..) => self.until(one, vec![operand(0, true)], vec![operand(1, true)]),
            Ltl::Release(..) => self.until(one, vec![operand(0, false)], vec![operand(1, false)]),
            Ltl::WeakUntil(..) => {
                self.until(one, vec![operand(0, true), operand(1, false)], vec![operand(0, false), operand(1, false)])
            }
        }
    }

    /// Whether it asks that something comes to pass. Otherwise it asks that something does not.
    fn is_existential(&self, one: Obligation) -> bool {
        matches!(self.0[one.formula].0, Ltl::Eventually(..) | Ltl::Until(..)) == one.holds
    }

    /// For an obligation that is `way U goal` or its negation, where both are conjunctions.
    fn until(&self, one: Obligation, way: Vec<Obligation>, goal: Vec<Obligation>) -> Vec<Alternative> {
        let (is_due, next) = (one.steps.first == 0, one.steps.later().map(|steps| Obligation { steps, ..one }));
        if self.is_existential(one) {
            let waits = next.map(|_| Alternative { now: way, next, defers: one.steps == Steps::ALL });
            return is_due
                .then(|| Alternative { now: goal, ..Alternative::default() })
                .into_iter()
                .chain(waits)
                .collect();
        }
        let denials =
            |all: &[Obligation]| Vec::from_iter(all.iter().map(|&one| Some(Obligation { holds: !one.holds, ..one })));
        let (not_yet, mut ways) = (if is_due { denials(&goal) } else { vec![None] }, Vec::new());
        for missed in not_yet {
            for broken in denials(&way).into_iter().chain([None]) {
                let now = missed.into_iter().chain(broken).collect();
                ways.push(Alternative { now, next: next.filter(|_| broken.is_none()), defers: false });
            }
        }
        ways
    }

    /// Of the bounds that are running for one operator, only the strictest matters.
    fn tightest(&self, all: &BTreeSet<Obligation>) -> BTreeSet<Obligation> {
        let is_stricter = |a: &Obligation, b: &Obligation| {
            (a.formula, a.holds, a.steps.first) == (b.formula, b.holds, b.steps.first)
                && if self.is_existential(*a) { a.steps.last < b.steps.last } else { a.steps.last > b.steps.last }
        };
        all.iter().filter(|one| !all.iter().any(|other| is_stricter(other, one))).copied().collect()
    }
}
