//! Which of a text's properties are on offer, and which one counts.

use super::tree::{Operator, PathFormula, Property, Tree};
use crate::objective::Comparison;

impl<'a> Tree<'a> {
    /// The property that counts. One in a properties file, from byte `appended` on, comes before the model's own.
    /// Next is the `objective` or the first `assume` or `guarantee`, then the first that asks for probability 1 of a
    /// simple form, and then the first that can be answered. If none can, it is the first.
    pub fn chosen(&self, appended: Option<usize>) -> Option<&Property> {
        let from = appended.unwrap_or(0);
        let offered = || self.properties.iter().filter(move |property| property.span.start as usize >= from);
        offered().min_by_key(|property| match &property.path_formula {
            _ if property.keyword.is_some() => 0,
            Ok(PathFormula { simple: Some(_), .. }) if property.operator.is_none_or(|one| self.asks_for_one(one)) => 1,
            Ok(_) => 2,
            Err(_) => 3,
        })
    }

    /// Whether an operator is `Pmax=?` or `Pmax>=1`, which the verdict for probability 1 goes with.
    fn asks_for_one(&self, Operator { maximises, threshold, rewards, .. }: Operator) -> bool {
        let is_one =
            |(comparison, bound)| comparison == Comparison::AtLeast && self.source(self.span(bound)).parse() == Ok(1.0);
        maximises && rewards.is_none() && threshold.is_none_or(is_one)
    }

    /// The properties to pick from: those of a properties file, or else the model's own. The first `assume` or
    /// `guarantee` stands for all of them.
    pub fn offered(&self, appended: Option<usize>) -> Vec<&Property> {
        let from = appended.filter(|_| self.chosen(appended).is_some()).unwrap_or(0);
        let mut offered: Vec<_> = self.properties.iter().filter(|one| one.span.start as usize >= from).collect();
        let first = offered.iter().find(|one| one.is_requirement()).map(|one| one.span);
        offered.retain(|one| !one.is_requirement() || Some(one.span) == first);
        offered
    }

    pub fn name_of(&self, property: &Property) -> Option<&'a str> {
        property.name.map(|name| self.source(name).trim_matches('"'))
    }

    /// A property and, if it is an `assume` or a `guarantee`, those that follow it.
    pub fn with_its_lines<'p>(&'p self, first: &'p Property) -> Vec<&'p Property> {
        let is_its = |other: &&Property| other.is_requirement() && other.span.start >= first.span.start;
        if first.is_requirement() { self.properties.iter().filter(is_its).collect() } else { vec![first] }
    }
}
