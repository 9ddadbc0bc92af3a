//! A shield in use.

use alpaga::driver::StepError;
use alpaga::unstable::{self, Requirement};
use alpaga::{Action, Agent, Run, Seen, Winning};
use wasm_bindgen::prelude::*;

use super::error::{error, refused};
use super::options::named_values;
use super::request::{self, Call};
use crate::host::to_js;
use crate::work::Failure;

#[wasm_bindgen(typescript_custom_section)]
const SEEN: &str = r#"
/** The values of a model's observables, or the name of any state that looks the same, or "target" once she is there. */
export type Seen = Record<string, Value> | string;
/** A list gives the entries of an array, with a list for each row if it has several dimensions. */
export type Value = number | boolean | string | readonly unknown[];
"#;

#[wasm_bindgen]
pub async fn shield(source: JsValue, options: JsValue) -> Result<Shield, JsValue> {
    let mut call = Call::new("shield", &source, &options)?;
    call.settings.win.get_or_insert(Winning::Almost);
    let mut run = call.solve().await?;
    let served = unstable::kind(&run).meets(Requirement::OF_SHIELD);
    served.map_err(|refusal| error(&Failure::Unavailable(refusal)))?;
    let mut inner = run.agent(&mut ()).map_err(refused)?;
    inner.seed(js_sys::Math::random().to_bits());
    Ok(Shield { inner, run })
}

/// Follows her knowledge, and tells which actions keep the win with probability 1. A step that cannot happen throws.
#[wasm_bindgen]
pub struct Shield {
    run: Run,
    inner: Agent,
}

impl Shield {
    /// With no action, the observation is the first of a play.
    fn follow(&mut self, action: Option<Action>, seen: &JsValue) -> Result<Vec<String>, JsValue> {
        let mut follow = |seen: Seen<'_>| -> Result<(), StepError> {
            match action {
                Some(action) => self.inner.step(action, seen),
                None => self.inner.start(seen),
            }
            .map(drop)
        };
        let outcome = match (seen.as_string(), named_values(seen)) {
            (Some(name), _) if name == "target" && self.run.game.state(&name).is_none() => follow(Seen::Target),
            (Some(name), _) => follow(Seen::Like(&name)),
            (_, Some(values)) => {
                follow(Seen::Values(&values.iter().map(|(name, value)| (&**name, &**value)).collect::<Vec<_>>()))
            }
            _ => return Err(refused("an observation is an object of values, or the name of a state")),
        };
        outcome.map(|()| self.allowed()).map_err(refused)
    }
}

#[wasm_bindgen]
impl Shield {
    /// The result object of the game.
    #[wasm_bindgen(getter, unchecked_return_type = "FullReport")]
    pub fn result(&self) -> JsValue {
        to_js(&self.run.report())
    }

    /// The actions that keep the win. There is none before the first observation is known, or once she has won.
    #[wasm_bindgen(getter)]
    pub fn allowed(&self) -> Vec<String> {
        self.inner.allowed().iter().map(|&action| self.run.game.action_name(action).to_owned()).collect()
    }

    /// One of those that makes progress. To play each wins, and mostly far sooner than to draw among them.
    #[wasm_bindgen(getter)]
    pub fn action(&self) -> Option<String> {
        self.inner.action().map(|action| self.run.game.action_name(action).to_owned())
    }

    /// The states that the play can be in.
    #[wasm_bindgen(getter)]
    pub fn knowledge(&self) -> Vec<String> {
        self.run.game.names(self.inner.knowledge())
    }

    /// Whether she knows that she has reached the target.
    #[wasm_bindgen(getter)]
    pub fn won(&self) -> bool {
        self.inner.has_won()
    }

    /// Begins a play with its first observation, and gives the allowed actions.
    pub fn start(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Seen")] seen: JsValue,
    ) -> Result<Vec<String>, JsValue> {
        self.follow(None, &seen)
    }

    /// Follows an action and what was seen after it, and gives the allowed actions.
    pub fn step(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "string")] action: JsValue,
        #[wasm_bindgen(unchecked_param_type = "Seen")] seen: JsValue,
    ) -> Result<Vec<String>, JsValue> {
        self.follow(Some(request::action(&self.run.game, &action)?), &seen)
    }

    /// Forgets the play so far.
    pub fn reset(&mut self) {
        self.inner.reset();
    }
}
