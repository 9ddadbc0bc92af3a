//! A machine that may draw its actions, and how it serves as a policy.

use serde::{Deserialize, Serialize};

use super::deterministic::{Controller, ControllerState};
use crate::game::{Action, Game, Observation, State};
use crate::policy::{Memory, Policy, PolicyKind, Situation};
use crate::support::budget::{Budget, Stop};

/// One of the actions that a state of a [`RandomisedController`] draws from.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Draw {
    /// What to play.
    pub action: Action,
    /// The next state, for each observation that can follow it.
    pub next: Vec<(Observation, usize)>,
}

/// A machine that draws an action in each state, and moves on by that action and the next observation. No two of its
/// states behave alike.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RandomisedController {
    /// The first state, for each observation that a play can start with.
    pub start: Vec<(Observation, usize)>,
    /// What each state draws from, in the order of the alphabet; nothing once TARGET is reached.
    pub states: Vec<Vec<Draw>>,
}

impl RandomisedController {
    /// The same machine, if it never has a choice of actions.
    pub fn deterministic(&self) -> Option<Controller> {
        let state = |draws: &Vec<Draw>| match &draws[..] {
            [] => Some(ControllerState { action: None, next: Vec::new() }),
            [only] => Some(ControllerState { action: Some(only.action), next: only.next.clone() }),
            _ => None,
        };
        Some(Controller { start: self.start.clone(), states: self.states.iter().map(state).collect::<Option<_>>()? })
    }
}

/// A machine as a policy. Its memory is the machine's state.
#[derive(Debug)]
pub struct ControllerPolicy {
    /// The machine.
    pub machine: RandomisedController,
    /// How it is played.
    pub kind: PolicyKind,
}

/// The memory once the machine has met an action or an observation that it does not expect.
const NO_STATE: Memory = Memory::MAX;

fn follow(edges: &[(Observation, usize)], seen: Observation) -> Memory {
    edges.iter().find(|edge| edge.0 == seen).map_or(NO_STATE, |edge| edge.1 as Memory)
}

impl ControllerPolicy {
    fn draws(&self, at: &Situation) -> &[Draw] {
        self.machine.states.get(at.memory as usize).map_or(&[], Vec::as_slice)
    }
}

impl Policy for ControllerPolicy {
    fn kind(&self) -> PolicyKind {
        self.kind
    }

    fn start(&self, game: &Game, knowledge: &[State]) -> Memory {
        follow(&self.machine.start, game.observation(knowledge[0]))
    }

    fn allowed(&self, _: &Game, at: &Situation, _: &mut Budget<'_>) -> Result<Vec<Action>, Stop> {
        Ok(self.draws(at).iter().map(|draw| draw.action).collect())
    }

    fn step(&self, game: &Game, from: &Situation, action: Action, knowledge: &[State]) -> Memory {
        let draw = self.draws(from).iter().find(|draw| draw.action == action);
        draw.map_or(NO_STATE, |draw| follow(&draw.next, game.observation(knowledge[0])))
    }
}
