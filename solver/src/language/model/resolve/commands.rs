//! Commands, with `for`, `[*]` and renaming written out.

use rustc_hash::{FxHashMap, FxHashSet};

use super::resolver::Resolver;
use super::scope::Meaning;
use crate::language::model::limits::MOST_COPIES;
use crate::language::model::program::Command;
use crate::language::model::syntax::tree::{self, Expr, Form, Label, Loop, Name};
use crate::language::vocabulary::Type;

/// Stands for `[*]` until all labels are known.
const EVERY: Option<u32> = Some(u32::MAX);

impl<'t> Resolver<'t, '_, '_, '_> {
    pub fn commands(&mut self) {
        let (mut labels, mut expected) = (FxHashMap::default(), FxHashSet::default());
        for module in 0..self.scope.modules.len() as u32 {
            let instance = &self.scope.modules[module as usize];
            self.program.modules.push(self.tree.word(instance.name.symbol).to_owned());
            self.copy = (!instance.renaming.is_empty()).then_some(module);
            for command in &instance.source.commands {
                let first = self.program.commands.len();
                self.for_each_combination(&command.loops, &mut |resolver, is_real| {
                    resolver.command(command, module, is_real, &mut labels)
                });
                let is_off =
                    self.program.commands[first..].iter().all(|made| self.program.terms.value(made.guard) == Some(0.0));
                if !(is_off && self.may_be_switched_off(command)) && expected.insert(command.span) {
                    self.program.expected.push(command.span);
                }
            }
        }
        self.copy = None;
        self.expand_wildcard_labels();
    }

    /// Whether a command depends on a named constant, which may be there to switch it off.
    fn may_be_switched_off(&self, command: &tree::Command) -> bool {
        let is_named = |form| match form {
            Form::Name(symbol) | Form::Call(symbol, _) => {
                matches!(self.scope.meanings[symbol as usize], Some(Meaning::Definition(_)))
            }
            _ => false,
        };
        !command.loops.is_empty() || self.tree.nodes_of(command.guard).iter().any(|node| is_named(node.form))
    }

    fn command(&mut self, command: &'t tree::Command, module: u32, is_real: bool, labels: &mut FxHashMap<String, u32>) {
        let label = match &command.label {
            Label::None => None,
            Label::Every => EVERY,
            Label::Named(name, arguments) => {
                let text = self.action_name(*name, arguments).unwrap_or_default();
                is_real.then(|| {
                    *labels.entry(text).or_insert_with_key(|text| {
                        self.program.labels.push(text.clone());
                        self.program.labels.len() as u32 - 1
                    })
                })
            }
        };
        let guard = self.lower_as(command.guard, Type::Bool, "a guard").term;
        let first = self.program.branches.len();
        self.is_reachable &= self.program.terms.value(guard) != Some(0.0);
        self.branches(&command.branches, module);
        self.spend(self.program.branches.len() - first, command.span);
        if is_real {
            let value = |one: &Loop| self.local(one.name.symbol).and_then(|value| self.show(value)).unwrap_or_default();
            let bindings = command
                .loops
                .iter()
                .take(8)
                .map(|one| format!("{:.40}={:.40}", self.tree.word(one.name.symbol), value(one)));
            let (bindings, branches) =
                (bindings.collect::<Vec<_>>().join(", ").into(), first..self.program.branches.len());
            self.program.commands.push(Command { label, module, guard, branches, span: command.span, bindings });
        }
        if self.program.commands.len() > MOST_COPIES {
            self.limit(command.span, "the model has more commands", MOST_COPIES);
        }
    }

    /// A label with the values of its arguments, as in `move(1,2)`. An array gives each of its entries.
    pub fn action_name(&mut self, name: Name, arguments: &[Expr]) -> Option<String> {
        let (mut text, mut is_known) = (self.tree.word(self.renamed(name.symbol, self.copy)).to_owned(), true);
        let mut separator = "(";
        for &argument in arguments {
            let value = self.lower_any(argument);
            for entry in self.entries(value) {
                let entry = self.constant_value(entry, "an argument of a label");
                text.extend([std::mem::replace(&mut separator, ","), &self.show(entry).unwrap_or_default()]);
                is_known &= !entry.is_placeholder;
            }
        }
        text += if arguments.is_empty() { "" } else { ")" };
        self.spend(text.len() / 8, name.span);
        is_known.then_some(text)
    }

    /// Replaces each `[*]` command by a copy for each label.
    fn expand_wildcard_labels(&mut self) {
        for command in std::mem::take(&mut self.program.commands) {
            if command.label != EVERY {
                self.program.commands.push(command);
            } else if self.program.commands.len() + self.program.labels.len() > MOST_COPIES {
                return self.limit(command.span, "with one for each label, the model has more commands", MOST_COPIES);
            } else {
                self.program.terms.count_use(command.guard);
                let copies = (0..self.program.labels.len() as u32)
                    .map(|label| Command { label: Some(label), ..command.clone() });
                self.program.commands.extend(copies);
            }
        }
    }
}
