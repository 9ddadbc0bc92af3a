//! What an editor asks about a text that is still being typed.

use std::ops::Range;

use super::lexer::{Kind, Lexer};
use super::outline::{Keyword, Outline};
use crate::language::interface::{Class, Completions};
use crate::language::text::is_line_end;

/// At most this many names are offered at once.
const MOST_COMPLETIONS: usize = 200;

/// States are the bulk of a game, and are left plain.
pub fn highlight(text: &str) -> Vec<(Range<usize>, Class)> {
    let outline = Outline::of(text);
    let preamble = Lexer::new(text, outline.preamble(text), false);
    let is_skipped = |kind| kind == Kind::Comment || kind != Kind::LineEnd && !outline.sections.is_empty();
    let mut spans: Vec<_> =
        preamble.filter(|token| is_skipped(token.kind)).map(|token| (token.span(), Class::Comment)).collect();
    for section in &outline.sections {
        spans.push((section.head.clone(), Class::Keyword));
        let mut place = Place::default();
        for token in outline.lexer(text, section) {
            let class = match token.kind {
                Kind::Comment | Kind::Fence => Class::Comment,
                Kind::Name => place.expects(section.keyword),
                _ => Class::State,
            };
            place.pass(token.kind);
            if class != Class::State {
                spans.push((token.span(), class));
            }
        }
    }
    spans
}

/// How far along its line a token is.
#[derive(Default)]
struct Place {
    names: usize,
    after_colon: bool,
}

impl Place {
    fn pass(&mut self, kind: Kind) {
        match kind {
            Kind::Name => self.names += 1,
            Kind::Colon => self.after_colon = true,
            Kind::LineEnd => *self = Self::default(),
            _ => {}
        }
    }

    fn expects(&self, section: Keyword) -> Class {
        match section {
            Keyword::Alphabet => Class::Action,
            Keyword::Trans if self.names >= 2 => Class::Action,
            Keyword::Obs if self.after_colon => Class::Priority,
            _ => Class::State,
        }
    }
}

/// The completions at a byte offset, which is on a character boundary.
pub fn complete(text: &str, offset: usize) -> Completions {
    let outline = Outline::of(text);
    let line = text[..offset].trim_end_matches(|c| !is_line_end(c)).len();
    let section = outline.sections.iter().rfind(|section| section.body.start <= offset);
    let from = section.map_or(line, |section| section.body.start.max(line));
    let mut tokens: Vec<_> = Lexer::new(text, from..offset, outline.semicolons).collect();
    if tokens.iter().any(|token| token.kind == Kind::Comment) {
        return Completions::default();
    }
    let word = tokens.pop_if(|token| token.kind == Kind::Name && token.end() == offset).map_or("", |token| token.text);
    let mut place = Place::default();
    tokens.iter().for_each(|token| place.pass(token.kind));

    let declared = match section.map(|section| (section.keyword, place.expects(section.keyword))) {
        None | Some((Keyword::Alphabet | Keyword::States, _) | (_, Class::Priority)) => None,
        Some((_, Class::Action)) => Some((Keyword::Alphabet, Class::Action)),
        Some(_) => Some((Keyword::States, Class::State)),
    };
    let mut options = Vec::new();
    if let Some((keyword, class)) = declared {
        let tokens = outline.of_kind(keyword).flat_map(|section| outline.lexer(text, section));
        let names = tokens.filter(|token| token.kind == Kind::Name && token.text.starts_with(word));
        options.extend(names.take(MOST_COMPLETIONS).map(|token| (token.text.to_owned(), class)));
    }
    if from == line && tokens.is_empty() && (options.is_empty() || word.starts_with(|c: char| c.is_ascii_uppercase())) {
        let fits = |keyword: &Keyword| {
            outline.of_kind(*keyword).next().is_none() && keyword.name().starts_with(&word.to_ascii_uppercase())
        };
        options.extend(
            Keyword::ALL.into_iter().filter(fits).map(|keyword| (format!("{} :", keyword.name()), Class::Keyword)),
        );
    }
    // A complete name gets no menu, since the menu would swallow the next Enter.
    if options.iter().any(|option| option.0 == word) {
        options.clear();
    }
    Completions { start: offset - word.len(), options }
}
