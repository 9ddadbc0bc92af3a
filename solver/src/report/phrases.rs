//! The small pieces of text that every report uses.

use crate::game::{Action, Game, State};

/// Appends formatted text to a `String`, which cannot fail.
macro_rules! put {
    ($out:expr, $($format:tt)*) => {
        _ = std::fmt::Write::write_fmt(&mut $out, format_args!($($format)*))
    };
}
pub(crate) use put;

pub(crate) fn push_names(out: &mut String, game: &Game, states: impl IntoIterator<Item = State>, separator: &str) {
    for (index, state) in states.into_iter().enumerate() {
        out.push_str(if index == 0 { "" } else { separator });
        out.push_str(game.name(state));
    }
}

/// A set of states as `{a, b}`, with no more than `most` of them spelt out.
pub fn set(game: &Game, states: &[State], most: usize) -> String {
    let mut out = String::from("{");
    push_names(&mut out, game, states.iter().copied().take(most), ", ");
    if states.len() > most {
        put!(out, ", … {} more", states.len() - most);
    }
    out + "}"
}

/// A count with its noun, as in `1 row` and `12,000 rows`.
pub fn count(number: impl TryInto<u64>, noun: &str) -> String {
    let number = number.try_into().unwrap_or(u64::MAX);
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

/// A whole number with commas between its thousands.
pub fn grouped(number: impl ToString) -> String {
    let mut digits = number.to_string();
    (1..digits.len()).rev().skip(2).step_by(3).for_each(|at| digits.insert(at, ','));
    digits
}

/// The names of some actions with commas between them, and no more than `most` of them spelt out.
pub fn list(game: &Game, actions: &[Action], most: usize) -> String {
    let names: Vec<_> = actions.iter().take(most).map(|&action| game.action_name(action)).collect();
    let more = actions.len().checked_sub(most).filter(|&more| more > 0).map(|more| format!(", … {more} more"));
    names.join(", ") + &more.unwrap_or_default()
}

/// With that many decimals, and with no sign if they are all 0.
pub fn rounded(number: f64, decimals: usize) -> String {
    let text = format!("{number:.decimals$}");
    if text.parse() == Ok(0.0) { text.replace('-', "") } else { text }
}

/// Words with spaces between them, in lines of at most that many letters. A longer word has a line to itself.
pub fn wrapped<'a>(words: impl Iterator<Item = &'a str>, width: usize) -> Vec<String> {
    let (mut lines, mut used) = (Vec::<String>::new(), 0);
    for word in words {
        let length = word.chars().count();
        match lines.last_mut().filter(|_| used + 1 + length <= width) {
            Some(line) => {
                line.extend([" ", word]);
                used += 1 + length;
            }
            None => {
                lines.push(word.to_owned());
                used = length;
            }
        }
    }
    lines
}
