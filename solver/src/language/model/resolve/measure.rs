//! The number that a property asks for: its threshold, its horizon and its reward structure.

use super::mismatch::Purpose;
use super::resolver::Resolver;
use crate::language::model::program::AskedMeasure;
use crate::language::model::report::listed;
use crate::language::model::syntax::Span;
use crate::language::model::syntax::tree::{Expr, Horizon, Operator, PathFormula, Property, RewardName, SimpleForm};
use crate::language::text::{Diagnostic, quoted};
use crate::language::vocabulary::{Objective, Query, Type};
use crate::objective::{Measure, Quantity, Threshold};

impl Resolver<'_, '_, '_, '_> {
    /// `None` after an error, or while a constant has no value.
    pub fn measure(&mut self, property: &Property, operator: Operator, path: PathFormula) -> Option<AskedMeasure> {
        let structure = operator.rewards.map(|name| self.reward_structure(name, &operator));
        let quantity = match operator.horizon {
            None if structure.is_none() => Some(Quantity::Probability),
            None => Some(Quantity::RewardToTarget),
            Some(Horizon::Steps) => {
                let is_count = |steps| (0.0..=f64::from(u32::MAX)).contains(&steps);
                self.number_within(path.expr, Type::Int, "a number of moves", is_count, "from 0 to 4,294,967,295")
                    .map(|steps| Quantity::Cumulative(steps as u32))
            }
            Some(Horizon::Discount) => {
                let is_discount = |factor| (0.0..1.0).contains(&factor);
                self.number_within(path.expr, Type::Double, "a discount", is_discount, "at least 0, and below 1")
                    .map(Quantity::Discounted)
            }
        };
        let threshold = operator.threshold.map(|(comparison, expr)| {
            let is_probability = |bound| (0.0..=1.0).contains(&bound);
            let bound = match structure {
                None => self.number_within(expr, Type::Double, "a probability", is_probability, "from 0 to 1"),
                Some(_) => self.number_within(expr, Type::Double, "a threshold", f64::is_finite, "finite"),
            };
            Some(Threshold { comparison, bound: bound? })
        });
        let structure = structure.map_or(Some(None), |found| found.map(Some))?;
        let measure = Measure {
            quantity: quantity?,
            maximises: operator.maximises,
            threshold: threshold.map_or(Some(None), |found| found.map(Some))?,
            text: self.tree.one_line(property.body),
            formula: self.tree.one_line(path.span),
            rewards: structure.map_or(String::new(), |at| self.tree.rewards[at].name.clone()),
        };
        Some(AskedMeasure { measure, structure, span: operator.span })
    }

    /// The property in its parts. `whole` is its formula, taken as one that is in no simple form.
    pub fn query(&self, property: &Property, operator: Operator, path: PathFormula, whole: &Objective) -> Query {
        let (tree, text) = (self.tree, |expr: Expr| self.tree.condition_text(expr));
        let structure = operator.rewards.and_then(|name| match name {
            RewardName::First => Some(0),
            RewardName::Named(span) => {
                tree.rewards.iter().position(|one| one.name == tree.source(span).trim_matches('"'))
            }
            RewardName::Numbered(_) => self.program.measure.as_ref()?.structure,
        });
        let formula = path.simple.map_or(whole.clone(), |SimpleForm { kind, safe, goal }| Objective {
            kind,
            safe: safe.map(text),
            goal: goal.map(text),
            ..whole.clone()
        });
        let number = || tree.one_line(tree.span(path.expr));
        Query {
            operator: tree.one_line(Span { end: operator.span.end, ..property.body }),
            text: tree.one_line(property.body),
            maximises: operator.maximises,
            has_threshold: operator.threshold.is_some(),
            counts_rewards: operator.rewards.is_some(),
            structure: structure.filter(|&at| at < tree.rewards.len()),
            steps: matches!(operator.horizon, Some(Horizon::Steps)).then(number),
            discount: matches!(operator.horizon, Some(Horizon::Discount)).then(number),
            formula: operator.horizon.is_none().then_some(formula),
        }
    }

    /// A constant that must pass a test, which `range` puts in words.
    fn number_within(
        &mut self,
        expr: Expr,
        kind: Type,
        what: &str,
        fits: impl Fn(f64) -> bool,
        range: &str,
    ) -> Option<f64> {
        let value = self.lower(expr);
        let value = self.typed(value, kind, what, Purpose::Other);
        let number = self.constant_number(value, what)?;
        if !fits(number) {
            self.error(Diagnostic::error(value.span.range(), format!("{what} is {range}, and this is {number}")));
        }
        fits(number).then_some(number)
    }

    /// The place of a reward structure in the text. Its errors count, now that it is asked for.
    fn reward_structure(&mut self, name: RewardName, operator: &Operator) -> Option<usize> {
        let (tree, all) = (self.tree, &self.tree.rewards);
        if all.is_empty() {
            let error = Diagnostic::error(operator.span.range(), "the model has no rewards");
            self.error(error.help("add some, as in `rewards \"moves\" true : 1; endrewards`"));
            return None;
        }
        let place = match name {
            RewardName::First => 0,
            RewardName::Numbered(expr) => {
                let (exists, range) = (|at| (1.0..=all.len() as f64).contains(&at), format!("from 1 to {}", all.len()));
                self.number_within(expr, Type::Int, "the number of a reward structure", exists, &range)? as usize - 1
            }
            RewardName::Named(span) => {
                let wanted = tree.source(span).trim_matches('"');
                let places: Vec<_> = (0..all.len()).filter(|&at| all[at].name == wanted).collect();
                let [place] = places[..] else {
                    let names: Vec<_> = all.iter().map(|one| format!("\"{}\"", one.name)).collect();
                    let amount = if places.is_empty() { "no" } else { "more than one" };
                    let message = format!("the model has {amount} reward structure {}", quoted(tree.source(span)));
                    let help = format!("it has {}", listed(names.iter().map(String::as_str)));
                    self.error(Diagnostic::error(span.range(), message).help(help));
                    return None;
                };
                place
            }
        };
        if let Some(error) = &all[place].error {
            self.error((**error).clone());
            return None;
        }
        let lines: Vec<_> = all[place].items.iter().map(|item| self.reward_items(item)).collect();
        for (item, copies) in all[place].items.iter().zip(&lines) {
            let is_known = |action: &String| action == "tau" || self.program.labels.contains(action);
            let mut actions = copies.iter().flatten().filter_map(|copy| copy.action.as_ref()).peekable();
            if let Some(&first) = actions.peek().filter(|_| self.expands)
                && !actions.any(is_known)
            {
                let message = format!("no command has the label {}, so this reward is never earned", quoted(first));
                self.report.push(Diagnostic::warning(tree.span(item.guard).range(), message));
            }
        }
        lines.iter().all(Option::is_some).then_some(place)
    }
}
