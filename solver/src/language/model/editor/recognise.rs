//! Tells a model from the other languages by its content.

use crate::language::model::syntax::lexer::{Kind, Lexer};
use crate::language::model::syntax::{DECLARATIONS, MODEL_TYPES, OTHER_TYPES};
use crate::language::text::{is_blank, is_line_end};

/// Whether the first word is one that a model starts with. Storm's lists of transitions have a number after the type.
fn opens_as_one(text: &str) -> bool {
    let mut lexer = Lexer::new(text, 0..text.len());
    let (first, second) = (lexer.significant(), lexer.significant());
    let word = &text[first.span.range()];
    let is_type = MODEL_TYPES.contains(&word) || OTHER_TYPES.iter().any(|other| other.0.contains(&word));
    (is_type || DECLARATIONS.contains(&word) || word == "Pmax") && !matches!(second.kind, Kind::Colon | Kind::Integer)
}

/// Each line without its leading blanks, and without what would be a comment in a `.gii` file.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_line_end)
        .map(|line| line.trim_start_matches(is_blank))
        .map(|line| line.split('#').next().unwrap_or(line))
}

/// Whether the text has the ALPHABET and STATES of a `.gii` file. Its prose or its state names could otherwise make it
/// pass for a model.
fn has_sections(text: &str) -> bool {
    let starts = |line: &str, word: &str| {
        let rest = line.get(..word.len()).filter(|start| start.eq_ignore_ascii_case(word)).map(|_| &line[word.len()..]);
        let after = rest.filter(|rest| rest.is_empty() || rest.starts_with(|c| c == ':' || is_blank(c)));
        // `alphabet : [0..3];` is a variable.
        let is_variable = |after: &str| {
            after.contains("..")
                || after.trim_start_matches(|c| c == ':' || is_blank(c)).starts_with(['{', '='])
                || after.contains("bool")
                || after.contains("int") && after.contains(';') && !after.contains(',')
        };
        after.is_some_and(|after| !is_variable(after))
    };
    ["ALPHABET", "STATES"].into_iter().all(|word| lines(text).any(|line| starts(line, word)))
}

fn has_module(text: &str) -> bool {
    memchr::memmem::find(text.as_bytes(), b"endmodule").is_some()
        && lines(text).any(|line| line.split(|c| is_blank(c) || c == ';' || c == ']').any(|word| word == "endmodule"))
}

pub fn recognises(text: &str) -> bool {
    match (opens_as_one(text), has_module(text)) {
        (true, true) => true,
        (false, false) => false,
        _ => !has_sections(text),
    }
}

/// A model whose start and end are both damaged still has its updates.
pub fn resembles(text: &str) -> bool {
    let has_update = || lines(text).any(|line| line.starts_with('[') && line.contains("->") && line.contains('\''));
    (text.trim_start().starts_with("//") || memchr::memchr(b'\'', text.as_bytes()).is_some() && has_update())
        && !has_sections(text)
}
