//! Reads the OBS section: a partition of the states, with a priority for each part.

use std::ops::Range;

use super::lexer::{Kind, Token};
use super::outline::Keyword;
use super::reader::Reader;
use crate::game::Observation;
use crate::language::text::{self, Diagnostic, Diagnostics, quoted};

/// One observation as written.
struct Entry {
    span: Range<usize>,
    /// `None` if no priority is written. An invalid one is reported, and counts as 0.
    priority: Option<u32>,
    /// The offset of the first comma that continued it on the next line.
    wrap: Option<usize>,
    /// Whether a comma is the last thing written.
    ends_in_comma: bool,
}

/// Each state's observation, and each observation's priority.
pub fn read(reader: &mut Reader<'_, '_>, has_target: bool) -> (Vec<Observation>, Vec<u32>) {
    // A file without priorities in which every line ends in a comma has an observation on each line.
    let mut line = Vec::new();
    let wraps = reader.outline.of_kind(Keyword::Obs).any(|section| {
        let mut lexer = reader.outline.lexer(reader.text, section);
        while lexer.next_line(&mut line) {
            if line.iter().any(|token| token.kind == Kind::Colon) || line[line.len() - 1].kind != Kind::Separator {
                return true;
            }
        }
        false
    });
    let (observation_of, entries) = entries(reader, wraps);
    if reader.outline.of_kind(Keyword::Obs).next().is_some() {
        report_unobserved(reader, &observation_of);
    }
    let default = u32::from(has_target);
    let without: Vec<_> = entries.iter().filter(|entry| entry.priority.is_none()).collect();
    if without.len() < entries.len() {
        for entry in without {
            reader.diagnostics.error(|| {
                Diagnostic::error(entry.span.clone(), "this observation has no priority, though others have one")
                    .help("add `: priority`, or end the line with a comma if the observation goes on")
            });
        }
    } else if !entries.is_empty() {
        for wrap in entries.iter().filter_map(|entry| entry.wrap) {
            reader.diagnostics.error(|| {
                Diagnostic::error(wrap..wrap + 1, "this comma is ambiguous: the observation may end here or go on")
                    .help("drop the comma, join the lines, or end each observation with `: priority`")
            });
        }
        let goal = if has_target { "she must reach TARGET" } else { "she must stay in SAFE" };
        let message = format!("no observation has a priority, so all have priority {default}: {goal}");
        reader.diagnostics.push(Diagnostic::warning(reader.head(Keyword::Obs), message));
    }
    (observation_of, entries.iter().map(|entry| entry.priority.unwrap_or(default)).collect())
}

fn entries(reader: &mut Reader<'_, '_>, wraps: bool) -> (Vec<Observation>, Vec<Entry>) {
    let mut observation_of = vec![Observation::SINK; reader.states.len()];
    let (mut entries, mut line) = (Vec::<Entry>::new(), Vec::new());
    for section in reader.outline.of_kind(Keyword::Obs) {
        let (mut lexer, first) = (reader.outline.lexer(reader.text, section), entries.len());
        while lexer.next_line(&mut line) {
            let (names, rest) =
                line.split_at(line.iter().position(|token| token.kind == Kind::Colon).unwrap_or(line.len()));
            let (head, last) = (line[0], line[line.len() - 1]);
            let has_names = names.iter().any(|token| token.kind == Kind::Name);
            let open = entries[first..].last_mut().filter(|entry| entry.priority.is_none());
            match open {
                Some(entry) if wraps && entry.ends_in_comma => entry.wrap = entry.wrap.or(Some(entry.span.end - 1)),
                Some(_) if head.kind != Kind::Name => {}
                _ if has_names => {
                    entries.push(Entry { span: head.span(), priority: None, wrap: None, ends_in_comma: false })
                }
                _ => {
                    if let Some(colon) = rest.first() {
                        reader.diagnostics.error(|| Diagnostic::error(colon.span(), "this observation has no states"));
                    }
                    continue;
                }
            }
            let observation = Observation(entries.len() as u32 - 1);
            for &token in names.iter().filter(|token| token.kind == Kind::Name) {
                let Some(state) = reader.state(token) else { continue };
                let before = std::mem::replace(&mut observation_of[state.index()], observation);
                if before != Observation::SINK && before != observation {
                    reader.diagnostics.error(|| {
                        let other = &reader.text[entries[before.index()].span.clone()];
                        Diagnostic::error(token.span(), format!("state {} is in two observations", quoted(token.text)))
                            .help(format!("each state is in exactly one, and it is already in {}", quoted(other)))
                    });
                }
            }
            let entry = &mut entries[observation.index()];
            entry.span.end = last.end();
            entry.ends_in_comma = rest.is_empty() && last.kind == Kind::Separator;
            entry.priority = priority(rest, reader.diagnostics);
        }
    }
    (observation_of, entries)
}

/// Reads a colon and what follows it.
fn priority(rest: &[Token<'_>], diagnostics: &mut Diagnostics) -> Option<u32> {
    let mut tokens = rest.iter().skip(1).filter(|token| token.kind != Kind::Separator);
    let token = tokens.next()?;
    let value = text::priority(token.text, token.span(), diagnostics);
    if let (Some(extra), Some(_)) = (tokens.next(), value) {
        diagnostics.error(|| {
            Diagnostic::error(extra.span(), format!("{} stands after the priority", quoted(extra.text)))
                .help("write each observation on its own line, as `states : priority`")
        });
    }
    Some(value.unwrap_or(0))
}

fn report_unobserved(reader: &mut Reader<'_, '_>, observation_of: &[Observation]) {
    let states = &reader.states;
    let unobserved: Vec<_> = (0..states.len()).filter(|&state| observation_of[state] == Observation::SINK).collect();
    let name = |state: usize| quoted(states.names.get(state));
    reader.diagnostics.report_similar(&unobserved, name, |state| {
        Diagnostic::error(states.span(state), format!("state {} is in no observation", name(state)))
            .help("add it to a line under OBS, or give it a line of its own there")
    });
}
