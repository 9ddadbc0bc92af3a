//! What a name leads to where it stands.

use super::resolver::Resolver;
use super::scope::{Meaning, Role};
use super::state::Value;
use crate::language::model::report::listed;
use crate::language::model::syntax::Span;
use crate::language::model::syntax::tree::{Name, Symbol};
use crate::language::text::{Diagnostic, quoted};
use crate::language::vocabulary::Type;

pub enum Found {
    Value(Value),
    /// With the renaming that applies to it.
    Definition(u32, Option<u32>),
    /// A formula with its arguments.
    Call(u32, Vec<Value>),
}

impl Resolver<'_, '_, '_, '_> {
    pub fn bind(&mut self, symbol: Symbol, value: Value) {
        self.locals.bind(symbol, value, self.definitions.depth());
    }

    /// The value of a loop variable or a parameter that can be used here.
    pub fn local(&self, symbol: Symbol) -> Option<Value> {
        self.locals.get(symbol, self.definitions.depth())
    }

    /// The formula that a name means here.
    ///
    /// As in Storm, a renaming applies to the module's text, where it may swap a formula. The formulas are then written
    /// out, and it applies to the constants and variables that they bring in.
    pub fn formula(&self, symbol: Symbol) -> Option<u32> {
        self.scope.formula(if self.definitions.depth() == 0 { self.renamed(symbol, self.copy) } else { symbol })
    }

    pub fn name(&mut self, name: Name) -> Found {
        if let Some(value) = self.local(name.symbol) {
            return Found::Value(Value { span: name.span, ..value });
        } else if let Some(index) = self.formula(name.symbol) {
            return Found::Definition(index, self.copy);
        }
        Found::Value(match self.scope.meanings[self.renamed(name.symbol, self.copy) as usize] {
            Some(Meaning::Definition(index)) => return Found::Definition(index, None),
            Some(Meaning::Variable(index)) => self.variable(index, name.span),
            Some(Meaning::Member(enumeration, at)) => {
                Value { enumeration: Some(enumeration), ..self.number(at.into(), Type::Int, name.span) }
            }
            None => {
                self.unknown(name);
                self.placeholder(None, name.span)
            }
        })
    }

    /// A variable or an array, by its place among the declarations.
    pub fn variable(&self, index: u32, span: Span) -> Value {
        Value { span, ..self.variables[index as usize] }
    }

    /// Reports a name that means nothing. If a renaming brought it in, the error is there.
    pub fn unknown(&mut self, name: Name) {
        let renamed = self.copy.and_then(|copy| self.scope.modules[copy as usize].renaming.get(&name.symbol));
        let Name { symbol, span } = renamed.copied().unwrap_or(name);
        let word = self.tree.word(symbol);
        let mut error = Diagnostic::error(span.range(), format!("unknown name {}", quoted(word)));
        if self.scope.is_incomplete {
            return;
        } else if self.scope.labels[symbol as usize].is_some() {
            error = error.help("a label is written in double quotes").replacing(&format!("\"{word}\""));
        } else if self.locals.has(symbol) {
            error = error.help("a formula does not see the variables of a `for` or a quantifier; give it a parameter");
        } else if word == "any" {
            error =
                error.help("`any` stands alone after `init`; to leave only some entries open, use `init … endinit`");
        } else if self.report.suggests() && self.tree.locals.iter().any(|local| local.name.symbol == symbol) {
            error = error.help("it is known only inside its own quantifier or formula, and a `for` covers one command");
        } else if self.report.suggests() {
            let is_known =
                |symbol: &usize| self.scope.meanings[*symbol].is_some() || self.local(*symbol as Symbol).is_some();
            let known = (0..self.tree.words.len()).filter(is_known).map(|symbol| self.tree.word(symbol as Symbol));
            let known: Vec<_> = known.collect();
            error = error.help("declare it as a variable, a constant or a formula");
            error = self.report.suggesting(error, word, &mut known.into_iter().chain(["true", "false"]));
        }
        self.report_at_call(error);
    }

    pub fn label(&mut self, name: Name) -> Found {
        let (word, span) = (self.tree.word(name.symbol), name.span);
        if let Some(index) = self.scope.labels[name.symbol as usize] {
            return Found::Definition(index, self.copy);
        } else if let Some(&(_, term)) = self.built_in.iter().find(|label| label.0 == word) {
            return Found::Value(Value { term, ..self.number(0.0, Type::Bool, span) });
        }
        let meaning = self.scope.meanings[name.symbol as usize];
        let is_listed =
            || self.tree.seen.iter().flat_map(|list| &list.places).any(|seen| seen.name.symbol == name.symbol);
        let mut error = Diagnostic::error(span.range(), format!("unknown label {}", quoted(self.tree.source(span))));
        match meaning {
            Some(Meaning::Variable(index)) if is_listed() => return Found::Value(self.variable(index, span)),
            Some(meaning) => {
                let help = format!("{} is {}, and needs no quotes", quoted(word), self.scope.kind_of(meaning));
                error = error.help(help).replacing(word);
            }
            None if self.report.suggests() => {
                let labels =
                    self.scope.definitions.iter().filter(|one| matches!(one.role, Role::Label | Role::Observable));
                let listed_labels = self.tree.explicit.into_iter().flat_map(|model| &model.labels);
                let labels = listed_labels.map(|one| &*one.0).chain(labels.map(|one| self.tree.word(one.name.symbol)));
                let labels: Vec<_> = labels.map(|name| format!("\"{name}\"")).collect();
                let known = || labels.iter().map(String::as_str);
                error = self.report.suggesting(error, self.tree.source(span), &mut known());
                error.help.get_or_insert_with(|| match labels.is_empty() {
                    true => format!("define it, as in {}", quoted(&format!("label \"{word}\" = …;"))),
                    false => format!("the model has {}", listed(known())),
                });
            }
            None => {}
        }
        self.report_at_call(error);
        Found::Value(self.placeholder(None, span))
    }
}
