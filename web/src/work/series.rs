//! One job for each instance of a sweep, a few at a time, so that other work on the page gets its turn.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use alpaga::driver::Sweep;

use super::failure::Failure;
use super::pool::{Ticket, submit};
use super::protocol::{Answer, Body, Reply, Request, TextJob};

const AT_ONCE: usize = 2;

type OnAnswer = Box<dyn Fn(usize, Result<Answer, Failure>, Option<Body>)>;

/// Dropping it stops the jobs.
pub struct Series {
    text: Rc<str>,
    sweep: Sweep,
    job: TextJob,
    on_answer: OnAnswer,
    next: Cell<usize>,
    running: RefCell<HashMap<usize, Ticket>>,
}

impl Series {
    /// `on_answer` hears of each instance once, by its index, in the order in which they end.
    pub fn start(
        text: Rc<str>,
        sweep: Sweep,
        job: TextJob,
        on_answer: impl Fn(usize, Result<Answer, Failure>, Option<Body>) + 'static,
    ) -> Rc<Self> {
        let series = Rc::new(Self {
            text,
            sweep,
            job,
            on_answer: Box::new(on_answer),
            next: Cell::new(0),
            running: RefCell::default(),
        });
        (0..AT_ONCE).for_each(|_| series.advance());
        series
    }

    fn advance(self: &Rc<Self>) {
        let (index, series) = (self.next.get(), Rc::downgrade(self));
        if index == self.sweep.count() {
            return;
        }
        self.next.set(index + 1);
        let request = Request::Text { text: &self.text, settings: self.sweep.instance(index), job: self.job.clone() };
        let ticket = submit(&request, None, move |reply, body| {
            if let (Reply::Done(answer), Some(series)) = (reply, series.upgrade()) {
                series.running.borrow_mut().remove(&index);
                series.advance();
                (series.on_answer)(index, *answer, body);
            }
        });
        self.running.borrow_mut().insert(index, ticket);
    }
}
