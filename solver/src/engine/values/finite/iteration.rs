//! Tightens the bounds of a [`Quotient`], one strongly connected component after another.
//!
//! A Bellman step keeps a true bound true. A guess becomes a bound only once a Bellman step does not cross it, as in
//! optimistic value iteration (Hartmanns and Kaminski, CAV 2020). Guesses come from the same problem with every reward
//! made a little worse, or better, which leaves that test room for rounding.

use std::ops::Range;

use super::elimination::{Equation, eliminate};
use super::quotient::{Bounds, LOWER, Quotient, UPPER};
use crate::support::budget::{Budget, Stop};

/// A component is solved by elimination after this many sweeps, and again each time that their number has quadrupled.
const FIRST_ELIMINATION: usize = 256;
const MOST_IMPROVEMENTS: usize = 32;

/// −1 for the lower side, and 1 for the upper.
fn outwards(side: usize) -> f64 {
    if side == LOWER { -1.0 } else { 1.0 }
}

/// What a sweep has left, each relative to 1 more than the size of the values.
#[derive(Default)]
struct Sweep {
    gap: f64,
    change: Bounds,
}

impl Quotient<'_> {
    /// Goes on until each state's bounds differ by at most `tolerance` times 1 more than their size, or stand still.
    pub fn tighten(&mut self, tolerance: f64, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let cyclic = self.components.iter().filter(|states| states.len() > 1).count();
        let mut done = 0;
        for index in 0..self.components.len() {
            let states = self.components[index].clone();
            if states.len() == 1 {
                self.sweep(states.clone());
                budget.work(self.cost(&states))?;
                continue;
            }
            // A component inherits the gaps of those after it, so those must be tighter.
            done += 1;
            let tolerance = tolerance * done as f64 / cyclic as f64;
            self.make_finite(&states, LOWER, budget)?;
            self.make_finite(&states, UPPER, budget)?;
            let mut next_elimination = FIRST_ELIMINATION;
            for sweeps in 1.. {
                let Sweep { gap, change } = self.sweep(states.clone());
                budget.work(self.cost(&states))?;
                if gap <= tolerance || sweeps > FIRST_ELIMINATION && change[LOWER].max(change[UPPER]) < f64::EPSILON {
                    break;
                } else if sweeps == next_elimination {
                    next_elimination = next_elimination.saturating_mul(4);
                    for side in [LOWER, UPPER] {
                        let quota = (self.cost(&states) as u64).saturating_mul(sweeps as u64) / 2;
                        budget.attempt(quota.max(1 << 16), |budget| self.leap(&states, side, tolerance, budget))?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Lowers the upper bounds alone, until a sweep changes them by less than `tolerance`. Each component gets at most
    /// that many sweeps.
    pub fn descend(&mut self, tolerance: f64, most_sweeps: usize, budget: &mut Budget<'_>) -> Result<(), Stop> {
        for index in 0..self.components.len() {
            let states = self.components[index].clone();
            if states.len() > 1 {
                self.make_finite(&states, UPPER, budget)?;
            }
            for _ in 0..most_sweeps {
                let change = self.sweep(states.clone()).change[UPPER];
                budget.work(self.cost(&states))?;
                if states.len() == 1 || change < tolerance {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Hands what has been found on to the components that an interrupted call did not come to.
    pub fn propagate(&mut self) {
        self.sweep(0..self.bounds.len());
    }

    /// The work of a sweep.
    fn cost(&self, states: &Range<usize>) -> usize {
        let choices = self.mdp.choices(states.start).start..self.mdp.choices(states.end - 1).end;
        8 * states.len() + 6 * choices.len() + 3 * self.mdp.edge_range(choices).len()
    }

    /// A Gauss-Seidel sweep on both sides.
    fn sweep(&mut self, states: Range<usize>) -> Sweep {
        let mut sweep = Sweep::default();
        for state in states {
            let old = self.bounds[state];
            if old[LOWER] >= old[UPPER] {
                continue;
            }
            let mut best = [f64::NEG_INFINITY; 2];
            for choice in self.mdp.choices(state) {
                let mut sums = [self.mdp.rewards[choice]; 2];
                for (to, chance) in self.mdp.edges(choice) {
                    let next = self.bounds[to];
                    sums = [sums[LOWER] + chance * next[LOWER], sums[UPPER] + chance * next[UPPER]];
                }
                best = [best[LOWER].max(sums[LOWER]), best[UPPER].max(sums[UPPER])];
            }
            let new = [old[LOWER].max(best[LOWER]), old[UPPER].min(best[UPPER])];
            self.bounds[state] = new;
            let weight = 1.0 / (1.0 + new[LOWER].abs().min(new[UPPER].abs()));
            sweep.gap = sweep.gap.max((new[UPPER] - new[LOWER]) * weight);
            sweep.change[LOWER] = sweep.change[LOWER].max((new[LOWER] - old[LOWER]) * weight);
            sweep.change[UPPER] = sweep.change[UPPER].max((old[UPPER] - new[UPPER]) * weight);
        }
        sweep
    }

    /// A state's best choice under some values of the states, and its value.
    pub(super) fn best_choice(&self, state: usize, value: impl Fn(usize) -> f64) -> Option<(usize, f64)> {
        let worth = |choice| {
            (
                choice,
                self.mdp.edges(choice).fold(self.mdp.rewards[choice], |sum, (to, chance)| sum + chance * value(to)),
            )
        };
        self.mdp.choices(state).map(worth).reduce(|best, other| if other.1 > best.1 { other } else { best })
    }

    /// The same with a guess for the states of one component, and the bounds on that side for the others.
    fn best_guess(&self, state: usize, states: &Range<usize>, guess: &[f64], side: usize) -> (usize, f64) {
        let value = |to: usize| if to >= states.start { guess[to - states.start] } else { self.bounds[to][side] };
        self.best_choice(state, value).unwrap_or((0, f64::NEG_INFINITY))
    }

    /// Takes a guess as the bounds on that side if it passes the test, and tells whether it does.
    fn certify(&mut self, states: &Range<usize>, guess: &[f64], side: usize) -> bool {
        let passes = states.clone().zip(guess).all(|(state, &own)| {
            let step = self.best_guess(state, states, guess, side).1;
            own.is_finite() && (own - step) * outwards(side) > 0.0
        });
        for (bounds, &own) in self.bounds[states.clone()].iter_mut().zip(guess).filter(|_| passes) {
            bounds[side] = if side == LOWER { bounds[side].max(own) } else { bounds[side].min(own) };
        }
        passes
    }

    /// Finds first bounds on a side that has none, as for an expected cost. It gives up if those of later components
    /// are infinite too.
    fn make_finite(&mut self, states: &Range<usize>, side: usize, budget: &mut Budget<'_>) -> Result<(), Stop> {
        if self.bounds[states.clone()].iter().all(|bounds| bounds[side].is_finite()) {
            return Ok(());
        }
        let choices = self.mdp.choices(states.start).start..self.mdp.choices(states.end - 1).end;
        let largest = self.mdp.rewards[choices].iter().fold(0.0, |largest: f64, reward| largest.max(reward.abs()));
        let (mut guess, mut next_elimination) = (vec![0.0; states.len()], FIRST_ELIMINATION);
        for sweeps in 1.. {
            let slack = guess.iter().fold(largest / 4.0, |slack: f64, own: &f64| slack.max(own.abs() * 1e-9)).max(1e-9);
            let mut change: f64 = 0.0;
            for state in states.clone() {
                let new = self.best_guess(state, states, &guess, side).1 + outwards(side) * slack;
                if !new.is_finite() {
                    return Ok(());
                }
                change = change.max((new - std::mem::replace(&mut guess[state - states.start], new)).abs());
            }
            budget.work(self.cost(states))?;
            if change < 0.9 * slack && self.certify(states, &guess, side) {
                break;
            } else if sweeps == next_elimination {
                next_elimination = next_elimination.saturating_mul(4);
                let quota = (self.cost(states) as u64).saturating_mul(sweeps as u64);
                let solve = |budget: &mut Budget<'_>| self.improve(states, side, &guess, |_| slack, budget);
                guess = budget.attempt(quota.max(1 << 16), solve)?.flatten().unwrap_or(guess);
            }
        }
        Ok(())
    }

    /// Brings one side close at a stroke, where a play takes very many steps to leave the component.
    fn leap(
        &mut self,
        states: &Range<usize>,
        side: usize,
        tolerance: f64,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        // The strategy that is best by the lower bounds is sure to leave the component.
        let start: Vec<_> = self.bounds[states.clone()].iter().map(|bounds| bounds[LOWER]).collect();
        let slack = |solved: &[[f64; 2]]| {
            let allowed = |&[value, steps]: &[f64; 2]| tolerance * (1.0 + value.abs()) / (8.0 * steps);
            let rounding = solved.iter().fold(0.0, |largest: f64, one| largest.max(one[0].abs())) * 16.0 * f64::EPSILON;
            solved.iter().map(allowed).fold(f64::INFINITY, f64::min).max(rounding)
        };
        if let Some(guess) = self.improve(states, side, &start, slack, budget)? {
            self.certify(states, &guess, side);
        }
        Ok(())
    }

    /// Policy iteration, from the strategy that is best by some values, with each reward moved outwards. `slack` tells
    /// by how much, from each state's value and expected number of steps. `None` if a strategy never leaves.
    fn improve(
        &self,
        states: &Range<usize>,
        side: usize,
        start: &[f64],
        slack: impl Fn(&[[f64; 2]]) -> f64,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Vec<f64>>, Stop> {
        let mut choices: Vec<_> = states.clone().map(|state| self.best_guess(state, states, start, side).0).collect();
        let mut least_slack = f64::INFINITY;
        for _ in 0..MOST_IMPROVEMENTS {
            let equations = choices.iter().map(|&choice| {
                let mut equation = Equation::new([self.mdp.rewards[choice], 1.0], self.mdp.exits[choice]);
                for (to, chance) in self.mdp.edges(choice) {
                    match to.checked_sub(states.start) {
                        Some(inner) => equation.terms.push((inner as u32, chance)),
                        None => equation.leave(chance, self.bounds[to][side]),
                    }
                }
                equation
            });
            let Some(solved) = eliminate(equations.collect(), budget)? else { return Ok(None) };
            least_slack = least_slack.min(slack(&solved));
            let bonus = outwards(side) * least_slack;
            let guess: Vec<_> = solved.iter().map(|[value, steps]| value + bonus * steps).collect();
            let mut has_changed = false;
            for (at, state) in states.clone().enumerate() {
                let (choice, value) = self.best_guess(state, states, &guess, side);
                if value + bonus > guess[at] + least_slack / 2.0 {
                    has_changed |= std::mem::replace(&mut choices[at], choice) != choice;
                }
            }
            budget.work(4 * self.cost(states))?;
            if !has_changed {
                return Ok(Some(guess));
            }
        }
        Ok(None)
    }
}
