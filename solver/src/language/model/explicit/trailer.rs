//! The trailer: properties in the model language, written below an explicit model. Neither format has a place for them.

use crate::language::text::{is_blank, is_line_end, line_end};

/// The declarations that can open one.
const KEYWORDS: [&str; 10] =
    ["objective", "assume", "guarantee", "const", "formula", "label", "observer", "for", "draw", "rewards"];

/// Where it starts, with the `//` comments just above it. Without one, that is the end of the text.
pub fn trailer_start(text: &str) -> usize {
    let (mut at, mut comments) = (0, None);
    while at < text.len() {
        let end = line_end(text, at);
        let line = text[at..end].trim_start_matches(is_blank);
        if opens_trailer(line) {
            return comments.unwrap_or(at);
        } else if !line.is_empty() {
            comments = line.starts_with("//").then(|| comments.unwrap_or(at));
        }
        at = end + text[end..].chars().next().filter(|&c| is_line_end(c)).map_or(0, char::len_utf8);
    }
    text.len()
}

/// A keyword alone is not enough, since a state may have its name. Each case needs a sign that no such line has.
fn opens_trailer(line: &str) -> bool {
    let (word, rest) = line.split_at(line.bytes().take_while(u8::is_ascii_alphabetic).count());
    let has = |signs: &[char]| rest.split('#').next().is_some_and(|rest| rest.contains(signs));
    match word {
        "" => line.starts_with(['"', '<']) && has(&['[']),
        "state" | "action" => false,
        _ if rest.trim_start_matches(is_blank).starts_with(':') => false,
        _ if KEYWORDS.contains(&word) => has(&[';', '=', '"', '(']),
        _ => (word.starts_with(char::is_uppercase) || rest.starts_with('(')) && has(&['[']),
    }
}
