//! What each name of a model stands for.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::language::model::limits::{MOST_COPIES, grouped};
use crate::language::model::report::{Report, StageError};
use crate::language::model::syntax::Tree;
use crate::language::model::syntax::tree::{Domain, Expr, Module, Name, Symbol, Values, Variable};
use crate::language::text::{Diagnostic, quoted};
use crate::language::vocabulary::Type;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Definition(u32),
    Variable(u32),
    /// An enumeration, and the position in it.
    Member(u32, u32),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Constant(Type),
    Formula,
    Label,
    Observable,
}

#[derive(Clone, Copy)]
pub struct Definition<'t> {
    pub name: Name,
    pub parameters: &'t [Name],
    pub role: Role,
    pub value: Option<Expr>,
}

/// A module as written, or a copy of one.
pub struct Instance<'t> {
    pub name: Name,
    pub source: &'t Module,
    pub renaming: FxHashMap<Symbol, Name>,
}

#[derive(Clone, Copy)]
pub struct Declared<'t> {
    pub name: Name,
    pub syntax: &'t Variable,
    /// `None` for a global variable.
    pub module: Option<u32>,
    pub enumeration: Option<u32>,
}

#[derive(Default)]
pub struct Scope<'t> {
    /// For each symbol, what it means as a name.
    pub meanings: Vec<Option<Meaning>>,
    /// For each symbol, the definition that it means in double quotes.
    pub labels: Vec<Option<u32>>,
    /// The constants come first, in the order of the text.
    pub definitions: Vec<Definition<'t>>,
    pub modules: Vec<Instance<'t>>,
    pub variables: Vec<Declared<'t>>,
    pub enumerations: Vec<Vec<Symbol>>,
    /// Whether a module could not be copied, so that names may be unknown through no fault of their own.
    pub is_incomplete: bool,
}

impl<'t> Scope<'t> {
    pub fn of(tree: &'t Tree<'_>, report: &mut Report<'_>) -> Result<Self, StageError> {
        let count = tree.words.len();
        let mut scope = Self { meanings: vec![None; count], labels: vec![None; count], ..Self::default() };
        scope.add_modules(tree, report)?;
        scope.add_definitions(tree, report);
        scope.warn_of_renamed_formulas(tree, report);
        scope.add_variables(tree, report);
        scope.add_enumerations(tree, report);
        Ok(scope)
    }

