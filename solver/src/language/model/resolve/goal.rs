//! Which property counts, and its formula.

use rustc_hash::FxHashMap;

use super::resolver::Resolver;
use super::scope::Role;
use crate::language::model::eval::Term;
use crate::language::model::model_type::ModelType;
use crate::language::model::program::{Goal, SpannedTerm};
use crate::language::model::report::listed;
use crate::language::model::syntax::tree::{Expr, Property};
use crate::language::text::{Diagnostic, quoted};
use crate::language::vocabulary::{Objective, Type};
use crate::objective::{Formula, ObjectiveKind};

impl Resolver<'_, '_, '_, '_> {
    /// Resolves the property that counts as the program's goal. `given` is the objective from an option, and `appended`
    /// is where a properties file starts.
    pub fn goal(&mut self, given: Option<&Property>, appended: Option<usize>) {
        if self.tree.symbols.contains_key("init") {
            let term = self.is_initial();
            self.built_in.push(("init", term));
        }
        if self.tree.symbols.contains_key("deadlock") {
            let term = self.is_deadlock();
            self.built_in.push(("deadlock", term));
        }
        let from_file = appended.and_then(|_| self.tree.chosen(appended));
        let Some(property) = given.or(from_file).or(self.tree.chosen(None)) else { return };
        if given.is_none() {
            self.report_chosen_property(property, appended.filter(|_| from_file.is_some()));
        }
        if let (Some(start), None, None) = (appended, given, from_file) {
            let message = "the properties file has no property, so the model's own objective is answered";
            self.report.push(Diagnostic::warning(start..start, message));
        }
        property.slips.iter().for_each(|slip| self.report.push(slip.clone()));
        let path_formula = match &property.path_formula {
            Ok(path_formula) => *path_formula,
            Err(error) => return self.report.push((**error).clone()),
        };
        let mut lower = |expr: Expr, kind, what| SpannedTerm {
            term: self.lower_as(expr, kind, what).term,
            span: self.tree.span(expr),
        };
        let safe = path_formula.safe.map(|safe| lower(safe, Type::Bool, "a condition of an objective"));
        let goal = path_formula.goal.map(|goal| match path_formula.kind {
            ObjectiveKind::Parity => lower(goal, Type::Int, "a priority"),
            _ => lower(goal, Type::Bool, "a condition of an objective"),
        });
        let text = |expr: Expr| self.tree.condition_text(expr);
        let objective = Objective {
            kind: path_formula.kind,
            text: self.tree.one_line(path_formula.span),
            safe: path_formula.safe.map(text),
            goal: path_formula.goal.map(text),
            almost: property.almost.unwrap_or(property.probability || self.program.kind != ModelType::Game),
            probability: property.probability,
        };
        let (formula, span) =
            (Formula { kind: path_formula.kind, safe, goal }, goal.map_or(path_formula.span, |goal| goal.span));
        self.program.goal = Some(Goal { objective, formula, span });
    }

    /// Says which of several properties is answered. If none can be, each gets its reason.
    fn report_chosen_property(&mut self, chosen: &Property, appended: Option<usize>) {
        let offered = self.tree.properties.iter().filter(|other| other.span.start as usize >= appended.unwrap_or(0));
        let others: Vec<_> = offered.filter(|other| other.span != chosen.span).collect();
        for other in &others {
            if other.has_keyword {
                let error = Diagnostic::error(other.span.range(), "the model already has an objective");
                self.report.push(error.help("a game has one; put `//` before the others"));
            } else if let (Err(error), Err(_), false) = (&other.path_formula, &chosen.path_formula, chosen.has_keyword)
            {
                self.report.push((**error).clone());
            }
        }
        if chosen.path_formula.is_ok() && (appended.is_some() || others.iter().any(|other| !other.has_keyword)) {
            let why = match others.len() {
                0 => String::new(),
                _ if chosen.has_keyword => ", and not the properties beside it".to_owned(),
                count => format!(", the first of the {} properties that Alpaga can answer", count + 1),
            };
            let message = format!("answering {}{why}", quoted(&self.tree.one_line(chosen.body)));
            self.report.push(Diagnostic::warning(chosen.body.range(), message));
        }
    }

    /// PRISM's label `"deadlock"`: no command is enabled.
    fn is_deadlock(&mut self) -> Term {
        let (terms, mut moves) = (&mut self.program.terms, Vec::new());
        let mut guards: Vec<FxHashMap<u32, Term>> = vec![FxHashMap::default(); self.program.labels.len()];
        for command in &self.program.commands {
            let Some(label) = command.label else {
                moves.push(command.guard);
                continue;
            };
            let any = guards[label as usize].entry(command.module).or_insert(command.guard);
            *any = terms.junction(true, *any, command.guard);
        }
        moves.extend(guards.into_iter().map(|modules| terms.join(false, modules.into_values())));
        let any = terms.join(true, moves);
        terms.not(any)
    }

    /// The labels, and the observables that can serve as one.
    pub fn label_names(&mut self) -> Vec<String> {
        let mut names = Vec::new();
        for role in [Role::Label, Role::Observable] {
            for index in 0..self.scope.definitions.len() as u32 {
                let definition = self.scope.definitions[index as usize];
                let is_meant =
                    definition.role == role && self.scope.labels[definition.name.symbol as usize] == Some(index);
                if is_meant && self.definition(index).kind == Some(Type::Bool) {
                    names.push(self.tree.word(definition.name.symbol).to_owned());
                }
            }
        }
        names
    }

    /// `appended` is where a properties file starts.
    pub fn report_no_objective(&mut self, appended: Option<usize>) {
        let labels: Vec<_> = self.label_names().iter().map(|name| format!("\"{name}\"")).collect();
        // Any other label may well be one to avoid.
        let goal =
            labels.iter().find(|label| ["\"goal\"", "\"target\"", "\"win\"", "\"won\""].contains(&label.as_str()));
        let formula = format!("F {}", goal.map_or("…", String::as_str));
        let names = listed(labels.iter().map(String::as_str));
        let known = if labels.is_empty() { names } else { format!("; its labels are {names}") };
        if let Some(start) = appended {
            let error =
                Diagnostic::error(start..start, "the properties file has no property, and the model no objective");
            let line = quoted(&format!("Pmax=? [ {formula} ]"));
            return self.report.push(error.help(format!("add a line such as {line}{known}")));
        }
        let (line, end) = (format!("objective {formula};"), self.program.end);
        let how = "or give a properties file, or `--objective` on the command line";
        let error = Diagnostic::error(end..end, "the model has no objective")
            .help(format!("add a line such as {}, {how}{known}", quoted(&line)));
        self.report.push(match goal {
            Some(_) if labels.len() == 1 => {
                error.fix(format!("Add {}", quoted(&line)), end..end, format!("\n\n{line}"))
            }
            _ => error,
        });
    }
}
