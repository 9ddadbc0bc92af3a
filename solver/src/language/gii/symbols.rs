//! The declared names of one kind, and the nearest one to a name that is not among them.

use std::cell::Cell;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::lexer::Token;
use crate::language::text::{Diagnostic, Nearest, quoted};
use crate::support::lists::Names;

/// All suggestions for one file together compare about this many pairs of characters.
const MOST_COMPARISONS: usize = 50_000_000;

#[derive(Default)]
pub struct Symbols<'a> {
    pub names: Names,
    /// Where each name is declared.
    starts: Vec<u32>,
    /// A name of up to 7 bytes is packed into its key, which saves a cache miss on each look-up in a large game.
    short: FxHashMap<[u32; 2], u32>,
    /// The key of each name, or zeros for a long one.
    keys: Vec<[u32; 2]>,
    long: FxHashMap<&'a str, u32>,
    comparisons: Cell<usize>,
}

#[inline]
fn short_key(name: &str) -> Option<[u32; 2]> {
    let key = (name.len() < 8).then(|| name.bytes().fold(1, |key, byte| key << 8 | u64::from(byte)))?;
    Some([(key >> 32) as u32, key as u32])
}

impl<'a> Symbols<'a> {
    /// Declares a name, and says whether it is new.
    pub fn declare(&mut self, token: Token<'a>) -> bool {
        let next = self.starts.len() as u32;
        let index = match short_key(token.text) {
            Some(key) => *self.short.entry(key).or_insert(next),
            None => *self.long.entry(token.text).or_insert(next),
        };
        if index == next {
            self.names.push(token.text);
            self.starts.push(token.start as u32);
            self.keys.push(short_key(token.text).unwrap_or_default());
        }
        index == next
    }

    #[inline]
    pub fn get(&self, name: &str) -> Option<u32> {
        match short_key(name) {
            Some(key) => self.short.get(&key).copied(),
            None => self.long.get(name).copied(),
        }
    }

    /// Like `get`, but first tries the name at `near` and its neighbours. Generated files list states in order, so
    /// these often match and are in the cache.
    #[inline]
    pub fn get_near(&self, name: &str, near: u32) -> Option<u32> {
        let key = short_key(name);
        let is_it = |&index: &u32| match key {
            Some(key) => self.keys.get(index as usize) == Some(&key),
            None => (index as usize) < self.len() && self.names.get(index as usize) == name,
        };
        [near, near.wrapping_add(1), near.wrapping_sub(1)].into_iter().find(is_it).or_else(|| self.get(name))
    }

    pub fn len(&self) -> usize {
        self.starts.len()
    }

    pub fn span(&self, index: usize) -> Range<usize> {
        let start = self.starts[index] as usize;
        start..start + self.names.get(index).len()
    }

    /// The error for a name that is not declared under `keyword`. With `searches`, it offers the nearest names.
    pub fn unknown(&self, token: Token<'_>, kind: &str, keyword: &str, searches: bool) -> Diagnostic {
        let error = Diagnostic::error(token.span(), format!("unknown {kind} {}", quoted(token.text)));
        if token.text.contains(';') && token.text.split(';').any(|part| self.get(part).is_some()) {
            let error = error.help("a semicolon is part of a name in a file that has commas; use commas throughout");
            return error.fix("Use commas", token.span(), token.text.replace(';', ","));
        }
        let error = error.help(format!("add it to {keyword} if it is new"));
        let cost = self.len().saturating_mul((token.text.len().min(64) + 4).pow(2));
        self.comparisons.update(|count| count.saturating_add(cost));
        if !searches || self.comparisons.get() > MOST_COMPARISONS {
            return error;
        }
        Nearest::to(token.text, (0..self.len()).map(|index| self.names.get(index))).advise(error)
    }
}
