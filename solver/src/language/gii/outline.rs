//! Finds the sections of a `.gii` file, telling keywords from names that look like them.

use std::cell::OnceCell;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lexer::{Kind, Lexer, Token};
use crate::language::text::{Diagnostic, MOST_ERRORS, line_end, quoted};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Alphabet,
    States,
    Init,
    Safe,
    Target,
    Trans,
    Obs,
}

impl Keyword {
    pub const ALL: [Self; 7] =
        [Self::Alphabet, Self::States, Self::Init, Self::Safe, Self::Target, Self::Trans, Self::Obs];

    pub fn name(self) -> &'static str {
        ["ALPHABET", "STATES", "INIT", "SAFE", "TARGET", "TRANS", "OBS"][self as usize]
    }

    fn synonyms(self) -> &'static [&'static str] {
        match self {
            Self::Alphabet => &["ACTIONS", "ACTION", "LETTERS", "SIGMA"],
            Self::States => &["LOCATIONS", "NODES", "VERTICES"],
            Self::Init => &["INITIAL", "START"],
            Self::Safe => &["SAFETY"],
            Self::Target => &["GOAL", "GOALS", "REACH", "FINAL"],
            Self::Trans => &["TRANSITIONS", "TRANSITION", "EDGES", "MOVES", "DELTA"],
            Self::Obs => &["OBSERVATIONS", "OBSERVATION", "GAMMA"],
        }
    }

    fn of(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|keyword| word.eq_ignore_ascii_case(keyword.name()))
    }

    pub fn resembles(self, word: &str) -> bool {
        let word = word.to_ascii_uppercase();
        let most_typos = if self.name().len() > 5 { 2 } else { 1 };
        self.synonyms().contains(&&*word) || strsim::osa_distance(&word, self.name()) <= most_typos
    }

    /// Whether the section is one list of names. The others have an entry on each line, and need no colon.
    pub fn is_list(self) -> bool {
        !matches!(self, Self::Trans | Self::Obs)
    }

    pub fn is_required(self) -> bool {
        !matches!(self, Self::Safe | Self::Target)
    }
}

#[derive(Clone, Debug)]
pub struct Section {
    pub keyword: Keyword,
    /// The keyword as written.
    pub head: Range<usize>,
    /// From after the colon up to the next keyword.
    pub body: Range<usize>,
}

pub struct Outline {
    pub sections: Vec<Section>,
    /// Whether semicolons separate names, as they do in a file without commas.
    pub semicolons: bool,
    /// Misspelt keywords and missing colons. Their sections are read as meant, so that no other error follows.
    pub errors: Vec<Diagnostic>,
}

/// What follows the first word of a line.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Alone,
    /// More names, after a blank.
    Words,
    /// A colon and one number, as in an observation.
    Priority,
    Colon,
}

/// A line that may open a section.
struct Candidate<'a> {
    word: Token<'a>,
    keyword: Option<Keyword>,
    shape: Shape,
    body: usize,
}

impl Candidate<'_> {
    fn has_colon(&self) -> bool {
        matches!(self.shape, Shape::Priority | Shape::Colon)
    }

    fn is_well_formed(&self) -> bool {
        self.keyword.is_some_and(|keyword| self.has_colon() || !keyword.is_list() && self.shape == Shape::Alone)
    }
}

impl Outline {
    pub fn of(text: &str) -> Self {
        let candidates: Vec<_> = candidates(text).collect();
        let first = candidates.iter().find(|line| line.is_well_formed()).map_or(0, |line| line.word.start);
        let semicolons = !has_comma(text, first);
        let mut written = [0; 7];
        let well_formed = candidates.iter().filter(|line| line.is_well_formed());
        well_formed.filter_map(|line| line.keyword).for_each(|keyword| written[keyword as usize] += 1);
        let finder = SectionFinder { text, first, semicolons, written, candidates, uses: OnceCell::new() };

        // Whether `init : 1` is an observation depends on STATES, which may come later.
        let guess = finder.outline(|line| finder.is_name(line));
        if !finder.candidates.iter().any(|line| line.keyword.is_some() && line.shape == Shape::Priority) {
            return guess;
        }
        let states = guess.of_kind(Keyword::States).flat_map(|section| guess.lexer(text, section));
        let states: FxHashSet<_> = states.map(|token| token.text).filter(|name| Keyword::of(name).is_some()).collect();
        finder.outline(|line| states.contains(line.word.text))
    }

    pub fn of_kind(&self, keyword: Keyword) -> impl Iterator<Item = &Section> {
        self.sections.iter().filter(move |section| section.keyword == keyword)
    }

    pub fn lexer<'a>(&self, text: &'a str, section: &Section) -> Lexer<'a> {
        Lexer::new(text, section.body.clone(), self.semicolons)
    }

    /// What stands above the first keyword.
    pub fn preamble(&self, text: &str) -> Range<usize> {
        0..self.sections.first().map_or(text.len(), |section| section.head.start)
    }
}

/// Decides which candidate lines open a section.
struct SectionFinder<'a> {
    text: &'a str,
    /// Where the first certain keyword starts.
    first: usize,
    semicolons: bool,
    /// How many well-formed lines each keyword has.
    written: [usize; 7],
    candidates: Vec<Candidate<'a>>,
    /// For each candidate's word, how often it stands where only a name can.
    uses: OnceCell<FxHashMap<&'a str, isize>>,
}

