//! Colours, completion and hover.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::language::interface::{Class, Completions, Hover};
use crate::language::model::resolve::{FUNCTIONS, analyse, parse};
use crate::language::model::syntax::lexer::{Kind, Lexer, Token, is_name_part};
use crate::language::model::syntax::tree::{Label, Values};
use crate::language::model::syntax::{DECLARATIONS, MODEL_TYPES, Span, Tree};
use crate::language::text::Diagnostics;

/// At most this many names are offered at once.
const MOST_COMPLETIONS: usize = 200;

/// What the words of our additions and of objectives mean.
const KEYWORDS: [(&str, &str); 14] = [
    ("game", "She picks an action label, Player 2 one of its enabled commands, and chance the update."),
    ("pomdp", "She picks one of the enabled commands, and chance the update. She sees only the observables."),
    ("mdp", "She picks one of the enabled commands, and chance the update. She sees every variable."),
    ("*", "One such command for each action label of the model."),
    ("for", "One command, or one mark, for each combination of values."),
    ("draw", "Puts a mark on the board. y grows downwards, and {e} in the text shows a value."),
    ("sure", "She must win whatever Player 2 and chance do."),
    ("almost", "She must win with probability 1, and may draw her actions at random."),
    ("Pmax", "Asks whether some strategy achieves probability 1."),
    ("F", "F b: at some time b holds. G F b: again and again. F G b: for good from some time on."),
    ("G", "G a: a always holds. G F b: b holds again and again."),
    ("U", "a U b: at some time b holds, and a does until then."),
    ("W", "a W b: a holds for ever, or until b does."),
    ("parity", "parity e: the least value that e has again and again must be even."),
];

fn tokens(text: &str) -> Lexer<'_> {
    Lexer::new(text, 0..text.len())
}

pub fn highlight(text: &str) -> Vec<(Range<usize>, Class)> {
    let tree = parse(text, &mut Diagnostics::default());
    let starts = |spans: &[Span]| spans.iter().map(|span| span.start).collect::<FxHashSet<_>>();
    let (keywords, actions) = (starts(&tree.keywords), starts(&tree.actions));
    let mut is_variable = vec![false; tree.words.len()];
    for variable in tree.globals.iter().chain(tree.modules.iter().flat_map(|module| &module.variables)) {
        is_variable[variable.name.symbol as usize] = true;
    }
    for (old, new) in tree.modules.iter().filter_map(|module| module.copy.as_ref()).flat_map(|copy| &copy.1) {
        is_variable[new.symbol as usize] |= is_variable[old.symbol as usize];
    }
    let class = |token: Token| match (token.kind, tree.source(token.span)) {
        (Kind::Comment, _) => Some(Class::Comment),
        (Kind::Integer | Kind::Real, _) | (_, "true" | "false") => Some(Class::Priority),
        (Kind::Text, _) => Some(Class::Action),
        (Kind::Name | Kind::Star, _) if actions.contains(&token.span.start) => Some(Class::Action),
        (Kind::Name, _) if keywords.contains(&token.span.start) => Some(Class::Keyword),
        (Kind::Name, word) => {
            tree.symbols.get(word).filter(|&&symbol| is_variable[symbol as usize]).map(|_| Class::State)
        }
        _ => None,
    };
    tokens(text).filter_map(|token| Some((token.span.range(), class(token)?))).collect()
}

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
    let before: Vec<_> = statement.iter().map(|token| &text[token.span.range()]).collect();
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
        ["const"] => return keywords(&["int", "double", "bool"]),
        [_, ":"] | ["global", _, ":"] => return keywords(&["bool", "int"]),
        [_, ":", .., "]" | "}" | "bool" | "int"] | ["global", _, ":", .., "]" | "}" | "bool" | "int"] => {
            return keywords(&["init"]);
        }
        ["const", "int" | "double" | "bool"] | ["formula" | "label" | "observable" | "global" | "module" | "for"] => {
            return Vec::new();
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
        ["objective", ..] => &["sure", "almost", "parity"],
        ["observables", ..] => &["endobservables"],
        ["init", ..] => &["endinit"],
        _ if before.contains(&"draw") => &["at", "if"],
        ["for", ..] if !in_module => &["draw"],
        _ => &[],
    };
    let loops = before.windows(2).filter(|pair| pair[1] == "in").map(|pair| (pair[0].to_owned(), Class::State));
    let entries = analyse(&tree).glossary.into_iter().filter(|entry| entry.is_variable || before[0] != "observables");
    let class = |name: &str, is_variable| match is_variable {
        true => Class::State,
        false if name.starts_with('"') => Class::Action,
        false => Class::Priority,
    };
    let mut options: Vec<_> =
        loops.chain(entries.map(|entry| (entry.name.clone(), class(&entry.name, entry.is_variable)))).collect();
    options.extend(keywords(more));
    if before[0] != "observables" {
        options.extend(keywords(&["true", "false"]).into_iter().chain(keywords(&FUNCTIONS.map(|function| function.0))));
    }
    options
}

pub fn hover(text: &str, offset: usize) -> Option<Hover> {
    let is_word = |token: &Token| matches!(token.kind, Kind::Name | Kind::Text | Kind::Star);
    let span = tokens(text).take_while(|token| token.span.start as usize <= offset).filter(is_word).last()?.span;
    let word = text.get(span.range()).filter(|_| offset <= span.end as usize)?;
    let tree = parse(text, &mut Diagnostics::default());
    let known = |list: &[(&str, &str)]| list.iter().find(|entry| entry.0 == word).map(|entry| entry.1.to_owned());
    let text = if tree.keywords.contains(&span) || word == "*" && tree.actions.contains(&span) {
        known(&KEYWORDS).or_else(|| known(&FUNCTIONS))
    } else if tree.actions.contains(&span) {
        Some(action(&tree, word))
    } else {
        let entry = || analyse(&tree).glossary.into_iter().rfind(|entry| entry.name == word).map(|entry| entry.text);
        loop_variable(&tree, span).or_else(entry)
    }?;
    Some(Hover { span: span.range(), text })
}

fn action(tree: &Tree<'_>, word: &str) -> String {
    let is_it = |label: &Label| match label {
        Label::Named(name, _) => tree.word(name.symbol) == word,
        other => matches!(other, Label::Every),
    };
    let modules = tree.modules.iter().filter(|module| module.commands.iter().any(|command| is_it(&command.label)));
    let names: Vec<_> = modules.take(12).map(|module| tree.word(module.name.symbol)).collect();
    match names.len() {
        0 | 1 => format!("action {word}"),
        _ => format!("action {word}\nThe modules {} take it together.", names.join(", ")),
    }
}

fn loop_variable(tree: &Tree<'_>, span: Span) -> Option<String> {
    let commands =
        tree.modules.iter().flat_map(|module| &module.commands).map(|command| (&command.loops, command.span));
    let mut statements = commands.chain(tree.draws.iter().map(|draw| (&draw.loops, draw.span)));
    let (loops, _) = statements
        .find(|(loops, own)| loops.first().is_some_and(|first| (first.span.start..own.end).contains(&span.start)))?;
    let one = loops.iter().find(|one| tree.word(one.name.symbol) == tree.source(span))?;
    let kind = if matches!(one.values, Values::Range(..)) { "An integer that" } else { "It" };
    Some(format!("for {:.100}\n{kind} has one of these values in each copy.", tree.one_line(one.span)))
}
