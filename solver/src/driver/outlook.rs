//! What a run's bounds say of its plays: of one round, and of the mean of many.

use super::run::Run;
use crate::game::{Action, Game, State};
use crate::objective::Quantity;
use crate::report::tell::hidden;
use crate::report::tell::measure::{advice, quantity};
use crate::report::value::shown_interval;
use crate::simulation::estimate::Estimate;
use crate::simulation::{Belief, Simulator};
use crate::solution::value::Interval;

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

/// Her probability of winning if she moves as in this play from INIT for as long as she sees the same, and otherwise as
/// well as she can. So it is the run's value unless a move was a mistake, however the play has ended.
///
/// `None` unless her strategy is the controller behind a greatest probability.
pub fn probability_of_moves(run: &Run, simulator: &Simulator) -> Option<Interval> {
    run.measure()
        .filter(|measure| measure.quantity == Quantity::Probability && measure.maximises && run.optimises())?;
    let (game, valuation, rounds) = (&*run.game, run.valuation.as_ref()?, simulator.rounds());
    let mut cells = game.initial_cells();
    let start = Belief::initial(game, game.initial());
    let share = |cell: &Vec<State>| {
        start.weights().iter().filter(|entry| cell.binary_search(&entry.0).is_ok()).map(|entry| entry.1).sum()
    };
    let mut chances: Vec<f64> = cells.iter().map(share).collect();
    // `reach` is the probability of the play so far. Each way to leave it adds its share of the best that follows.
    let (mut sum, mut reach, mut before) = (Interval { lower: 0.0, upper: 0.0 }, 1.0, None::<(Belief, Action)>);
    for (index, round) in rounds.iter().enumerate() {
        let mut followed = None;
        for (cell, chance) in cells.iter().zip(&chances) {
            let belief = match &before {
                Some((belief, action)) => belief.after(game, *action, cell),
                None => Belief::initial(game, cell),
            };
            if *cell == round.knowledge && index + 1 < rounds.len() {
                followed = Some((belief, chance));
            } else {
                let worth = valuation.worth(game, belief.weights(), index as u32);
                sum.lower += reach * chance * worth.lower;
                sum.upper += reach * chance * worth.upper;
            }
        }
        let Some(((belief, &chance), action)) = followed.zip(round.action) else { break };
        cells = game.post(&round.knowledge, action);
        (reach, chances) = (reach * chance, belief.chances(game, action, &cells));
        before = Some((belief, action));
    }
    let upper = sum.upper.min(valuation.estimate.interval.upper);
    Some(Interval { lower: sum.lower.min(upper), upper })
}

/// What many plays of a run gave, with what the solver says of the same number after the first sentence.
pub fn beside_bounds(run: &Run, estimate: &Estimate) -> Vec<String> {
    let Some((measure, valuation)) = run.measure().zip(run.valuation.as_ref()) else { return Vec::new() };
    estimate.sentences(measure, valuation.estimate.interval, run.precision)
}
