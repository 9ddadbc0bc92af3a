//! The colours of a model.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::language::interface::Class;
use crate::language::model::resolve::parse;
use crate::language::model::syntax::Span;
use crate::language::model::syntax::lexer::{Kind, Lexer, Token};
use crate::language::text::Diagnostics;

pub fn highlight(text: &str) -> Vec<(Range<usize>, Class)> {
    let tree = parse(text, &mut Diagnostics::default());
    let starts = |spans: &[Span]| spans.iter().map(|span| span.start).collect::<FxHashSet<_>>();
    let (keywords, actions, calls) = (starts(&tree.keywords), starts(&tree.actions), starts(&tree.calls));
    let with_parameters = tree.formulas.iter().filter(|formula| !formula.parameters.is_empty());
    let formulas: FxHashSet<_> = with_parameters.map(|formula| tree.word(formula.name.symbol)).collect();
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
        (Kind::Name, word) if calls.contains(&token.span.start) => (!formulas.contains(word)).then_some(Class::Keyword),
        (Kind::Name, word) => {
            tree.symbols.get(word).filter(|&&symbol| is_variable[symbol as usize]).map(|_| Class::State)
        }
        _ => None,
    };
    Lexer::new(text, 0..text.len()).filter_map(|token| Some((token.span.range(), class(token)?))).collect()
}
