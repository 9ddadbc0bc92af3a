//! A line on each name of a model, for completion and hover.

use super::resolver::Resolver;
use super::scope::{Meaning, Role};
use super::state::Value;
use crate::language::model::syntax::tree::{Dimensions, Domain};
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
        for (value, declared) in self.variables.iter().zip(&self.scope.variables) {
            let first = value.term.index();
            let Some(own @ [variable, ..]) = self.program.variables.get(first..first + self.entries(*value).len())
            else {
                break;
            };
            let (name, array) =
                (self.tree.word(declared.name.symbol), self.array_type(*value, &declared.syntax.dimensions));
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
                    "{} of the module {}",
                    if array.is_empty() { "A variable" } else { "An array" },
                    self.tree.word(self.scope.modules[module as usize].name.symbol)
                ),
                None => if array.is_empty() { "A global variable" } else { "A global array" }.to_owned(),
            };
            let sight = match own.iter().filter(|one| one.seen).count() {
                0 => "She does not see it",
                count if count == own.len() => "She sees it",
                _ => "She sees some of its entries",
            };
            let text = format!("{name} : {array}{}\n{owner}. {sight}.", short(&domain));
            entries.push(Entry { name: name.to_owned(), is_variable: true, text });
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
            let array =
                self.tree.constants.get(index).map_or(String::new(), |one| self.array_type(value, &one.dimensions));
            let text = match (definition.role, source) {
                (Role::Constant(kind), Some(source)) => {
                    format!(
                        "const {array}{} {name} = {}",
                        kind.name(),
                        self.show(value).map_or(source, |text| short(&text))
                    )
                }
                (Role::Formula, Some(source)) if !definition.parameters.is_empty() => {
                    format!("formula {}\n= {source}", short(&self.signature(index as u32)))
                }
                (_, None) => format!("const {array}{kind} {name}\nIt has no value yet."),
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

    /// `array[1..4] of `, with the bounds as written if they have no values. It is empty for a single value.
    fn array_type(&self, value: Value, written: &Dimensions) -> String {
        let Some(array) = value.array else { return String::new() };
        let ranges: Vec<_> = match &self.arrays.all[array as usize].shape[..] {
            [] => written
                .iter()
                .map(|&(low, high)| self.tree.one_line(self.tree.span(low).to(self.tree.span(high))))
                .collect(),
            shape => shape.iter().map(|(low, high)| format!("{low}..{high}")).collect(),
        };
        format!("array[{}] of ", short(&ranges.join(", ")))
    }
}

fn short(text: &str) -> String {
    format!("{text:.100}{}", if text.chars().nth(100).is_some() { "…" } else { "" })
}
