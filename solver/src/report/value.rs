//! A value in words and in JSON. One number stands for two bounds only if both round to it.

use serde::{Deserialize, Serialize, Serializer};

use super::phrases::{count, rounded};
use crate::evidence::valuation::{Valuation, Value};
use crate::evidence::verdict::Finding;
use crate::objective::{Measure, Quantity};
use crate::solution::value::Interval;
use crate::support::budget::Stop;

const MOST_DECIMALS: usize = 12;

/// The decimals whose last is no coarser than that.
fn least_decimals(width: f64) -> usize {
    let unit = |decimals: usize| (0..decimals).fold(1.0, |unit, _| unit / 10.0);
    (0..MOST_DECIMALS).find(|&decimals| unit(decimals) <= width * (1.0 + 1e-6)).unwrap_or(MOST_DECIMALS)
}

/// The decimals that the precision bears out. A number that would look like 0 or 1, and is not, gets more.
fn decimals(interval: Interval, precision: f64) -> usize {
    let least = least_decimals(precision * interval.scale());
    let Interval { lower, upper } = interval;
    let misleads = |&decimals: &usize| {
        let rounded = |bound: f64| rounded(bound, decimals).parse::<f64>();
        lower >= 0.0 && rounded(upper) == Ok(0.0) || upper <= 1.0 && rounded(lower) == Ok(1.0)
    };
    (least..MOST_DECIMALS).find(|decimals| !misleads(decimals)).unwrap_or(MOST_DECIMALS)
}

/// A bound with so many decimals, rounded towards `direction`, which is 1 or −1.
fn bound(number: f64, decimals: usize, direction: f64) -> String {
    if number.is_infinite() {
        return if number > 0.0 { "infinity" } else { "minus infinity" }.to_owned();
    } else if number.fract() == 0.0 {
        return rounded(number, 0);
    }
    let (nearest, unit) = (rounded(number, decimals), (0..decimals).fold(1.0, |unit, _| unit / 10.0));
    match nearest.parse::<f64>() {
        Ok(near) if (near - number) * direction < 0.0 => rounded(near + direction * unit, decimals),
        _ => nearest,
    }
}

/// The one number that both bounds round to, if there is one.
pub fn single(interval: Interval, precision: f64) -> Option<String> {
    let Interval { lower, upper } = interval;
    if lower == upper && (lower.fract() == 0.0 || lower.is_infinite()) {
        return Some(bound(lower, 0, 1.0));
    }
    let decimals = decimals(interval, precision);
    Some(rounded(lower, decimals))
        .filter(|text| *text == rounded(upper, decimals) && (decimals < MOST_DECIMALS || lower == upper))
}

/// `0.446`, or `between 0.907 and 0.968`.
pub fn shown_interval(interval: Interval, precision: f64) -> String {
    single(interval, precision).unwrap_or_else(|| {
        let [lower, upper] = ends(interval, decimals(interval, precision));
        format!("between {lower} and {upper}")
    })
}

/// What her controller achieves, as in `0.446` or `at least 0.907`, if that is finite.
pub fn achieved(measure: &Measure, interval: Interval, precision: f64) -> Option<String> {
    let (own, words, direction) =
        if measure.maximises { (interval.lower, "at least", -1.0) } else { (interval.upper, "at most", 1.0) };
    let one_sided = || format!("{words} {}", bound(own, decimals(interval, precision), direction));
    own.is_finite().then(|| single(interval, precision).unwrap_or_else(one_sided))
}

/// What is wrong with a controller that gives no Markov chain.
pub const HAS_NO_VALUE: &str =
    "The controller has no value: it has no answer to something that she can see, or plays what is not enabled.\n";

/// The value of a given controller, as a line.
pub fn of_controller(measure: &Measure, interval: Interval, precision: f64) -> String {
    let what = if measure.quantity == Quantity::Probability { "probability" } else { "expected reward" };
    format!("Under the controller the {what} is {}\n", shown_interval(interval, precision))
}

