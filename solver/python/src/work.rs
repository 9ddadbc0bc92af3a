//! Runs the driver's stages beside the interpreter, so that its other threads go on and Ctrl-C is heard.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use alpaga::driver::{Failure, Headway};
use alpaga::{Monitor, Progress, Stop};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

/// How often the caller's thread looks for a signal.
const LISTEN_EVERY: Duration = Duration::from_millis(20);
/// As much as a main thread usually has.
const STACK_BYTES: usize = 8 << 20;

/// Keeps the time limit, and stops the work once nobody waits for it.
pub struct Clock {
    started: Instant,
    seconds: Option<f64>,
    is_cancelled: Arc<AtomicBool>,
    headway: Option<Headway>,
}

impl Monitor for Clock {
    fn poll(&mut self, _: &Progress) -> Result<(), Stop> {
        match self.seconds {
            _ if self.is_cancelled.load(Ordering::Relaxed) => Err(Stop::Cancelled),
            Some(seconds) if self.started.elapsed().as_secs_f64() >= seconds => Err(Stop::Time { seconds }),
            _ => Ok(()),
        }
    }

    fn note(&mut self, headway: Headway) {
        self.headway = Some(headway);
    }

    fn headway(&self) -> Option<Headway> {
        self.headway
    }

    fn now_ms(&self) -> f64 {
        self.started.elapsed().as_secs_f64() * 1000.0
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
    let mut clock = Clock { started: Instant::now(), seconds, is_cancelled: is_cancelled.clone(), headway: None };
    let work = move || _ = sender.send(job(&mut clock).map_err(|failure| failure.after(clock.headway)));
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
