//! How close a play as Player 1 has come to the best.

use alpaga::unstable::{Interval, probability_of_moves, shown_interval, valuation};
use alpaga::write::count;
use alpaga::{Outcome, Simulator};
use serde::{Deserialize, Serialize};
use tsify::Tsify;

use super::rounds::{Note, Tone};
use crate::content::scene::Scene;

/// Probabilities are told to three digits.
const PRECISION: f64 = 0.001;

/// Two bounds on a number, both true.
#[derive(Clone, Copy, Serialize, Deserialize, Tsify)]
pub struct Bounds {
    lower: f64,
    upper: f64,
}

impl Bounds {
    fn shown(self) -> String {
        shown_interval(Interval { lower: self.lower, upper: self.upper }, PRECISION)
    }
}

/// The user's number and the best one. Under `moves` the best is a worst case, which a lucky play may beat.
#[derive(Clone, Copy, Serialize, Deserialize, Tsify)]
pub struct Score {
    measure: Scored,
    /// The moves made, or the probability of winning with these moves and the best ones wherever the play did not go.
    achieved: Bounds,
    best: Bounds,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Scored {
    Moves,
    Probability,
}

impl Score {
    /// For a play of Player 1 from INIT that has ended: won, if the fewest moves are asked for.
    pub fn of(scene: &Scene, simulator: &Simulator, asks_fewest: bool) -> Option<Self> {
        let outcome = simulator.outcome()?;
        if let Some(length) = scene.run.length().filter(|_| asks_fewest && outcome.is_win()) {
            let moves = (simulator.rounds().len() - usize::from(outcome == Outcome::Target)) as f64;
            let best = Bounds { lower: length.at_least.into(), upper: length.worst_case.into() };
            return Some(Self { measure: Scored::Moves, achieved: Bounds { lower: moves, upper: moves }, best });
        }
        let (own, best) = (probability_of_moves(&scene.run, simulator)?, valuation(&scene.run)?.value());
        let achieved = Bounds { lower: own.lower, upper: own.upper };
        Some(Self { measure: Scored::Probability, achieved, best: Bounds { lower: best.lower, upper: best.upper } })
    }

    pub fn note(self) -> Note {
        let Self { measure, achieved, best } = self;
        let took = format!("You won in {}", count(achieved.lower as usize, "move"));
        let odds = format!("Luck aside, your moves win with probability {}", achieved.shown());
        let (is_best, text) = match measure {
            Scored::Moves if achieved.lower > best.upper => {
                (false, format!("{took}. It can be done in {}.", best.upper))
            }
            Scored::Moves if achieved.lower > best.lower => (false, format!("{took}. The fewest are not known.")),
            Scored::Moves if achieved.lower < best.lower => {
                (true, format!("{took}, with some luck: no strategy is sure to win in fewer than {}.", best.lower))
            }
            Scored::Moves => (true, format!("{took}, and no strategy is sure to win in fewer.")),
            Scored::Probability if best.upper - achieved.lower <= PRECISION => {
                (true, format!("{odds}, which is as good as the best."))
            }
            Scored::Probability => {
                (false, format!("{odds}, if you play your best in all other cases. The best is {}.", best.shown()))
            }
        };
        Note { tone: if is_best { Tone::Good } else { Tone::Plain }, text }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_note_on_moves_claims_no_more_than_the_bounds_show() {
        let note = |moves: f64, lower, upper| {
            let (achieved, best) = (Bounds { lower: moves, upper: moves }, Bounds { lower, upper });
            Score { measure: Scored::Moves, achieved, best }.note().text
        };
        assert!(note(3.0, 4.0, 4.0).ends_with("with some luck: no strategy is sure to win in fewer than 4."));
        assert!(note(4.0, 4.0, 6.0).ends_with("no strategy is sure to win in fewer."));
        assert!(note(6.0, 4.0, 6.0).ends_with("The fewest are not known."));
        assert!(note(7.0, 4.0, 6.0).ends_with("It can be done in 6."));
    }
}