/// The same for a table: `0.446`, or `0.907 to 0.968`.
pub fn figure(interval: Interval, precision: f64) -> String {
    // A column has no room for the digits that tell a bound from 1.
    let decimals = if interval.upper == 1.0 { least_decimals(precision) } else { decimals(interval, precision) };
    single(interval, precision).unwrap_or_else(|| ends(interval, decimals).join(" to "))
}

/// Both bounds, each rounded outwards to the precision and no further.
pub fn rough_ends(interval: Interval, precision: f64) -> [String; 2] {
    ends(interval, least_decimals(precision * interval.scale()))
}

fn ends(interval: Interval, decimals: usize) -> [String; 2] {
    [bound(interval.lower, decimals, -1.0), bound(interval.upper, decimals, 1.0)]
}

/// What is measured, as in "expected cost (`time`)".
fn measured(measure: &Measure) -> String {
    let noun = if measure.maximises { "reward" } else { "cost" };
    let named = if ["", noun].contains(&&*measure.rewards) {
        noun.to_owned()
    } else {
        format!("{noun} (`{}`)", measure.rewards)
    };
    match measure.quantity {
        Quantity::Probability => format!("probability of `{}`", measure.formula),
        Quantity::RewardToTarget => format!("expected {named}"),
        Quantity::Cumulative(moves) => format!("expected {named} in {}", count(moves, "move")),
        Quantity::Discounted(_) => format!("expected discounted {named}"),
    }
}

/// What the value is, to stand above some figures.
pub fn heading(measure: &Measure) -> String {
    match measure.maximises {
        true if measure.has_verdict() => "Her best probability of winning".to_owned(),
        true => format!("Her greatest {}", measured(measure)),
        false => format!("Her least {}", measured(measure)),
    }
}

/// The answer, with the text of the property in backticks and no full stop.
pub fn sentence(measure: &Measure, value: &Value, precision: f64) -> String {
    let number = shown_interval(Interval { lower: value.lower, upper: value.upper }, precision);
    if measure.quantity == Quantity::Probability && measure.maximises && measure.threshold.is_none() {
        return format!("She wins with probability {number}");
    }
    let (best, what) = (if measure.maximises { "greatest" } else { "least" }, measured(measure));
    let lead = match (measure.threshold, value.holds) {
        (None, _) => "Her",
        (_, Some(true)) => "The property is true: the",
        (_, Some(false)) => "The property is false: the",
        (_, None) => "The property is undecided: the",
    };
    let is_tie = measure.threshold.is_some() && value.holds.is_none() && value.is_precise;
    format!("{lead} {best} {what} is {number}{}", if is_tie { ", too close to the threshold to tell" } else { "" })
}

/// Why the value is what it is where no number was computed, what the check found, and what ended the tightening.
pub fn notes(measure: &Measure, valuation: &Valuation) -> Vec<String> {
    let (value, estimate, size) = (valuation.value(), &valuation.estimate, count(valuation.controller_size(), "state"));
    let is_probability = measure.quantity == Quantity::Probability;
    let own = match (single(estimate.interval, valuation.precision), measure.maximises) {
        (Some(_), _) => "this value",
        (None, true) => "the lower bound",
        (None, false) => "the upper bound",
    };
    let reason = match measure.quantity {
        Quantity::RewardToTarget if measure.maximises && value.lower == f64::INFINITY => {
            "She can play so that the target may be missed, which counts as infinity."
        }
        _ if !estimate.is_exact() => "",
        Quantity::Probability if valuation.wins => "That is exact, as a strategy achieves it.",
        Quantity::Probability if measure.maximises => "That is exact: no strategy wins with any probability.",
        Quantity::Probability => "That is exact: no strategy avoids it with any probability.",
        Quantity::RewardToTarget => {
            "No strategy reaches the target with probability 1, and to miss it counts as infinity."
        }
        Quantity::Discounted(_) => "Every strategy may come to play an action that is not enabled.",
        Quantity::Cumulative(_) => "",
    };
    let check = match value.check {
        Finding::Holds => format!(
            "Checked: independent code evaluated her controller of {size} as a Markov chain, and it achieves {own}."
        ),
        Finding::Fails => "The check does not confirm this value, which is a fault of the solver.".to_owned(),
        Finding::TooLarge => format!("Her controller of {size} achieves {own}, but was too large to check."),
        _ => String::new(),
    };
    let is_limit = is_probability && !valuation.wins && value.is_precise && !estimate.is_exact();
    let limit = match measure.maximises {
        true if is_limit && value.upper == 1.0 => {
            "No strategy achieves probability 1. These bounds alone do not tell whether she can come as close as she likes."
        }
        false if is_limit && value.lower == 0.0 => {
            "No strategy achieves probability 0. These bounds alone do not tell whether she can come as close as she likes."
        }
        _ => "",
    };
    let is_open = if measure.threshold.is_some() { value.holds.is_none() } else { !value.is_precise };
    let budget = match estimate.stop.as_ref().filter(|_| is_open) {
        Some(Stop::Time { .. }) => "The time limit ended the tightening. Both bounds are true.".to_owned(),
        Some(Stop::Memory { mib }) => {
            format!("The memory budget of {mib} MiB ended the tightening. Both bounds are true.")
        }
        Some(_) => "Both bounds are true, and more time may bring them closer.".to_owned(),
        None if is_open && value.is_precise => {
            "The two bounds lie on either side of the threshold, as they do if it is the value itself.".to_owned()
        }
        None if is_open => "Both bounds are true, and rounding keeps them from coming closer.".to_owned(),
        None => String::new(),
    };
    [reason.to_owned(), check, limit.to_owned(), budget].into_iter().filter(|note| !note.is_empty()).collect()
}

