//! Numbers as explicit formats write them, and rows of probabilities that must add up to 1.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::language::text::{Diagnostic, Diagnostics, quoted};

/// As in pomdp-solve, a sum this near to 1 needs no word.
const TOLERANCE: f64 = 1e-5;
/// Rounding may explain a sum that is further off, up to this far.
const MOST_ROUNDING: f64 = 0.01;
/// With fewer decimals than these, rounding cannot be told from a slip of the pen.
const LEAST_DECIMALS: i32 = 3;

/// Reads a decimal number, with a sign and an exponent if it likes.
#[inline]
pub fn number(word: &str, span: Range<usize>) -> Result<f64, Box<Diagnostic>> {
    word.parse().ok().filter(|value: &f64| value.is_finite()).ok_or_else(|| Box::new(no_number(word, span)))
}

#[cold]
fn no_number(word: &str, span: Range<usize>) -> Diagnostic {
    let error = Diagnostic::error(span, format!("expected a number, found {}", quoted(word)));
    let is_number = |word: &str| word.parse().is_ok_and(f64::is_finite);
    let (bare, plain) = (word.trim_end_matches([',', ';']), word.replace(['−', '–'], "-"));
    if is_number(bare) {
        error.help("nothing but blanks may follow it").replacing(bare)
    } else if is_number(&plain) {
        error.help("that sign is not the plain `-`").replacing(&plain)
    } else if is_number(&word.replace(',', ".")) {
        error.help("decimals follow a point, and blanks separate numbers")
    } else if word.parse::<f64>().is_ok() {
        error.help("a number must be finite, and below 1e308")
    } else {
        error
    }
}

/// Refuses a number that is no probability.
#[inline]
pub fn probability(value: f64, span: Range<usize>) -> Result<f64, Box<Diagnostic>> {
    if (0.0..=1.0 + TOLERANCE).contains(&value) {
        return Ok(value);
    }
    Err(Box::new(Diagnostic::error(span, format!("a probability is from 0 to 1, but this is {value}"))))
}

/// Checks the sums of a file's rows. A line that spoils many rows gets one error, and all rounding one warning.
#[derive(Default)]
pub struct Sums {
    reported: FxHashSet<usize>,
    rounded: Option<Diagnostic>,
    more_rounded: usize,
}

impl Sums {
    /// Scales a row to the sum 1, or reports why not. `name` says in words which row it is.
    pub fn normalise(
        &mut self,
        row: &mut [(u32, f64)],
        span: Range<usize>,
        name: impl Fn() -> String,
        diagnostics: &mut Diagnostics,
    ) {
        let sum: f64 = row.iter().map(|entry| entry.1).sum();
        let off = (sum - 1.0).abs();
        let message = || format!("the probabilities of {} add up to {}", name(), (sum * 1e9).round() / 1e9 + 0.0);
        if off > TOLERANCE * 1.000_001 {
            if off > MOST_ROUNDING || off >= rounding(row) * 0.999_999 {
                if self.reported.insert(span.start) {
                    diagnostics.error(|| Diagnostic::error(span, format!("{}, not 1", message())));
                }
                return;
            }
            self.more_rounded += usize::from(self.rounded.is_some());
            self.rounded.get_or_insert_with(|| Diagnostic::warning(span, message()));
        }
        // What is off only by the errors of the addition stays as the file writes it.
        if off > 4.0 * f64::EPSILON {
            row.iter_mut().for_each(|entry| entry.1 /= sum);
        }
    }

    pub fn finish(self, diagnostics: &mut Diagnostics) {
        let Some(mut warning) = self.rounded else { return };
        if self.more_rounded > 0 {
            warning.message += &format!(" (and {} more like them)", self.more_rounded);
        }
        diagnostics.push(warning.help("that is taken for rounding, and they are scaled to 1"));
    }
}

/// How far the sum may have moved if each entry was rounded to the decimals of the longest.
fn rounding(row: &[(u32, f64)]) -> f64 {
    let has_only = |decimals: i32| {
        row.iter().map(|entry| entry.1 * 10f64.powi(decimals)).all(|scaled| (scaled - scaled.round()).abs() < 1e-6)
    };
    let decimals = (0..10).find(|&decimals| has_only(decimals)).filter(|&decimals| decimals >= LEAST_DECIMALS);
    decimals.map_or(0.0, |decimals| row.len() as f64 * 0.5 / 10f64.powi(decimals))
}
