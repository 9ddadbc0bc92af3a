//! Bounds for one component that Bellman steps alone would find late, or never.
//!
//! A guess becomes a bound only once a Bellman step does not cross it, as in optimistic value iteration (Hartmanns and
//! Kaminski, CAV 2020). Guesses come from the same problem with every reward moved outwards by some slack, which leaves
//! that test room for rounding.

use std::ops::Range;

use super::elimination::{Equation, eliminate};
use super::quotient::{LOWER, Quotient};
use crate::support::budget::{Budget, Stop};

/// Policy iteration is tried after this many sweeps, and again each time that their number has quadrupled.
pub const FIRST_ATTEMPT: usize = 32;
const MOST_IMPROVEMENTS: usize = 64;
/// The sweeps between two evaluations, which carry a better choice to the states before it.
const SWEEPS_BETWEEN: usize = 8;

/// Values for the states of one component. The states outside it count with their bounds on that side.
struct Guess {
    states: Range<usize>,
    side: usize,
    values: Vec<f64>,
}

impl Guess {
    /// −1 for the lower side, and 1 for the upper.
    fn outwards(&self) -> f64 {
        if self.side == LOWER { -1.0 } else { 1.0 }
    }
}

impl Quotient<'_> {
    /// A state's best choice under a guess, and its value.
    #[inline]
    fn best_guess(&self, state: usize, guess: &Guess) -> (usize, f64) {
        let first = guess.states.start;
        let value = |to: usize| if to >= first { guess.values[to - first] } else { self.bounds[to][guess.side] };
        self.best_choice(state, value).unwrap_or((0, f64::NEG_INFINITY))
    }

    /// A Gauss-Seidel sweep with that slack. It gives the largest change, which is infinite if a value is.
    fn sweep_guess(&self, guess: &mut Guess, slack: f64, budget: &mut Budget<'_>) -> Result<f64, Stop> {
        let (bonus, mut change) = (guess.outwards() * slack, 0.0);
        for (at, state) in guess.states.clone().enumerate() {
            let new = self.best_guess(state, guess).1 + bonus;
            change = (new - std::mem::replace(&mut guess.values[at], new)).abs().max(change);
        }
        budget.work(self.cost(&guess.states)).map(|()| change)
    }

    /// Takes a guess as the bounds on its side if it passes the test, and tells whether it does.
    fn certify(&mut self, guess: &Guess) -> bool {
        let passes = (guess.states.clone().zip(&guess.values))
            .all(|(state, &own)| own.is_finite() && (own - self.best_guess(state, guess).1) * guess.outwards() > 0.0);
        let side = guess.side;
        for (bounds, &own) in self.bounds[guess.states.clone()].iter_mut().zip(&guess.values).filter(|_| passes) {
            bounds[side] = if side == LOWER { bounds[side].max(own) } else { bounds[side].min(own) };
        }
        passes
    }

    /// Finds first bounds on a side that has none, as for an expected cost. It gives up if those of later components
    /// are infinite too.
    pub(super) fn make_finite(
        &mut self,
        states: &Range<usize>,
        side: usize,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        if self.bounds[states.clone()].iter().all(|bounds| bounds[side].is_finite()) {
            return Ok(());
        }
        let choices = self.mdp.choices(states.start).start..self.mdp.choices(states.end - 1).end;
        let largest = self.mdp.rewards[choices].iter().fold(0.0, |largest: f64, reward| largest.max(reward.abs()));
        let (mut guess, mut next_attempt) =
            (Guess { states: states.clone(), side, values: vec![0.0; states.len()] }, FIRST_ATTEMPT);
        for sweeps in 1.. {
            let slack =
                guess.values.iter().fold(largest / 4.0, |slack: f64, own| slack.max(own.abs() * 1e-9)).max(1e-9);
            let change = self.sweep_guess(&mut guess, slack, budget)?;
            if change == f64::INFINITY || change < 0.9 * slack && self.certify(&guess) {
                break;
            } else if sweeps == next_attempt {
                next_attempt = next_attempt.saturating_mul(4);
                // Any strategy that ends gives a lower bound, so the first is enough there.
                let most = if side == LOWER { 1 } else { MOST_IMPROVEMENTS };
                if self.improve(&mut guess, (sweeps, most), |_| slack, budget)? {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Brings one side close at a stroke, after that many sweeps, and tells whether it has gained anything.
    pub(super) fn leap(
        &mut self,
        states: &Range<usize>,
        side: usize,
        (tolerance, sweeps): (f64, usize),
        budget: &mut Budget<'_>,
    ) -> Result<bool, Stop> {
        // The strategy that is best by the lower bounds is sure to leave the component.
        let values = self.bounds[states.clone()].iter().map(|bounds| bounds[LOWER]).collect();
        let slack = |solved: &[[f64; 2]]| {
            let allowed = |&[value, steps]: &[f64; 2]| tolerance * (1.0 + value.abs()) / (16.0 * steps);
            let rounding = solved.iter().fold(0.0, |largest: f64, one| largest.max(one[0].abs())) * 16.0 * f64::EPSILON;
            solved.iter().map(allowed).fold(f64::INFINITY, f64::min).max(rounding)
        };
        self.improve(&mut Guess { states: states.clone(), side, values }, (sweeps, MOST_IMPROVEMENTS), slack, budget)
    }

    /// Policy iteration, from the strategy that is best by the guess. An evaluation may take the work of so many sweeps.
    /// `slack` gets each state's value and expected number of steps. It tells whether some guess has become a bound.
    fn improve(
        &mut self,
        guess: &mut Guess,
        (sweeps, most_improvements): (usize, usize),
        slack: impl Fn(&[[f64; 2]]) -> f64,
        budget: &mut Budget<'_>,
    ) -> Result<bool, Stop> {
        let quota = (self.cost(&guess.states) as u64).saturating_mul(sweeps as u64).max(1 << 16);
        let (mut least_slack, mut has_gained) = (f64::INFINITY, false);
        for _ in 0..most_improvements {
            let equations = guess.states.clone().map(|state| self.equation(state, guess)).collect();
            let Some(Some(solved)) = budget.attempt(quota, |budget| eliminate(equations, budget))? else { break };
            least_slack = least_slack.min(slack(&solved));
            let bonus = guess.outwards() * least_slack;
            guess.values = solved.iter().map(|[value, steps]| value + bonus * steps).collect();
            has_gained |= self.certify(guess);
            // An upper bound is as good as it gets once it holds, and a lower one once no choice gains much.
            if self.sweep_guess(guess, least_slack, budget)? < least_slack / 2.0 || has_gained && guess.side != LOWER {
                break;
            }
            (1..SWEEPS_BETWEEN).try_for_each(|_| self.sweep_guess(guess, least_slack, budget).map(drop))?;
        }
        Ok(has_gained)
    }

    /// For a state's best choice: its value, and its expected number of steps in the component.
    fn equation(&self, state: usize, guess: &Guess) -> Equation {
        let choice = self.best_guess(state, guess).0;
        let mut equation = Equation::new([self.mdp.rewards[choice], 1.0], self.mdp.exits[choice]);
        for (to, chance) in self.mdp.edges(choice) {
            match to.checked_sub(guess.states.start) {
                Some(inner) => equation.terms.push((inner as u32, chance)),
                None => equation.leave(chance, self.bounds[to][guess.side]),
            }
        }
        equation
    }
}
