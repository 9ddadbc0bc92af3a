//! The meaning of a formula, straight from its definition. It uses no automaton, so automata can be held against it.

use super::Letter;
use super::formula::{Ltl, Steps};

/// An infinite word: the letters in turn, and then those from `start` on again and again.
pub struct Lasso<'a> {
    pub letters: Vec<&'a Letter>,
    pub start: usize,
}

impl Lasso<'_> {
    pub fn satisfies(&self, formula: &Ltl) -> bool {
        self.truths(formula)[0]
    }

    /// The position that many moves after another.
    fn after(&self, position: usize, moves: u32) -> usize {
        let far = position + moves as usize;
        if far < self.letters.len() { far } else { self.start + (far - self.start) % (self.letters.len() - self.start) }
    }

    fn each(&self, holds: impl Fn(usize) -> bool) -> Vec<bool> {
        (0..self.letters.len()).map(holds).collect()
    }

    /// For each position, whether the formula holds there.
    fn truths(&self, formula: &Ltl) -> Vec<bool> {
        let all: Vec<_> = formula.operands().into_iter().map(|operand| self.truths(operand)).collect();
        let not = |truths: Vec<bool>| self.each(|at| !truths[at]);
        match *formula {
            Ltl::Truth(truth) => self.each(|_| truth),
            Ltl::Atom(atom) => self.each(|at| self.letters[at][atom as usize]),
            Ltl::Not(_) => self.each(|at| !all[0][at]),
            Ltl::And(_) | Ltl::Parity(..) => self.each(|at| all.iter().all(|truths| truths[at])),
            Ltl::Or(_) => self.each(|at| all.iter().any(|truths| truths[at])),
            Ltl::Implies(..) => self.each(|at| !all[0][at] || all[1][at]),
            Ltl::Iff(..) => self.each(|at| all[0][at] == all[1][at]),
            Ltl::Next(_) => self.each(|at| all[0][self.after(at, 1)]),
            Ltl::Eventually(steps, _) => self.until(steps, |_| true, |at| all[0][at]),
            Ltl::Always(steps, _) => not(self.until(steps, |_| true, |at| !all[0][at])),
            Ltl::Until(steps, ..) => self.until(steps, |at| all[0][at], |at| all[1][at]),
            Ltl::WeakUntil(steps, ..) => {
                not(self.until(steps, |at| all[0][at] && !all[1][at], |at| !all[0][at] && !all[1][at]))
            }
            Ltl::Release(steps, ..) => not(self.until(steps, |at| !all[0][at], |at| !all[1][at])),
        }
    }

    /// Where `goal` holds after one of those numbers of moves, and `way` holds before that.
    fn until(&self, steps: Steps, way: impl Fn(usize) -> bool, goal: impl Fn(usize) -> bool) -> Vec<bool> {
        // By then every position that is still to come has come.
        let last = steps.last.unwrap_or(u32::MAX).min(steps.first + self.letters.len() as u32);
        self.each(|at| {
            let stuck = (0..=last).find(|&moves| !way(self.after(at, moves))).unwrap_or(last);
            (steps.first..=stuck).any(|moves| goal(self.after(at, moves)))
        })
    }
}
