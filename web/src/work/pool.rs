//! The workers that run the jobs of everything on a page.
//!
//! Quick jobs take turns on two. A job that reports progress is slow and no longer counts, so it holds up no other.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use alpaga::Stop;
use alpaga::driver::Headway;
use gloo::timers::callback::Timeout;

use super::connection::Connection;
use super::failure::Failure;
use super::protocol::{Body, Reply, Request};
use crate::content::encode;

const QUICK_WORKERS: usize = 2;
const MOST_WORKERS: usize = 24;
/// WebAssembly memory never shrinks, so a worker that has held more than this is replaced.
const RETIRE_BYTES: usize = 16 << 20;
/// A worker that has not stopped this long after its time limit is ended.
const GRACE_SECONDS: f64 = 0.8;

struct Task {
    id: u32,
    head: Vec<u8>,
    body: Option<Body>,
    on_reply: Rc<dyn Fn(Reply, Option<Body>)>,
}

struct Worker {
    id: u32,
    connection: Connection,
    task: Option<Task>,
    is_slow: bool,
    peak_bytes: usize,
    deadline: Option<Timeout>,
    /// How far its task has come.
    headway: Option<Headway>,
}

#[derive(Default)]
struct Pool {
    workers: Vec<Worker>,
    queue: VecDeque<Task>,
    last_id: u32,
}

thread_local! {
    static POOL: RefCell<Pool> = RefCell::default();
}

/// A job that is waiting or running. Dropping it stops the job at once.
#[must_use]
pub struct Ticket(u32);

impl Drop for Ticket {
    fn drop(&mut self) {
        // A task's callback may own other tickets, so it is dropped only after the pool is free again.
        let removed = POOL.with_borrow_mut(|pool| {
            let waiting = pool.queue.iter().position(|task| task.id == self.0);
            let running =
                pool.workers.iter().position(|worker| worker.task.as_ref().is_some_and(|task| task.id == self.0));
            (waiting.map(|place| pool.queue.remove(place)), running.map(|place| pool.workers.remove(place)))
        });
        drop(removed);
        dispatch();
    }
}

/// `on_reply` hears of the job until [`Reply::Done`], and never before this has returned.
pub fn submit(request: &Request<'_>, body: Option<Body>, on_reply: impl Fn(Reply, Option<Body>) + 'static) -> Ticket {
    let id = POOL.with_borrow_mut(|pool| {
        pool.last_id += 1;
        pool.queue.push_back(Task { id: pool.last_id, head: encode(request), body, on_reply: Rc::new(on_reply) });
        pool.last_id
    });
    dispatch();
    Ticket(id)
}

/// Ends the workers that have nothing to do.
pub fn release_idle() {
    POOL.with_borrow_mut(|pool| pool.workers.retain(|worker| worker.task.is_some()));
}

fn dispatch() {
    POOL.with_borrow_mut(|pool| {
        while !pool.queue.is_empty() {
            let idle = pool.workers.iter().position(|worker| worker.task.is_none());
            let quick = pool.workers.iter().filter(|worker| !worker.is_slow).count();
            if idle.is_none() && (quick >= QUICK_WORKERS || pool.workers.len() >= MOST_WORKERS) {
                return;
            }
            let Some(mut task) = pool.queue.pop_front() else { return };
            match idle.map_or_else(|| pool.spawn(), Ok) {
                Ok(place) => {
                    let worker = &mut pool.workers[place];
                    worker.peak_bytes =
                        worker.peak_bytes.max((task.head.len() + size(task.body.as_ref())).saturating_mul(8));
                    worker.connection.post(std::mem::take(&mut task.head), task.body.take());
                    worker.task = Some(task);
                }
                Err(failure) => {
                    wasm_bindgen_futures::spawn_local(async move { (task.on_reply)(failed(failure), None) })
                }
            }
        }
    });
}

impl Pool {
    fn spawn(&mut self) -> Result<usize, Failure> {
        self.last_id += 1;
        let id = self.last_id;
        let connection = Connection::open(move |heard| match heard {
            Ok((reply, body)) => deliver(id, size(body.as_ref()), reply, body),
            Err(failure) => deliver(id, usize::MAX, failed(failure), None),
        })?;
        let (task, deadline, headway) = Default::default();
        self.workers.push(Worker { id, connection, task, is_slow: false, peak_bytes: 0, deadline, headway });
        Ok(self.workers.len() - 1)
    }
}

fn size(body: Option<&Body>) -> usize {
    body.map_or(0, |body| body.length() as usize)
}

fn failed(failure: Failure) -> Reply {
    Reply::Done(Box::new(Err(failure)))
}

/// The last line of defence, for work that does not look at its clock.
fn deadline(id: u32, seconds: f64) -> Option<Timeout> {
    // A longer timer would fire at once.
    let ms = Some((seconds + GRACE_SECONDS) * 1000.0).filter(|&ms| ms < f64::from(i32::MAX))?;
    Some(Timeout::new(ms as u32, move || {
        let headway = POOL.with_borrow(|pool| pool.workers.iter().find(|worker| worker.id == id)?.headway);
        deliver(id, usize::MAX, failed(Failure::from(Stop::Time { seconds }).after(headway)), None);
    }))
}

/// `bytes` is memory that the worker has held.
fn deliver(id: u32, bytes: usize, reply: Reply, body: Option<Body>) {
    let on_reply = POOL.with_borrow_mut(|pool| {
        let place = pool.workers.iter().position(|worker| worker.id == id)?;
        let others_are_idle = pool.workers.iter().any(|worker| worker.id != id && worker.task.is_none());
        let worker = &mut pool.workers[place];
        let on_reply = worker.task.as_ref().map(|task| task.on_reply.clone());
        worker.peak_bytes = worker.peak_bytes.max(bytes);
        match &reply {
            Reply::Deadline(seconds) => worker.deadline = seconds.and_then(|seconds| deadline(id, seconds)),
            Reply::Progress(progress, headway) => {
                (worker.is_slow, worker.headway) = (true, *headway);
                worker.peak_bytes = worker.peak_bytes.max(progress.bytes);
            }
            Reply::Done(_) if others_are_idle || worker.peak_bytes > RETIRE_BYTES => _ = pool.workers.remove(place),
            Reply::Done(_) => {
                (worker.task, worker.is_slow, worker.deadline, worker.headway) = (None, false, None, None);
                worker.connection.rest();
            }
            _ => {}
        }
        on_reply
    });
    dispatch();
    if let Some(on_reply) = on_reply {
        on_reply(reply, body);
    }
}
