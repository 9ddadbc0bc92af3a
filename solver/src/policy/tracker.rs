//! The one tracker of her knowledge, for all that plays a game or checks a strategy.

use super::interface::{Policy, Situation};
use crate::game::{Action, Game, Observation, State};
use crate::objective::has_left_safe;

/// Follows her knowledge, and a policy's memory, from her actions and what she sees.
#[derive(Clone, Copy)]
pub struct Tracker<'a> {
    pub(crate) game: &'a Game,
    policy: Option<&'a dyn Policy>,
}

impl<'a> Tracker<'a> {
    /// One that also follows this policy's memory.
    pub fn new(game: &'a Game, policy: &'a dyn Policy) -> Self {
        Self { game, policy: Some(policy) }
    }

    /// One that follows her knowledge alone.
    pub fn without_memory(game: &'a Game) -> Self {
        Self { game, policy: None }
    }

    /// The situation with this knowledge: after an action in the one before, or else at the start.
    pub fn enter(&self, before: Option<(&Situation, Action)>, knowledge: Vec<State>) -> Situation {
        let memory = self.policy.map_or(0, |policy| match before {
            Some((from, action)) => policy.step(self.game, from, action, &knowledge),
            None => policy.start(self.game, &knowledge),
        });
        let left_safe = has_left_safe(self.game, &knowledge, before.is_some_and(|(from, _)| from.left_safe));
        Situation { knowledge, left_safe, memory }
    }

    /// How a play can begin in one of these states, in the order of the observations.
    pub fn starts(&self, states: &[State]) -> Vec<Situation> {
        self.game.split(states.iter().copied()).into_iter().map(|knowledge| self.enter(None, knowledge)).collect()
    }

    /// What can follow an action, in the order of the observations.
    pub fn successors(&self, from: &Situation, action: Action) -> Vec<Situation> {
        let cells = self.game.post(&from.knowledge, action);
        cells.into_iter().map(|knowledge| self.enter(Some((from, action)), knowledge)).collect()
    }

    /// The one of those in which she sees this, which must be possible.
    pub fn after(&self, from: &Situation, action: Action, seen: Observation) -> Situation {
        self.if_seen(from, action, seen).expect("she can see that")
    }

    /// The same, or `None` if she cannot see this.
    pub fn if_seen(&self, from: &Situation, action: Action, seen: Observation) -> Option<Situation> {
        let successors = from.knowledge.iter().flat_map(|&state| self.game.successors(state, action));
        let mut knowledge: Vec<_> = successors.filter(|&to| self.game.observation(to) == seen).collect();
        knowledge.sort_unstable();
        knowledge.dedup();
        (!knowledge.is_empty()).then(|| self.enter(Some((from, action)), knowledge))
    }
}
