//! A controller as JSON, and as a word.

use serde::Serialize;

use crate::evidence::controller::RandomisedController;
use crate::evidence::controller::{Controller, Plan};
use crate::game::{Action, Game, Observation};
use crate::report::result::{FORMAT, Named};
use crate::support::escape::{json_line, visible};

#[derive(Serialize)]
struct Machine<'a, N> {
    format: u32,
    observations: Vec<Named<'a>>,
    start: Vec<Edge>,
    states: Vec<N>,
}

#[derive(Serialize)]
struct Node<'a> {
    action: Option<&'a str>,
    next: Vec<Edge>,
}

#[derive(Serialize)]
struct DrawingNode<'a> {
    draw: Vec<Node<'a>>,
}

#[derive(Serialize)]
struct Edge {
    observation: usize,
    state: usize,
}

/// The machine as one line of JSON, which `docs/command.md` describes.
pub fn controller_json(game: &Game, controller: &Controller) -> String {
    let states = controller.states.iter().map(|state| node(game, state.action, &state.next));
    machine(game, &controller.start, states.collect())
}

/// The same for a machine that draws its actions, which `docs/probability-one.md` describes.
pub fn randomised_controller_json(game: &Game, controller: &RandomisedController) -> String {
    let states = controller.states.iter().map(|draws| DrawingNode {
        draw: draws.iter().map(|draw| node(game, Some(draw.action), &draw.next)).collect(),
    });
    machine(game, &controller.start, states.collect())
}

fn edges(edges: &[(Observation, usize)]) -> Vec<Edge> {
    edges.iter().map(|&(observation, state)| Edge { observation: observation.index(), state }).collect()
}

fn node<'a>(game: &'a Game, action: Option<Action>, next: &[(Observation, usize)]) -> Node<'a> {
    Node { action: action.map(|action| game.action_name(action)), next: edges(next) }
}

fn machine(game: &Game, start: &[(Observation, usize)], states: Vec<impl Serialize>) -> String {
    let observations = game.observations().map(|observation| Named(game, game.members(observation))).collect();
    let machine = Machine { format: FORMAT, observations, start: edges(start), states };
    json_line(&machine)
}

/// A plan as `a b (c d)^ω`.
pub fn plan(game: &Game, plan: &Plan) -> String {
    let word = |actions: &[Action]| {
        actions.iter().map(|&action| visible(game.action_name(action))).collect::<Vec<_>>().join(" ")
    };
    match (word(&plan.prefix), word(&plan.cycle)) {
        (prefix, cycle) if cycle.is_empty() => prefix,
        (prefix, cycle) => format!("{prefix} ({cycle})^ω").trim_start().to_owned(),
    }
}
