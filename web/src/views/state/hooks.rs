//! How a component asks the workers about the shown run.

use alpaga::driver::Headway;
use yew::prelude::*;

use super::same::Same;
use super::shown::Shown;
use crate::content::{AnyQuery, Query};
use crate::work::{Answer, Body, Failure, Reply, RunJob};

struct Asking<Q: Query> {
    /// The run and the query that were last answered.
    answered: Option<(u32, Q)>,
    answer: Option<Same<Q::Answer>>,
    /// The run whose keeper has yet to answer.
    waits_for: Option<u32>,
}

/// The answer to a query, if there is a query.
///
/// Until it comes, this gives the answer before it, so that nothing flickers. Only one query is under way at a time: of
/// those that a moving pointer makes meanwhile, the last is asked next.
#[hook]
pub fn use_query<Q: Query + Into<AnyQuery>>(shown: &Shown, query: Option<Q>) -> Option<Same<Q::Answer>> {
    let shared = use_mut_ref(|| Asking::<Q> { answered: None, answer: None, waits_for: None });
    let (redraw, handle, mut asking) = (use_force_update(), &shown.handle, shared.borrow_mut());
    let key = (handle.number, query?);
    if asking.answered.as_ref() == Some(&key) {
        return asking.answer.clone();
    } else if let Some(answer) = handle.known(&key.1) {
        *asking = Asking { answered: Some(key), answer: Some(Same::new(answer)), waits_for: None };
        return asking.answer.clone();
    }
    // A large run may take a while, and what was true of another must not stand under its verdict so long.
    if !handle.is_small && !shown.is_shortened && asking.answered.as_ref().is_some_and(|answered| answered.0 != key.0) {
        (asking.answered, asking.answer) = (None, None);
    }
    if asking.waits_for.replace(key.0) != Some(key.0) {
        let (answer, shared) = (handle.ask(key.1.clone()), shared.clone());
        wasm_bindgen_futures::spawn_local(async move {
            let answer = answer.await.map(Same::new);
            if shared.borrow().waits_for == Some(key.0) {
                shared.replace(Asking { answered: Some(key), answer, waits_for: None });
                redraw.force_update();
            }
        });
    }
    asking.answer.clone()
}

/// Whether a tab has been open since this run was shown. It then stays as it was left, and comes back in one frame.
#[hook]
pub fn use_visited(shown: &Shown, is_open: bool) -> bool {
    let visited = use_mut_ref(|| None);
    if is_open {
        visited.replace(Some(shown.handle.number));
    }
    *visited.borrow() == Some(shown.handle.number)
}

/// What a job has given.
pub type Finished = Result<(Answer, Option<Body>), Failure>;

/// The result of a job on the shown run, once it has come. Another job, or none, stops it.
#[hook]
pub fn use_job(shown: &Same<Shown>, job: Option<RunJob>) -> Option<Same<Finished>> {
    use_watched_job(shown, job, Callback::noop())
}

/// The same, and `on_headway` hears how far the job has come, starting with nothing.
#[hook]
pub fn use_watched_job(
    shown: &Same<Shown>,
    job: Option<RunJob>,
    on_headway: Callback<Option<Headway>>,
) -> Option<Same<Finished>> {
    let finished = use_state(|| None);
    let key = (shown.handle.number, job);
    use_effect_with(key.clone(), {
        let (finished, shown) = (finished.setter(), shown.clone());
        move |key| {
            let (key, owner) = (key.clone(), shown.clone());
            // What was attached for an earlier job is about to be replaced.
            finished.set(None);
            on_headway.emit(None);
            let ticket = key.1.clone().map(|job| {
                shown.handle.start(job, shown.asked.settings.timeout, move |reply, mut body| {
                    let answer = match reply {
                        Reply::Done(answer) => answer,
                        Reply::Progress(_, headway) => return on_headway.emit(headway),
                        _ => return,
                    };
                    if matches!(&*answer, Ok(answer) if answer.has_attachment()) {
                        owner.handle.attach(body.take());
                    }
                    finished.set(Some((key.clone(), Same::new(answer.map(|answer| (answer, body))))));
                })
            });
            move || drop(ticket)
        }
    });
    finished.as_ref().filter(|pair| pair.0 == key).map(|pair| pair.1.clone())
}
