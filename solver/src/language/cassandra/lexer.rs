//! The tokens of a `.pomdp` file. A line end is a blank like any other, and a keyword is known by the `:` after it.

use std::ops::Range;

use crate::language::text::{is_blank, is_fence, is_line_end, line_end};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A keyword, a name, a number or a mistake.
    Word,
    Colon,
    Star,
    /// Also a line that opens or closes a Markdown code block.
    Comment,
    End,
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind,
    pub start: usize,
    pub text: &'a str,
    pub starts_line: bool,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn span(&self) -> Range<usize> {
        self.start..self.end()
    }

    /// Whether it is meant as a number, as no name starts like this.
    pub fn is_numeric(&self) -> bool {
        self.kind == Kind::Word && self.text.starts_with(|c| matches!(c, '0'..='9' | '.' | '+' | '-' | '−' | '–'))
    }

    pub fn is_integer(&self) -> bool {
        self.kind == Kind::Word && self.text.bytes().all(|byte| byte.is_ascii_digit())
    }
}

#[derive(Clone)]
pub struct Lexer<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    pub fn token(&mut self) -> Token<'a> {
        let mut starts_line = self.at == 0;
        self.skip(|c| {
            starts_line |= is_line_end(c);
            !c.is_ascii_graphic() && (is_line_end(c) || is_blank(c))
        });
        let start = self.at;
        let line = || line_end(self.text, start);
        let (kind, end) = match self.text.as_bytes().get(start) {
            None => (Kind::End, start),
            Some(b':') => (Kind::Colon, start + 1),
            Some(b'*') => (Kind::Star, start + 1),
            Some(b'#') => (Kind::Comment, line()),
            Some(b'`' | b'~') if starts_line && is_fence(&self.text[start..line()]) => (Kind::Comment, line()),
            Some(_) => {
                self.skip(is_word_part);
                (Kind::Word, self.at)
            }
        };
        self.at = end;
        Token { kind, start, text: &self.text[start..end], starts_line }
    }

    /// The next token that is no comment.
    pub fn significant(&mut self) -> Token<'a> {
        loop {
            let token = self.token();
            if token.kind != Kind::Comment {
                return token;
            }
        }
    }

    #[inline]
    fn skip(&mut self, mut test: impl FnMut(char) -> bool) {
        let rest = &self.text[self.at..];
        self.at += rest.find(|c| !test(c)).unwrap_or(rest.len());
    }

    /// Whether the token that was just given opens a statement: `word :`, `start include :` or `atom 0 :`.
    pub fn follows_head(&self, token: Token<'_>) -> bool {
        if token.kind != Kind::Word || token.is_numeric() {
            return false;
        }
        let mut ahead = self.clone();
        let next = ahead.significant();
        let is_qualified = match token.text {
            "start" => matches!(next.text, "include" | "exclude"),
            "atom" | "prio" => next.is_integer(),
            _ => false,
        };
        (if is_qualified { ahead.significant() } else { next }).kind == Kind::Colon
    }
}

#[inline]
pub fn is_word_part(c: char) -> bool {
    if c.is_ascii_graphic() { !matches!(c, ':' | '*' | '#') } else { !is_blank(c) && !is_line_end(c) }
}