/// Two bounds in the result object.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct ReportValue {
    /// The value is at least this.
    #[serde(serialize_with = "number")]
    #[cfg_attr(feature = "typescript", tsify(type = "number | \"Infinity\" | \"-Infinity\""))]
    pub lower: f64,
    /// It is at most this.
    #[serde(serialize_with = "number")]
    #[cfg_attr(feature = "typescript", tsify(type = "number | \"Infinity\" | \"-Infinity\""))]
    pub upper: f64,
}

/// JSON has no infinite numbers.
fn number<S: Serializer>(number: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    match number.is_finite() {
        true => serializer.serialize_f64(number + 0.0),
        false => serializer.serialize_str(if *number > 0.0 { "Infinity" } else { "-Infinity" }),
    }
}

impl From<Value> for ReportValue {
    fn from(Value { lower, upper, .. }: Value) -> Self {
        Self { lower, upper }
    }
}

/// The answer to one of the properties of a text.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PropertyAnswer {
    /// Its place among them, from 1.
    pub number: usize,
    /// The name before its colon.
    pub name: Option<String>,
    /// The rest of it.
    pub text: String,
    /// Whether the run's own verdict and table are for this one.
    pub is_own: bool,
    /// Whether Player 1 wins, if the property asks that.
    pub wins: Option<bool>,
    /// Its value, if it has one.
    pub value: Option<Value>,
    /// Whether it is a threshold, and if so whether that holds, as far as that is decided.
    pub holds: Option<Option<bool>>,
    /// Why it has no answer.
    pub refused: Option<String>,
    pub(crate) sentence: String,
}

impl PropertyAnswer {
    /// The answer in words, or why there is none.
    pub fn sentence(&self) -> &str {
        &self.sentence
    }
}

/// The same in the result object.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ReportProperty<'a> {
    #[cfg_attr(feature = "typescript", tsify(type = "string | null"))]
    name: Option<&'a str>,
    text: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", tsify(optional))]
    initial_winning: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", tsify(optional))]
    value: Option<ReportValue>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", tsify(optional, type = "boolean | null"))]
    holds: Option<Option<bool>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", tsify(optional))]
    refused: Option<&'a str>,
}

impl<'a> From<&'a PropertyAnswer> for ReportProperty<'a> {
    fn from(answer: &'a PropertyAnswer) -> Self {
        Self {
            name: answer.name.as_deref(),
            text: &answer.text,
            initial_winning: answer.wins,
            value: answer.value.map(Into::into),
            holds: answer.holds,
            refused: answer.refused.as_deref(),
        }
    }
}
