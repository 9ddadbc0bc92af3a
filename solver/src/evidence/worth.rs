//! What each sensor is worth: how the value changes if she loses one that she has, or gains one that she lacks.

use serde::{Deserialize, Serialize};

use crate::game::Game;
use crate::objective::{Knower, Measure, Quantity, Temporal, Translation};
use crate::solution::value::Interval;
use crate::support::budget::Stop;

/// What each sensor is worth, with all the others as they are. Every bound is true.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Worth {
    /// Those that she has and then those that she lacks, each by name.
    pub sensors: Vec<SensorWorth>,
    /// The budget that ended the work early. Some sensors may then be missing.
    pub stop: Option<Stop>,
    /// The value as the game is.
    pub(crate) own: Interval,
    pub(crate) measure: Measure,
    pub(crate) precision: f64,
    /// Whether seeing more is known never to hurt her.
    is_monotone: bool,
}

/// What one sensor is worth.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SensorWorth {
    /// An observable, a variable or an array.
    pub name: String,
    /// Whether she sees it as the game is.
    pub is_seen: bool,
    /// The value without it if she sees it, and otherwise with it.
    pub value: Interval,
    /// How much better the value is for her with it than without.
    pub gain: Interval,
    /// Whether her other sensors tell her all that it does.
    pub is_redundant: bool,
}

/// Bounds on `more - less`. Two numbers that are known to be the same infinity do not differ.
fn difference(more: Interval, less: Interval) -> Interval {
    if more == less && more.lower == more.upper {
        return Interval::ZERO;
    }
    let subtract = |a: f64, b: f64, outwards: fn(f64) -> f64| match a - b {
        _ if a == b => 0.0,
        exact if exact.is_infinite() || b == 0.0 || a == 0.0 => exact,
        whole if [a, b].iter().all(|number| number.fract() == 0.0 && number.abs() < 1e15) => whole,
        rounded => outwards(rounded),
    };
    let lower = subtract(more.lower, less.upper, f64::next_down);
    Interval { lower, upper: subtract(more.upper, less.lower, f64::next_up) }.rounded()
}

/// She can ignore what she sees, but not what she knows: that may break a requirement, or end a play that earns.
fn is_monotone(game: &Game, measure: &Measure) -> bool {
    Temporal::of(game).map(Temporal::requirements).is_none_or(|all| match measure.quantity {
        Quantity::RewardToTarget if measure.maximises => {
            all.atoms.iter().all(|atom| atom.meaning.knower() != Some(&Knower::Player1))
        }
        _ => !Translation::of(all).negates_her_knowledge(all),
    })
}

impl Worth {
    /// With no sensor yet, for a game whose value is `own`.
    pub(crate) fn new(game: &Game, measure: &Measure, own: Interval, precision: f64) -> Self {
        let is_monotone = is_monotone(game, measure);
        Self { sensors: Vec::new(), stop: None, own, measure: measure.clone(), precision, is_monotone }
    }

    /// What holds of a value that could not be computed.
    pub(crate) fn unknown(&self) -> Interval {
        match self.measure.quantity {
            Quantity::Probability => Interval { lower: 0.0, upper: 1.0 },
            _ => Interval { lower: f64::NEG_INFINITY, upper: f64::INFINITY },
        }
    }

    /// Adds a sensor, with the value once it is changed. One that changes nothing of what she sees has none.
    pub(crate) fn push(&mut self, name: &str, is_seen: bool, changed: Option<Interval>) {
        let (name, value, is_redundant) = (name.to_owned(), changed.unwrap_or(self.own), changed.is_none());
        self.sensors.push(self.weighed(SensorWorth { name, is_seen, value, gain: Interval::ZERO, is_redundant }));
    }

    /// Takes in closer bounds on the value of the game as it is.
    pub(crate) fn narrow(&mut self, own: Interval) {
        self.own = self.own.meet(own);
        self.sensors = self.sensors.iter().map(|sensor| self.weighed(sensor.clone())).collect();
    }

    fn weighed(&self, sensor: SensorWorth) -> SensorWorth {
        let (own, mut value) = (self.own, sensor.value);
        if sensor.is_redundant {
            return SensorWorth { value: own, ..sensor };
        }
        // Whether the change is one that lowers the value, if sight helps.
        let lowers = sensor.is_seen == self.measure.maximises;
        match (self.is_monotone, lowers) {
            (true, true) => value.upper = value.upper.min(own.upper),
            (true, false) => value.lower = value.lower.max(own.lower),
            (false, _) => {}
        }
        let mut gain = if lowers { difference(own, value) } else { difference(value, own) };
        if self.is_monotone {
            gain.lower = gain.lower.max(0.0);
        }
        SensorWorth { value, gain, ..sensor }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_difference_holds_every_pair_of_values() {
        let of = |more: [f64; 2], less: [f64; 2]| {
            let [more, less] = [more, less].map(|[lower, upper]| Interval { lower, upper });
            let Interval { lower, upper } = difference(more, less);
            [lower, upper]
        };
        let far = f64::INFINITY;
        assert_eq!(of([5.0, 7.0], [1.0, 6.0]), [-1.0, 6.0]);
        assert_eq!(of([1.0, 2.0], [1.0, 2.0]), [-1.0, 1.0]);
        assert_eq!(of([far, far], [far, far]), [0.0, 0.0]);
        assert_eq!(of([far, far], [3.0, far]), [0.0, far]);
        assert_eq!(of([3.0, far], [3.0, far]), [-far, far]);
        assert_eq!(of([3.0, 4.0], [-far, -far]), [far, far]);
        assert!(of([1.0, 1.0], [1e-30, 1e-30])[0] < 1.0);
    }
}
