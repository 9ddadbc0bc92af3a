//! A machine as a policy.

use super::interface::{Memory, Policy, PolicyKind, Situation};
use crate::game::{Action, Game, Observation, State};
use crate::solution::machine::{Draw, RandomisedController};
use crate::support::budget::{Budget, Stop};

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

impl RandomisedController {
    fn draws(&self, at: &Situation) -> &[Draw] {
        self.states.get(at.memory as usize).map_or(&[], Vec::as_slice)
    }

    pub(super) fn first_memory(&self, seen: Observation) -> Memory {
        follow(&self.start, seen)
    }

    pub(super) fn actions(&self, at: &Situation) -> Vec<Action> {
        self.draws(at).iter().map(|draw| draw.action).collect()
    }

    pub(super) fn next_memory(&self, from: &Situation, action: Action, seen: Observation) -> Memory {
        self.draws(from).iter().find(|draw| draw.action == action).map_or(NO_STATE, |draw| follow(&draw.next, seen))
    }
}

impl Policy for ControllerPolicy {
    fn kind(&self) -> PolicyKind {
        self.kind
    }

    fn start(&self, game: &Game, knowledge: &[State]) -> Memory {
        self.machine.first_memory(game.observation(knowledge[0]))
    }

    fn allowed(&self, _: &Game, at: &Situation, _: &mut Budget<'_>) -> Result<Vec<Action>, Stop> {
        Ok(self.machine.actions(at))
    }

    fn step(&self, game: &Game, from: &Situation, action: Action, knowledge: &[State]) -> Memory {
        self.machine.next_memory(from, action, game.observation(knowledge[0]))
    }
}
