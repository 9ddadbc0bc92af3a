//! Ranges of a model's constants, and the instances that they stand for.

use super::settings::Settings;
use crate::report::refusal::{OptionError, RangeError};

/// The most combinations in one comparison.
pub const MOST_INSTANCES: usize = 100_000;
/// The most digits after the point in a range.
const MOST_DECIMALS: usize = 12;

/// A constant and the values that it takes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Axis {
    /// The constant.
    pub name: String,
    /// As a model would write them. There is at least one.
    pub values: Vec<String>,
}

/// Every combination of the ranges among some settings' constants. The last constant varies fastest.
#[derive(Clone, Debug, PartialEq)]
pub struct Sweep {
    settings: Settings,
    axes: Vec<Axis>,
}

/// A decimal as a whole number of its last digit's unit, with its digits after the point.
fn decimal(text: &str) -> Option<(i128, usize)> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let digits = format!("{whole}{fraction}").parse::<i64>().ok().filter(|_| fraction.len() <= MOST_DECIMALS)?;
    Some((digits.into(), fraction.len()))
}

/// The values of `1..8`, `1:8`, `2:2:8` or `false..true`; `None` for a text that is no range.
fn range(text: &str) -> Result<Option<Vec<String>>, RangeError> {
    let parts: Vec<_> = if text.contains("..") { text.split("..").collect() } else { text.split(':').collect() };
    let parts: Vec<_> = parts.into_iter().map(str::trim).collect();
    let written = match parts[..] {
        // A colon also stands in a conditional, and both signs in a quantifier.
        _ if parts.len() == 1 || text.contains('?') || text.contains(" in ") => return Ok(None),
        ["false", "true"] | ["true", "false"] => return Ok(Some(parts.into_iter().map(String::from).collect())),
        [first, last] => [first, "1", last].map(decimal),
        [first, step, last] if !text.contains("..") => [first, step, last].map(decimal),
        _ => [None; 3],
    };
    let [Some(first), Some(step), Some(last)] = written else {
        return Err(RangeError::Malformed);
    };
    // In whole units, so that 0.1:0.1:0.3 ends on 0.3.
    let decimals = first.1.max(step.1).max(last.1);
    let [first, step, last] = [first, step, last].map(|(digits, own)| digits * 10i128.pow((decimals - own) as u32));
    if step == 0 {
        return Err(RangeError::ZeroStep);
    } else if (last - first).signum() == -step.signum() {
        return Err(RangeError::Empty);
    } else if (last - first) / step >= MOST_INSTANCES as i128 {
        return Err(RangeError::TooLong);
    }
    let spelt = |value: i128| {
        let (sign, unit) = (if value < 0 { "-" } else { "" }, 10i128.pow(decimals as u32));
        let fraction = if decimals == 0 { String::new() } else { format!(".{:0decimals$}", value.abs() % unit) };
        format!("{sign}{}{fraction}", value.abs() / unit)
    };
    Ok(Some((0..=(last - first) / step).map(|index| spelt(first + index * step)).collect()))
}

impl Sweep {
    /// The sweep of these settings. With no range among their constants, it has no axis and one instance.
    ///
    /// # Errors
    /// With the cause, if a range is malformed or empty, or there are more than [`MOST_INSTANCES`] combinations.
    pub fn of(settings: &Settings) -> Result<Self, String> {
        let mut axes = Vec::new();
        for (name, value) in &settings.constants.0 {
            let values = range(value).map_err(|cause| OptionError::Range { name, value, cause }.to_string())?;
            axes.extend(values.map(|values| Axis { name: name.clone(), values }));
        }
        let sweep = Self { settings: settings.clone(), axes };
        if sweep.count() > MOST_INSTANCES {
            return Err(OptionError::TooManyCombinations.to_string());
        }
        Ok(sweep)
    }

    /// The constants that have a range.
    pub fn axes(&self) -> &[Axis] {
        &self.axes
    }

    /// The number of combinations.
    pub fn count(&self) -> usize {
        self.axes.iter().fold(1, |count, axis| count.saturating_mul(axis.values.len()))
    }

    /// The value on each axis of the combination with that index.
    pub fn values(&self, mut index: usize) -> Vec<&str> {
        let mut values = vec![""; self.axes.len()];
        for (value, axis) in values.iter_mut().zip(&self.axes).rev() {
            (*value, index) = (&axis.values[index % axis.values.len()], index / axis.values.len());
        }
        values
    }

    /// The settings of that combination, in which every constant has one value.
    pub fn instance(&self, index: usize) -> Settings {
        let mut settings = self.settings.clone();
        for (axis, value) in self.axes.iter().zip(self.values(index)) {
            let constants = settings.constants.0.iter_mut();
            constants.filter(|constant| constant.0 == axis.name).for_each(|constant| value.clone_into(&mut constant.1));
        }
        settings
    }
}