impl SectionFinder<'_> {
    fn outline(&self, is_state: impl Fn(&Candidate<'_>) -> bool) -> Outline {
        let mut outline = Outline { sections: Vec::new(), semicolons: self.semicolons, errors: Vec::new() };
        for line in &self.candidates {
            let current = outline.sections.last().map(|section| section.keyword);
            let keyword = match line.keyword {
                Some(_) if line.shape == Shape::Priority && current == Some(Keyword::Obs) && is_state(line) => None,
                Some(keyword) => self.as_keyword(line, keyword, current, &mut outline.errors),
                None => self.as_misspelt(line, current, &mut outline.errors),
            };
            let Some(keyword) = keyword else { continue };
            if let Some(last) = outline.sections.last_mut() {
                last.body.end = line.word.start;
            }
            outline.sections.push(Section { keyword, head: line.word.span(), body: line.body..self.text.len() });
        }
        outline
    }

    fn as_keyword(
        &self,
        line: &Candidate<'_>,
        keyword: Keyword,
        current: Option<Keyword>,
        errors: &mut Vec<Diagnostic>,
    ) -> Option<Keyword> {
        if line.has_colon() {
            return Some(keyword);
        }
        let written = self.written[keyword as usize];
        if line.is_well_formed() {
            let may_be_name = written > 1 && current.is_some_and(|current| current != Keyword::Trans);
            return (!may_be_name || !self.is_name(line)).then_some(keyword);
        }
        let is_prose = current.is_none() && (written > 0 || line.word.text != keyword.name());
        if is_prose || self.is_name(line) {
            return None;
        }
        if keyword.is_list() {
            let error = Diagnostic::error(line.word.span(), format!("{} needs a colon after it", keyword.name()));
            let help = "without one it could be a name, but the file uses that name nowhere else";
            errors.push(error.help(help).fix("Add the colon", line.body..line.body, " :"));
        }
        Some(keyword)
    }

    fn as_misspelt(
        &self,
        line: &Candidate<'_>,
        current: Option<Keyword>,
        errors: &mut Vec<Diagnostic>,
    ) -> Option<Keyword> {
        let word = line.word.text;
        if line.shape == Shape::Priority && current == Some(Keyword::Obs) || errors.len() > MOST_ERRORS {
            return None;
        }
        let absent = |keyword: &Keyword| self.written[*keyword as usize] == 0;
        let fits = |keyword: &Keyword| line.has_colon() || !keyword.is_list();
        let keyword = Keyword::ALL.into_iter().filter(absent).filter(fits).find(|keyword| keyword.resembles(word))?;
        // Above the first keyword, "Goal: find the exit" is prose. `lookalike` checks that against the states.
        let is_prose = current.is_none() && !keyword.is_required() && word != word.to_ascii_uppercase();
        if is_prose || self.is_name(line) {
            return None;
        }
        let error = Diagnostic::error(line.word.span(), format!("{} is not a keyword", quoted(word)));
        let name = keyword.name();
        errors.push(error.help(format!("did you mean {name}?")).fix(format!("Write {name}"), line.word.span(), name));
        Some(keyword)
    }

    /// Whether the line's first word is a name elsewhere in the file.
    fn is_name(&self, line: &Candidate<'_>) -> bool {
        // A line that has the shape of a section's head does not count as a use of its word as a name.
        let counts = |line: &Candidate<'_>| match line.shape {
            Shape::Colon => false,
            Shape::Alone => !line.is_well_formed(),
            Shape::Words | Shape::Priority => true,
        };
        let uses = self.uses.get_or_init(|| {
            let mut uses: FxHashMap<_, isize> = FxHashMap::default();
            for line in &self.candidates {
                *uses.entry(line.word.text).or_default() -= isize::from(!counts(line) && line.word.start >= self.first);
            }
            for token in Lexer::new(self.text, self.first..self.text.len(), self.semicolons) {
                uses.entry(token.text).and_modify(|count| *count += 1);
            }
            uses
        });
        uses[line.word.text] > isize::from(counts(line) && line.word.start >= self.first)
    }
}

/// The keywords of the lines that certainly open a section.
pub fn keywords(text: &str) -> impl Iterator<Item = Keyword> {
    candidates(text).filter(Candidate::is_well_formed).filter_map(|line| line.keyword)
}

fn candidates(text: &str) -> impl Iterator<Item = Candidate<'_>> {
    let mut lexer = Lexer::new(text, 0..text.len(), true);
    let lines = std::iter::from_fn(move || {
        let (word, mut found) = (lexer.find(|token| token.kind != Kind::LineEnd)?, None);
        if (3..=12).contains(&word.text.len()) && word.text.bytes().all(|byte| byte.is_ascii_alphabetic()) {
            let keyword = Keyword::of(word.text);
            let shape = match lexer.peek() {
                None => Some((Shape::Alone, word.end())),
                Some(next) if next.kind == Kind::Colon => Some((shape_after_colon(lexer.clone()), next.end())),
                Some(next) if next.kind == Kind::Name && keyword.is_some() => Some((Shape::Words, word.end())),
                Some(_) => None,
            };
            found = shape.map(|(shape, body)| Candidate { word, keyword, shape, body });
        }
        lexer.skip_line();
        Some(found)
    });
    lines.flatten()
}

fn shape_after_colon(lexer: Lexer<'_>) -> Shape {
    let line = lexer.skip(1).take_while(|token| !matches!(token.kind, Kind::LineEnd | Kind::Comment));
    let mut rest = line.filter(|token| token.kind != Kind::Separator);
    let is_number = rest.next().is_some_and(|token| token.text.bytes().all(|byte| byte.is_ascii_digit()));
    if is_number && rest.next().is_none() { Shape::Priority } else { Shape::Colon }
}

fn has_comma(text: &str, mut at: usize) -> bool {
    while let Some(found) = memchr::memchr2(b',', b'#', &text.as_bytes()[at..]) {
        if text.as_bytes()[at + found] == b',' {
            return true;
        }
        at = line_end(text, at + found);
    }
    false
}
