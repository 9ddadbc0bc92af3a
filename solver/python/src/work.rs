//! Runs the driver's stages beside the interpreter, so that its other threads go on and Ctrl-C is heard.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use alpaga::driver::{Failure, Headway};
use alpaga::{Monitor, Progress, Stop, Timer};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

/// How often the caller's thread looks for a signal.
const LISTEN_EVERY: Duration = Duration::from_millis(20);
/// As much as a main thread usually has.
const STACK_BYTES: usize = 8 << 20;

type Milliseconds = Box<dyn Fn() -> f64 + Send>;

/// Keeps the time limit, and stops the work once nobody waits for it.
pub struct Clock {
    timer: Timer<Milliseconds, fn(&Progress)>,
    is_cancelled: Arc<AtomicBool>,
}

impl Clock {
    fn start(seconds: Option<f64>, is_cancelled: Arc<AtomicBool>) -> Self {
        let started = Instant::now();
        let now_ms = Box::new(move || started.elapsed().as_secs_f64() * 1000.0);
        Self { timer: Timer::new(now_ms, seconds, |_| {}), is_cancelled }
    }
}

impl Monitor for Clock {
    fn poll(&mut self, progress: &Progress) -> Result<(), Stop> {
        if self.is_cancelled.load(Ordering::Relaxed) { Err(Stop::Cancelled) } else { self.timer.poll(progress) }
    }

    fn note(&mut self, headway: Headway) {
        self.timer.note(headway);
    }

    fn headway(&self) -> Option<Headway> {
        self.timer.headway()
    }

    fn now_ms(&self) -> f64 {
        self.timer.now_ms()
    }
}

/// Does a job on a thread of its own, and waits for it without the interpreter's lock. The outer error is what a signal
/// handler has raised. It comes at once, even from a stage that looks at its monitor only now and then.
pub fn detached<T: Send + 'static>(
    py: Python<'_>,
    seconds: Option<f64>,
    job: impl FnOnce(&mut Clock) -> Result<T, Failure> + Send + 'static,
) -> PyResult<Result<T, Failure>> {
    let (is_cancelled, (sender, receiver)) = (Arc::new(AtomicBool::new(false)), channel());
    let mut clock = Clock::start(seconds, is_cancelled.clone());
    let work = move || _ = sender.send(job(&mut clock).map_err(|failure| failure.after(clock.headway())));
    thread::Builder::new().name("alpaga".into()).stack_size(STACK_BYTES).spawn(work)?;
    let receiver = Mutex::new(receiver);
    loop {
        match py.detach(|| receiver.lock().expect("only this thread has it").recv_timeout(LISTEN_EVERY)) {
            Ok(outcome) => return Ok(outcome),
            Err(RecvTimeoutError::Timeout) => {
                py.check_signals().inspect_err(|_| is_cancelled.store(true, Ordering::Relaxed))?
            }
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err("the solver has crashed, which is a fault of Alpaga"));
            }
        }
    }
}
