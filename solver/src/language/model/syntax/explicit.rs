//! Properties of an explicit model: its declarations enter the tree without a text, and its names may have hyphens.

use super::cursor::Parser;
use super::lexer::{Kind, Lexer, Span, is_name_part};
use super::tree::{Domain, Name, Rewards, Variable};
use crate::language::model::explicit::ExplicitModel;
use crate::language::text::Diagnostic;

impl<'a> Parser<'a, '_, '_> {
    /// Call it before anything is read. The resolver fills in the ranges and the labels.
    pub fn declare_explicit(&mut self, model: &'a ExplicitModel) {
        self.tree.explicit = Some(model);
        // The last is the class, whose name no text can spell.
        for word in model.columns.iter().map(|column| &*column.variable.name).chain(["\n"]) {
            let (name, initial_span) =
                (Name { symbol: self.tree.symbol(word), span: Span::default() }, Span::default());
            let (dimensions, domain) = (Vec::new(), Domain::Unbounded);
            self.tree.globals.push(Variable { name, dimensions, domain, initial: None, initial_span });
        }
        let structure = |name: &String| Rewards { name: name.clone(), items: Vec::new(), error: None };
        self.tree.rewards.extend(model.rewards.iter().map(|table| structure(&table.name)));
    }

    /// Call it once all is read. It reports what would change the game, and would thus have no effect.
    pub fn conclude_explicit(&mut self, model: &ExplicitModel) {
        let tree = &self.tree;
        let spans = (tree.kind.iter().map(|kind| kind.1))
            .chain(tree.globals[model.columns.len() + 1..].iter().map(|variable| variable.name.span))
            .chain(tree.modules.iter().map(|module| module.name.span))
            .chain(tree.initial.map(|initial| tree.span(initial)))
            .chain(tree.seen.iter().map(|list| list.span))
            .chain(tree.observables.iter().map(|observable| observable.name.span));
        for span in spans {
            let error = Diagnostic::error(span.range(), "this would change the game, which the file lists in full");
            self.report
                .push(error.help("only properties, constants, formulas, labels, rewards and `draw` can be added"));
        }
        self.tree.kind = Some((model.kind, Span::default()));
    }

    /// Makes one token of a name such as `tiger-left`, unless it is a difference such as `N-1`.
    pub(super) fn join_hyphens(&mut self) {
        let (Some(model), Kind::Name) = (self.tree.explicit, self.token.kind) else { return };
        let (start, first) = (self.token.span.start as usize, self.text());
        let (before, rest) = self.lexer.text().split_at(start);
        // The middle of a difference, which is not looked through again for each of its terms.
        if before.ends_with('-') {
            return;
        }
        let run = &rest[..rest.find(|c| !is_name_part(c) && c != '-').unwrap_or(rest.len())];
        let is_listed = |word: &&str| model.columns.iter().any(|column| column.numbers.contains_key(*word));
        // The last hyphen may be that of `->`.
        let bare = run.trim_end_matches('-');
        if run.len() > first.len()
            && let Some(word) = [run, bare].into_iter().find(is_listed).or((!self.declares(first)).then_some(bare))
        {
            self.token.span = Span::of(start..start + word.len());
            self.lexer = Lexer::new(self.lexer.text(), start + word.len()..self.lexer.text().len());
        }
    }
}
