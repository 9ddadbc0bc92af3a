//! The result object together with the game, from which another program can follow her knowledge.

use serde::{Serialize, Serializer};
use serde_json::Value;

use crate::game::{Game, State};
use crate::language::vocabulary;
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

struct Moves<'a>(&'a Game, State);

impl Serialize for Moves<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let by_action = self.0.moves(self.1).chunk_by(|a, b| a.0 == b.0);
        let successors = |moves: &[(_, State)]| moves.iter().map(|step| step.1.index()).collect::<Vec<_>>();
        serializer.collect_map(by_action.map(|moves| (self.0.action_name(moves[0].0), successors(moves))))
    }
}

/// A number or a truth value as JSON has it, and the name of an enumeration's value as a string.
fn typed(value: String) -> Value {
    value.parse().ok().filter(|value: &Value| value.is_number() || value.is_boolean()).unwrap_or(Value::String(value))
}

/// The result object with one more member, `game`, as one line of JSON. `docs/probability-one.md` describes it.
pub fn shield(game: &Game, report: &FullReport<'_>) -> String {
    let (observables, observations) = match vocabulary(game) {
        Some(model) => (
            model.observables().iter().map(|observable| &*observable.name).collect(),
            model.all_observed(game).map(|values| Some(values?.into_iter().map(typed).collect())).collect(),
        ),
        None => (vec!["observation"], game.observations().map(|seen| Some(vec![seen.index().into()])).collect()),
    };
    let entry = |state| Entry {
        name: game.name(state),
        observation: game.observation(state).index(),
        target: game.is_target(state),
        safe: game.is_safe(state),
        moves: Moves(game, state),
    };
    let initial = game.initial().iter().map(|state| state.index()).collect();
    let game = Listing { initial, observables, observations, states: game.states().map(entry).collect() };
    json_line(&Shield { report, game })
}
