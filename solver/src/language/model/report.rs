//! Collects what is wrong with a model.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::language::text::{Diagnostic, Diagnostics, MOST_ALIKE, MOST_ERRORS, Nearest, Severity, quoted};
use crate::support::budget::Stop;

/// All suggestions for one text together look at about this many names.
const MOST_COMPARISONS: usize = 500_000;

/// Why a stage ended early.
pub enum StageError {
    /// The reason is among the diagnostics.
    Reported,
    Stopped(Stop),
}

impl From<Stop> for StageError {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

pub struct Report<'a> {
    diagnostics: &'a mut Diagnostics,
    /// The values of `--const` and `--objective` are parsed as text appended to the model. This has the offset of each,
    /// and the whole option.
    options: Vec<(usize, String)>,
    /// The spans of the errors so far. A `for` or a renaming meets the same mistake many times, and it is reported
    /// once.
    reported: FxHashSet<(usize, usize)>,
    /// The errors so far, repeats included.
    pub errors: usize,
    /// How many warnings of each kind there have been.
    warned: FxHashMap<&'static str, usize>,
    comparisons: usize,
    /// While it is set, nothing is reported.
    pub is_muted: bool,
}

impl<'a> Report<'a> {
    pub fn new(diagnostics: &'a mut Diagnostics, options: Vec<(usize, String)>) -> Self {
        let (reported, warned) = Default::default();
        Self { diagnostics, options, reported, warned, errors: 0, comparisons: 0, is_muted: false }
    }

    pub fn push(&mut self, diagnostic: Diagnostic) {
        if self.is_muted {
            return;
        }
        self.errors += usize::from(diagnostic.severity == Severity::Error);
        let place = (diagnostic.span.start, diagnostic.span.end);
        if diagnostic.severity == Severity::Warning || place == (0, 0) || self.reported.insert(place) {
            self.diagnostics.push(self.placed(diagnostic));
        }
    }

    /// Gives a warning that a generated model may earn on every line. Only the first few of each `kind` are built.
    pub fn warn_of(&mut self, kind: &'static str, warning: impl FnOnce() -> Diagnostic) {
        if self.is_muted {
            return;
        }
        let count = self.warned.entry(kind).or_default();
        *count += 1;
        if *count <= MOST_ALIKE {
            self.push(warning());
        }
    }

    pub fn limit(&mut self, error: Diagnostic) -> StageError {
        if !self.is_muted {
            let error = self.placed(error);
            self.diagnostics.limit(|| error);
        }
        StageError::Reported
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.has_errors()
    }

    /// Adds the nearest of some names to an error about `name`, with the fix for a typo.
    pub fn suggesting(&mut self, error: Diagnostic, name: &str, known: &mut dyn Iterator<Item = &str>) -> Diagnostic {
        if !self.diagnostics.wants_hints() {
            return error;
        }
        let known: Vec<_> = known.take(MOST_COMPARISONS.saturating_sub(self.comparisons)).collect();
        self.comparisons += known.len();
        Nearest::to(name, known).advise(error)
    }

    /// Whether there are so many errors that no more will be shown, and none is worth any effort.
    pub fn is_full(&self) -> bool {
        self.reported.len() > MOST_ERRORS
    }

    /// Whether it is still worth gathering names for [`Report::suggesting`].
    pub fn suggests(&self) -> bool {
        self.comparisons < MOST_COMPARISONS && !self.is_full() && self.diagnostics.wants_hints()
    }

    /// Makes a diagnostic about an option's value name that option, and drops a fix that reaches past the file.
    fn placed(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        let end = self.options.first().map_or(usize::MAX, |option| option.0 - 1);
        if let Some((_, option)) = self.options.iter().rfind(|option| option.0 <= diagnostic.span.start) {
            return diagnostic.in_option(option);
        }
        diagnostic.fix.take_if(|fix| fix.span.end > end);
        diagnostic
    }
}

/// Some names for a message, the first few of them.
pub fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let mut names = names.into_iter();
    let shown: Vec<_> = names.by_ref().take(20).map(quoted).collect();
    shown.join(", ") + if names.next().is_some() { ", …" } else { "" }
}
