//! Names may hold codes that command a terminal or turn the direction of a line. Output shows them as escapes.

use std::borrow::Cow;

/// Whether the character is a control code, a line separator, or a code for the direction of text.
pub fn is_code(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The text with each such code written as in `\u{1b}`. Tabs and line ends stay.
pub fn visible<'a>(text: impl Into<Cow<'a, str>>) -> Cow<'a, str> {
    escaped(text.into(), |c| c.escape_unicode().to_string())
}

/// A value as one line of JSON. It reads back with its names as they are, and has no such code.
pub fn json_line(value: &impl serde::Serialize) -> String {
    let json = serde_json::to_string(value).expect("no result has a failing field, or a key that is no string");
    escaped(json.into(), |c| format!("\\u{:04x}", u32::from(c))).into_owned() + "\n"
}

/// A line of text as the content of an element of HTML or SVG.
pub fn markup(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    text.replace(|c: char| c.is_control() || c == '\u{fffe}' || c == '\u{ffff}', "\u{fffd}")
}

fn escaped(text: Cow<'_, str>, spell: fn(char) -> String) -> Cow<'_, str> {
    // Results can be long, and nearly all are plain ASCII. Without an early exit this loop is vectorised.
    if text.bytes().fold(true, |is_plain, byte| is_plain & matches!(byte, b' '..=b'~' | b'\n')) {
        return text;
    }
    let is_layout = |at: usize| text[at..].starts_with(['\t', '\n']) || text[at..].starts_with("\r\n");
    let (mut out, mut done) = (String::new(), 0);
    for (at, c) in text.char_indices().filter(|&(at, c)| is_code(c) && !is_layout(at)) {
        out.extend([&text[done..at], &spell(c)]);
        done = at + c.len_utf8();
    }
    if done == 0 { text } else { (out + &text[done..]).into() }
}
