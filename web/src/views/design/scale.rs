//! The range of a comparison's values, for its plot and its shades.

use alpaga::driver::Value;

/// As many as the style sheet has.
const SHADES: f64 = 8.0;

/// It holds every finite bound.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale {
    low: f64,
    high: f64,
}

impl Scale {
    pub fn of<'a>(values: impl Iterator<Item = &'a Value>) -> Self {
        Self::over(values.flat_map(|value| [value.lower, value.upper]))
    }

    /// Numbers that differ only by the usual precision are not spread over the whole of it.
    fn over(numbers: impl Iterator<Item = f64>) -> Self {
        let finite = numbers.filter(|number| number.is_finite()).map(|number| (number, number));
        let (low, high) = finite.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((0.0, 1.0));
        let least = if high == 0.0 { 1.0 } else { 0.02 * high.abs().max(low.abs()) };
        if high > 0.0 { Self { low: low.min(high - least), high } } else { Self { low, high: high.max(low + least) } }
    }

    /// From 0 at its low end to 1 at its high end.
    pub fn share(self, number: f64) -> f64 {
        ((number - self.low) / (self.high - self.low)).clamp(0.0, 1.0)
    }

    /// From 0, by the middle of the bounds.
    pub fn shade(self, value: Value) -> u8 {
        ((self.share(value.lower) + self.share(value.upper)) / 2.0 * (SHADES - 1.0)).round() as u8
    }

    /// The same widened to round numbers, and those with their labels.
    pub fn ticked(self) -> (Self, Vec<(f64, String)>) {
        let rough = (self.high - self.low) / 3.0;
        let power = 10f64.powf(rough.log10().floor());
        let step =
            [1.0, 2.0, 5.0].map(|times| times * power).into_iter().find(|&step| step >= rough).unwrap_or(10.0 * power);
        // A bound that rounding has moved just past a tick does not get another.
        let [first, last] = [(self.low / step + 0.01).floor(), (self.high / step - 0.01).ceil()].map(|end| end as i64);
        let decimals = (-step.log10()).ceil().max(0.0) as usize;
        let label = |tick: f64| {
            if tick == 0.0 || (1e-5..1e7).contains(&step) {
                format!("{tick:.decimals$}")
            } else {
                format!("{tick:.2e}")
            }
        };
        let ticks = (first..=last).map(|times| times as f64 * step).map(|tick| (tick, label(tick))).collect();
        (Self { low: first as f64 * step, high: last as f64 * step }, ticks)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ticks_are_round_and_hold_the_finite_numbers() {
        let ticks = |numbers: &[f64]| {
            Vec::from_iter(Scale::over(numbers.iter().copied()).ticked().1.into_iter().map(|tick| tick.1)).join(" ")
        };
        assert_eq!(ticks(&[-10.000001, 87.0, f64::INFINITY]), "-50 0 50 100");
        assert_eq!(ticks(&[0.5, 1.0]), "0.4 0.6 0.8 1.0");
        assert_eq!(ticks(&[0.9999, 1.0]), "0.98 0.99 1.00");
        assert_eq!(ticks(&[0.0]), "0.0 0.5 1.0");
        assert_eq!(ticks(&[f64::INFINITY]), "0.0 0.5 1.0");
    }
}
