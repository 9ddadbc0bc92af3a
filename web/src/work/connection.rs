//! One worker, as the main thread sees it.

use std::rc::Rc;

use wasm_bindgen::prelude::*;

use super::failure::Failure;
use super::protocol::{Body, Reply, decode};
use crate::host::{self, host};

/// Dropping it ends the worker.
pub struct Connection {
    worker: host::Worker,
    _on_reply: Closure<dyn Fn(Vec<u8>, Option<Body>)>,
    _on_death: Closure<dyn Fn(String)>,
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}

impl Connection {
    /// Starts a worker. `hear` gets each reply, and a failure if the worker can do no more.
    pub fn open(hear: impl Fn(Result<(Reply, Option<Body>), Failure>) + 'static) -> Result<Self, Failure> {
        let hear = Rc::new(hear);
        let hear_death = hear.clone();
        let _on_reply = Closure::new(move |head: Vec<u8>, body| hear(decode(&head).map(|reply| (reply, body))));
        let _on_death = Closure::new(move |cause| hear_death(Err(Failure::Died(cause))));
        let worker = host().spawn(_on_reply.as_ref(), _on_death.as_ref());
        Ok(Self { worker: worker.map_err(|error| Failure::Died(host::message(&error)))?, _on_reply, _on_death })
    }

    pub fn post(&self, head: Vec<u8>, body: Option<Body>) {
        self.worker.post(head, body);
    }

    /// Says that no job is under way, so that the worker keeps no process alive.
    pub fn rest(&self) {
        self.worker.rest();
    }
}
