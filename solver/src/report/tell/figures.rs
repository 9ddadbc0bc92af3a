//! Numbers that are no bounds, and so are rounded to the nearest.

use crate::report::phrases::rounded;

/// A probability that is neither 0 nor 1 in whole percent, where 0 and 100 stand for "nearly".
pub fn whole_percent(probability: f64) -> u8 {
    (probability * 100.0).round().clamp(0.0, 100.0) as u8
}

/// Such a figure in words, which never claim that something is impossible or certain.
pub fn percent_words(percent: u8) -> String {
    match percent {
        0 => "under 1%".to_owned(),
        100.. => "over 99%".to_owned(),
        _ => format!("{percent}%"),
    }
}

/// A probability that is neither 0 nor 1, to a tenth of a percent.
pub fn percent(probability: f64) -> String {
    match (probability * 1000.0).round() {
        ..=0.0 => "under 0.1%".to_owned(),
        1000.0.. => "over 99.9%".to_owned(),
        permille => format!("{}%", permille / 10.0),
    }
}

/// A number to four digits, or to all of its whole part, with no zeros at its end.
pub fn figure(number: f64) -> String {
    let text = rounded(number, decimals(number, 4));
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').to_owned() } else { text }
}

/// A mean and its error, both to the error's second digit.
pub(super) fn with_error(mean: f64, error: f64) -> String {
    // Equal samples leave only the noise of adding them up.
    if error <= mean.abs() * 1e-9 {
        return format!("{} ± 0", figure(mean));
    }
    let decimals = decimals(error, 2);
    format!("{} ± {}", rounded(mean, decimals), rounded(error, decimals))
}

/// How many places after the point show that many digits.
fn decimals(number: f64, digits: i32) -> usize {
    if number.is_normal() { (digits - 1 - number.abs().log10().floor() as i32).clamp(0, 12) as usize } else { 0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_merely_likely_never_reads_as_certain() {
        assert_eq!([1e-9, 0.15, 0.96979, 0.99999].map(percent), ["under 0.1%", "15%", "97%", "over 99.9%"]);
        assert_eq!([0.004, 0.5, 0.996].map(whole_percent).map(percent_words), ["under 1%", "50%", "over 99%"]);
    }

    #[test]
    fn a_figure_has_no_more_digits_than_it_needs() {
        assert_eq!(
            [0.0, -1e-20, -1.95, 7.00001, 123_456.7, 100.0].map(figure),
            ["0", "0", "-1.95", "7", "123457", "100"]
        );
        assert_eq!(with_error(0.4423, 0.0308), "0.442 ± 0.031");
        assert_eq!(with_error(19.14, 1.87), "19.1 ± 1.9");
        assert_eq!(with_error(3.0, 1e-16), "3 ± 0");
    }
}
