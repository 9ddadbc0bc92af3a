//! The labels, rewards and hidden observables, which are kept with the game though it does not depend on them.

use super::mismatch::Purpose;
use super::resolver::Resolver;
use super::scope::Role;
use crate::language::model::program::{RewardItem, Rewards};
use crate::language::model::report::StageError;
use crate::language::model::syntax::tree::{self, Expr, Label};
use crate::language::text::Diagnostic;
use crate::language::vocabulary::Type;

impl<'t> Resolver<'t, '_, '_, '_> {
    /// Adds them to the program. Call it last, once every definition has been checked. One that has
    /// an error or lacks a constant is silently left out, since the game does not depend on it.
    pub fn annotations(&mut self) {
        if self.failure.is_some() {
            return;
        }
        self.report.is_muted = true;
        for index in 0..self.scope.definitions.len() as u32 {
            let (definition, value) = (self.scope.definitions[index as usize], self.definition(index));
            if definition.role == Role::Label && !value.is_placeholder {
                self.program.state_labels.push((self.tree.word(definition.name.symbol).to_owned(), value.term));
            }
        }
        let asked = self.program.measure.as_ref().and_then(|asked| asked.structure);
        for (at, structure) in self.tree.rewards.iter().enumerate().filter(|pair| pair.1.error.is_none()) {
            let items: Option<Vec<_>> = structure.items.iter().map(|item| self.reward_items(item)).collect();
            if let Some(measure) = self.program.measure.as_mut().filter(|_| asked == Some(at)) {
                measure.structure = Some(self.program.rewards.len());
            }
            self.program
                .rewards
                .extend(items.map(|items| Rewards { name: structure.name.clone(), items: items.concat() }));
        }
        for &(name, expr) in &self.tree.hidden_observables {
            let value = self.lower(expr);
            if !value.is_placeholder && self.failure.is_none() {
                self.program.hidden_observables.push((name.to_owned(), value.term));
            }
        }
        self.report.is_muted = false;
        // The rewards that are asked for must not go missing in silence.
        if asked.is_some() && self.failure.is_some() {
            return;
        }
        self.failure.take_if(|failure| matches!(failure, StageError::Reported));
    }

    /// The copies of a line of `rewards`.
    pub fn reward_items(&mut self, item: &'t tree::RewardItem) -> Option<Vec<RewardItem>> {
        let mut items = Vec::new();
        let is_complete = self.for_each_combination(&item.loops, &mut |resolver, is_real| {
            items.extend(is_real.then(|| resolver.reward_item(item)));
        });
        items.into_iter().collect::<Option<_>>().filter(|_| is_complete && self.failure.is_none())
    }

    fn reward_item(&mut self, item: &tree::RewardItem) -> Option<RewardItem> {
        let action = match &item.action {
            None => None,
            Some(Label::None) => Some("tau".to_owned()),
            Some(Label::Named(name, arguments)) => Some(self.action_name(*name, arguments)?),
            Some(Label::Every) => {
                let error = Diagnostic::error(self.tree.span(item.guard).range(), "a reward cannot be for `[*]`");
                self.error(error.help("leave out the brackets: the reward of a state is earned by every move from it"));
                return None;
            }
        };
        let mut term = |expr: Expr, kind| {
            let value = self.lower(expr);
            Some(self.typed(value, kind, "a reward", Purpose::Other))
                .filter(|value| !value.is_placeholder)
                .map(|value| value.term)
        };
        let (guard, value) = (term(item.guard, Type::Bool)?, term(item.value, Type::Double)?);
        Some(RewardItem { action, guard, value })
    }
}
