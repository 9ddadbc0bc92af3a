//! A controller as JSON, and back.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::names::{FORMAT, Named};
use crate::evidence::controller::{Controller, Draw, RandomisedController};
use crate::game::{Action, Game, Observation, State};
use crate::language::vocabulary;

/// `docs/reference/results.md` describes it.
#[derive(Clone, Debug, Serialize)]
pub struct Machine<'a> {
    format: u32,
    observations: Vec<Named<'a>>,
    start: Vec<Edge>,
    states: Vec<Node<&'a str>>,
    observables: Vec<&'a str>,
    values: Vec<Option<Vec<Value>>>,
}

/// The same as it is read. Version 1 had no `observables` and no `values` at first.
#[derive(Deserialize)]
pub struct WrittenMachine {
    #[serde(default)]
    observations: Vec<Vec<String>>,
    start: Vec<Edge>,
    states: Vec<Node<String>>,
    observables: Option<Vec<String>>,
    values: Option<Vec<Option<Vec<Value>>>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(untagged, expecting = "a state with an `action` and its `next`, or with a `draw` among such")]
enum Node<S> {
    Plays(Move<S>),
    Draws { draw: Vec<Move<S>> },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Move<S> {
    action: Option<S>,
    next: Vec<Edge>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Edge {
    observation: usize,
    state: usize,
}

/// A number or a truth value as JSON has it, and the name of an enumeration's value as a string.
fn typed(value: String) -> Value {
    value.parse().ok().filter(|value: &Value| value.is_number() || value.is_boolean()).unwrap_or(Value::String(value))
}

/// The names of what she sees, and its values in each observation. There are none where a model's play has ended.
pub(super) fn observed(game: &Game) -> (Vec<&str>, Vec<Option<Vec<Value>>>) {
    match vocabulary(game) {
        Some(model) => (
            model.observables().iter().map(|observable| &*observable.name).collect(),
            model.all_observed(game).map(|values| Some(values?.into_iter().map(typed).collect())).collect(),
        ),
        None => (vec!["observation"], game.observations().map(|seen| Some(vec![seen.index().into()])).collect()),
    }
}

fn edges(edges: &[(Observation, usize)]) -> Vec<Edge> {
    edges.iter().map(|&(observation, state)| Edge { observation: observation.index(), state }).collect()
}

fn step<'a>(game: &'a Game, action: Option<Action>, next: &[(Observation, usize)]) -> Move<&'a str> {
    Move { action: action.map(|action| game.action_name(action)), next: edges(next) }
}

impl<'a> Machine<'a> {
    pub fn deterministic(game: &'a Game, controller: &Controller) -> Self {
        let states = controller.states.iter().map(|state| Node::Plays(step(game, state.action, &state.next)));
        Self::new(game, &controller.start, states.collect())
    }

    pub fn randomised(game: &'a Game, controller: &RandomisedController) -> Self {
        let node = |draws: &Vec<Draw>| Node::Draws {
            draw: draws.iter().map(|one| step(game, Some(one.action), &one.next)).collect(),
        };
        Self::new(game, &controller.start, controller.states.iter().map(node).collect())
    }

    fn new(game: &'a Game, start: &[(Observation, usize)], states: Vec<Node<&'a str>>) -> Self {
        let observations = game.observations().map(|observation| Named(game, game.members(observation))).collect();
        let (observables, values) = observed(game);
        Self { format: FORMAT, observations, start: edges(start), states, observables, values }
    }
}

impl WrittenMachine {
    /// The game's observation for each of its own: by the values that she sees in a model, and else by a state's name.
    /// One that the game lacks never comes.
    fn observations(&self, game: &Game) -> Result<Vec<Option<Observation>>, String> {
        let states = game.states_by_name();
        let named = |names: &Vec<String>| states.get(&**names.first()?).map(|&state: &State| game.observation(state));
        let (Some(names), Some(values), Some(_)) = (&self.observables, &self.values, vocabulary(game)) else {
            return Ok(self.observations.iter().map(named).collect());
        };
        let (own_names, own_values) = observed(game);
        if *names != own_names {
            return Err(format!("it is for the observables {names:?}, and the model has {own_names:?}"));
        }
        let by_values: FxHashMap<_, _> = own_values.into_iter().zip(game.observations()).collect();
        let find = |(at, values): (usize, &Option<Vec<Value>>)| match values {
            Some(_) => by_values.get(values).copied(),
            None => named(self.observations.get(at)?).filter(|&seen| !game.is_open(game.members(seen)[0])),
        };
        Ok(values.iter().enumerate().map(find).collect())
    }

    /// The machine for that game, or what is wrong with it.
    pub fn read(&self, game: &Game) -> Result<RandomisedController, String> {
        let observations = self.observations(game)?;
        let actions: FxHashMap<_, _> = game.actions().map(|action| (game.action_name(action), action)).collect();
        let edges = |edges: &[Edge]| {
            let read = |&Edge { observation, state }| match observations.get(observation) {
                Some(seen) if state < self.states.len() => Ok(seen.map(|seen| (seen, state))),
                Some(_) => Err(format!("it has no state {state}")),
                None => Err(format!("it has no observation {observation}")),
            };
            edges.iter().map(read).filter_map(Result::transpose).collect::<Result<Vec<_>, _>>()
        };
        let draws = |node: &Node<String>| {
            let moves = match node {
                Node::Plays(only) => std::slice::from_ref(only),
                Node::Draws { draw } => draw,
            };
            let draw = |(name, next): (&String, &Vec<Edge>)| {
                let action = *actions.get(&**name).ok_or_else(|| format!("the game has no action {name:?}"))?;
                Ok(Draw { action, next: edges(next)? })
            };
            moves
                .iter()
                .filter_map(|one| Some((one.action.as_ref()?, &one.next)))
                .map(draw)
                .collect::<Result<Vec<_>, String>>()
        };
        Ok(RandomisedController {
            start: edges(&self.start)?,
            states: self.states.iter().map(draws).collect::<Result<_, _>>()?,
        })
    }
}
