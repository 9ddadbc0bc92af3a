//! Commands and marks, with `for`, `[*]` and renaming written out.

use rustc_hash::{FxHashMap, FxHashSet};

use super::mismatch::Purpose;
use super::resolver::{Resolver, Value};
use super::scope::{Meaning, Role};
use crate::language::model::limits::MOST_COPIES;
use crate::language::model::program::{Assignment, Branch, Command, Drawing, Piece};
use crate::language::model::syntax::Span;
use crate::language::model::syntax::tree::{self, Expr, Form, Label, Loop, Name, Values};
use crate::language::text::{Diagnostic, quoted};
use crate::language::vocabulary::Type;

/// Stands for `[*]` until all labels are known.
const EVERY: Option<u32> = Some(u32::MAX);

/// The values that a loop variable has yet to take, the next one last.
enum Remaining {
    Range(std::ops::RangeInclusive<i64>, Option<u32>),
    List(Vec<Value>),
}

impl Resolver<'_, '_, '_, '_> {
    /// Calls `body` with `true` for each combination of the loops' values. If there is none, it is called once with
    /// `false`, so that its errors are still found.
    fn for_each_combination(&mut self, loops: &[Loop], body: &mut dyn FnMut(&mut Self, bool)) {
        let (mut stack, mut count) = (Vec::new(), 0);
        let mut names = FxHashSet::default();
        for one in loops.iter().filter(|one| !names.insert(one.name.symbol)) {
            let message = format!("this `for` already has a variable {}", quoted(self.tree.word(one.name.symbol)));
            self.error(Diagnostic::error(one.name.span.range(), message));
        }
        // A mistake in one copy is in the others too.
        let errors = self.report.errors;
        'combinations: while (self.expands || loops.is_empty())
            && self.failure.is_none()
            && self.report.errors == errors
        {
            match loops.get(stack.len()) {
                Some(one) => stack.push(self.remaining(one)),
                None => {
                    count += 1;
                    body(self, true);
                }
            }
            loop {
                let Some(remaining) = stack.last_mut() else { break 'combinations };
                let next = match remaining {
                    Remaining::List(values) => values.pop(),
                    Remaining::Range(range, enumeration) => range.next().map(|next| Value {
                        enumeration: *enumeration,
                        ..self.number(next as f64, Type::Int, Span::default())
                    }),
                };
                let one = &loops[stack.len() - 1];
                self.loop_values[one.name.symbol as usize] = next;
                self.spend(1, one.span);
                if next.is_some() {
                    break;
                }
                stack.pop();
            }
        }
        if count == 0 {
            for one in loops {
                let kind = match self.remaining(one) {
                    Remaining::List(values) => values.last().and_then(|value| value.kind),
                    Remaining::Range(..) => Some(Type::Int),
                };
                self.loop_values[one.name.symbol as usize] = Some(self.placeholder(kind, one.span));
            }
            body(self, false);
        }
        loops.iter().for_each(|one| self.loop_values[one.name.symbol as usize] = None);
    }

    fn remaining(&mut self, one: &Loop) -> Remaining {
        const WHAT: &str = "a bound of `for`";
        match &one.values {
            Values::Range(low, high) => {
                let ends = [*low, *high].map(|end| self.lower_as(end, Type::Int, WHAT));
                let [Some(low), Some(high)] = ends.map(|end| self.constant_number(end, WHAT)) else {
                    return Remaining::Range(std::ops::RangeInclusive::new(1, 0), None);
                };
                if high - low >= MOST_COPIES as f64 {
                    self.limit(one.span, "this `for` has more values", MOST_COPIES);
                }
                Remaining::Range(
                    low as i64..=high as i64,
                    ends[0].enumeration.filter(|_| ends[0].enumeration == ends[1].enumeration),
                )
            }
            Values::List(values) => Remaining::List(
                values.iter().rev().map(|&value| self.constant_value(value, "a value of `for`")).collect(),
            ),
        }
    }

    /// The value of an expression that must be constant, and may have any type.
    fn constant_value(&mut self, expr: Expr, what: &str) -> Value {
        let value = self.lower(expr);
        Value { is_placeholder: self.constant_number(value, what).is_none(), ..value }
    }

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
            Form::Name(symbol) => matches!(self.scope.meanings[symbol as usize], Some(Meaning::Definition(_))),
            _ => false,
        };
        !command.loops.is_empty() || self.tree.nodes_of(command.guard).iter().any(|node| is_named(node.form))
    }

    fn command(&mut self, command: &tree::Command, module: u32, is_real: bool, labels: &mut FxHashMap<String, u32>) {
        let label = match &command.label {
            Label::None => None,
            Label::Every => EVERY,
            Label::Named(name, arguments) => {
                let mut text = self.tree.word(self.renamed(name.symbol, self.copy)).to_owned();
                for (at, &argument) in arguments.iter().enumerate() {
                    let value = self.constant_value(argument, "an argument of a label");
                    text = text + if at == 0 { "(" } else { "," } + &self.show(value).unwrap_or_default();
                }
                text += if arguments.is_empty() { "" } else { ")" };
                self.spend(text.len() / 8, command.span);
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
        command.branches.iter().for_each(|branch| self.branch(branch, module));
        self.spend(command.branches.len(), command.span);
        if is_real {
            let value = |one: &Loop| {
                self.loop_values[one.name.symbol as usize].and_then(|value| self.show(value)).unwrap_or_default()
            };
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

    fn branch(&mut self, branch: &tree::Branch, module: u32) {
        let probability = match branch.probability {
            Some(probability) => self.lower_as(probability, Type::Double, "a probability").term,
            None => self.program.terms.number(1.0),
        };
        let first = self.program.assignments.len();
        for &(name, value) in &branch.assignments {
            let (variable, value) = (self.assigned_variable(name, module), self.lower(value));
            let Some(variable) = variable else { continue };
            let value = match self.variable(variable, name.span).kind {
                Some(kind) if value.kind != Some(kind) => self.typed(
                    value,
                    kind,
                    &format!("the next value of {}", quoted(self.tree.word(name.symbol))),
                    Purpose::Variable,
                ),
                _ => value,
            };
            let (value, span) = (self.program.terms.count_use(value.term), name.span.to(value.span));
            self.program.assignments.push(Assignment { variable, value, span });
        }
        let own = &mut self.program.assignments[first..];
        own.sort_unstable_by_key(|assignment| (assignment.variable, assignment.span.start));
        if let Some(pair) = own.windows(2).find(|pair| pair[0].variable == pair[1].variable) {
            let message = format!(
                "{} is set twice in one update",
                quoted(&self.program.variables[pair[1].variable as usize].name)
            );
            let error = Diagnostic::error(pair[1].span.range(), message)
                .help("`&` joins what happens at once, and `+` the outcomes of chance");
            self.error(error);
        }
        self.program.branches.push(Branch { probability, assignments: first..self.program.assignments.len() });
    }

    /// The variable on the left of an update.
    fn assigned_variable(&mut self, name: Name, module: u32) -> Option<u32> {
        let symbol = self.renamed(name.symbol, self.copy);
        let word = || quoted(self.tree.word(symbol));
        let error = match self.scope.meanings[symbol as usize] {
            Some(Meaning::Variable(index)) => {
                let Some(owner) = self.scope.variables[index as usize].module.filter(|&owner| owner != module) else {
                    return Some(index);
                };
                if self.scope.is_incomplete {
                    return None;
                }
                let owner = quoted(self.tree.word(self.scope.modules[owner as usize].name.symbol));
                Diagnostic::error(
                    name.span.range(),
                    format!("{} belongs to the module {owner}, and no other may set it", word()),
                )
                .help("set it there under the same label, or declare it `global`")
            }
            Some(meaning) => {
                let is_constant = matches!(meaning, Meaning::Definition(index)
                    if self.scope.definitions[index as usize].role != Role::Formula);
                let error = Diagnostic::error(
                    name.span.range(),
                    format!("{} is {}, and cannot be set", word(), self.scope.kind_of(meaning)),
                );
                if is_constant { error.help("make it a variable of this module") } else { error }
            }
            None if self.loop_values[symbol as usize].is_some() => {
                Diagnostic::error(name.span.range(), format!("{} is a loop variable, and cannot be set", word()))
            }
            None => {
                self.unknown(name, true);
                return None;
            }
        };
        self.error(error);
        None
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

    pub fn drawings(&mut self) {
        for draw in &self.tree.draws {
            self.for_each_combination(&draw.loops, &mut |resolver, is_real| resolver.drawing(draw, is_real));
        }
    }

    fn drawing(&mut self, draw: &tree::Draw, is_real: bool) {
        let mut pieces = Vec::new();
        for piece in &draw.pieces {
            pieces.push(match piece {
                tree::Piece::Text(text) => {
                    self.spend(text.len() / 8, draw.span);
                    Piece::Text(text.clone())
                }
                tree::Piece::Value(expr) => {
                    let value = self.lower(*expr);
                    Piece::Value(value.term, value.kind.unwrap_or(Type::Int), value.enumeration)
                }
            });
        }
        let [x, y] = [draw.x, draw.y].map(|place| self.lower_as(place, Type::Int, "a place on the board").term);
        let condition = match draw.condition {
            Some(condition) => self.lower_as(condition, Type::Bool, "the condition of a mark").term,
            None => self.program.terms.number(1.0),
        };
        self.program.drawings.extend(is_real.then_some(Drawing { pieces, x, y, condition }));
        if self.program.drawings.len() > MOST_COPIES {
            self.limit(draw.span, "the model has more marks", MOST_COPIES);
        }
    }
}
