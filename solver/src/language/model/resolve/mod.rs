//! From the text to a [`Program`]: names are looked up, types checked, constants folded and copies written out.

mod annotations;
mod arrays;
mod candidates;
mod commands;
mod definitions;
mod domain;
mod drawings;
mod explicit;
mod expression;
mod glossary;
mod goal;
mod loops;
mod measure;
mod mismatch;
mod names;
mod operation;
mod quantifiers;
mod resolver;
mod scope;
mod sight;
mod state;
mod tables;
mod temporal;
mod updates;
mod variables;

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

pub use glossary::Entry;
pub use operation::FUNCTIONS;
use resolver::Resolver;
use scope::Scope;
use state::Locals;

use super::eval::Terms;
use super::explicit::{ExplicitModel, Question};
use super::program::Program;
use super::report::{Report, StageError, listed};
use super::syntax::tree::{self, Expr, Form, Node, Property};
use super::syntax::{Parser, Span, Tree};
use crate::language::interface::Reading;
use crate::language::text::{Diagnostic, Diagnostics, is_blank, is_line_end, quoted};
use crate::language::vocabulary::{Constant, Type};
use crate::support::budget::Budget;

/// What an editor needs to know of a text, even one with errors.
#[derive(Default)]
pub struct Analysis {
    /// Without the copies that `for` makes, and not to be run.
    pub program: Program,
    pub labels: Vec<String>,
    pub glossary: Vec<Entry>,
    /// For each item under `observables`, the variables that it stands for.
    pub listed: FxHashMap<Span, Range<usize>>,
}

/// The tree of a text alone. The parser's errors go to `diagnostics`.
pub fn parse<'a>(text: &'a str, diagnostics: &mut Diagnostics) -> Tree<'a> {
    let mut report = Report::new(diagnostics, Vec::new());
    let mut parser = Parser::new(text, &mut report);
    parser.declarations(0..text.len(), false);
    parser.tree
}

/// The same for the trailer of an explicit model.
pub fn parse_trailer<'a>(text: &'a str, model: &'a ExplicitModel, diagnostics: &mut Diagnostics) -> Tree<'a> {
    let mut report = Report::new(diagnostics, Vec::new());
    let mut parser = Parser::new(text, &mut report);
    parser.declare_explicit(model);
    parser.declarations(model.end..text.len(), false);
    parser.conclude_explicit(model);
    parser.tree
}

pub fn analyse(tree: &Tree<'_>) -> Analysis {
    analyse_for(tree, None)
}

/// For the property of that name or number.
pub fn analyse_for(tree: &Tree<'_>, picked: Option<&str>) -> Analysis {
    let mut diagnostics = Diagnostics::default();
    let mut report = Report::new(&mut diagnostics, Vec::new());
    let mut budget = Budget::unwatched(crate::support::budget::DEFAULT_MEMORY_MIB);
    let Ok(mut resolver) = start(tree, &mut report, &mut budget, false) else { return Analysis::default() };
    resolver.run(None, None, picked);
    Analysis {
        labels: resolver.label_names(),
        glossary: resolver.glossary(),
        listed: resolver.listed,
        program: resolver.program,
    }
}

/// Resolves a text and hands the program to `then`, unless there is an error. The text may start with an explicit
/// model, which has been read already.
pub fn with_program<T>(
    text: &str,
    explicit: Option<ExplicitModel>,
    reading: &Reading,
    diagnostics: &mut Diagnostics,
    budget: &mut Budget<'_>,
    then: impl FnOnce(Program, &mut Report<'_>, &mut Budget<'_>) -> Result<T, StageError>,
) -> Result<T, StageError> {
    let (program, mut report) = resolve(text, explicit, reading, diagnostics, budget, true)?;
    if report.has_errors() { Err(StageError::Reported) } else { then(program, &mut report, budget) }
}

/// Finds the mistakes of syntax, names and types. It writes out no `for`, and misses no constant and no objective.
pub fn check(
    text: &str,
    explicit: Option<ExplicitModel>,
    reading: &Reading,
    diagnostics: &mut Diagnostics,
    budget: &mut Budget<'_>,
) -> Result<(), StageError> {
    resolve(text, explicit, reading, diagnostics, budget, false).map(drop)
}

