//! What can be typed next.

use rustc_hash::FxHashSet;

use crate::language::interface::{Class, Completions};
use crate::language::model::resolve::{FUNCTIONS, analyse, parse};
use crate::language::model::syntax::lexer::{Kind, Lexer, Token, is_name_part};
use crate::language::model::syntax::tree::{Label, Quantifier};
use crate::language::model::syntax::{DECLARATIONS, MODEL_TYPES};
use crate::language::text::Diagnostics;

/// At most this many names are offered at once.
pub const MOST_COMPLETIONS: usize = 200;

pub fn complete(text: &str, offset: usize) -> Completions {
    // The statement so far, and whether it is inside a module.
    let (mut statement, mut in_module) = (Vec::<Token>::new(), false);
    for token in Lexer::new(text, 0..offset) {
        let word = &text[token.span.range()];
        let is_last = token.span.end as usize == offset;
        match word {
            _ if is_last
                && (token.kind == Kind::Comment && !word.ends_with("*/")
                    || word.starts_with("/*") && token.kind == Kind::Stray) =>
            {
                return Completions::default();
            }
            _ if token.kind == Kind::Comment => {}
            _ if is_last && token.kind == Kind::Name => statement.push(token),
            ";" | "endobservables" | "endinit" | "endrewards" => statement.clear(),
            "endmodule" => (in_module, statement) = (false, Vec::new()),
            _ if statement.is_empty() && MODEL_TYPES.contains(&word) && !in_module => {}
            _ if statement.last().is_some_and(|last| &text[last.span.range()] == "module") => {
                (in_module, statement) = (true, Vec::new())
            }
            _ => statement.push(token),
        }
    }
    let is_typed = |token: &mut Token| {
        token.span.end as usize == offset
            && (token.kind == Kind::Name || token.kind == Kind::Stray && text[token.span.range()].starts_with('"'))
    };
    let word = statement.pop_if(is_typed).map_or("", |token| &text[token.span.range()]);
    let mut before: Vec<_> = statement.iter().map(|token| &text[token.span.range()]).collect();
    // A `[` that touches a name opens an index, where the same can follow as after a `(`.
    if let [.., name, open] = statement[..]
        && (name.kind, open.kind, name.span.end) == (Kind::Name, Kind::OpenSquare, open.span.start)
        && !matches!(before[statement.len() - 2], "K" | "knows")
    {
        before[statement.len() - 1] = "(";
    }
    let mut options = candidates(text, &before, in_module);
    let mut offered = FxHashSet::default();
    options.retain(|option| {
        option.0.starts_with(word) && offered.len() < MOST_COMPLETIONS && offered.insert(option.0.clone())
    });
    // A complete name gets no menu, since the menu would swallow the next Enter.
    if offered.contains(word) {
        options.clear();
    }
    if word.starts_with('"') && text[offset..].trim_start_matches(is_name_part).starts_with('"') {
        options.iter_mut().for_each(|option| _ = option.0.pop());
    }
    Completions { start: offset - word.len(), options }
}

/// What can follow the words that a statement has so far.
fn candidates(text: &str, before: &[&str], in_module: bool) -> Vec<(String, Class)> {
    let keywords = |words: &[&str]| words.iter().map(|&word| (word.to_owned(), Class::Keyword)).collect::<Vec<_>>();
    let tree = parse(text, &mut Diagnostics::default());
    let more: &[&str] = match before {
        [] if in_module => return keywords(&["for", "endmodule"]),
        [] if tree.kind.is_none() => return keywords(&[&MODEL_TYPES[..3], &DECLARATIONS].concat()),
        [] => return keywords(&DECLARATIONS),
        ["const"] => return keywords(&["int", "double", "bool", "array"]),
        [_, ":"] | ["global", _, ":"] => return keywords(&["bool", "int", "array"]),
        _ if ends_dimensions(before) => return keywords(&["of"]),
        ["const", "array", .., "]", "of"] => return keywords(&["int", "double", "bool"]),
        ["const", "array", .., "]", "of", _] => return Vec::new(),
        [_, ":", .., "]", "of"] | ["global", .., "]", "of"] => return keywords(&["bool", "int"]),
        [.., "]", "of"] => &["bool"],
        [.., "(", _, "in"] | ["for", .., "in"] => &["array"],
        [_, ":", .., "]" | "}" | "bool" | "int"] | ["global", _, ":", .., "]" | "}" | "bool" | "int"] => {
            return keywords(&["init"]);
        }
        ["const", "int" | "double" | "bool"] | ["formula" | "label" | "observable" | "global" | "module" | "for"] => {
            return Vec::new();
        }
        [.., "K" | "knows", "["] if !in_module => {
            return tree.observers.iter().map(|one| (tree.word(one.name.symbol).to_owned(), Class::State)).collect();
        }
        ["for", .., "["] | ["["] => {
            let labels =
                tree.actions.iter().map(|&span| tree.source(span)).filter(|label| label.starts_with(is_name_part));
            let whole =
                tree.modules.iter().flat_map(|module| &module.commands).filter_map(|command| match &command.label {
                    Label::Named(name, _) => Some(name.symbol),
                    _ => None,
                });
            let whole: FxHashSet<_> = whole.map(|symbol| tree.word(symbol)).collect();
            return labels
                .filter(|label| whole.contains(label))
                .map(|label| (label.to_owned(), Class::Action))
                .collect();
        }
        [.., "init"] if before.len() > 1 => &["any"],
        ["observer"] => return Vec::new(),
        ["observer", _] => return keywords(&["sees"]),
        ["objective" | "guarantee", ..] => &["sure", "almost", "parity", "knows"],
        _ if before.contains(&"assume") || before.contains(&"guarantee") => &["knows"],
        ["observables", ..] => &["endobservables"],
        ["init", ..] => &["endinit"],
        _ if before.contains(&"draw") => &["at", "if"],
        ["for", ..] if !in_module => &["draw", "assume", "guarantee", "if"],
        ["for", ..] if !before.contains(&"->") => &["if"],
        _ => &[],
    };
    let parameters = match before {
        ["formula", _, "(", rest @ ..] => &rest[..rest.iter().position(|&word| word == ")").unwrap_or(0)],
        _ => &[],
    };
    let loops = before.windows(2).filter(|pair| pair[1] == "in").map(|pair| pair[0]);
    let locals = loops.chain(parameters.iter().copied().step_by(2)).map(|name| (name.to_owned(), Class::State));
    let entries = analyse(&tree).glossary.into_iter().filter(|entry| entry.is_variable || before[0] != "observables");
    let class = |name: &str, is_variable| match is_variable {
        true => Class::State,
        false if name.starts_with('"') => Class::Action,
        false => Class::Priority,
    };
    let mut options: Vec<_> =
        locals.chain(entries.map(|entry| (entry.name.clone(), class(&entry.name, entry.is_variable)))).collect();
    options.extend(keywords(more));
    if before[0] != "observables" {
        options.extend(keywords(&["true", "false"]).into_iter().chain(keywords(&FUNCTIONS.map(|function| function.0))));
        options.extend(keywords(&Quantifier::ALL.map(Quantifier::name)));
    }
    options
}

/// Whether the last word closes the `[` of `array[`.
fn ends_dimensions(words: &[&str]) -> bool {
    let mut depth = 0;
    let open = words.iter().rposition(|&word| {
        depth += i32::from(word == "]") - i32::from(word == "[");
        depth <= 0
    });
    open.is_some_and(|open| words[open] == "[" && open + 1 < words.len() && words[..open].last() == Some(&"array"))
}
