//! A goal of knowledge, such as `F knows(x)`, as a TARGET of states.

use super::branch::Branch;
use super::indices::{Action, Observation, State};
use super::structure::{Game, partition};
use crate::support::lists::Lists;

impl Game {
    /// For a game with target classes, one with a plain TARGET that she wins from the same knowledge, in one move more.
    ///
    /// It has a new action for each class, by which she announces that the state is in it. That leads to a new target
    /// state if it is true, and to SINK otherwise. The game's own states, actions and observations keep their numbers.
    pub(crate) fn with_announcements(&self) -> Self {
        let classes = self.target_classes.iter().flatten().max().map_or(0, |last| last + 1);
        let (known, first) = (State(self.states().len() as u32), self.actions().len() as u32);
        let announcement = |state| self.target_class(state).map(|class| Action(first + class));
        let mut moves = Lists::with_capacity(known.index() + 1, self.stored_count() + known.index());
        let mut chance = self.chance.as_ref().map(|_| Lists::default());
        for state in self.states() {
            moves.push(self.stored_moves(state).iter().copied().chain(announcement(state).map(|own| (own, known))));
            if let Some(chance) = &mut chance {
                chance.push(
                    self.stored_branches(state).chain(announcement(state).map(|own| Branch::new(own, 0, known, 1.0))),
                );
            }
        }
        moves.push([]);
        chance.iter_mut().for_each(|chance| chance.push([]));
        let seen = self.places.iter().map(|place| place.0).chain([Observation(self.priorities.len() as u32)]);
        let (members, places) = partition(self.priorities.len() + 1, &seen.collect::<Vec<_>>());
        let (mut action_names, mut state_names) = (self.action_names.clone(), self.state_names.clone());
        // No model can give an action or a state such a name.
        (1..=classes).for_each(|class| action_names.push(&format!("announce-{class}")));
        state_names.push("announced");
        Self {
            action_names,
            state_names,
            initial: self.initial.clone(),
            initial_weights: self.initial_weights.clone(),
            safe: vec![true; places.len()],
            target: self.states().map(|_| false).chain([true]).collect(),
            has_target: true,
            target_classes: Vec::new(),
            moves,
            chance,
            idle: Default::default(),
            members,
            priorities: self.priorities.iter().copied().chain([1]).collect(),
            places,
            totalized: true,
            local_actions: self.local_actions,
            extras: Default::default(),
        }
    }
}