    pub fn kind_of(&self, meaning: Meaning) -> &'static str {
        match meaning {
            Meaning::Variable(_) => "a variable",
            Meaning::Member(..) => "a value of an enumeration",
            Meaning::Definition(index) => match self.definitions[index as usize].role {
                Role::Constant(_) => "a constant",
                Role::Formula => "a formula",
                Role::Label => "a label",
                Role::Observable => "an observable",
            },
        }
    }

    /// The definition of the formula of that name.
    pub fn formula(&self, symbol: Symbol) -> Option<u32> {
        let Some(Meaning::Definition(index)) = self.meanings[symbol as usize] else { return None };
        (self.definitions[index as usize].role == Role::Formula).then_some(index)
    }

    fn warn_of_renamed_formulas(&self, tree: &Tree<'_>, report: &mut Report<'_>) {
        let pairs = tree.modules.iter().filter_map(|module| module.copy.as_ref()).flat_map(|copy| &copy.1);
        for (old, new) in pairs.filter(|pair| self.formula(pair.0.symbol).is_some()) {
            report.warn_of("a renamed formula", || {
                let [from, to] = [old, new].map(|name| quoted(tree.word(name.symbol)));
                let message = format!("the formula {from} is renamed as in Storm, though PRISM refuses that");
                Diagnostic::warning(old.span.to(new.span).range(), message).help(format!(
                    "the copy has {to} where the module has {from}, but not where another formula has it"
                ))
            });
        }
    }

    fn declare(&mut self, name: Name, meaning: Meaning, tree: &Tree<'_>, report: &mut Report<'_>) {
        let Some(first) = self.meanings[name.symbol as usize] else {
            return self.meanings[name.symbol as usize] = Some(meaning);
        };
        let word = quoted(tree.word(name.symbol));
        let error = match (first, meaning) {
            (Meaning::Member(_, a), Meaning::Member(_, b)) if a == b => return,
            (Meaning::Member(_, a), Meaning::Member(_, b)) => {
                Diagnostic::error(name.span.range(), format!("{word} would be {b} here, but is already {a}"))
                    .help("a name may recur in another enumeration only at the same position")
            }
            _ => Diagnostic::error(name.span.range(), format!("{word} is also the name of {}", self.kind_of(first)))
                .help("rename one of the two"),
        };
        report.push(error);
    }

    fn add_definitions(&mut self, tree: &'t Tree<'_>, report: &mut Report<'_>) {
        for constant in &tree.constants {
            self.definitions.push(Definition {
                name: constant.name,
                parameters: &[],
                role: Role::Constant(constant.kind),
                value: constant.value,
            });
        }
        for (list, role) in
            [(&tree.formulas, Role::Formula), (&tree.observables, Role::Observable), (&tree.labels, Role::Label)]
        {
            self.definitions.extend(list.iter().map(|one| Definition {
                name: one.name,
                parameters: &one.parameters,
                role,
                value: Some(one.value),
            }));
        }
        for index in 0..self.definitions.len() as u32 {
            let Definition { name, role, .. } = self.definitions[index as usize];
            if !matches!(role, Role::Label | Role::Observable) {
                self.declare(name, Meaning::Definition(index), tree, report);
            } else if let Some(first) = self.labels[name.symbol as usize].replace(index)
                && self.definitions[first as usize].role == role
            {
                let message = format!(
                    "there is already {} {}",
                    self.kind_of(Meaning::Definition(first)),
                    quoted(tree.source(name.span))
                );
                report.push(Diagnostic::error(name.span.range(), message).help("rename one of the two"));
            }
        }
    }

    fn add_modules(&mut self, tree: &'t Tree<'_>, report: &mut Report<'_>) -> Result<(), StageError> {
        let mut by_name = FxHashMap::default();
        for module in &tree.modules {
            if by_name.insert(module.name.symbol, module).is_some() {
                let message = format!("there is already a module {}", quoted(tree.word(module.name.symbol)));
                report.push(Diagnostic::error(module.name.span.range(), message).help("rename one of the two"));
            }
        }
        let mut copied = 0;
        'modules: for module in &tree.modules {
            let (mut source, mut renaming, mut steps) = (module, FxHashMap::<Symbol, Name>::default(), 0);
            while let Some((original, pairs)) = &source.copy {
                steps += 1;
                let word = tree.word(original.symbol);
                let Some(next) = by_name.get(&original.symbol).filter(|_| steps <= tree.modules.len()) else {
                    let error = Diagnostic::error(original.span.range(), format!("unknown module {}", quoted(word)));
                    let error = match by_name.contains_key(&original.symbol) {
                        true => {
                            Diagnostic::error(original.span.range(), format!("{} is a copy of itself", quoted(word)))
                        }
                        false => report.suggesting(
                            error,
                            word,
                            &mut tree.modules.iter().map(|one| tree.word(one.name.symbol)),
                        ),
                    };
                    report.push(error);
                    self.is_incomplete = true;
                    continue 'modules;
                };
                // The names are swapped for the original first, and then for the copy of the copy.
                let mut inner = FxHashMap::default();
                for &(old, new) in pairs {
                    if inner.insert(old.symbol, renaming.get(&new.symbol).copied().unwrap_or(new)).is_some() {
                        let message = format!("{} is renamed twice", quoted(tree.word(old.symbol)));
                        report.push(Diagnostic::error(old.span.range(), message));
                    }
                }
                renaming.extend(inner);
                source = next;
                copied += 1 + pairs.len() + source.variables.len();
                if copied > MOST_COPIES {
                    let message = format!("renaming makes more names than the limit of {}", grouped(MOST_COPIES));
                    return Err(report.limit(Diagnostic::error(module.name.span.range(), message)));
                }
            }
            self.modules.push(Instance { name: module.name, source, renaming });
        }
        Ok(())
    }

    fn add_variables(&mut self, tree: &'t Tree<'_>, report: &mut Report<'_>) {
        let mut globals = tree
            .globals
            .iter()
            .map(|syntax| Declared { name: syntax.name, syntax, module: None, enumeration: None })
            .peekable();
        for (module, index) in self.modules.iter().zip(0..) {
            self.variables.extend(std::iter::from_fn(|| {
                globals.next_if(|global| global.name.span.start < module.name.span.start)
            }));
            let is_copy = module.name.span != module.source.name.span;
            for syntax in &module.source.variables {
                let renamed = module.renaming.get(&syntax.name.symbol).copied();
                if let Some(name) = renamed.or((!is_copy).then_some(syntax.name)) {
                    self.variables.push(Declared { name, syntax, module: Some(index), enumeration: None });
                    continue;
                }
                let word = tree.word(syntax.name.symbol);
                let error = Diagnostic::error(
                    module.name.span.range(),
                    format!("this copy does not rename the variable {}", quoted(word)),
                );
                report.push(
                    error.help(format!(
                        "each variable needs a new name, as in {}",
                        quoted(&format!("{word} = {word}_2"))
                    )),
                );
                self.is_incomplete = true;
            }
        }
        self.variables.extend(globals);
        for index in 0..self.variables.len() {
            self.declare(self.variables[index].name, Meaning::Variable(index as u32), tree, report);
        }
    }

    fn add_enumerations(&mut self, tree: &Tree<'_>, report: &mut Report<'_>) {
        let mut known = FxHashMap::default();
        let mut add = |scope: &mut Self, names: &[Name]| {
            let symbols: Vec<_> = names.iter().map(|name| name.symbol).collect();
            *known.entry(symbols.clone()).or_insert_with(|| {
                let enumeration = scope.enumerations.len() as u32;
                names
                    .iter()
                    .zip(0..)
                    .for_each(|(&name, at)| scope.declare(name, Meaning::Member(enumeration, at), tree, report));
                scope.enumerations.push(symbols);
                enumeration
            })
        };
        for index in 0..self.variables.len() {
            if let Domain::Enumeration(names) = &self.variables[index].syntax.domain {
                self.variables[index].enumeration = Some(add(self, names));
            }
        }
        // `for side in {west, east}` is an enumeration of its own if none of its names means anything else.
        let commands = tree.modules.iter().flat_map(|module| &module.commands).map(|command| &command.loops);
        for loops in commands.chain(tree.draws.iter().map(|draw| &draw.loops)) {
            let mut bound = FxHashSet::default();
            for one in loops {
                let is_new =
                    |name: &Name| self.meanings[name.symbol as usize].is_none() && !bound.contains(&name.symbol);
                if let Values::List(values) = &one.values
                    && let Some(names) =
                        values.iter().map(|&value| tree.bare_name(value).filter(is_new)).collect::<Option<Vec<_>>>()
                {
                    add(self, &names);
                }
                bound.insert(one.name.symbol);
            }
        }
    }
}
