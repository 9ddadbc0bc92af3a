//! Colours, completions and hovers.

use std::ops::Range;

use super::grammar::{STATEMENTS, Sort, WORDS};
use super::lexer::{Token, is_word_part};
use super::scanner::{Role, Scanner};
use crate::language::interface::{Class, Completions, Hover};
use crate::language::model::trailer::{self, Known};
use crate::language::text::{is_blank, is_line_end, quoted};

fn class(sort: Sort) -> Class {
    if sort == Sort::Action { Class::Action } else { Class::State }
}

pub fn highlight(text: &str) -> Vec<(Range<usize>, Class)> {
    let class = |token: Token<'_>, role| match role {
        Role::Head | Role::Keyword => Some(Class::Keyword),
        Role::Declaration(_) if token.is_numeric() => Some(Class::Priority),
        Role::Declaration(sort) | Role::Use(sort) => Some(class(sort)),
        Role::Number => Some(Class::Priority),
        Role::Comment => Some(Class::Comment),
        Role::Other => None,
    };
    Scanner::new(text).filter_map(|(token, role)| Some((token.span(), class(token, role)?))).collect()
}

/// The names of a sort, and how many it has.
fn declared(text: &str, sort: Sort) -> (Vec<&str>, usize) {
    let tokens = Scanner::new(text).skip_while(|found| found.1 != Role::Declaration(sort));
    let tokens = tokens.filter(|found| found.1 != Role::Comment).take_while(|found| found.1 == Role::Declaration(sort));
    let names: Vec<_> = tokens.map(|found| found.0.text).collect();
    match names.first().and_then(|first| first.parse().ok()) {
        Some(count) => (Vec::new(), count),
        None => (names.clone(), names.len()),
    }
}

/// What the properties below the file can name.
pub fn known(text: &str) -> Known<'_> {
    let atoms = Scanner::new(text).filter(|(token, role)| *role == Role::Head && token.is_integer());
    Known {
        variables: [Sort::State, Sort::Observation].map(|sort| (sort.name(), declared(text, sort).0)).into(),
        labels: atoms.map(|found| format!("p{}", found.0.text)).collect(),
    }
}

pub fn complete(text: &str, offset: usize) -> Completions {
    let before = text[..offset].trim_end_matches(is_word_part);
    let mut scanner = Scanner::new(before);
    let last = scanner.by_ref().last();
    if last.is_some_and(|(token, role)| role == Role::Comment && token.end() == before.len()) {
        return Completions::default();
    }
    let keywords = |words: &[&'static str]| Vec::from_iter(words.iter().map(|&word| (word, Class::Keyword)));
    let mut options = match (scanner.statement, scanner.colons, scanner.words) {
        _ if last.is_some_and(|(token, _)| token.text == "start" && token.starts_line) => {
            keywords(&["include:", "exclude:"])
        }
        ("values", 1, 0) => keywords(&["reward", "cost"]),
        ("start", 1, 0) if !scanner.is_qualified => keywords(&["uniform"]),
        ("T", 1, 1) => keywords(&["uniform", "identity"]),
        ("T", 2, 1) => keywords(&["uniform", "reset"]),
        ("O", 1 | 2, 1) => keywords(&["uniform"]),
        _ => Vec::new(),
    };
    if let Some(sort) = scanner.field().or(scanner.listed()) {
        options.extend(declared(text, sort).0.into_iter().map(|name| (name, class(sort))));
    }
    if scanner.field().is_none() && before.trim_end_matches(is_blank).chars().next_back().is_none_or(is_line_end) {
        options.extend(keywords(&STATEMENTS.map(|statement| statement.0)));
    }
    trailer::offered(options, before.len(), &text[before.len()..offset])
}

pub fn hover(text: &str, offset: usize) -> Option<Hover> {
    let (token, role) =
        Scanner::new(text).find(|found| found.0.end() > offset).filter(|found| found.0.start <= offset)?;
    let text = match role {
        Role::Head | Role::Keyword => STATEMENTS.iter().chain(&WORDS).find(|word| word.0 == token.text)?.1.to_owned(),
        Role::Declaration(_) if token.is_numeric() => return None,
        Role::Use(sort) if token.text == "*" => format!("every {}", sort.name()),
        Role::Declaration(sort) | Role::Use(sort) => {
            let (names, count) = declared(text, sort);
            let number = names.iter().position(|&name| name == token.text).or_else(|| token.text.parse().ok());
            let number = number.filter(|&number| number < count)?;
            let name = names.get(number).map_or(String::new(), |name| format!(" {}", quoted(name)));
            format!("the {}{name}, number {number} of 0..{}", sort.name(), count - 1)
        }
        _ => return None,
    };
    Some(Hover { span: token.span(), text })
}
