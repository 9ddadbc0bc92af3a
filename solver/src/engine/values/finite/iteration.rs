//! Tightens the bounds of a [`Quotient`], one strongly connected component after another.
//! A Bellman step keeps a true bound true.

use std::ops::Range;

use super::guesses::FIRST_ATTEMPT;
use super::quotient::{Bounds, LOWER, Quotient, UPPER};
use crate::support::budget::{Budget, Stop};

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
            self.iterate(&states, tolerance, budget)?;
        }
        Ok(())
    }

    /// Sweeps over one component. If that gains too little, it turns to policy iteration.
    fn iterate(&mut self, states: &Range<usize>, tolerance: f64, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let (mut next_attempt, mut earlier_width) = (FIRST_ATTEMPT, f64::INFINITY);
        for sweeps in 1.. {
            let Sweep { gap, change } = self.sweep(states.clone());
            budget.work(self.cost(states))?;
            if gap <= tolerance || sweeps > FIRST_ATTEMPT && change[LOWER].max(change[UPPER]) < f64::EPSILON {
                break;
            } else if sweeps == next_attempt / 2 {
                earlier_width = self.width(states);
            } else if sweeps == next_attempt {
                next_attempt = next_attempt.saturating_mul(4);
                // Whether it would need over eight times as many sweeps at this rate.
                let rate = (self.width(states) / earlier_width).min(1.0);
                let is_slow = (0..16).fold(gap, |later, _| later * rate) > tolerance;
                if is_slow && self.leap(states, LOWER, (tolerance, sweeps), budget)? {
                    self.leap(states, UPPER, (tolerance, sweeps), budget)?;
                }
            }
        }
        Ok(())
    }

    /// The largest distance between a state's bounds.
    fn width(&self, states: &Range<usize>) -> f64 {
        self.bounds[states.clone()].iter().map(|bounds| bounds[UPPER] - bounds[LOWER]).fold(0.0, f64::max)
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
    pub(super) fn cost(&self, states: &Range<usize>) -> usize {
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
}
