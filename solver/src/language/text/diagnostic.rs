//! Errors and warnings, each with its place, its cause and the likely fix.

use std::fmt;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::chars::is_line_end;
use crate::support::escape::is_code;

/// After this many errors the rest are only counted.
pub const MOST_ERRORS: usize = 100;
/// More warnings of one kind than this are summed up in one.
pub const MOST_ALIKE: usize = 3;

/// Whether a [`Diagnostic`] stops the game from being read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// It does.
    Error,
    /// It does not.
    Warning,
}

/// An edit that mends what a [`Diagnostic`] reports.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fix {
    /// What the edit does, for a button.
    pub label: String,
    /// The bytes to replace.
    pub span: Range<usize>,
    /// What to put there.
    pub text: String,
}

/// An error or a warning.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Diagnostic {
    /// Which of the two.
    pub severity: Severity,
    /// The bytes of the text that it is about.
    pub span: Range<usize>,
    /// The line of the span's start, from 1.
    pub line: usize,
    /// Its column in characters, from 1.
    pub column: usize,
    /// The cause.
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
    /// The obvious edit, if there is one.
    pub fix: Option<Fix>,
}

impl Diagnostic {
    pub(crate) fn error(span: Range<usize>, message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, span, line: 1, column: 1, message: message.into(), help: None, fix: None }
    }

    pub(crate) fn warning(span: Range<usize>, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message) }
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub(crate) fn fix(self, label: impl Into<String>, span: Range<usize>, text: impl Into<String>) -> Self {
        Self { fix: Some(Fix { label: label.into(), span, text: text.into() }), ..self }
    }

    /// Adds the fix that writes `text` in place of what it points at.
    pub(crate) fn replacing(self, text: &str) -> Self {
        let span = self.span.clone();
        self.fix(format!("Write {}", quoted(text)), span, text)
    }

    /// Makes it one about the value of an option, such as `--start 5`, which has no place in the text.
    pub(crate) fn in_option(self, option: &str) -> Self {
        Self { span: 0..0, message: format!("in {}: {}", quoted(option), self.message), fix: None, ..self }
    }

    /// The cause and the help, as one line.
    pub fn full_message(&self) -> String {
        match &self.help {
            Some(help) => format!("{}; {help}", self.message),
            None => self.message.clone(),
        }
    }
}

/// Whether a diagnostic is about an option, which its message then starts with, and not about the text.
pub fn is_about_option(diagnostic: &Diagnostic) -> bool {
    diagnostic.span == (0..0) && diagnostic.message.trim_start_matches("in ").starts_with("`--")
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line, self.column, self.full_message())
    }
}

/// A text that is not a game.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[error("{}", self.errors().map(ToString::to_string).collect::<Vec<_>>().join("\n"))]
pub struct ParseError {
    /// The errors, and the warnings so far, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    /// Whether the text is past one of the stated limits.
    pub over_limit: bool,
}

impl ParseError {
    pub(crate) fn whole_file(message: impl Into<String>) -> Self {
        Self { diagnostics: vec![Diagnostic::error(0..0, message)], over_limit: false }
    }

    /// The diagnostics that are errors. There is at least one.
    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error)
    }
}

/// A name as a message shows it: in backticks, cut to 60 characters, and with control and invisible characters escaped.
pub fn quoted(name: &str) -> String {
    let is_hidden = |c: char| is_code(c) || matches!(c, '\u{ad}' | '\u{300}'..='\u{36f}' | '\u{200b}'..='\u{200d}');
    let shown = name.chars().take(60).map(|c| if is_hidden(c) { c.escape_default().to_string() } else { c.into() });
    format!("`{}{}`", shown.collect::<String>(), if name.chars().nth(60).is_some() { "…" } else { "" })
}

/// What a reader has found so far.
#[derive(Default)]
pub struct Diagnostics {
    list: Vec<Diagnostic>,
    errors: usize,
    over_limit: bool,
    is_trial: bool,
}

