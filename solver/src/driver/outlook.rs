//! What a run's bounds say of its plays: of one round, and of the mean of many.

use super::run::Run;
use crate::game::{Action, Game};
use crate::report::tell::hidden;
use crate::report::tell::measure::{advice, quantity};
use crate::report::value::shown_interval;
use crate::simulation::estimate::Estimate;
use crate::simulation::{Belief, Simulator};

/// What a round holds for her when she plays for a number.
pub struct Outlook {
    /// How likely each state is.
    pub belief: Belief,
    /// What the moves so far have earned, unless the number is a probability.
    pub reward: Option<f64>,
    /// The kind of number, as in "expected cost".
    pub quantity: String,
    /// The bounds on that from here on, after each action that she may play, the best first. There is none once the
    /// play is over, or where she has a shield.
    pub worths: Vec<(Action, String)>,
}

impl Outlook {
    /// For the present round of a play of that run, if the run has a value.
    pub fn of(run: &Run, simulator: &Simulator) -> Option<Self> {
        let (valuation, belief) = (run.valuation.as_ref()?, simulator.belief()?);
        let mut worths = Vec::new();
        if simulator.kind().optimises && !simulator.is_over() {
            let found = valuation.action_worths(&run.game, belief.weights(), simulator.rounds().len() as u32 - 1);
            worths.extend(found.into_iter().map(|(action, worth)| (action, shown_interval(worth, run.precision))));
        }
        Some(Self { belief, reward: simulator.reward(), quantity: quantity(simulator.measure()?), worths })
    }

    /// The likeliest states, each by what sets it apart and with its probability.
    pub fn likeliest(&self, game: &Game, most: usize) -> Vec<(String, f64)> {
        let mut weights = self.belief.weights().to_vec();
        let states: Vec<_> = weights.iter().map(|entry| entry.0).collect();
        weights.sort_by(|a, b| b.1.total_cmp(&a.1));
        weights.into_iter().take(most).map(|(state, weight)| (hidden(game, state, &states), weight)).collect()
    }

    /// Her controller's move, while the play has followed it: to go by worth alone may put her goal off for ever.
    pub fn hint(&self, simulator: &Simulator) -> String {
        advice(simulator.game(), simulator.hint(), self.worths.first().map(|best| best.0))
    }
}

/// What many plays of a run gave, with what the solver says of the same number after the first sentence.
pub fn beside_bounds(run: &Run, estimate: &Estimate) -> Vec<String> {
    let Some((measure, valuation)) = run.measure().zip(run.valuation.as_ref()) else { return Vec::new() };
    estimate.sentences(measure, valuation.estimate.interval, run.precision)
}
