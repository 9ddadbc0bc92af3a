//! The tokens of a model. No word is set apart here: the parser knows a keyword by its place.

use std::ops::Range;

use crate::language::text::{is_blank, is_line_end};

/// A stretch of the text, in bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn of(range: Range<usize>) -> Self {
        Self { start: range.start as u32, end: range.end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// From its start to the end of a later one.
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end.max(self.start) }
    }

    /// The empty stretch at its end.
    pub fn after(self) -> Range<usize> {
        self.end as usize..self.end as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    Integer,
    Real,
    /// In double quotes, which are part of the token.
    Text,
    /// Also a line that opens or closes a Markdown code block.
    Comment,
    Open,
    Close,
    OpenSquare,
    CloseSquare,
    OpenCurly,
    CloseCurly,
    Comma,
    Semicolon,
    Colon,
    Question,
    Prime,
    Dots,
    Arrow,
    Plus,
    Minus,
    Star,
    Slash,
    Percent,
    Caret,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
    Not,
    And,
    Or,
    Implies,
    Iff,
    /// Anything else, and a text or a comment that is not closed.
    Stray,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
    /// Whether a line ends between the token before and this one.
    pub starts_line: bool,
}

#[derive(Clone)]
pub struct Lexer<'a> {
    text: &'a str,
    at: usize,
}

pub fn is_name_part(c: char) -> bool {
    c == '_' || c.is_ascii_alphanumeric() || !c.is_ascii() && c.is_alphanumeric()
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, range: Range<usize>) -> Self {
        Self { text: &text[..range.end], at: range.start }
    }

    /// The text up to the end of its range.
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// A lexer that starts again at a token which this one has given.
    pub fn back_at(&self, token: Token) -> Self {
        Self { text: self.text, at: token.span.start as usize }
    }

    /// The next token that is no comment.
    pub fn significant(&mut self) -> Token {
        let mut token = self.token();
        while token.kind == Kind::Comment {
            let broken = token.starts_line || self.text[token.span.range()].contains(is_line_end);
            token = self.token();
            token.starts_line |= broken;
        }
        token
    }

    pub fn token(&mut self) -> Token {
        let mut starts_line = self.at == 0;
        while let Some(c) = self.text[self.at..].chars().next() {
            if c.is_ascii_graphic() || !(is_line_end(c) || is_blank(c)) {
                break;
            }
            starts_line |= is_line_end(c);
            self.at += c.len_utf8();
        }
        let (kind, length) = measure(&self.text[self.at..], starts_line);
        self.at += length;
        Token { kind, span: Span::of(self.at - length..self.at), starts_line }
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        Some(self.token()).filter(|token| token.kind != Kind::End)
    }
}

/// The kind and the length of the token that `rest` starts with.
fn measure(rest: &str, starts_line: bool) -> (Kind, usize) {
    let line = || rest.find(is_line_end).unwrap_or(rest.len());
    let single = match rest.as_bytes() {
        [] => return (Kind::End, 0),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => return number(rest.as_bytes()),
        [b'/', b'/', ..] => return (Kind::Comment, line()),
        [b'`', b'`', b'`', ..] | [b'~', b'~', b'~', ..] if starts_line => return (Kind::Comment, line()),
        [b'/', b'*', ..] => {
            return rest[2..].find("*/").map_or((Kind::Stray, rest.len()), |end| (Kind::Comment, end + 4));
        }
        [b'"', ..] => {
            let end = rest[1..].find(|c| c == '"' || is_line_end(c)).map_or(rest.len(), |end| end + 1);
            return if rest[end..].starts_with('"') { (Kind::Text, end + 1) } else { (Kind::Stray, end) };
        }
        [b'<', b'=', b'>', ..] => return (Kind::Iff, 3),
        [b'<', b'-', b'>', ..] => return (Kind::Stray, 3),
        [b'<', b'=', ..] => return (Kind::AtMost, 2),
        [b'>', b'=', ..] => return (Kind::AtLeast, 2),
        [b'!', b'=', ..] => return (Kind::Unequal, 2),
        [b'=', b'>', ..] => return (Kind::Implies, 2),
        [b'-', b'>', ..] => return (Kind::Arrow, 2),
        // As `..` and `.5`, the end of `1...5` would be a half.
        [b'.', b'.', b'.', ..] => return (Kind::Stray, 3),
        [b'.', b'.', ..] => return (Kind::Dots, 2),
        [b'=', b'=', ..] | [b'&', b'&', ..] | [b'|', b'|', ..] => return (Kind::Stray, 2),
        [b'(', ..] => Kind::Open,
        [b')', ..] => Kind::Close,
        [b'[', ..] => Kind::OpenSquare,
        [b']', ..] => Kind::CloseSquare,
        [b'{', ..] => Kind::OpenCurly,
        [b'}', ..] => Kind::CloseCurly,
        [b',', ..] => Kind::Comma,
        [b';', ..] => Kind::Semicolon,
        [b':', ..] => Kind::Colon,
        [b'?', ..] => Kind::Question,
        [b'\'', ..] => Kind::Prime,
        [b'+', ..] => Kind::Plus,
        [b'-', ..] => Kind::Minus,
        [b'*', ..] => Kind::Star,
        [b'/', ..] => Kind::Slash,
        [b'%', ..] => Kind::Percent,
        [b'^', ..] => Kind::Caret,
        [b'<', ..] => Kind::Less,
        [b'>', ..] => Kind::Greater,
        [b'=', ..] => Kind::Equal,
        [b'!', ..] => Kind::Not,
        [b'&', ..] => Kind::And,
        [b'|', ..] => Kind::Or,
        _ => {
            return match rest.find(|c| !is_name_part(c)).unwrap_or(rest.len()) {
                0 => (Kind::Stray, rest.chars().next().map_or(0, char::len_utf8)),
                length => (Kind::Name, length),
            };
        }
    };
    (single, 1)
}

fn number(bytes: &[u8]) -> (Kind, usize) {
    let digits = |from: usize| from + bytes[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let whole = digits(0);
    let mantissa = match bytes[whole..] {
        [b'.', b'.', ..] => whole,
        [b'.', ..] => digits(whole + 1),
        _ => whole,
    };
    let end = match bytes[mantissa..] {
        [b'e' | b'E', b'0'..=b'9', ..] => digits(mantissa + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits(mantissa + 2),
        _ => mantissa,
    };
    (if end == whole { Kind::Integer } else { Kind::Real }, end)
}
