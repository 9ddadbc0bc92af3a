//! The main thread's side of a run that a worker keeps.

use std::cell::{Cell, RefCell};
use std::collections::{HashMap, VecDeque};
use std::rc::{Rc, Weak};

use futures_channel::oneshot;

use super::connection::Connection;
use super::failure::Failure;
use super::pool::{Ticket, submit};
use super::protocol::{Answer, Body, Errand, Reply, Request, RunJob, decode};
use crate::content::download::Download;
use crate::content::overview::Overview;
use crate::content::{AnyQuery, Query, encode};

/// Runs up to this size share a keeper. A larger one gets its own, which holds up no other and frees its memory.
const SHARED_BYTES: u32 = 256 << 10;

type ErrandResult = Result<(Answer, Option<Body>), Failure>;
type OnLoss = Box<dyn FnOnce(Failure)>;

/// A worker that keeps runs. It ends when the last reference goes.
struct Keeper {
    connection: RefCell<Result<Connection, Failure>>,
    /// For the errands under way, oldest first.
    waiting: RefCell<VecDeque<oneshot::Sender<ErrandResult>>>,
    /// For each run, whom to tell if the worker dies.
    owners: RefCell<HashMap<u32, OnLoss>>,
}

thread_local! {
    static SHARED: RefCell<Option<Rc<Keeper>>> = RefCell::default();
    static LAST_RUN: Cell<u32> = const { Cell::new(0) };
}

pub fn release_idle() {
    SHARED.take();
}

impl Keeper {
    fn start() -> Rc<Self> {
        Rc::new_cyclic(|keeper: &Weak<Self>| {
            let keeper = keeper.clone();
            let connection = Connection::open(move |heard| {
                if let Some(keeper) = keeper.upgrade() {
                    keeper.hear(heard);
                }
            });
            Self { connection: connection.into(), waiting: RefCell::default(), owners: RefCell::default() }
        })
    }

    fn shared() -> Rc<Self> {
        SHARED.with_borrow_mut(|shared| {
            shared.take_if(|keeper| keeper.connection.borrow().is_err());
            shared.get_or_insert_with(Self::start).clone()
        })
    }

    fn hear(&self, heard: Result<(Reply, Option<Body>), Failure>) {
        match heard {
            Ok((Reply::Done(answer), body)) => {
                let sender = self.waiting.borrow_mut().pop_front();
                _ = sender.map(|sender| sender.send(answer.map(|answer| (answer, body))));
            }
            Ok(_) => {}
            Err(failure) => {
                _ = self.connection.replace(Err(failure.clone()));
                self.waiting.take().into_iter().for_each(|sender| _ = sender.send(Err(failure.clone())));
                self.owners.take().into_values().for_each(|tell| tell(failure.clone()));
            }
        }
    }

    /// Sends the errand now. Waiting for its answer does not keep the worker alive.
    fn send(&self, run: u32, errand: Errand, body: Option<Body>) -> impl Future<Output = ErrandResult> + use<> {
        let (sender, receiver) = oneshot::channel();
        match &*self.connection.borrow() {
            Ok(connection) => {
                connection.post(encode(&Request::Kept { run, errand }), body);
                self.waiting.borrow_mut().push_back(sender);
            }
            Err(failure) => _ = sender.send(Err(failure.clone())),
        }
        async { receiver.await.unwrap_or_else(|_| Err(Failure::Died("its result is no longer wanted".into()))) }
    }
}

/// Stands for a solved run in its keeper. Dropping it frees the run.
pub struct Handle {
    keeper: Rc<Keeper>,
    /// No other run has it.
    pub number: u32,
    /// Whether the run is small, so that its answers come quickly.
    pub is_small: bool,
    /// The queries that were answered with the verdict.
    opening: Vec<(Vec<u8>, Vec<u8>)>,
}

impl Drop for Handle {
    fn drop(&mut self) {
        self.keeper.owners.borrow_mut().remove(&self.number);
        drop(self.keeper.send(self.number, Errand::Forget, None));
    }
}

impl Handle {
    /// Hands a solved run to a keeper. `on_loss` hears if that worker dies later on.
    pub async fn keep(run: Body, on_loss: impl FnOnce(Failure) + 'static) -> Result<(Self, Overview), Failure> {
        LAST_RUN.set(LAST_RUN.get() + 1);
        let is_small = run.length() <= SHARED_BYTES;
        let keeper = if is_small { Keeper::shared() } else { Keeper::start() };
        let mut handle = Self { keeper, number: LAST_RUN.get(), is_small, opening: Vec::new() };
        let (Answer::Kept(overview, opening), _) = handle.send(Errand::Keep, Some(run)).await? else {
            unreachable!("keeping a run gives its overview")
        };
        handle.opening = opening;
        handle.keeper.owners.borrow_mut().insert(handle.number, Box::new(on_loss));
        Ok((handle, *overview))
    }

    fn send(&self, errand: Errand, body: Option<Body>) -> impl Future<Output = ErrandResult> + use<> {
        self.keeper.send(self.number, errand, body)
    }

    /// The answer to a query, if it came with the verdict.
    pub fn known<Q: Query + Into<AnyQuery>>(&self, query: &Q) -> Option<Q::Answer> {
        let query = encode(&query.clone().into());
        decode(&self.opening.iter().find(|pair| pair.0 == query)?.1).ok()
    }

    pub fn ask<Q: Query + Into<AnyQuery>>(&self, query: Q) -> impl Future<Output = Option<Q::Answer>> + use<Q> {
        let answer = self.send(Errand::Ask(query.into()), None);
        async { if let Ok((Answer::Content(bytes), _)) = answer.await { decode(&bytes).ok() } else { None } }
    }

    /// Every later query sees the attachment.
    pub fn attach(&self, attachment: Option<Body>) {
        drop(self.send(Errand::Attach, attachment));
    }

    pub fn download(&self, download: Download) -> impl Future<Output = Option<Body>> + use<> {
        let answer = self.send(Errand::Download(download), None);
        async { answer.await.ok()?.1 }
    }

    /// Runs a job on a copy of the run. Dropping the result stops it.
    pub fn start(
        &self,
        job: RunJob,
        timeout: Option<f64>,
        on_reply: impl Fn(Reply, Option<Body>) + 'static,
    ) -> RunTicket {
        let (ticket, copy) = (Rc::new(Cell::new(None)), self.send(Errand::Copy, None));
        let place = Rc::downgrade(&ticket);
        wasm_bindgen_futures::spawn_local(async move {
            match (copy.await, place.upgrade()) {
                (Ok((_, run)), Some(place)) => place.set(Some(submit(&Request::Run { timeout, job }, run, on_reply))),
                (Err(failure), Some(_)) => on_reply(Reply::Done(Box::new(Err(failure))), None),
                (_, None) => {}
            }
        });
        RunTicket { _ticket: ticket }
    }
}

/// A job on a kept run.
#[must_use]
pub struct RunTicket {
    _ticket: Rc<Cell<Option<Ticket>>>,
}
