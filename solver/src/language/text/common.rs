//! What more than one language reads, or says, in the same way.

use std::ops::Range;

use super::diagnostic::{Diagnostic, Diagnostics, quoted};

/// Reads a priority.
pub fn priority(text: &str, span: Range<usize>, diagnostics: &mut Diagnostics) -> Option<u32> {
    let value = text.parse().ok();
    if value.is_some() {
        return value;
    }
    if text.bytes().all(|byte| byte.is_ascii_digit()) {
        diagnostics.limit(|| Diagnostic::error(span, "this priority is past the limit: priorities are below 2^32"));
    } else {
        let error =
            Diagnostic::error(span.clone(), format!("a priority is a whole number from 0, not {}", quoted(text)));
        diagnostics.push(match text.trim_end_matches([';', '.']).parse::<u32>() {
            Ok(meant) => error.fix(format!("Write {meant}"), span, meant.to_string()),
            Err(_) => error,
        });
    }
    None
}

pub fn skipped_prose(span: Range<usize>) -> Diagnostic {
    Diagnostic::warning(span, "skipped the text above the game").help("start a comment with #")
}

pub fn too_many_states(span: Range<usize>) -> Diagnostic {
    Diagnostic::error(span, "the game has more states than the limit of 1,000,000")
}
