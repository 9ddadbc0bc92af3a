//! What many plays of a policy say of its value, with the error of sampling.

use serde::{Deserialize, Serialize};

use super::batch::{Batch, Length, MOST_ROUNDS, Moment, Series};
use super::outcome::Outcome;
use crate::game::Game;
use crate::language::vocabulary;
use crate::objective::{Measure, ObjectiveKind, Quantity, RewardTable, Temporal, Translation};
use crate::policy::Policy;
use crate::support::budget::{Budget, Stop};

/// The normal distribution has 95% of its weight within this many standard deviations.
const Z: f64 = 1.96;
/// A discounted play is followed until a reward counts for less than this.
const LEAST_DISCOUNT: f64 = 1e-6;
/// A play that may still reach its goal is cut off after this many rounds.
const MOST_ROUNDS_TO_GOAL: usize = 10_000;

/// What a play that goes on for ever counts as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Endless {
    /// She has only to keep something true.
    Won,
    /// She has to reach something.
    Lost,
    /// That depends on how it goes on.
    Undecided,
}

impl Endless {
    fn of(game: &Game) -> Self {
        match (Temporal::of(game), vocabulary(game).map(|model| model.objective().kind)) {
            (Some(temporal), _) => match Translation::of(temporal.requirements()) {
                translation if translation.is_cosafety() => Self::Lost,
                translation if translation.is_safety() => Self::Won,
                _ => Self::Undecided,
            },
            (_, Some(ObjectiveKind::Reach)) => Self::Lost,
            (_, Some(ObjectiveKind::Safe | ObjectiveKind::WeakUntil)) => Self::Won,
            _ => Self::Undecided,
        }
    }
}

/// The mean of a measure over plays from INIT.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Estimate {
    /// How the plays ended.
    pub batch: Batch,
    /// In the property's own terms. Of a probability it counts no play that is cut off and undecided.
    pub mean: f64,
    /// With 95% confidence, the true mean of such plays is no further from it than this.
    pub error: f64,
    /// What the plays that were cut off count as, in a probability.
    pub endless: Endless,
}

/// How far the ends of Wilson's interval lie from a rate. Unlike the usual formula, it is not 0 at 0 and 1.
fn error_of_rate(rate: f64, plays: f64) -> f64 {
    let spread = Z * Z / plays;
    let half = (spread * (rate * (1.0 - rate) + spread / 4.0)).sqrt() / (1.0 + spread);
    ((rate + spread / 2.0) / (1.0 + spread) - rate).abs() + half
}

fn length(quantity: Quantity, endless: Endless) -> Length {
    match quantity {
        Quantity::Probability if endless == Endless::Lost => Length::AtMost(MOST_ROUNDS_TO_GOAL),
        Quantity::Probability => Length::ByPolicy,
        Quantity::RewardToTarget => Length::AtMost(MOST_ROUNDS),
        Quantity::Cumulative(moves) => Length::Exactly(moves as usize),
        Quantity::Discounted(discount) => {
            Length::Exactly(((LEAST_DISCOUNT.ln() / discount.ln()).ceil() as usize).clamp(1, MOST_ROUNDS))
        }
    }
}

impl Estimate {
    /// Plays a policy that many times. The seed fixes every draw.
    pub(crate) fn of(
        game: &Game,
        measure: &Measure,
        policy: &dyn Policy,
        (plays, seed): (usize, u64),
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let (endless, rewards) = (Endless::of(game), RewardTable::of(game));
        let discount = if let Quantity::Discounted(discount) = measure.quantity { discount } else { 1.0 };
        let (mut samples, mut total, mut weight) = (Vec::with_capacity(plays), 0.0, 1.0);
        let tally = |moment| match (moment, measure.quantity) {
            (Moment::Move(..), Quantity::Probability) => {}
            (Moment::End(None), Quantity::Probability) if endless == Endless::Undecided => samples.push(0.0),
            (Moment::End(outcome), Quantity::Probability) => {
                let has_won = outcome.map_or(endless == Endless::Won, Outcome::is_win);
                samples.push(f64::from(has_won == measure.maximises));
            }
            (Moment::Move(state, action), _) => {
                total += weight * rewards.map_or(0.0, |rewards| rewards.reward(state, action));
                weight *= discount;
            }
            (Moment::End(_), _) => {
                samples.push(total);
                (total, weight) = (0.0, 1.0);
            }
        };
        let series = Series { start: game.initial(), plays, seed, length: length(measure.quantity, endless) };
        let batch = Batch::watched(game, policy, series, tally, budget)?;
        let plays = samples.len().max(1) as f64;
        let mean = samples.iter().sum::<f64>() / plays;
        let variance = samples.iter().map(|sample| (sample - mean).powi(2)).sum::<f64>() / (plays - 1.0).max(1.0);
        let error = match measure.quantity {
            Quantity::Probability => error_of_rate(mean, plays),
            _ => Z * (variance / plays).sqrt(),
        };
        Ok(Self { batch, mean, error, endless })
    }
}
