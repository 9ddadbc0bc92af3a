//! The lines of a DRN file, and the pieces of a line.

use std::ops::Range;

use crate::language::text::{is_blank, is_fence, is_line_end, line_end};

/// A stretch of the text, with its offset.
#[derive(Clone, Copy, Default)]
pub struct Piece<'a> {
    pub start: usize,
    pub text: &'a str,
}

impl<'a> Piece<'a> {
    pub fn span(self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// The piece that a part of its text is.
    pub fn part(self, text: &'a str) -> Self {
        Self { start: self.start + (text.as_ptr().addr() - self.text.as_ptr().addr()), text }
    }

    #[inline]
    pub fn trimmed(self) -> Self {
        let text = self.text.trim_ascii();
        let is_plain = |byte: Option<&u8>| byte.is_none_or(u8::is_ascii_graphic);
        let is_trimmed = is_plain(text.as_bytes().first()) && is_plain(text.as_bytes().last());
        self.part(if is_trimmed { text } else { text.trim_matches(is_blank) })
    }

    /// What stands before and after the first such sign.
    pub fn split(self, sign: char) -> Option<(Self, Self)> {
        self.text.split_once(sign).map(|(before, after)| (self.part(before).trimmed(), self.part(after).trimmed()))
    }

    /// What stands between two signs, if it starts with the first and ends with the second.
    pub fn between(self, open: char, close: char) -> Option<Self> {
        Some(self.part(self.text.strip_prefix(open)?.strip_suffix(close)?))
    }

    /// A line as its content and its comment, either of which may be empty.
    #[inline]
    pub fn without_comment(self) -> (Self, Self) {
        let (bytes, mut is_quoted) = (self.text.as_bytes(), false);
        if !bytes.iter().any(|byte| matches!(byte, b'/' | b'`' | b'~')) {
            return (self.trimmed(), self.part(&self.text[bytes.len()..]));
        }
        let opens_comment = |&at: &usize| {
            is_quoted ^= bytes[at] == b'"';
            let starts_word = || self.text[..at].chars().next_back().is_none_or(|c| is_blank(c) || "]}\"".contains(c));
            !is_quoted && bytes[at..].starts_with(b"//") && starts_word()
        };
        let at = if is_fence(self.text) { 0 } else { (0..bytes.len()).find(opens_comment).unwrap_or(bytes.len()) };
        (self.part(&self.text[..at]).trimmed(), self.part(&self.text[at..]).trimmed())
    }

    /// Its words. One that opens a bracket or a quotation runs to where that closes, or else to the end.
    pub fn words(self) -> impl Iterator<Item = Self> {
        let mut rest = self.text;
        std::iter::from_fn(move || {
            rest = rest.trim_start_matches(is_blank);
            let closed_by = |close: char| rest[1..].find(close).map(|at| at + 2);
            let length = match rest.as_bytes().first()? {
                b'[' => closed_by(']'),
                b'{' => closed_by('}'),
                b'"' => closed_by('"'),
                _ => rest.find(is_blank),
            };
            let word;
            (word, rest) = rest.split_at(length.unwrap_or(rest.len()));
            Some(self.part(word))
        })
    }
}

/// Each line, without its end.
pub fn lines(text: &str) -> impl Iterator<Item = Piece<'_>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let (start, end) = (at, (at < text.len()).then(|| line_end(text, at))?);
        let ending = text[end..].chars().next().filter(|&c| is_line_end(c)).map_or(0, char::len_utf8);
        at = end + if text[end..].starts_with("\r\n") { 2 } else { ending };
        Some(Piece { start, text: &text[start..end] })
    })
}
