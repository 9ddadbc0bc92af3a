//! A machine that may draw its actions, how it is made from a policy, and how it serves as one.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::deterministic::{Controller, ControllerState};
use super::minimise::classes;
use crate::evidence::explorer::KnowledgeGame;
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
    /// The smallest machine that plays as the graph does. With `draws` it draws among all moves of a position, and
    /// otherwise takes the first.
    pub(crate) fn minimised(
        game: &Game,
        graph: &KnowledgeGame,
        draws: bool,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let seen = |place: usize| game.observation(graph.positions[place].knowledge[0]);
        let sorted = |place: usize| {
            let mut moves: Vec<_> =
                graph.positions[place].moves.iter().take(if draws { usize::MAX } else { 1 }).collect();
            moves.sort_unstable_by_key(|step| step.0);
            moves
        };
        let mut incoming = vec![Vec::new(); graph.positions.len()];
        for from in 0..graph.positions.len() {
            for (action, places) in sorted(from) {
                let label = |to| u64::from(action.0) << 32 | u64::from(seen(to).0);
                places.iter().for_each(|&to| incoming[to].push((label(to), from)));
                budget.work(32 + 8 * places.len())?;
            }
        }
        let actions = |place| sorted(place).iter().map(|step| step.0).collect::<Vec<_>>();
        let classes = classes((0..graph.positions.len()).map(actions), &incoming, budget)?;
        // One state for each class that can be reached, numbered breadth first.
        let (mut numbers, mut chosen) = (FxHashMap::default(), Vec::new());
        let mut edge = |place: usize, chosen: &mut Vec<usize>| {
            let number = numbers.entry(classes[place]).or_insert_with(|| {
                chosen.push(place);
                chosen.len() - 1
            });
            (seen(place), *number)
        };
        let (start, mut states) = ((0..graph.initial).map(|place| edge(place, &mut chosen)).collect(), Vec::new());
        while let Some(&place) = chosen.get(states.len()) {
            let draw = |(action, places): &(Action, Vec<usize>)| Draw {
                action: *action,
                next: places.iter().map(|&to| edge(to, &mut chosen)).collect(),
            };
            states.push(sorted(place).into_iter().map(draw).collect());
        }
        Ok(Self { start, states })
    }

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

impl Controller {
    /// The smallest machine that takes the first move of each position.
    pub(crate) fn of_first_moves(game: &Game, graph: &KnowledgeGame, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        let machine = RandomisedController::minimised(game, graph, false, budget)?;
        Ok(machine.deterministic().expect("it has one move in each state"))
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
