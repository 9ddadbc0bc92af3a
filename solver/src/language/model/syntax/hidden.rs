//! Named observables that are hidden: comments such as `// hidden: observable "lit" = level > 0;`.

use std::ops::Range;

use super::Parser;
use super::lexer::Lexer;

/// Starts the comment that a hidden observable becomes.
pub const HIDDEN: &str = "// hidden: ";

/// The name of each hidden observable, and the range of its comment.
pub fn hidden_observables(text: &str) -> impl Iterator<Item = (&str, Range<usize>)> {
    let tokens = Lexer::new(text, 0..if text.contains(HIDDEN) { text.len() } else { 0 });
    tokens.filter_map(|token| {
        let (name, _) =
            text[token.span.range()].strip_prefix(HIDDEN)?.strip_prefix("observable \"")?.split_once('"')?;
        Some((name, token.span.range()))
    })
}

impl Parser<'_, '_, '_> {
    /// Reads the hidden observables before `end`. They are comments, so a mistake in one is no error.
    pub fn hidden_observables(&mut self, end: usize) {
        let (text, was_abandoned) = (self.tree.text, self.tree.abandoned);
        self.report.is_muted = true;
        for (name, comment) in hidden_observables(&text[..end]) {
            let after_name = comment.start + HIDDEN.len() + "observable \"\"".len() + name.len();
            let rest = &text[after_name..comment.end];
            if let Some((equals, semicolon)) = rest.find('=').zip(rest.find(';')).filter(|pair| pair.0 < pair.1) {
                let value = self.expression_in(after_name + equals + 1..after_name + semicolon);
                self.tree.hidden_observables.push((name, value));
            }
        }
        (self.report.is_muted, self.tree.abandoned) = (false, was_abandoned);
    }
}
