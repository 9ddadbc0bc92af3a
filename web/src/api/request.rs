//! From a call's arguments to a worker's answer.

use std::cell::RefCell;
use std::rc::Rc;

use alpaga::{Action, Game, Run};
use gloo::events::EventListener;
use wasm_bindgen::prelude::*;
use web_sys::AbortSignal;

use super::error::{error, refused};
use super::options;
use crate::host::to_js;
use crate::settings::Settings;
use crate::work::{Body, Failure, Reply, Request, TextJob, decode, submit};

/// The arguments that every function takes.
pub struct Call<'a> {
    pub text: String,
    pub settings: Settings,
    signal: Option<AbortSignal>,
    given: &'a JsValue,
}

/// Ends a call. Only its first use counts.
pub type Finish<T> = Rc<dyn Fn(Result<T, JsValue>)>;

impl<'a> Call<'a> {
    /// `function` is the name that JavaScript calls it by.
    pub fn new(function: &str, source: &JsValue, given: &'a JsValue) -> Result<Self, JsValue> {
        let text = match (source.as_string(), source.dyn_ref::<js_sys::Uint8Array>()) {
            (Some(text), _) => text,
            (_, Some(bytes)) => {
                alpaga::read::decode(&bytes.to_vec()).map_err(|cause| error(&Failure::Invalid(cause)))?.into_owned()
            }
            _ => return Err(refused("the game must be a string or a Uint8Array")),
        };
        let settings = options::settings(given).map_err(refused)?;
        options::warn_of_ignored(function, given);
        Ok(Self { text, settings, signal: options::signal(given).map_err(refused)?, given })
    }

    pub fn callback(&self, name: &str) -> Option<js_sys::Function> {
        js_sys::Reflect::get(self.given, &name.into()).ok()?.dyn_into().ok()
    }

    /// Waits until the work finishes or the `signal` aborts, and then drops what `start` returned, which stops it.
    pub async fn wait<T: 'static, W>(self, start: impl FnOnce(Self, Finish<T>) -> W) -> Result<T, JsValue> {
        let signal = self.signal.clone();
        if let Some(signal) = signal.as_ref().filter(|signal| signal.aborted()) {
            return Err(signal.reason());
        }
        let (sender, receiver) = futures_channel::oneshot::channel();
        let sender = RefCell::new(Some(sender));
        let finish: Finish<T> = Rc::new(move |outcome| _ = sender.take().map(|sender| sender.send(outcome)));
        let _listener = signal.map(|signal| {
            let (finish, source) = (finish.clone(), signal.clone());
            EventListener::once(&signal, "abort", move |_| finish(Err(source.reason())))
        });
        let _work = start(self, finish);
        receiver.await.map_err(refused)?
    }

    /// Runs a job for its body, and reports to `onProgress`.
    pub async fn ask(self, job: TextJob) -> Result<Body, JsValue> {
        let on_progress = self.callback("onProgress");
        self.wait(|Self { text, settings, .. }, finish| {
            submit(&Request::Text { text: &text, settings, job }, None, move |reply, body| match reply {
                Reply::Progress(progress, _) => {
                    on_progress.iter().for_each(|report| _ = report.call1(&JsValue::NULL, &to_js(&progress)))
                }
                Reply::Done(outcome) => {
                    finish(outcome.map(|_| body.unwrap_or_default()).map_err(|failure| error(&failure)))
                }
                _ => {}
            })
        })
        .await
    }

    /// The solved run itself, for an object whose methods answer at once and so run on the caller's thread.
    pub async fn solve(self) -> Result<Run, JsValue> {
        decode(&self.ask(TextJob::Solve).await?.to_vec()).map_err(|failure| error(&failure))
    }
}

/// The action that a caller names.
pub fn action(game: &Game, name: &JsValue) -> Result<Action, JsValue> {
    let name = name.as_string().ok_or_else(|| refused("an action is given by its name, as a string"))?;
    game.action(&name).ok_or_else(|| refused(format!("the game has no action {name}")))
}
