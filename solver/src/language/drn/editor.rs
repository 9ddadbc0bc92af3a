//! Colours, completions and hovers.

use std::ops::Range;

use super::header::{SECTIONS, section_of};
use super::lexer::{Piece, lines};
use crate::language::interface::{Class, Completions, Hover};
use crate::language::model::trailer::{self, Known};
use crate::language::text::{is_blank, is_line_end, quoted};

/// A hover shows this much of a line.
const MOST_SHOWN: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Section,
    Keyword,
    State,
    Observation,
    Rewards,
    Label,
    Action,
    /// Where a placeholder is defined.
    Placeholder,
    Value,
    Comment,
}

/// The pieces of a line, even a wrong one, in order.
fn roles(line: Piece<'_>) -> Vec<(Piece<'_>, Role)> {
    let (content, comment) = line.without_comment();
    let mut words = content.words();
    let mut found = match (words.next(), content.split(':')) {
        _ if content.text.starts_with('@') => vec![(section_of(content).0, Role::Section)],
        (Some(keyword @ Piece { text: "state" | "action", .. }), _) => {
            let role = |at, word: Piece<'_>| match (word.text.as_bytes()[0], keyword.text) {
                (b'[', _) => Role::Rewards,
                (_, "action") => Role::Action,
                (b'{', _) => Role::Observation,
                _ if at == 0 => Role::State,
                _ => Role::Label,
            };
            [(keyword, Role::Keyword)]
                .into_iter()
                .chain(words.zip(0..).map(|(word, at)| (word, role(at, word))))
                .collect()
        }
        (_, Some((name, value))) if name.text.starts_with('$') => vec![(name, Role::Placeholder), (value, Role::Value)],
        (_, Some((to, value))) => vec![(to, Role::State), (value, Role::Value)],
        _ if content.text.starts_with(|c: char| c.is_ascii_digit()) => vec![(content, Role::Value)],
        _ => Vec::new(),
    };
    found.push((comment, Role::Comment));
    found.retain(|piece| !piece.0.text.is_empty());
    found
}

fn all(text: &str, role: Role) -> impl Iterator<Item = &str> {
    lines(text).flat_map(roles).filter(move |found| found.1 == role).map(|found| found.0.text)
}

fn class(role: Role) -> Class {
    match role {
        Role::Section | Role::Keyword => Class::Keyword,
        Role::State | Role::Observation => Class::State,
        Role::Label | Role::Action => Class::Action,
        Role::Rewards | Role::Placeholder | Role::Value => Class::Priority,
        Role::Comment => Class::Comment,
    }
}

pub fn highlight(text: &str) -> Vec<(Range<usize>, Class)> {
    lines(text).flat_map(roles).map(|(piece, role)| (piece.span(), class(role))).collect()
}

/// What the properties below the file can name.
pub fn known(text: &str) -> Known<'_> {
    let observation = all(text, Role::Observation).next().map(|_| "observation");
    Known {
        variables: ["state"].into_iter().chain(observation).map(|name| (name, Vec::new())).collect(),
        labels: all(text, Role::Label).map(|label| label.trim_matches('"').to_owned()).collect(),
    }
}

pub fn complete(text: &str, offset: usize) -> Completions {
    let start = text[..offset].trim_end_matches(|c| !is_blank(c) && !is_line_end(c) && c != ':').len();
    let (above, word) = (text[..start].trim_end_matches(|c| !is_line_end(c)), &text[start..offset]);
    let (before, comment) = Piece { start: 0, text: &text[above.len()..start] }.without_comment();
    let keywords = |words: &[&'static str]| words.iter().map(|&word| (word, Class::Keyword)).collect();
    // The word that is being typed is in the text too.
    let used = |role| {
        let others = all(text, role).filter(|other| other.as_ptr() != word.as_ptr());
        others.map(|name| (name, class(role))).collect::<Vec<_>>()
    };
    let options = match before.words().map(|word| word.text).collect::<Vec<_>>()[..] {
        _ if !comment.text.is_empty() => Vec::new(),
        [] if all(above, Role::Section).any(|section| section == "@model") => keywords(&["state", "action"]),
        [] => keywords(&SECTIONS.map(|section| section.0)),
        ["@type:"] => keywords(&["MDP", "POMDP"]),
        ["@value_type:"] => keywords(&["double", "rational"]),
        ["action"] => used(Role::Action),
        ["state", _, ..] => [vec![("init", Class::Action)], used(Role::Label)].concat(),
        _ if word.starts_with('$') => used(Role::Placeholder),
        _ => Vec::new(),
    };
    trailer::offered(options, start, word)
}

pub fn hover(text: &str, offset: usize) -> Option<Hover> {
    let line = lines(text).find(|line| line.span().end > offset)?;
    let (piece, role) = roles(line).into_iter().find(|found| found.0.span().contains(&offset))?;
    let shown = |line: Piece<'_>| line.trimmed().text.chars().take(MOST_SHOWN).collect::<String>();
    let line_with = |wanted: &[(&str, Role)]| {
        let starts_so = |line: &Piece<'_>| {
            roles(*line).iter().take(wanted.len()).map(|found| (found.0.text, found.1)).eq(wanted.iter().copied())
        };
        lines(text).find(starts_so).map(shown)
    };
    let states = |what: String| match all(text, role).filter(|&other| other == piece.text).count() {
        1 => format!("{what}, of one state"),
        count => format!("{what}, of {count} states"),
    };
    let text = match role {
        Role::Section => SECTIONS.iter().find(|section| section.0 == piece.text)?.1.to_owned(),
        Role::Keyword if piece.text == "state" => "state: its number, {observation}, [rewards] and labels".to_owned(),
        Role::Keyword => "action: its name and [rewards]. Its successors follow, as in `3 : 0.5`".to_owned(),
        Role::State => line_with(&[("state", Role::Keyword), (piece.text, Role::State)])?,
        Role::Value if piece.text.starts_with('$') => line_with(&[(piece.text, Role::Placeholder)])?,
        Role::Observation => states(format!("the observation {}", quoted(piece.text.trim_matches(['{', '}'])))),
        Role::Label => states(format!("the label {}", quoted(piece.text.trim_matches('"')))),
        Role::Rewards => {
            let names = lines(text).skip_while(|line| line.trimmed().text != "@reward_models").nth(1).map(shown);
            let names = names.filter(|names| !names.is_empty() && !names.starts_with('@'));
            names.map_or("rewards".to_owned(), |names| format!("the rewards {}", quoted(&names)))
        }
        _ => return None,
    };
    Some(Hover { span: piece.span(), text })
}