fn resolve<'d>(
    text: &str,
    explicit: Option<ExplicitModel>,
    reading: &Reading,
    diagnostics: &'d mut Diagnostics,
    budget: &mut Budget<'_>,
    is_to_run: bool,
) -> Result<(Program, Report<'d>), StageError> {
    // The values of the options are appended to the text, so that one parser reads them all.
    let given = reading.constants.iter().map(|(name, value)| (value, format!("--const {name}={value}")));
    let (mut whole, mut ranges, mut options) = (std::borrow::Cow::Borrowed(text), Vec::new(), Vec::new());
    for (value, option) in given.chain(reading.objective.iter().map(|text| (text, format!("--objective {text}")))) {
        *whole.to_mut() += &format!("\n{value}");
        ranges.push(whole.len() - value.len()..whole.len());
        options.push((whole.len() - value.len(), option));
    }
    // So is an explicit model's own question.
    let explicit = explicit.map(Rc::new);
    let mut question = None;
    if let Some(Question::Property(property)) = explicit.as_ref().map(|model| &model.question) {
        *whole.to_mut() += &format!("\n{property}");
        question = Some(whole.len() - property.len()..whole.len());
        options.push((whole.len() - property.len(), property.clone()));
    }
    let mut report = Report::new(diagnostics, options);
    let appended = reading.properties.filter(|&offset| text.is_char_boundary(offset));
    let end = appended.unwrap_or(text.len());
    let mut parser = Parser::new(&whole, &mut report);
    explicit.iter().for_each(|model| parser.declare_explicit(model));
    parser.declarations(explicit.as_ref().map_or(0, |model| model.end)..end, false);
    parser.declarations(end..text.len(), true);
    match &explicit {
        Some(model) => parser.conclude_explicit(model),
        None => parser.hidden_observables(end),
    }
    let values: Vec<_> =
        ranges[..reading.constants.len()].iter().map(|range| parser.expression_in(range.clone())).collect();
    let question = question.filter(|_| parser.tree.properties.is_empty() && reading.property.is_none());
    let objective = reading.objective.as_ref().and(ranges.pop()).or(question).map(|range| parser.objective_in(range));
    let mut tree = parser.tree;
    if tree.abandoned {
        return Err(StageError::Reported);
    }
    // After a mistake of syntax, a module or an objective may only seem to be missing.
    let reports_gaps = is_to_run && !report.has_errors();
    for ((name, _), value) in reading.constants.iter().zip(values) {
        override_constant(&mut tree, name.trim(), value, &mut report);
    }
    let mut resolver = start(&tree, &mut report, budget, is_to_run)?;
    resolver.program.end = text[..end].trim_end_matches(|c| is_blank(c) || is_line_end(c)).len();
    resolver.run(objective.as_ref(), appended, reading.property.as_deref());
    resolver.annotations();
    resolver.failure.take().map_or(Ok(()), Err)?;
    if is_to_run {
        resolver.report_missing_constants();
    }
    if reports_gaps && tree.modules.is_empty() && explicit.is_none() {
        let error = Diagnostic::error(resolver.program.end..resolver.program.end, "the model has no module");
        resolver.report.push(error.help("variables and commands go between `module NAME` and `endmodule`"));
    } else if reports_gaps && objective.is_none() && tree.properties.is_empty() {
        match &explicit {
            Some(model) => resolver.report_no_question(model),
            None => resolver.report_no_objective(appended),
        }
    }
    let mut program = resolver.program;
    program.terms.seal();
    program.explicit.clone_from(&explicit);
    Ok((program, report))
}

/// Lets an option's value replace that of a constant.
fn override_constant(tree: &mut Tree<'_>, name: &str, value: Expr, report: &mut Report<'_>) {
    if let Some(constant) = tree.constants.iter_mut().find(|constant| tree.words[constant.name.symbol as usize] == name)
    {
        constant.value = Some(value);
        return;
    }
    let names = || tree.constants.iter().map(|constant| tree.word(constant.name.symbol));
    let help = if tree.constants.is_empty() { "it has none".to_owned() } else { format!("it has {}", listed(names())) };
    let error =
        Diagnostic::error(0..0, format!("`--const` gives {}, but the model has no such constant", quoted(name)));
    let error = report.suggesting(error.help(help), name, &mut names());
    report.push(Diagnostic { fix: None, ..error });
}

