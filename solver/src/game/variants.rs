//! The same game with one thing changed: its moves, its objective, what she sees, or what is kept beside it.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::extras::{Extra, Extras};
use super::indices::{Action, Observation, State};
use super::structure::{Game, partition};
use crate::support::lists::Lists;

impl Game {
    /// The same game without chance, in which these actions are missing in these states.
    pub(crate) fn without_moves(&self, is_missing: impl Fn(State, Action) -> bool) -> Self {
        let mut moves = Lists::default();
        for state in self.states() {
            moves.push(
                self.stored_moves(state)
                    .iter()
                    .copied()
                    .filter(|step| self.is_idle(state) || !is_missing(state, step.0)),
            );
        }
        Self { moves, chance: None, ..self.clone() }
    }

    /// The same game with more data beside it.
    pub(crate) fn with_extra(mut self, value: impl Extra) -> Self {
        self.extras.insert(value);
        self
    }

    /// The same game, without the promise that states which look alike have the same actions.
    pub(crate) fn without_local_actions(self) -> Self {
        Self { local_actions: false, ..self }
    }

    /// The same game with nothing beside it.
    pub(crate) fn without_extras(&self) -> Self {
        Self { extras: Extras::default(), ..self.clone() }
    }

    /// The same game without its extras, in which she need only stay in SAFE for ever or until she is in this TARGET.
    pub(crate) fn with_safety_until(&self, target: impl Fn(State) -> bool) -> Self {
        let target: Vec<_> = self.states().map(target).collect();
        let priorities = vec![0; self.priorities.len()];
        Self { has_target: target.contains(&true), target, priorities, ..self.without_extras() }
    }

    /// The same states and moves with other observations, each with its priority, and another SAFE and TARGET.
    pub(crate) fn with_objective(
        self,
        observation_of: &[Observation],
        priorities: Vec<u32>,
        safe: Vec<bool>,
        target: Vec<bool>,
    ) -> Self {
        let (members, places) = partition(priorities.len(), observation_of);
        Self { members, places, priorities, safe, has_target: target.contains(&true), target, ..self }
    }

    /// The same game, in which she must come to know that the state is in one of these classes, and in which.
    pub(crate) fn with_target_classes(self, target_classes: Vec<Option<u32>>) -> Self {
        let (safe, target) = (vec![true; target_classes.len()], vec![false; target_classes.len()]);
        Self { priorities: vec![1; self.priorities.len()], safe, target, has_target: false, target_classes, ..self }
    }

    /// The same game for a Player 1 who sees the state.
    #[must_use]
    pub fn with_perfect_information(&self) -> Self {
        self.with_view(|state| state)
    }

    /// The same game for a Player 1 who sees this of each state, and its priority.
    #[must_use]
    pub fn with_view<K: Hash + Eq>(&self, mut view: impl FnMut(State) -> K) -> Self {
        let (mut numbers, mut priorities) = (FxHashMap::default(), Vec::new());
        let observe = |state| {
            let priority = self.priority(self.observation(state));
            *numbers.entry((view(state), priority)).or_insert_with(|| {
                priorities.push(priority);
                Observation(priorities.len() as u32 - 1)
            })
        };
        let observation_of: Vec<_> = self.states().map(observe).collect();
        let (members, places) = partition(priorities.len(), &observation_of);
        Self { members, priorities, places, ..self.clone() }
    }
}
