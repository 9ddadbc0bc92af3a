//! What the word under the pointer means.

use crate::language::interface::Hover;
use crate::language::model::resolve::{FUNCTIONS, analyse, parse};
use crate::language::model::syntax::lexer::{Kind, Lexer, Token};
use crate::language::model::syntax::tree::{Label, Local};
use crate::language::model::syntax::{Span, Tree};
use crate::language::text::Diagnostics;

/// What the words of our additions and of objectives mean.
const KEYWORDS: [(&str, &str); 16] = [
    ("game", "She picks an action label, Player 2 one of its enabled commands, and chance the update."),
    ("pomdp", "She picks one of the enabled commands, and chance the update. She sees only the observables."),
    ("mdp", "She picks one of the enabled commands, and chance the update. She sees every variable."),
    ("*", "One such command for each action label of the model."),
    ("for", "One command, mark or reward for each combination of values."),
    (
        "if",
        "After a loop, it keeps the values for which a constant condition holds. After a mark, it says where that shows.",
    ),
    (
        "array",
        "array[1..N, 1..M] of …: an entry for each index, written a[i, j]. A loop goes through every such array.",
    ),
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

const QUANTIFIERS: [(&str, &str); 6] = [
    ("forall", "forall(i in 1..N : b): whether b holds for every i. Around updates, it makes them for every i."),
    ("exists", "exists(i in 1..N : b): whether b holds for some i."),
    ("count", "count(i in 1..N : b): for how many i b holds."),
    ("sum", "sum(i in 1..N : e): the sum of e over all i. Around p : update, it makes a branch for every i."),
    ("min", "min(i in 1..N : e): the least e over all i."),
    ("max", "max(i in 1..N : e): the greatest e over all i."),
];

pub fn hover(text: &str, offset: usize) -> Option<Hover> {
    let is_word = |token: &Token| matches!(token.kind, Kind::Name | Kind::Text | Kind::Star);
    let span = Lexer::new(text, 0..text.len())
        .take_while(|token| token.span.start as usize <= offset)
        .filter(is_word)
        .last()?
        .span;
    let word = text.get(span.range()).filter(|_| offset <= span.end as usize)?;
    let tree = parse(text, &mut Diagnostics::default());
    let known = |list: &[(&str, &str)]| list.iter().find(|entry| entry.0 == word).map(|entry| entry.1.to_owned());
    let entry = || analyse(&tree).glossary.into_iter().rfind(|entry| entry.name == word).map(|entry| entry.text);
    let text = if tree.keywords.contains(&span) || word == "*" && tree.actions.contains(&span) {
        known(&KEYWORDS)
    } else if tree.calls.contains(&span) {
        let starts_loop =
            Lexer::new(text, span.end as usize..text.len()).nth(2).is_some_and(|token| tree.source(token.span) == "in");
        let is_formula =
            tree.formulas.iter().any(|one| tree.word(one.name.symbol) == word && !one.parameters.is_empty());
        match (starts_loop, is_formula) {
            (true, _) => known(&QUANTIFIERS),
            (_, true) => entry(),
            _ => known(&FUNCTIONS),
        }
    } else if tree.actions.contains(&span) {
        Some(action(&tree, word))
    } else {
        local(&tree, span).or_else(entry)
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

/// The innermost loop variable or parameter of that name.
fn local(tree: &Tree<'_>, span: Span) -> Option<String> {
    let is_it = |local: &&Local| {
        tree.word(local.name.symbol) == tree.source(span) && local.scope.range().contains(&span.range().start)
    };
    Some(match tree.locals.iter().filter(is_it).max_by_key(|local| local.scope.start)?.declaration {
        Some(written) => format!("for {:.100}\nIt has each of these values in turn.", tree.one_line(written)),
        None => format!("{:.100}\nA parameter. Each call gives it a value or an array.", tree.source(span)),
    })
}
