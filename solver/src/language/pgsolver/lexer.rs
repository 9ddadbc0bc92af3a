//! The tokens of a PGSolver file.

use std::ops::Range;

use crate::language::interface::Class;
use crate::language::text::{is_blank, is_fence, is_line_end, line_end};

/// How far a comment after a name is searched for a quote.
const LONGEST_COMMENT: usize = 1000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// With its value, unless it is too large.
    Number(Option<u64>),
    Word,
    Label,
    Comma,
    Semicolon,
    End,
}

#[derive(Clone, Copy)]
pub struct Token {
    pub kind: Kind,
    pub start: usize,
    pub end: usize,
    pub starts_line: bool,
}

impl Token {
    pub fn span(self) -> Range<usize> {
        self.start..self.end
    }
}

/// The token after `at`, skipping blanks, comments and code fences.
#[inline(always)]
pub fn token(text: &str, mut at: usize) -> Token {
    let (bytes, mut starts_line) = (text.as_bytes(), at == 0);
    let (kind, end) = loop {
        match bytes.get(at) {
            None => break (Kind::End, at),
            Some(b' ') => at += 1,
            Some(b'\n') => (at, starts_line) = (at + 1, true),
            Some(b',') => break (Kind::Comma, at + 1),
            Some(b';') => break (Kind::Semicolon, at + 1),
            Some(b'"') => break label(text, at),
            Some(b'#') => at = line_end(text, at),
            Some(b'/') if bytes[at..].starts_with(b"//") => at = line_end(text, at),
            Some(b'0'..=b'9') => {
                let (mut end, mut value) = (at, 0u64);
                while let Some(digit @ b'0'..=b'9') = bytes.get(end) {
                    (end, value) = (end + 1, value.wrapping_mul(10).wrapping_add((digit - b'0').into()));
                }
                if !matches!(bytes.get(end), Some(b' ' | b',' | b';')) && word_end(text, end) > end {
                    break (Kind::Word, word_end(text, end));
                }
                break (Kind::Number(if end - at < 20 { Some(value) } else { text[at..end].parse().ok() }), end);
            }
            Some(_) => match text[at..].chars().next().unwrap_or(' ') {
                c if is_blank(c) || is_line_end(c) => {
                    (at, starts_line) = (at + c.len_utf8(), starts_line || is_line_end(c))
                }
                '`' | '~' if starts_line && is_fence(&text[at..line_end(text, at)]) => at = line_end(text, at),
                _ => break (Kind::Word, word_end(text, at)),
            },
        }
    };
    Token { kind, start: at, end, starts_line }
}

