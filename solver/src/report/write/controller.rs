//! A controller as JSON, and as a word.

use crate::evidence::controller::{Controller, Plan, RandomisedController};
use crate::game::{Action, Game};
use crate::report::machine::Machine;
use crate::support::escape::{json_line, visible};

/// The machine as one line of JSON, which `docs/reference/results.md` describes.
pub fn controller_json(game: &Game, controller: &Controller) -> String {
    json_line(&Machine::deterministic(game, controller))
}

/// The same for a machine that draws its actions, which `docs/reference/results.md` describes.
pub fn randomised_controller_json(game: &Game, controller: &RandomisedController) -> String {
    json_line(&Machine::randomised(game, controller))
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
