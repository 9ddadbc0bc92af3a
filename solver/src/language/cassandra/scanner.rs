//! What each token is where it stands, in a text that may be wrong. The editor's services rest on it.

use super::grammar::{Sort, WORDS, fields, is_statement};
use super::lexer::{Kind, Lexer, Token};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// A part of what opens a statement, before its `:`.
    Head,
    Keyword,
    /// A name in its list, or the count that stands for them all.
    Declaration(Sort),
    /// A name, its number or `*`.
    Use(Sort),
    Number,
    Comment,
    Other,
}

pub struct Scanner<'a> {
    lexer: Lexer<'a>,
    /// The keyword of the statement at hand.
    pub statement: &'a str,
    pub is_qualified: bool,
    /// The colons of the statement so far, and the tokens since the last.
    pub colons: usize,
    pub words: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { lexer: Lexer::new(text), statement: "", is_qualified: false, colons: 1, words: 0 }
    }

    /// The sort of the field that is due after a `:` of an entry.
    pub fn field(&self) -> Option<Sort> {
        fields(self.statement).get(self.colons.checked_sub(1)?).copied().filter(|_| self.words == 0)
    }

    /// The sort of the names that the statement lists.
    pub fn listed(&self) -> Option<Sort> {
        match self.statement {
            _ if self.colons == 0 => None,
            "start" if self.is_qualified || self.words == 0 => Some(Sort::State),
            "atom" => Some(Sort::Observation),
            _ => None,
        }
    }

    fn role(&mut self, token: Token<'a>) -> Role {
        if let Some(sort) = self.field() {
            return Role::Use(sort);
        } else if self.colons == 0 {
            self.is_qualified = true;
            return Role::Head;
        } else if self.lexer.follows_head(token) {
            (self.statement, self.is_qualified, self.colons) = (token.text, false, 0);
            return if is_statement(token.text) { Role::Head } else { Role::Other };
        }
        let is_keyword = WORDS.iter().any(|word| word.0 == token.text);
        let is_plain_start = self.statement == "start" && !self.is_qualified;
        match (Sort::declared_by(self.statement), self.listed()) {
            (Some(sort), _) => Role::Declaration(sort),
            (_, Some(sort)) if !(is_plain_start && (is_keyword || token.is_numeric())) => Role::Use(sort),
            _ if token.is_numeric() => Role::Number,
            _ if is_keyword => Role::Keyword,
            _ => Role::Other,
        }
    }
}

impl<'a> Iterator for Scanner<'a> {
    type Item = (Token<'a>, Role);

    fn next(&mut self) -> Option<Self::Item> {
        let token = self.lexer.token();
        let role = match token.kind {
            Kind::End => return None,
            Kind::Comment => Role::Comment,
            Kind::Colon => {
                (self.colons, self.words) = (self.colons + 1, 0);
                Role::Other
            }
            Kind::Word | Kind::Star => {
                let role = self.role(token);
                self.words += 1;
                role
            }
        };
        Some((token, role))
    }
}
