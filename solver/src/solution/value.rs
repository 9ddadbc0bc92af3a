//! A number that is known only by two bounds.

use serde::{Deserialize, Serialize};

/// Rounding allows no closer bounds.
pub const LEAST_PRECISION: f64 = 1e-8;

/// Two bounds, both true. They may be infinite.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Interval {
    /// The number is at least this.
    pub lower: f64,
    /// It is at most this.
    pub upper: f64,
}

/// The decimal with so many significant digits that is next to a number, on the side of `direction`, which is 1 or −1.
fn rounded_towards(number: f64, digits: usize, direction: f64) -> f64 {
    let text = format!("{number:.*e}", digits - 1);
    let (Ok(nearest), Some((_, exponent))) = (text.parse::<f64>(), text.split_once('e')) else { return number };
    if (nearest - number) * direction >= 0.0 {
        return nearest + 0.0;
    }
    let unit =
        exponent.parse::<i32>().ok().and_then(|power| format!("1e{}", power + 1 - digits as i32).parse::<f64>().ok());
    unit.and_then(|unit| format!("{:.*e}", digits - 1, nearest + direction * unit).parse().ok()).unwrap_or(number)
}

impl Interval {
    pub(crate) const ZERO: Self = Self { lower: 0.0, upper: 0.0 };

    /// What a precision is multiplied by: the size of the number, if that is above 1.
    pub fn scale(self) -> f64 {
        let least = if self.lower > 0.0 { self.lower } else { -self.upper };
        if least.is_finite() { least.max(1.0) } else { 1.0 }
    }

    /// Whether the bounds differ by at most the precision, times the number if that is above 1.
    pub fn is_within(self, precision: f64) -> bool {
        self.lower == self.upper || self.upper - self.lower <= precision * self.scale()
    }

    /// The same with ten significant digits, rounded outwards.
    #[must_use]
    pub fn rounded(self) -> Self {
        Self { lower: rounded_towards(self.lower, 10, -1.0), upper: rounded_towards(self.upper, 10, 1.0) }
    }

    /// What both say together.
    #[must_use]
    pub fn meet(self, other: Self) -> Self {
        Self { lower: self.lower.max(other.lower), upper: self.upper.min(other.upper) }
    }
}
