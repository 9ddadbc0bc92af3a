//! A line on each name of a model, for completion and hover.

use super::resolver::Resolver;
use super::scope::{Meaning, Role};
use crate::language::model::syntax::tree::Domain;
use crate::language::vocabulary::Type;

pub struct Entry {
    /// As it is used: a label is in double quotes.
    pub name: String,
    pub is_variable: bool,
    pub text: String,
}

impl Resolver<'_, '_, '_, '_> {
    pub fn glossary(&mut self) -> Vec<Entry> {
        let mut entries = Vec::new();
        for (variable, declared) in self.program.variables.iter().zip(&self.scope.variables) {
            let domain = match (&declared.syntax.domain, variable.range) {
                (Domain::Range(..), Some((low, high))) => format!("[{low}..{high}]"),
                (&Domain::Range(low, high), None) => {
                    format!("[{}]", self.tree.one_line(self.tree.span(low).to(self.tree.span(high))))
                }
                (Domain::Enumeration(_), _) => format!("{{{}}}", variable.names.join(", ")),
                _ => variable.kind.name().to_owned(),
            };
            let owner = match declared.module {
                Some(module) => format!(
                    "A variable of the module {}",
                    self.tree.word(self.scope.modules[module as usize].name.symbol)
                ),
                None => "A global variable".to_owned(),
            };
            let sight = if variable.seen { "She sees it" } else { "She does not see it" };
            let text = format!("{} : {}\n{owner}. {sight}.", variable.name, short(&domain));
            entries.push(Entry { name: variable.name.clone(), is_variable: true, text });
        }
        for index in 0..self.scope.definitions.len() {
            let (definition, value) = (self.scope.definitions[index], self.definition(index as u32));
            let (word, kind) = (self.tree.word(definition.name.symbol), value.kind.map_or("?", Type::name));
            let source = definition.value.map(|expr| short(&self.tree.one_line(self.tree.span(expr))));
            let name = if matches!(definition.role, Role::Label | Role::Observable) {
                format!("\"{word}\"")
            } else {
                word.to_owned()
            };
            let text = match (definition.role, source) {
                (Role::Constant(kind), Some(source)) => {
                    format!("const {} {name} = {}", kind.name(), self.show(value).unwrap_or(source))
                }
                (_, None) => format!("const {kind} {name}\nIt has no value yet."),
                (Role::Formula, Some(source)) => format!("formula {name} : {kind}\n= {source}"),
                (Role::Label, Some(source)) => format!("label {name} : bool\n= {source}"),
                (Role::Observable, Some(source)) => format!("observable {name} : {kind}\n= {source}"),
            };
            entries.push(Entry { name, is_variable: false, text });
        }
        for (word, meaning) in self.tree.words.iter().zip(&self.scope.meanings) {
            if let Some(Meaning::Member(enumeration, at)) = *meaning {
                let names = self.names(Some(enumeration));
                let text =
                    format!("{word} = {at}\nA value of {{{}}}.", short(&names[..names.len().min(40)].join(", ")));
                entries.push(Entry { name: (*word).to_owned(), is_variable: false, text });
            }
        }
        entries
    }
}

fn short(text: &str) -> String {
    format!("{text:.100}{}", if text.chars().nth(100).is_some() { "…" } else { "" })
}
