//! Solves a Markov chain by eliminating one state after another. It never subtracts, so small probabilities keep their
//! digits (Grassmann, Taksar and Heyman, 1985).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::support::budget::{Budget, Stop};

/// A state's two values are its constants, and those of its successors times their probabilities.
#[derive(Default)]
pub struct Equation {
    constants: [f64; 2],
    exit: f64,
    pub terms: Vec<(u32, f64)>,
}

impl Equation {
    pub fn new(constants: [f64; 2], exit: f64) -> Self {
        Self { constants, exit, terms: Vec::new() }
    }

    /// Adds a way out of the chain, which adds to the first value.
    pub fn leave(&mut self, chance: f64, value: f64) {
        self.constants[0] += chance * value;
        self.exit += chance;
    }

    /// Joins repeated successors, and folds the loop of the state itself into the rest. False if nothing else is left.
    fn normalise(&mut self, own: u32) -> bool {
        self.terms.retain(|term| term.0 != own);
        self.terms.sort_by_key(|term| term.0);
        self.terms.dedup_by(|later, first| {
            first.1 += if later.0 == first.0 { later.1 } else { 0.0 };
            later.0 == first.0
        });
        let share = self.exit + self.terms.iter().map(|term| term.1).sum::<f64>();
        self.terms.iter_mut().for_each(|term| term.1 /= share);
        (self.constants, self.exit) = (self.constants.map(|constant| constant / share), self.exit / share);
        share > 0.0
    }
}

/// The values of all states. `None` if a play can stay in the chain for ever.
pub fn eliminate(mut equations: Vec<Equation>, budget: &mut Budget<'_>) -> Result<Option<Vec<[f64; 2]>>, Stop> {
    let mut users = vec![Vec::new(); equations.len()];
    for (equation, own) in equations.iter_mut().zip(0..) {
        if !equation.normalise(own) {
            return Ok(None);
        }
        equation.terms.iter().for_each(|term| users[term.0 as usize].push(own));
        budget.work(128 + 32 * equation.terms.len())?;
    }
    // The state whose elimination adds the fewest terms goes first (Markowitz, 1957).
    let fill = |equation: &Equation, users: &[u32]| equation.terms.len() as u64 * users.len() as u64;
    let mut queue: BinaryHeap<_> =
        (0..equations.len()).map(|state| Reverse((fill(&equations[state], &users[state]), state))).collect();
    let (mut order, mut is_gone, mut terms) = (Vec::new(), vec![false; equations.len()], 0usize);
    while let Some(Reverse((queued, state))) = queue.pop() {
        users[state].retain(|&user| !is_gone[user as usize]);
        if fill(&equations[state], &users[state]) > queued {
            queue.push(Reverse((fill(&equations[state], &users[state]), state)));
            continue;
        }
        let pivot = std::mem::take(&mut equations[state]);
        for user in std::mem::take(&mut users[state]) {
            let equation = &mut equations[user as usize];
            let place = |terms: &[(u32, f64)], to: u32| terms.binary_search_by_key(&to, |term| term.0);
            let Ok(at) = place(&equation.terms, state as u32) else { continue };
            let (chance, known) = (equation.terms.remove(at).1, equation.terms.len());
            for &(to, share) in &pivot.terms {
                if to != user && place(&equation.terms[..known], to).is_err() {
                    users[to as usize].push(user);
                    terms += 1;
                }
                equation.terms.push((to, chance * share));
            }
            equation.exit += chance * pivot.exit;
            equation.constants = [0, 1].map(|at| equation.constants[at] + chance * pivot.constants[at]);
            budget.work(64 + 24 * equation.terms.len())?;
            if !equation.normalise(user) {
                return Ok(None);
            }
        }
        if terms.saturating_mul(48) > budget.spare() {
            return Ok(None);
        }
        (equations[state], is_gone[state]) = (pivot, true);
        order.push(state);
    }
    let mut values = vec![[0.0; 2]; equations.len()];
    for &state in order.iter().rev() {
        let add =
            |sums: [f64; 2], &(to, chance): &(u32, f64)| [0, 1].map(|at| sums[at] + chance * values[to as usize][at]);
        values[state] = equations[state].terms.iter().fold(equations[state].constants, add);
    }
    Ok(Some(values))
}
