//! Which property counts, and its formula.

use rustc_hash::FxHashMap;

use super::mismatch::Purpose;
use super::resolver::Resolver;
use super::scope::Role;
use super::state::Value;
use crate::language::model::eval::Term;
use crate::language::model::limits::MOST_FORMULA_SIZE;
use crate::language::model::model_type::ModelType;
use crate::language::model::program::{Aim, Goal, SpannedTerm};
use crate::language::model::report::listed;
use crate::language::model::syntax::tree::{Expr, Keyword, PathFormula, Property, SimpleForm};
use crate::language::text::{Diagnostic, quoted};
use crate::language::vocabulary::{Objective, Type};
use crate::objective::ltl::Ltl;
use crate::objective::{Formula, ObjectiveKind, Requirement};

impl<'t> Resolver<'t, '_, '_, '_> {
    /// Resolves the property that counts as the program's goal. `given` is the objective from an option, and `appended`
    /// is where a properties file starts.
    pub fn goal(&mut self, given: Option<&'t Property>, appended: Option<usize>) {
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
        let (lines, errors) = (self.tree.with_its_lines(property), self.report.errors);
        for line in &lines {
            line.slips
                .iter()
                .chain(line.path_formula.as_ref().err().map(Box::as_ref))
                .for_each(|one| self.report.push(one.clone()));
        }
        let paths = lines.iter().map(|line| Some((*line, *line.path_formula.as_ref().ok()?)));
        let Some(paths) = paths.collect::<Option<Vec<_>>>() else { return };
        let mut objective = Objective {
            kind: ObjectiveKind::Temporal,
            text: self.tree.one_line(paths[0].1.span),
            safe: None,
            goal: None,
            almost: self.way_of_winning(&lines).unwrap_or(property.probability || self.program.kind != ModelType::Game),
            probability: property.probability,
        };
        let operator = property.operator;
        self.program.measure = operator.and_then(|operator| self.measure(property, operator, paths[0].1));
        self.program.query = operator.map(|operator| self.query(property, operator, paths[0].1, &objective));
        let negates = operator.is_some_and(|operator| operator.rewards.is_none() && !operator.maximises);
        if negates {
            objective.text = format!("!({})", objective.text);
        }
        let simple = match paths[..] {
            [(_, path)] if operator.is_some_and(|operator| operator.horizon.is_some()) => {
                Some(self.endless_goal(path, &objective))
            }
            [(line, path)] if line.loops.is_empty() && line.keyword != Some(Keyword::Assume) => {
                let goal = self.simple_goal(path, &objective);
                if negates { goal.and_then(|goal| self.negated(goal)) } else { goal }
            }
            _ => None,
        };
        self.program.goal = simple.or_else(|| self.temporal_goal(&paths, objective, negates));
        if self.report.errors == errors && lines.iter().all(|line| line.keyword == Some(Keyword::Assume)) {
            let error = Diagnostic::error(property.span.range(), "the model has assumptions, but no guarantee");
            self.report.push(error.help("add what she must achieve, as in `guarantee G F served;`"));
        }
    }

    /// Whether the lines ask for probability 1, if one of them says.
    fn way_of_winning(&mut self, lines: &[&Property]) -> Option<bool> {
        let almost = lines.iter().find_map(|line| line.almost)?;
        if let Some(other) = lines.iter().find(|line| line.almost == Some(!almost)) {
            let error = Diagnostic::error(other.span.range(), "an earlier line asks for the other way of winning");
            self.report.push(error.help("`sure` or `almost` holds for all assumptions and guarantees together"));
        }
        Some(almost)
    }

    /// The goal of a formula in a simple form, unless it turns out to speak of knowledge.
    fn simple_goal(&mut self, path: PathFormula, objective: &Objective) -> Option<Goal> {
        let SimpleForm { kind, safe, goal } = path.simple?;
        self.formulas.skips_operators = true;
        let values = [safe, goal].map(|expr| expr.map(|expr| self.lower_any(expr)));
        self.formulas.skips_operators = false;
        if values.iter().flatten().any(|value| value.formula.is_some()) {
            return None;
        }
        let text = |expr: Expr| self.tree.condition_text(expr);
        let objective = Objective { kind, safe: safe.map(text), goal: goal.map(text), ..objective.clone() };
        let mut term = |value: Option<Value>, is_priority| {
            let (wanted, what) =
                if is_priority { (Type::Int, "a priority") } else { (Type::Bool, "a condition of an objective") };
            let (value, span) = (self.single(value?), value?.span);
            let term = self.typed(value, wanted, what, Purpose::Other).term;
            Some(SpannedTerm { term: self.program.terms.count_use(term), span })
        };
        let formula =
            Formula { kind, safe: term(values[0], false), goal: term(values[1], kind == ObjectiveKind::Parity) };
        let span = formula.goal.map_or(path.span, |goal| goal.span);
        Some(Goal { objective, aim: Aim::Simple(formula), span, is_negated: false })
    }

    /// `G true`, for a reward that is counted whatever happens.
    fn endless_goal(&mut self, path: PathFormula, objective: &Objective) -> Goal {
        let (kind, term) = (ObjectiveKind::Safe, self.program.terms.number(1.0));
        let objective = Objective { kind, text: "G true".into(), safe: Some("true".into()), ..objective.clone() };
        let formula = Formula { kind, safe: Some(SpannedTerm { term, span: path.span }), goal: None };
        Goal { objective, aim: Aim::Simple(formula), span: path.span, is_negated: false }
    }

    /// The negation of a simple form, if that is one too.
    fn negated(&mut self, goal: Goal) -> Option<Goal> {
        let Aim::Simple(formula) = goal.aim else { return None };
        let terms = &mut self.program.terms;
        let mut not = |atom: Option<SpannedTerm>, text: &Option<String>| {
            let (SpannedTerm { term, span }, text) = (atom?, text.as_ref()?);
            let is_word = text.trim_matches('"').chars().all(|c| c.is_alphanumeric() || c == '_');
            Some((
                SpannedTerm { term: terms.not(term), span },
                if is_word { format!("!{text}") } else { format!("!({text})") },
            ))
        };
        let (not_a, not_b) = (not(formula.safe, &goal.objective.safe), not(formula.goal, &goal.objective.goal));
        let (kind, safe, reached) = match (formula.kind, not_a, not_b) {
            (ObjectiveKind::Safe, not_a, _) => (ObjectiveKind::Reach, None, not_a),
            (ObjectiveKind::Reach, None, not_b) => (ObjectiveKind::Safe, not_b, None),
            (kind @ (ObjectiveKind::Reach | ObjectiveKind::WeakUntil), Some(not_a), Some(not_b)) => {
                // `a` may have no value where `b` holds, so `b` is looked at first.
                let term = terms.junction(false, not_b.0.term, not_a.0.term);
                let neither =
                    (SpannedTerm { term, span: not_a.0.span.to(not_b.0.span) }, format!("{} & {}", not_b.1, not_a.1));
                let kind = if kind == ObjectiveKind::Reach { ObjectiveKind::WeakUntil } else { ObjectiveKind::Reach };
                (kind, Some(not_b), Some(neither))
            }
            _ => return None,
        };
        let ((safe, safe_text), (reached, reached_text)) = (safe.unzip(), reached.unzip());
        let objective = Objective { kind, safe: safe_text, goal: reached_text, ..goal.objective };
        let aim = Aim::Simple(Formula { kind, safe, goal: reached });
        Some(Goal { objective, aim, span: goal.span, is_negated: true })
    }

    fn temporal_goal(
        &mut self,
        paths: &[(&'t Property, PathFormula)],
        mut objective: Objective,
        is_negated: bool,
    ) -> Option<Goal> {
        let (mut size, mut is_whole) = (0, true);
        for &(line, PathFormula { expr, span, .. }) in paths {
            self.for_each_combination(&line.loops, &mut |resolver, is_real| {
                is_whole &= is_real;
                let mut value = resolver.lower_any(expr);
                let formula = resolver.formula_of(&mut value);
                let formula = if is_negated { Ltl::Not(formula).into() } else { formula };
                size += value.formula.map_or(1, |at| resolver.formulas.all[at as usize].size);
                if size > MOST_FORMULA_SIZE {
                    resolver.limit(span, "the requirements have more operators and conditions", MOST_FORMULA_SIZE);
                }
                let (requirements, is_assumption) =
                    (&mut resolver.formulas.requirements, line.keyword == Some(Keyword::Assume));
                match line.is_requirement() {
                    true => requirements.lines.extend(is_real.then(|| Requirement {
                        is_assumption,
                        formula,
                        span: span.range(),
                    })),
                    false => requirements.add_objective(&formula, span.range()),
                }
            });
        }
        let requirements = self.formulas.requirements.clone();
        if !is_whole {
            objective.text = Vec::from_iter(paths.iter().map(|path| self.tree.one_line(path.0.span))).join(" ");
        } else if paths[0].0.is_requirement() {
            objective.text = requirements.text(&requirements.formula());
        }
        let aim = Aim::Temporal(requirements, self.formulas.labels.clone());
        self.failure.is_none().then_some(Goal { objective, aim, span: paths[0].1.span, is_negated })
    }

    /// The property of that name, or with that number from 1.
    pub fn pick_property(&mut self, wanted: &str, appended: Option<usize>) -> Option<&'t Property> {
        let (tree, wanted) = (self.tree, wanted.trim_matches('"'));
        let offered = tree.offered(appended);
        let numbered = || offered.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
        let found = numbered().or_else(|| offered.iter().find(|one| tree.name_of(one) == Some(wanted))).copied();
        if found.is_none() {
            let names = listed(offered.iter().filter_map(|one| tree.name_of(one)));
            let help = match offered.len() {
                0 => "the text has none".to_owned(),
                count if names.is_empty() => format!("they are numbered from 1 to {count}"),
                count => format!("they are numbered from 1 to {count}, and their names are {names}"),
            };
            let message = format!("`--prop` asks for {}, but there is no such property", quoted(wanted));
            self.report.push(Diagnostic::error(0..0, message).help(help));
        }
        found
    }

    /// Says which of several properties has the verdict and the table. If none can be answered, each gets its reason.
    fn report_chosen_property(&mut self, chosen: &Property, appended: Option<usize>) {
        let offered = self.tree.properties.iter().filter(|other| other.span.start as usize >= appended.unwrap_or(0));
        let others: Vec<_> = offered
            .filter(|other| other.span != chosen.span && !(other.is_requirement() && chosen.is_requirement()))
            .collect();
        for other in &others {
            if other.keyword.is_some() && (other.is_requirement() || chosen.is_requirement()) {
                let error =
                    Diagnostic::error(other.span.range(), "`assume` and `guarantee` stand in place of `objective`");
                self.report
                    .push(error.help("make the objective a `guarantee` too, or put `//` before one or the other"));
            } else if other.keyword.is_some() {
                let error = Diagnostic::error(other.span.range(), "the model already has an objective");
                self.report.push(error.help("a game has one; put `//` before the others, or make each a `guarantee`"));
            } else if let (Err(error), Err(_), false) =
                (&other.path_formula, &chosen.path_formula, chosen.keyword.is_some())
            {
                self.report.push((**error).clone());
            }
        }
        if chosen.path_formula.is_ok() && (appended.is_some() || others.iter().any(|other| other.keyword.is_none())) {
            let why = match others.len() {
                0 => String::new(),
                _ if chosen.is_requirement() => {
                    " with the other assumptions and guarantees, and not the properties beside them".to_owned()
                }
                _ if chosen.keyword.is_some() => ", and not the properties beside it".to_owned(),
                count
                    if others
                        .iter()
                        .any(|other| other.span.start < chosen.span.start && other.path_formula.is_ok()) =>
                {
                    format!(": of the {} properties, it is the first `Pmax` of a simple form", count + 1)
                }
                count => format!(": of the {} properties, it is the first that Alpaga can answer", count + 1),
            };
            let lead = if others.is_empty() { "answering" } else { "the strategy is for" };
            let message = format!("{lead} {}{why}", quoted(&self.tree.one_line(chosen.body)));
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
