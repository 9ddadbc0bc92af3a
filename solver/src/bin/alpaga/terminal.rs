//! Reading files and writing to the terminal, neither of which may panic.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::ops::Range;
use std::path::Path;

use alpaga::Diagnostic;
use alpaga::language::{MOST_BYTES, Severity};
use alpaga::unstable::{is_about_option, is_code, is_line_end, visible};
use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use crate::failure::Failure;

/// A longer line is not shown under its diagnostic.
const LONGEST_SHOWN_LINE: usize = 4000;

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn display_name(path: &Path) -> String {
    if is_stdin(path) { "<stdin>".into() } else { path.display().to_string() }
}

/// Reads no more than one byte past the limit, which is enough for the file to be refused.
pub fn read(path: &Path, most_bytes: usize) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    let limit = (most_bytes as u64).saturating_add(1);
    let outcome = if is_stdin(path) {
        io::stdin().take(limit).read_to_end(&mut bytes)
    } else {
        File::open(path).and_then(|file| {
            bytes.reserve(file.metadata()?.len().min(MOST_BYTES as u64) as usize + 1);
            file.take(limit).read_to_end(&mut bytes)
        })
    };
    outcome.map(|_| bytes).map_err(|error| Failure::input(format!("cannot read {}: {error}", display_name(path))))
}

/// Writes to standard output, with any control codes made visible.
pub fn print(text: &str) -> Result<(), Failure> {
    print_exactly(&visible(text))
}

/// Writes a game file. It must read back with the same names, so its control codes are escaped only for a terminal.
pub fn print_game(text: &str) -> Result<(), Failure> {
    if io::stdout().is_terminal() { print(text) } else { print_exactly(text) }
}

/// A reader that has closed the pipe wants no more, so that ends the command quietly.
fn print_exactly(text: &str) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes()).and_then(|()| out.flush()).map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::silent(0),
        _ => Failure::input(format!("cannot write the output: {error}")),
    })
}

/// Writes a line to standard error, with any control codes made visible.
pub fn say(text: &str) {
    say_styled(&visible(text));
}

/// If standard error is closed, nobody is listening.
fn say_styled(text: &str) {
    _ = writeln!(anstream::stderr(), "{text}");
}

/// Prints diagnostics as rustc does, each with its source line. `lines_before` is how many lines of `text` come before
/// the named file starts.
pub fn report(name: &str, text: &str, diagnostics: &[Diagnostic], lines_before: usize) {
    let name = &*visible(name);
    for diagnostic in diagnostics {
        let Diagnostic { span, line, column, .. } = diagnostic;
        let line = line.saturating_sub(lines_before);
        let start = text[..span.start].trim_end_matches(|c| !is_line_end(c)).len();
        let source = text[start..].split(is_line_end).next().unwrap_or_default();
        let level = if diagnostic.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
        let title = level.primary_title(visible(&diagnostic.message));
        let group = if is_about_option(diagnostic) {
            Group::with_title(title)
        } else if *span == (0..0) || source.is_empty() || source.len() > LONGEST_SHOWN_LINE {
            title.element(Origin::path(name).line(line).char_column(*column))
        } else {
            let (shown, marked) = with_placeholders(source, span.start - start..span.end - start);
            let marked = AnnotationKind::Primary.span(marked);
            title.element(Snippet::source(shown).path(name).line_start(line).annotation(marked))
        };
        let group = group.elements(diagnostic.help.iter().map(|help| Level::HELP.message(visible(help))));
        say_styled(&format!("{}\n", Renderer::styled().render(&[group])));
    }
}

/// A source line with `�` for each control code, and where a stretch of it then is. An escape would shift the columns.
fn with_placeholders(line: &str, stretch: Range<usize>) -> (String, Range<usize>) {
    let shown = |end: usize| line[..end.min(line.len())].replace(|c| c != '\t' && is_code(c), "\u{fffd}");
    (shown(line.len()), shown(stretch.start).len()..shown(stretch.end).len())
}
