//! Tries the fix of each error on the text, and withdraws those that do not work.
//!
//! A reader proposes a fix from the tokens at hand. Only reading the edited text shows whether the error is gone.

use std::ops::Range;

use super::interface::{Language, Reading};
use super::text::{Diagnostic, Diagnostics, Fix, MOST_ERRORS, Severity, quoted};
use crate::support::budget::Budget;

/// The trials for one text read about this many bytes in all. Past that, a fix rests on the reader's word.
const MOST_BYTES: usize = 2 << 20;
/// The same for the work on what a text expands to.
const MOST_WORK: u64 = 50_000_000;

/// Leaves a fix only if it removes its error and brings no other. A hint that spells out a failing fix goes with it.
pub fn withdraw_failing_fixes(
    language: &dyn Language,
    text: &str,
    reading: &Reading,
    diagnostics: &mut [Diagnostic],
    budget: &mut Budget<'_>,
) {
    let (mut bytes, started) = (0, budget.spent());
    let mut errors_in = |text: &str, reading: &Reading| {
        bytes += text.len();
        if bytes > MOST_BYTES || budget.spent() - started > MOST_WORK {
            return None;
        }
        let mut found = Diagnostics::for_trial();
        budget.part(|budget| language.check(text, reading, &mut found, budget)).ok()?;
        Some(found.error_spans())
    };
    let is_error = |diagnostic: &&mut Diagnostic| diagnostic.severity == Severity::Error;
    let mut fixable = diagnostics.iter_mut().filter(is_error).filter(|error| error.fix.is_some()).peekable();
    let Some(before) = fixable.peek().and_then(|_| errors_in(text, reading)) else { return };
    for error in fixable {
        let Some(fix) = &error.fix else { continue };
        if before.len() >= MOST_ERRORS {
            // The list of errors is cut short, so a trial would show nothing.
            error.fix = None;
            continue;
        }
        let mut reading = reading.clone();
        if let Some(start) = reading.properties.as_mut().filter(|start| **start >= fix.span.end) {
            *start = *start - fix.span.len() + fix.text.len();
        }
        let edited = [&text[..fix.span.start], &fix.text, &text[fix.span.end..]].concat();
        let Some(after) = errors_in(&edited, &reading) else { return };
        if !leaves_only_others(fix, &error.span, &before, &after) {
            error.help.take_if(|help| help.contains(&quoted(fix.text.trim())));
            error.fix = None;
        }
    }
}

/// Whether each error `after` the fix was there `before` it, and is not the one at `own`.
fn leaves_only_others(fix: &Fix, own: &Range<usize>, before: &[Range<usize>], after: &[Range<usize>]) -> bool {
    // Where an error starts once the `length` bytes that the fix removes, or adds, are left out.
    let place = |error: &Range<usize>, length: usize| match error.start.checked_sub(fix.span.start) {
        Some(distance) => error.start - distance.min(length),
        None => error.start,
    };
    let mut others: Vec<_> =
        before.iter().filter(|&span| span != own).map(|span| place(span, fix.span.len())).collect();
    after.iter().all(|error| {
        let same = others.iter().position(|&other| other == place(error, fix.text.len()));
        same.map(|at| others.swap_remove(at)).is_some()
    })
}
