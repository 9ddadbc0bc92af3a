//! Blanks, line ends and code fences, as every language reads them.

/// Whether the character ends a line.
pub fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// Whether it is white space within a line. This includes the invisible characters that come along from web pages and
/// PDFs, and the end-of-file mark of DOS.
pub fn is_blank(c: char) -> bool {
    c.is_whitespace() && !is_line_end(c)
        || matches!(c, '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{1a}')
}

/// Where the line that holds `from` ends.
#[inline]
pub fn line_end(text: &str, from: usize) -> usize {
    let bytes = &text.as_bytes()[from..];
    let end = memchr::memchr2(b'\n', b'\r', &bytes[..bytes.len().min(256)]);
    match end.filter(|&end| bytes[..end].is_ascii()) {
        Some(end) => from + end,
        None => text[from..].find(is_line_end).map_or(text.len(), |end| from + end),
    }
}

/// Whether the line is a run of three backticks or tildes, with at most a language after it.
pub fn is_fence(line: &str) -> bool {
    let language = line.trim_start_matches(['`', '~']).trim_matches(is_blank);
    (line.starts_with("```") || line.starts_with("~~~")) && !language.contains(|c| is_blank(c) || ",:;".contains(c))
}

/// A format shows within this many lines that are neither blank nor comments.
const HEAD_LINES: usize = 400;

/// The first lines that are no comments.
pub fn head(text: &str) -> impl Iterator<Item = &str> {
    let is_content =
        |line: &&str| !line.is_empty() && !["#", "//", "/*", ";", "```"].iter().any(|c| line.starts_with(c));
    text.split(is_line_end).map(|line| line.trim_matches(is_blank)).filter(is_content).take(HEAD_LINES)
}
