//! A play against the solution.

use alpaga::report::Named;
use alpaga::unstable::PrioritySet;
use alpaga::unstable::{self, Outlook, Plays};
use alpaga::{Loop, Outcome, Role, Run};
use serde::{Deserialize, Serialize};
use tsify::Tsify;
use wasm_bindgen::prelude::*;

use super::error::refused;
use super::request::{self, Call};
use crate::host::{message, random_seed, to_js};

/// How a simulated play starts.
#[derive(Default, Deserialize, Tsify)]
#[serde(default)]
pub struct PlayOptions {
    /// The side that the caller takes; player2 unless given.
    role: Option<Role>,
    /// The states that the play may start in; INIT unless given. Outside a list, the start vertex of a PGSolver game.
    #[tsify(type = "string[] | string | number")]
    start: Option<Start>,
    /// Fixes the random choices.
    seed: Option<f64>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "start is a list of the names of states")]
enum Start {
    States(Vec<String>),
    /// These two are for the reader.
    Name(#[expect(dead_code)] String),
    Number(#[expect(dead_code)] f64),
}

/// A round of a simulated play.
#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
pub struct PlayRound<'a> {
    #[tsify(type = "string[]")]
    knowledge: Named<'a>,
    priority: u32,
    /// Whether Player 1 can still force a win.
    winning: bool,
    /// The index in the result's `strategy` of the row that fires.
    row: Option<usize>,
    action: Option<&'a str>,
}

/// Where a simulated play stands.
#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
#[serde(rename_all = "camelCase")]
pub struct PlayState<'a> {
    /// The last is the present one. There is none while the first observation is still to be picked.
    rounds: Vec<PlayRound<'a>>,
    /// For Player 2: the knowledge that each compatible observation leads to.
    choices: Vec<PrioritySet<'a>>,
    outcome: Option<Outcome>,
    closed_loop: Option<Loop>,
    /// The index of the round whose action threw the win away.
    mistake: Option<usize>,
    /// An action that keeps the win. To follow the hints wins.
    hint: Option<&'a str>,
    /// With probability 1: the actions that the shield allows now, among which the strategy draws.
    allowed: Option<Vec<&'a str>>,
    /// Where she plays for a number.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[tsify(optional)]
    measured: Option<MeasuredPlay>,
}

/// Where a play for a number stands.
#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
pub struct MeasuredPlay {
    /// The probability of each state of the present knowledge, in its order.
    belief: Vec<f64>,
    /// What the moves so far have earned, discounted if the property is. Null for a probability.
    reward: Option<f64>,
    /// Whether the play has an outcome, or has made all the moves that the property counts.
    over: bool,
}

#[wasm_bindgen]
pub async fn simulate(source: JsValue, given: JsValue) -> Result<Simulator, JsValue> {
    let play = serde_wasm_bindgen::from_value(given.clone())
        .map_err(|cause| refused(format!("bad options: {}", message(&cause.into()))))?;
    Simulator::new(Call::new("simulate", &source, &given)?.solve().await?, play)
}

/// A play against the solution. A move that the rules do not allow throws.
#[wasm_bindgen]
pub struct Simulator {
    run: Run,
    inner: alpaga::Simulator,
}

impl Simulator {
    pub fn new(mut run: Run, options: PlayOptions) -> Result<Self, JsValue> {
        let (plays, solution) = (Plays::of(&mut run, &mut ()).map_err(refused)?, run.solve(&mut ()).map_err(refused)?);
        let game = &run.game;
        let start = match options.start {
            Some(Start::Name(_) | Start::Number(_)) if game.vertices().is_none() => {
                return Err(refused("start is a list of the names of states"));
            }
            None | Some(Start::Name(_) | Start::Number(_)) => game.initial().to_vec(),
            Some(Start::States(names)) if names.is_empty() => return Err(refused("start needs at least one state")),
            Some(_) if solution.options().from_init => {
                return Err(refused(
                    "start needs a whole solution, so leave out fromInit, and for a model give allCells",
                ));
            }
            Some(Start::States(names)) => {
                let states = game.states_by_name();
                let state = |name: &String| {
                    states.get(&**name).copied().ok_or_else(|| refused(format!("the game has no state {name}")))
                };
                names.iter().map(state).collect::<Result<_, _>>()?
            }
        };
        let (role, seed) = (options.role.unwrap_or(Role::Player2), options.seed.map_or_else(random_seed, f64::to_bits));
        Ok(Self { inner: plays.simulator(role, &start, seed), run })
    }
}

/// wasm-bindgen would turn any other value into 0.
fn index(value: &JsValue) -> Result<usize, JsValue> {
    let number = value.as_f64().filter(|&number| number >= 0.0 && number.fract() == 0.0);
    number.map(|number| number as usize).ok_or_else(|| refused("an index is a whole number, from 0"))
}

#[wasm_bindgen]
impl Simulator {
    /// The result object of the game.
    #[wasm_bindgen(getter, unchecked_return_type = "FullReport")]
    pub fn result(&self) -> JsValue {
        to_js(&self.run.report())
    }

    /// A copy of where the play stands.
    #[wasm_bindgen(getter, unchecked_return_type = "PlayState")]
    pub fn state(&self) -> JsValue {
        let (game, play) = (&*self.run.game, &self.inner);
        let rounds = play.rounds().iter().map(|round| PlayRound {
            knowledge: Named(game, &round.knowledge),
            priority: game.cell_priority(&round.knowledge),
            winning: round.winning,
            row: round.row,
            action: round.action.map(|action| game.action_name(action)),
        });
        to_js(&PlayState {
            rounds: rounds.collect(),
            choices: play.choices().iter().map(|cell| PrioritySet::new(game, cell)).collect(),
            outcome: play.outcome(),
            closed_loop: play.closed_loop(),
            mistake: play.mistake(),
            allowed: unstable::kind(&self.run)
                .policy
                .is_shield
                .then(|| play.allowed().iter().map(|&action| game.action_name(action)).collect()),
            measured: Outlook::of(&self.run, play).map(|outlook| MeasuredPlay {
                belief: outlook.belief.weights().iter().map(|entry| entry.1).collect(),
                reward: outlook.reward,
                over: play.is_over(),
            }),
            hint: play.hint().map(|action| game.action_name(action)),
        })
    }

    /// As Player 2, picks the observation at that index of `state.choices`, or a random one.
    pub fn observe(
        &mut self,
        #[wasm_bindgen(unchecked_optional_param_type = "number")] choice: JsValue,
    ) -> Result<(), JsValue> {
        if choice.is_null_or_undefined() {
            return self.inner.observe_at_random().map_err(refused);
        }
        self.inner.observe(index(&choice)?).map_err(refused)
    }

    /// As Player 1, plays an action, and gets the worst observation.
    pub fn play(&mut self, #[wasm_bindgen(unchecked_param_type = "string")] action: JsValue) -> Result<(), JsValue> {
        self.inner.play(request::action(&self.run.game, &action)?).map_err(refused)
    }

    /// Takes back the last choice.
    pub fn undo(&mut self) {
        self.inner.undo();
    }

    /// Goes back to the round at that index.
    pub fn rewind(&mut self, #[wasm_bindgen(unchecked_param_type = "number")] round: JsValue) -> Result<(), JsValue> {
        self.inner.rewind(index(&round)?);
        Ok(())
    }

    /// Goes back to the start.
    pub fn restart(&mut self) {
        self.inner.restart();
    }
}
