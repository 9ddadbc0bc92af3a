//! The user's names as identifiers and comments, and long lists as lines.

use rustc_hash::FxHashSet;

use crate::report::phrases::{put, wrapped};
use crate::support::escape::visible;

/// A line of generated code is broken before this column, where it can be.
const WIDTH: usize = 100;

/// A name in ASCII letters, digits and underscores, which starts with a letter.
pub fn plain(name: &str) -> String {
    let mut out = String::new();
    for (at, c) in name.char_indices() {
        let is_sign = c == '-' && !out.ends_with(char::is_alphanumeric) && name[at + 1..].starts_with(char::is_numeric);
        match c {
            _ if c.is_ascii_alphanumeric() || c == '_' && !out.is_empty() => out.push(c),
            _ if is_sign => out.push_str("minus"),
            _ if c.is_alphanumeric() => put!(out, "u{:04x}", u32::from(c)),
            _ if out.is_empty() || out.ends_with('_') => {}
            _ => out.push('_'),
        }
    }
    let out = if name.ends_with('_') { &out } else { out.trim_end_matches('_') };
    if out.starts_with(char::is_alphabetic) { out.to_owned() } else { format!("n{out}") }
}

/// The same for a constant: `catLeft` is `CAT_LEFT`.
pub fn shouted(name: &str) -> String {
    let mut out = String::new();
    let mut follows_small = false;
    for c in plain(name).chars() {
        out.extend(
            (follows_small && c.is_ascii_uppercase()).then_some('_').into_iter().chain([c.to_ascii_uppercase()]),
        );
        follows_small = c.is_ascii_lowercase();
    }
    out
}

/// The identifiers of one scope.
pub struct Scope(FxHashSet<String>);

impl Scope {
    /// One in which these words, with spaces between them, are taken.
    pub fn without(taken: &str) -> Self {
        Self(taken.split_whitespace().map(String::from).collect())
    }

    /// A free identifier for each name, as near as can be to what `spell` makes of it. A name that is an identifier as
    /// it stands comes first, so that no other takes its spelling.
    pub fn claim(&mut self, names: &[&str], spell: &dyn Fn(&str) -> String) -> Vec<String> {
        let mut claimed = vec![String::new(); names.len()];
        for (own, name) in claimed.iter_mut().zip(names).filter(|pair| plain(pair.1) == **pair.1) {
            let wanted = spell(name);
            if self.0.insert(wanted.clone()) {
                *own = wanted;
            }
        }
        for (at, own) in claimed.iter_mut().enumerate().filter(|pair| pair.1.is_empty()) {
            let wanted = spell(names[at]);
            let suffixes =
                ["".to_owned(), "_".to_owned()].into_iter().chain((at + 1..).map(|number| format!("_{number}")));
            *own = suffixes
                .map(|suffix| format!("{wanted}{suffix}"))
                .find(|free| self.0.insert(free.clone()))
                .unwrap_or_default();
        }
        claimed
    }
}

/// Text that ends with its line in a comment. In C a last backslash, or its trigraph, would swallow the next line.
pub fn harmless(text: &str) -> String {
    let line = visible(text.split_whitespace().collect::<Vec<_>>().join(" ")).replace("??", "? ?").replace("??", "? ?");
    if line.ends_with('\\') { line + "." } else { line }
}

/// A comment of as many lines as it needs, each of which starts with `lead`.
pub fn comment(out: &mut String, lead: &str, text: &str) {
    wrapped(text.split_whitespace(), WIDTH - lead.len())
        .iter()
        .for_each(|line| put!(*out, "{lead}{}\n", harmless(line)));
}

/// The items of a list, each with its comma, on as many lines as they need.
pub fn items(out: &mut String, indent: usize, items: &mut dyn Iterator<Item = String>) {
    let items: Vec<_> = items.map(|item| item + ",").collect();
    wrapped(items.iter().map(String::as_str), WIDTH - indent)
        .iter()
        .for_each(|line| put!(*out, "{:indent$}{line}\n", ""));
}

/// A line of code, with a note behind it if there is one.
pub fn noted(out: &mut String, code: &str, lead: &str, note: Option<&str>) {
    put!(*out, "{code}{}\n", note.map_or(String::new(), |note| format!("{lead}{}", harmless(note))));
}
