//! The result object together with the game, from which another program can follow her knowledge.

use serde::{Serialize, Serializer};
use serde_json::Value;

use crate::game::{Game, State};
use crate::report::machine::observed;
use crate::report::result::FullReport;
use crate::support::escape::json_line;

#[derive(Serialize)]
struct Shield<'a> {
    #[serde(flatten)]
    report: &'a FullReport<'a>,
    game: Listing<'a>,
}

#[derive(Serialize)]
struct Listing<'a> {
    initial: Vec<usize>,
    observables: Vec<&'a str>,
    observations: Vec<Option<Vec<Value>>>,
    states: Vec<Entry<'a>>,
}

#[derive(Serialize)]
struct Entry<'a> {
    name: &'a str,
    observation: usize,
    target: bool,
    safe: bool,
    moves: Moves<'a>,
}

/// Those of a state, except to the other one.
struct Moves<'a>(&'a Game, State, Option<State>);

impl Serialize for Moves<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let by_action = self.0.moves(self.1).chunk_by(|a, b| a.0 == b.0);
        let successors = |moves: &[(_, State)]| {
            moves.iter().filter(|step| Some(step.1) != self.2).map(|step| step.1.index()).collect::<Vec<_>>()
        };
        serializer.collect_map(by_action.map(|moves| (self.0.action_name(moves[0].0), successors(moves))))
    }
}

/// The result object with one more member, `game`, as one line of JSON. `docs/reference/results.md` describes it.
pub fn shield(game: &Game, report: &FullReport<'_>) -> String {
    let (observables, observations) = observed(game);
    listed(game, report, observables, observations, None)
}

/// The same for the product of a `model` with an automaton. The target that stands for acceptance is no move of the
/// model, so no listed move leads to it.
pub(crate) fn shield_of_product(product: &Game, report: &FullReport<'_>, model: &Game, origins: &[State]) -> String {
    let (observables, values) = observed(model);
    let origin = |seen| Some(origins[product.members(seen)[0].index()]).filter(|&origin| origin != State::SINK);
    let observations = product.observations().map(|seen| values[model.observation(origin(seen)?).index()].clone());
    let added = product.states().find(|state| origins[state.index()] == State::SINK);
    listed(product, report, observables, observations.collect(), added)
}

fn listed(
    game: &Game,
    report: &FullReport<'_>,
    observables: Vec<&str>,
    observations: Vec<Option<Vec<Value>>>,
    left_out: Option<State>,
) -> String {
    let entry = |state| Entry {
        name: game.name(state),
        observation: game.observation(state).index(),
        target: game.is_target(state),
        safe: game.is_safe(state),
        moves: Moves(game, state, left_out),
    };
    let initial = game.initial().iter().map(|state| state.index()).collect();
    let game = Listing { initial, observables, observations, states: game.states().map(entry).collect() };
    json_line(&Shield { report, game })
}
