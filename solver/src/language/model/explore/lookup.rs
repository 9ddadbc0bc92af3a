//! The initial states and the moves of an explicit model, which are looked up and not worked out.

use super::space::{ExplorationError, Parent, START, Space};
use crate::language::model::explicit::ExplicitModel;
use crate::language::model::limits::MOST_TRANSITIONS;
use crate::support::budget::Budget;

const UNREACHED: u32 = u32::MAX;

pub struct Lookup<'a> {
    model: &'a ExplicitModel,
    /// For each node, its state in the space.
    states: Vec<u32>,
    valuation: Vec<u64>,
}

impl<'a> Lookup<'a> {
    pub fn new(model: &'a ExplicitModel, space: &Space) -> Self {
        Self { model, states: vec![UNREACHED; model.nodes.len()], valuation: vec![0; space.layout.width] }
    }

    /// They get the first numbers, in their order.
    pub fn add_initial(&mut self, space: &mut Space, budget: &mut Budget<'_>) -> Result<(), ExplorationError> {
        for &node in &self.model.initial {
            self.reach(node, Parent { state: START, action: 0 }, space, budget)?;
        }
        space.initial = space.states.len();
        Ok(())
    }

    /// Adds the choices of a state to the space.
    #[inline(never)]
    pub fn step(&mut self, state: u32, space: &mut Space, budget: &mut Budget<'_>) -> Result<(), ExplorationError> {
        let (model, own) = (self.model, space.layout.fields[0].get(space.states.row(state)));
        for choice in model.choices.of(own as usize) {
            let action = model.choices.actions[choice];
            for &(node, probability) in &model.successors[choice] {
                let to = self.reach(node, Parent { state, action }, space, budget)?;
                space.push_successor(to, probability);
            }
            space.end_choice(action);
            if space.successors.len() > MOST_TRANSITIONS {
                return Err(ExplorationError::Transitions);
            }
            budget.work(4 + 4 * model.successors[choice].len())?;
        }
        Ok(())
    }

    #[inline]
    fn reach(
        &mut self,
        node: u32,
        parent: Parent,
        space: &mut Space,
        budget: &mut Budget<'_>,
    ) -> Result<u32, ExplorationError> {
        if self.states[node as usize] == UNREACHED {
            self.valuation.fill(0);
            for (field, value) in space.layout.fields.iter().zip(self.model.values(node)) {
                self.valuation[field.word as usize] |= field.bits(value);
            }
            self.states[node as usize] = space.reach(&self.valuation, parent, budget)?;
        }
        Ok(self.states[node as usize])
    }
}
