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
pub(super) const NO_STATE: Memory = Memory::MAX;

fn follow(edges: &[(Observation, usize)], seen: Observation) -> Option<Memory> {
    edges.iter().find(|edge| edge.0 == seen).map(|edge| edge.1 as Memory)
}

impl RandomisedController {
    fn draws(&self, memory: Memory) -> &[Draw] {
        self.states.get(memory as usize).map_or(&[], Vec::as_slice)
    }

    pub(super) fn first_memory(&self, seen: Observation) -> Option<Memory> {
        follow(&self.start, seen)
    }

    pub(super) fn actions(&self, memory: Memory) -> Vec<Action> {
        self.draws(memory).iter().map(|draw| draw.action).collect()
    }

    pub(super) fn next_memory(&self, memory: Memory, action: Action, seen: Observation) -> Option<Memory> {
        follow(&self.draws(memory).iter().find(|draw| draw.action == action)?.next, seen)
    }
}

impl Policy for ControllerPolicy {
    fn kind(&self) -> PolicyKind {
        self.kind
    }

    fn start(&self, game: &Game, knowledge: &[State]) -> Memory {
        self.machine.first_memory(game.observation(knowledge[0])).unwrap_or(NO_STATE)
    }

    fn allowed(&self, _: &Game, at: &Situation, _: &mut Budget<'_>) -> Result<Vec<Action>, Stop> {
        Ok(self.machine.actions(at.memory))
    }

    fn step(&self, game: &Game, from: &Situation, action: Action, knowledge: &[State]) -> Memory {
        self.machine.next_memory(from.memory, action, game.observation(knowledge[0])).unwrap_or(NO_STATE)
    }
}