impl Diagnostics {
    /// For trying a fix, where only the places of the errors matter.
    pub fn for_trial() -> Self {
        Self { is_trial: true, ..Self::default() }
    }

    /// Whether anyone will read the messages, so that a search for a hint is worth its time.
    pub fn wants_hints(&self) -> bool {
        !self.is_trial
    }

    pub fn error_spans(self) -> Vec<Range<usize>> {
        self.list.into_iter().filter(|found| found.severity == Severity::Error).map(|error| error.span).collect()
    }

    /// The error is built only if it will be shown.
    pub fn error(&mut self, error: impl FnOnce() -> Diagnostic) {
        self.errors += 1;
        if self.errors <= MOST_ERRORS {
            self.list.push(error());
        }
    }

    pub fn limit(&mut self, error: impl FnOnce() -> Diagnostic) {
        self.over_limit = true;
        self.error(error);
    }

    pub fn push(&mut self, diagnostic: Diagnostic) {
        match diagnostic.severity {
            Severity::Error => self.error(|| diagnostic),
            Severity::Warning => self.list.push(diagnostic),
        }
    }

    /// Reports a few cases one by one. Of many it reports only the first, with a count of the rest and the `name` of
    /// some.
    pub fn report_similar<T: Copy>(&mut self, cases: &[T], name: impl Fn(T) -> String, one: impl Fn(T) -> Diagnostic) {
        if cases.len() <= MOST_ALIKE || self.is_trial {
            return cases.iter().take(MOST_ERRORS).for_each(|&case| self.push(one(case)));
        }
        let mut first = one(cases[0]);
        let names: Vec<_> = cases[1..=MOST_ALIKE].iter().map(|&case| name(case)).collect();
        let rest = if cases.len() > MOST_ALIKE + 1 { ", …" } else { "" };
        first.message += &format!(" (and {} more: {}{rest})", cases.len() - 1, names.join(", "));
        self.push(first);
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// What was read, with the warnings; or else the errors.
    pub fn conclude<T>(self, text: &str, read: Option<T>) -> Result<(T, Vec<Diagnostic>), ParseError> {
        let read = read.filter(|_| !self.has_errors());
        let (diagnostics, over_limit) = self.finish(text);
        match read {
            Some(read) => Ok((read, diagnostics)),
            None => Err(ParseError { diagnostics, over_limit }),
        }
    }

    /// Sorts the diagnostics and finds their lines and columns. Also says whether a limit was passed.
    pub fn finish(mut self, text: &str) -> (Vec<Diagnostic>, bool) {
        self.list.sort_by_key(|diagnostic| diagnostic.span.start);
        if let (Some(last), more @ 1..) = (self.list.last(), self.errors.saturating_sub(MOST_ERRORS)) {
            self.list.push(Diagnostic::error(last.span.clone(), format!("{more} more errors are not shown")));
        }
        let (mut at, mut line, mut column, mut previous) = (0, 1, 1, ' ');
        for diagnostic in &mut self.list {
            for c in text[at..diagnostic.span.start].chars() {
                if !is_line_end(c) {
                    column += 1;
                } else if (previous, c) != ('\r', '\n') {
                    (line, column) = (line + 1, 1);
                }
                previous = c;
            }
            at = diagnostic.span.start;
            (diagnostic.line, diagnostic.column) = (line, column);
        }
        (self.list, self.over_limit)
    }
}

/// An empty warning with its line and column for each of some spans, which ascend. One past the text is an option's.
pub(crate) fn placed(text: &str, spans: impl Iterator<Item = Range<usize>>) -> Vec<Diagnostic> {
    let list = spans.map(|span| Diagnostic::warning(if span.end <= text.len() { span } else { 0..0 }, "")).collect();
    Diagnostics { list, ..Diagnostics::default() }.finish(text).0
}