/// A fast path for numbers of up to seven digits with a bare comma between them, which is most of a large file. It
/// stops before the last such number, or at anything else, and returns that offset.
#[inline(always)]
pub fn skim(text: &str, mut at: usize, mut found: impl FnMut(u32)) -> usize {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    while let Some([bytes @ .., _]) = text.as_bytes()[at..].first_chunk::<9>() {
        // Tests eight bytes at once. After the XOR with `0`, a byte is a digit if its high half is 0, both as it is and
        // after adding 6.
        let word = u64::from_le_bytes(*bytes) ^ (ONES * u64::from(b'0'));
        let digits = ((word | word.wrapping_add(ONES * 6)) & (ONES * 0xf0)).trailing_zeros() as usize / 8;
        if !(1..8).contains(&digits) || bytes[digits] != b',' || !text.as_bytes()[at + digits + 1].is_ascii_digit() {
            break;
        }
        let word = word << (64 - 8 * digits);
        let pairs = (word.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
        let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
        found((fours.wrapping_mul(10_000 << 32 | 1) >> 32) as u32);
        at += digits + 1;
    }
    at
}

fn word_end(text: &str, at: usize) -> usize {
    let ends = |&(offset, c): &(usize, char)| {
        is_blank(c) || is_line_end(c) || ",;\"#".contains(c) || text[at + offset..].starts_with("//")
    };
    text[at..].char_indices().find(ends).map_or(text.len(), |(end, _)| at + end)
}

/// A name ends at the next quote. Some tools escape a quote with a backslash, and others end names in one.
///
/// It may span lines, but not a line that reads as a vertex: then its closing quote is missing.
fn label(text: &str, at: usize) -> (Kind, usize) {
    let (bytes, mut first_line) = (text.as_bytes(), None);
    for end in memchr::memchr3_iter(b'"', b'\n', b'\r', &bytes[at + 1..]).map(|offset| at + 1 + offset) {
        if bytes[end] != b'"' {
            first_line = first_line.or(Some(end));
            if opens_vertex(&text[end + 1..]) {
                break;
            }
        } else if bytes[end - 1] != b'\\' && first_line.is_none() || ends_vertex(&text[end + 1..]) {
            return (Kind::Label, end + 1);
        } else if bytes[end - 1] != b'\\' {
            break;
        }
    }
    (Kind::Word, first_line.unwrap_or(text.len()))
}

/// Whether the text starts with three numbers on one line.
fn opens_vertex(text: &str) -> bool {
    let skip_number = |text: &'_ str| {
        let digits = text.trim_start_matches(is_blank);
        let rest = digits.trim_start_matches(|c: char| c.is_ascii_digit());
        (rest.len() < digits.len()).then_some(text.len() - rest.len())
    };
    (0..3).try_fold(0, |at, _| Some(at + skip_number(&text[at..])?)).is_some()
}

/// Whether nothing more of a vertex follows.
fn ends_vertex(text: &str) -> bool {
    let is_over = |rest: &str| rest.is_empty() || rest.starts_with(is_line_end);
    let rest = text.trim_start_matches(is_blank);
    // Text that looks like a comment but has a quote in it is taken for the rest of the name.
    let is_comment = |rest: &str| {
        (rest.starts_with('#') || rest.starts_with("//"))
            && !rest.chars().take(LONGEST_COMMENT).take_while(|&c| !is_line_end(c)).any(|c| c == '"')
    };
    match rest.strip_prefix(';').map(|rest| rest.trim_start_matches(is_blank)) {
        Some(after) => text.starts_with(';') || is_over(after) || is_comment(after) || opens_vertex(after),
        None => is_over(rest) || is_comment(rest),
    }
}

/// Where a PGSolver game starts: at the first line that is no prose.
pub fn start(text: &str) -> Option<usize> {
    let lines = std::iter::successors(Some(token(text, 0)), |line| Some(token(text, line_end(text, line.start))));
    let opens_game = |line: &Token| {
        let is = |word: &str| text[line.span()].eq_ignore_ascii_case(word);
        let rest = &text[line.end..line_end(text, line.end)];
        let has_number = matches!(token(text, line.end).kind, Kind::Number(_));
        match line.kind {
            // A damaged first vertex must not pass for prose.
            Kind::Number(_) => has_number || rest.contains(';') || !rest.contains(|c: char| c.is_ascii_alphabetic()),
            _ => (is("parity") || is("paritysol") || is("start")) && (has_number || rest.contains(';')),
        }
    };
    lines.take_while(|line| line.kind != Kind::End).find(opens_game).map(|line| line.start)
}

pub fn highlight(text: &str) -> Vec<(Range<usize>, Class)> {
    let (mut spans, mut next, mut numbers) = (Vec::new(), token(text, start(text).unwrap_or(0)), 0);
    while next.kind != Kind::End {
        numbers = if matches!(next.kind, Kind::Number(_) | Kind::Comma) { numbers + 1 } else { 0 };
        match next.kind {
            Kind::Word => spans.push((next.start..next.end, Class::Keyword)),
            Kind::Label => spans.push((next.start..next.end, Class::Comment)),
            Kind::Number(_) if numbers == 2 => spans.push((next.start..next.end, Class::Priority)),
            _ => {}
        }
        next = token(text, next.end);
    }
    spans
}
