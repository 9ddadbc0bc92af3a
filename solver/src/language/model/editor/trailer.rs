//! The editor's services for an explicit model: its own language serves the file, and the model language the trailer.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::complete::MOST_COMPLETIONS;
use super::edit;
use crate::language::interface::{Class, Completions, Hover};
use crate::language::model::explicit::{Reader, trailer_start};
use crate::language::model::syntax::lexer::is_name_part;
use crate::language::text::{Diagnostics, ParseError, is_blank};
use crate::support::budget::{Budget, DEFAULT_MEMORY_MIB};

/// What a trailer can name of the file above it.
pub struct Known<'a> {
    /// Each with the names of its values.
    pub variables: Vec<(&'static str, Vec<&'a str>)>,
    pub labels: Vec<String>,
}

fn shifted(span: Range<usize>, by: usize) -> Range<usize> {
    span.start + by..span.end + by
}

pub fn highlight(text: &str, own: impl Fn(&str) -> Vec<(Range<usize>, Class)>) -> Vec<(Range<usize>, Class)> {
    let (file, trailer) = text.split_at(trailer_start(text));
    let below =
        super::highlight::highlight(trailer).into_iter().map(|(span, class)| (shifted(span, file.len()), class));
    own(file).into_iter().chain(below).collect()
}

pub fn hover(text: &str, offset: usize, own: impl Fn(&str, usize) -> Option<Hover>) -> Option<Hover> {
    let (file, trailer) = text.split_at(trailer_start(text));
    let Some(offset) = offset.checked_sub(file.len()) else { return own(file, offset) };
    super::hover::hover(trailer, offset).map(|hover| Hover { span: shifted(hover.span, file.len()), ..hover })
}

pub fn complete(
    text: &str,
    offset: usize,
    own: impl Fn(&str, usize) -> Completions,
    known: impl Fn(&str) -> Known<'_>,
) -> Completions {
    let (file, trailer) = text.split_at(trailer_start(text));
    let Some(offset) = offset.checked_sub(file.len()).filter(|_| !trailer.is_empty()) else { return own(file, offset) };
    let Known { variables, labels } = known(file);
    let before = trailer[..offset].trim_end_matches(|c| is_name_part(c) || c == '-');
    let compared = before.trim_end_matches(is_blank).strip_suffix('=').map(|rest| rest.trim_end_matches(['!', ' ']));
    if let Some((_, values)) = variables.iter().find(|variable| compared.is_some_and(|rest| rest.ends_with(variable.0)))
    {
        let values = values.iter().map(|&value| (value, Class::State));
        return offered(values, file.len() + before.len(), &trailer[before.len()..offset]);
    }
    let Completions { start, options } = super::complete::complete(trailer, offset);
    let word = &trailer[start.min(offset)..offset];
    let is_closed = trailer[offset..].trim_start_matches(is_name_part).starts_with('"');
    let labels: Vec<_> = labels.iter().map(|name| format!("\"{name}{}", if is_closed { "" } else { "\"" })).collect();
    let names = variables.iter().map(|variable| (variable.0, Class::State));
    let names = names.chain(labels.iter().map(|label| (&**label, Class::Action))).filter(|_| start > 0);
    offered(names.chain(options.iter().map(|option| (&*option.0, option.1))), file.len() + start, word)
}

/// The options that begin with the word at `start`. A complete word gets no menu, which would swallow the next Enter.
pub fn offered<'a>(options: impl IntoIterator<Item = (&'a str, Class)>, start: usize, word: &str) -> Completions {
    let mut seen = FxHashSet::default();
    let fitting = options.into_iter().filter(|option| option.0.starts_with(word) && seen.insert(option.0));
    let options = fitting.take(MOST_COMPLETIONS).map(|(name, class)| (name.to_owned(), class)).collect();
    Completions { start, options: if seen.contains(word) { Vec::new() } else { options } }
}

/// Formats the file if it has no error, and keeps the trailer as it is.
pub fn tidy(text: &str, read: Reader, own: impl Fn(&str) -> String) -> Result<String, ParseError> {
    let ((file, trailer), mut diagnostics) = (text.split_at(trailer_start(text)), Diagnostics::default());
    let model = read(file, &mut diagnostics, &mut Budget::unwatched(DEFAULT_MEMORY_MIB))
        .map_err(|stop| ParseError { over_limit: true, ..ParseError::whole_file(stop.to_string()) })?;
    diagnostics.conclude(text, model)?;
    Ok(if trailer.is_empty() { own(file) } else { format!("{}\n{trailer}", own(file)) })
}

/// The text with another trailer.
pub fn edited(text: &str, edit: impl FnOnce(&str) -> String) -> String {
    let (file, trailer) = text.split_at(trailer_start(text));
    match edit(trailer) {
        new if trailer.is_empty() && !new.is_empty() => format!("{}\n\n{new}", file.trim_end()),
        new => format!("{file}{new}"),
    }
}

/// Puts a properties file into the trailer, in place of the properties there.
pub fn append_properties(text: &str, properties: &str) -> String {
    let (file, trailer) = text.split_at(trailer_start(text));
    format!("{}\n\n{}", file.trim_end(), edit::append_properties(trailer, properties).trim_start())
}