fn start<'t, 'r, 'd, 'm>(
    tree: &'t Tree<'t>,
    report: &'r mut Report<'d>,
    budget: &'r mut Budget<'m>,
    expands: bool,
) -> Result<Resolver<'t, 'r, 'd, 'm>, StageError> {
    let scope = Scope::of(tree, report)?;
    let enumerations =
        scope.enumerations.iter().map(|names| names.iter().map(|&name| tree.word(name).to_owned()).collect());
    let (terms, enumerations) = (Terms::new(scope.variables.len()), enumerations.collect());
    Ok(Resolver {
        tree,
        scope,
        report,
        budget,
        program: Program { kind: tree.model_type(), terms, enumerations, ..Program::default() },
        copy: None,
        locals: Locals::new(tree.words.len()),
        definitions: Default::default(),
        arrays: Default::default(),
        formulas: Default::default(),
        variables: Vec::new(),
        listed: FxHashMap::default(),
        built_in: Vec::new(),
        missing: Vec::new(),
        expands,
        is_probing: false,
        is_reachable: true,
        loop_fault: None,
        nesting: 0,
        spent: 0,
        searched: 0,
        failure: None,
    })
}

impl<'t> Resolver<'t, '_, '_, '_> {
    fn run(&mut self, objective: Option<&'t Property>, appended: Option<usize>, picked: Option<&str>) {
        self.variables();
        if self.failure.is_some() {
            return;
        }
        self.tree.explicit.into_iter().for_each(|model| self.adopt(model));
        self.observers();
        if self.tree.explicit.is_none() {
            self.commands();
            self.observables();
        }
        let picked = picked.filter(|_| objective.is_none()).map(|name| self.pick_property(name, appended));
        match picked {
            Some(None) => {}
            _ => self.goal(objective.or(picked.flatten()), appended),
        }
        self.drawings();
        // What the game does not use is checked too, but its constants need no values. Without an objective any
        // label may yet be used.
        if self.program.goal.is_none() {
            self.label_names();
        }
        let missing: rustc_hash::FxHashSet<_> = self.missing.iter().copied().collect();
        for index in 0..self.scope.definitions.len() as u32 {
            let value = self.definition(index);
            if let Some(constant) = self.tree.constants.get(index as usize) {
                let is_name = |node: &Node| match node.form {
                    Form::Name(symbol) | Form::Call(symbol, _) => {
                        matches!(self.scope.meanings[symbol as usize], Some(scope::Meaning::Definition(_)))
                    }
                    _ => false,
                };
                self.program.constants.push(Constant {
                    name: self.tree.word(constant.name.symbol).to_owned(),
                    kind: constant.kind,
                    value: self.show(value),
                    derived: !constant.dimensions.is_empty()
                        || constant.value.is_some_and(|value| self.tree.nodes_of(value).iter().any(is_name)),
                    missing: missing.contains(&index),
                });
            }
        }
    }

    fn report_missing_constants(&mut self) {
        let missing = || self.program.constants.iter().zip(&self.tree.constants).filter(|pair| pair.0.missing);
        let example = |(constant, syntax): (&Constant, &tree::Constant)| {
            let value = match constant.kind {
                _ if !syntax.dimensions.is_empty() => "{…}",
                Type::Bool => "true",
                Type::Int => "3",
                Type::Double => "0.5",
            };
            format!("{}={value}", constant.name)
        };
        let flag: Vec<_> = missing().take(12).map(example).collect();
        for (constant, syntax) in missing() {
            let error = Diagnostic::error(
                syntax.name.span.range(),
                format!("the constant {} has no value", quoted(&constant.name)),
            );
            let help = format!("write one here; the command line also takes one, as in `--const {}`", flag.join(","));
            self.report.push(error.help(help));
        }
    }
}
