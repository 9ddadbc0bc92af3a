//! Sensors: an eye for each thing that she could see, the minimal sets with which she wins, and what each is worth.

use alpaga::driver::Worth;
use alpaga::model::Outline;
use alpaga::unstable::sensor_names;
use yew::prelude::*;

use super::worth::worth_table;
use crate::views::parts::words::{sentence, with_code};
use crate::views::state::change::Change;
use crate::views::state::same::Same;
use crate::views::state::shown::Shown;
use crate::work::{Reply, RunJob};

/// So many sets are offered, the shortest first.
const MOST_SETS: usize = 40;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub outline: Same<Outline>,
    /// The solution of the present text, if it has one.
    pub shown: Option<Same<Shown>>,
    pub readonly: bool,
    pub on_change: Callback<Change>,
}

#[derive(Clone, Default)]
struct Search {
    found: Option<alpaga::Sensors>,
    worth: Option<Worth>,
    failure: Option<String>,
    is_over: bool,
}

/// What has been found so far. It goes on while `is_wanted`.
#[hook]
fn use_search(shown: Option<Same<Shown>>, is_wanted: bool) -> Search {
    let (search, redraw) =
        (use_memo(shown.clone(), |_| std::cell::RefCell::new(Search::default())), use_force_update());
    use_effect_with((shown, is_wanted), {
        let search = search.clone();
        move |(shown, is_wanted)| {
            let ticket = shown.as_ref().filter(|_| *is_wanted).map(|shown| {
                shown.handle.start(RunJob::Sensors, shown.asked.settings.timeout, move |reply, _| {
                    match reply {
                        Reply::Sensors(found) => search.borrow_mut().found = Some(found),
                        Reply::Worth(worth) => search.borrow_mut().worth = Some(*worth),
                        Reply::Done(answer) => {
                            let mut search = search.borrow_mut();
                            (search.is_over, search.failure) = (true, answer.err().map(|failure| failure.message()));
                        }
                        _ => return,
                    }
                    redraw.force_update();
                })
            });
            move || drop(ticket)
        }
    });
    search.borrow().clone()
}

/// The named observables and then the variables and arrays, each once, with whether she sees it.
fn eyes(outline: &Outline) -> Vec<(String, bool)> {
    let named = outline.observables.iter().filter(|observable| observable.variable.is_none());
    let mut eyes: Vec<_> = named.map(|observable| (observable.name.clone(), true)).collect();
    eyes.extend(outline.hidden_observables.iter().map(|name| (name.clone(), false)));
    // By name, so that an eye keeps its place when it is shut.
    eyes.sort();
    let names = sensor_names(&outline.variables, &outline.arrays);
    let mut variables: Vec<_> = names.into_iter().zip(outline.variables.iter().map(|variable| variable.seen)).collect();
    variables.dedup();
    let named = eyes.len();
    for (name, is_seen) in variables {
        match eyes[..named].iter_mut().find(|eye| eye.0 == name) {
            Some(eye) => eye.1 |= is_seen,
            None => eyes.push((name.to_owned(), is_seen)),
        }
    }
    eyes
}

fn eye(is_open: bool) -> Html {
    html! {
        <svg viewBox="0 0 20 14" width="20" height="14" aria-hidden="true">
            if is_open {
                <path d="M1 7Q10-4 19 7Q10 18 1 7Z" /><circle cx="10" cy="7" r="2.5" />
            } else {
                <path d="M1 4Q10 14 19 4M4 7L2 10M10 9V13M16 7L18 10" />
            }
        </svg>
    }
}

#[component]
pub fn Sensors(Props { outline, shown, readonly, on_change }: &Props) -> Html {
    let stopped = use_state(|| None::<Same<Shown>>);
    let is_stopped = shown.is_some() && *stopped == *shown;
    let (search, eyes) = (use_search(shown.clone(), !is_stopped), eyes(outline));
    let has_value = shown.as_ref().is_some_and(|shown| shown.kind.has_value);
    let toggle = |(name, is_seen): &(String, bool)| {
        let change = Change::Sight(vec![(name.clone(), !is_seen)]);
        html! {
            <button key={&**name} aria-pressed={is_seen.to_string()} disabled={*readonly} onclick={on_change.reform(move |_| change.clone())}>
                {eye(*is_seen)}<code>{name}</code>
            </button>
        }
    };
    let offer = |found: &alpaga::Sensors, set: &Vec<String>| {
        let wanted = eyes.iter().filter(|(name, is_seen)| match found.are_additions {
            true => set.contains(name),
            false => *is_seen && !set.contains(name),
        });
        let names: Vec<_> = wanted.map(|eye| (eye.0.clone(), found.are_additions)).collect();
        let label = match (found.are_additions, set.is_empty()) {
            (true, _) => "Also see ",
            (false, false) => "See only ",
            (false, true) => "See nothing",
        };
        html! {
            <li>
                if outline.is_explicit {
                    <code>{set.join(", ")}</code>
                } else {
                    <button disabled={*readonly || names.is_empty()} onclick={on_change.reform(move |_| Change::Sight(names.clone()))}>
                        {label}<code>{set.join(", ")}</code>
                    </button>
                }
            </li>
        }
    };
    let stop = {
        let (stopped, shown) = (stopped.clone(), shown.clone());
        move |_| stopped.set(shown.clone())
    };
    html! {
        <section class="study" aria-label="Sensors">
            if !outline.is_explicit {
                <div class="toolbar eyes" role="group" aria-label="What she sees">{for eyes.iter().map(toggle)}</div>
            }
            <div aria-live="polite">
                if let Some(worth) = &search.worth { {worth_table(worth)} }
                if let Some(found) = &search.found {
                    <p>if has_value { <strong>{"For probability 1: "}</strong> }{found.sentence()}</p>
                    <ul class="toolbar" aria-label="Minimal sets">{for found.sets.iter().take(MOST_SETS).map(|set| offer(found, set))}</ul>
                    if found.sets.len() > MOST_SETS { <p class="faint">{format!("And {} more, which alpaga --sensors lists.", found.sets.len() - MOST_SETS)}</p> }
                }
                if let Some(cause) = &search.failure {
                    <p class="note">{"The list is incomplete. "}{with_code(&sentence(cause))}</p>
                } else if shown.is_none() {
                    <p class="faint">{"Once the game is solved, "}{if outline.query.is_some() { "what each sensor is worth" } else { "the least that she must see" }}{" is listed here."}</p>
                } else if is_stopped {
                    <p class="faint">{"The search was stopped, so the list is incomplete."}</p>
                } else if !search.is_over {
                    <p class="faint">{if has_value { "Trying each sensor… " } else { "Searching for the minimal sets… " }}<button class="link" onclick={stop}>{"Stop"}</button></p>
                }
            </div>
        </section>
    }
}
