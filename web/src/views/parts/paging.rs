//! The buttons that move through a long list.

use alpaga::write::count;
use yew::prelude::*;

use crate::content::page::{Page, Turned};

/// Nothing for a list that fits on one page.
pub fn pages<T>(page: &Page<T>, noun: &str, on_turn: &Callback<Turned>) -> Html {
    let (place, last) = (page.place, page.place.last_number());
    let button = |label: &'static str, number: usize| {
        let to = place.to(number);
        html! { <button disabled={to == place} onclick={on_turn.reform(move |_| to)}>{label}</button> }
    };
    html! {
        if last > 0 {
            <div class="toolbar" role="group" aria-label={format!("Pages of {noun}s")}>
                {button("First", 0)}{button("Previous", place.number.saturating_sub(1))}{button("Next", place.number + 1)}{button("Last", last)}
                <span class="faint">{format!("{}–{} of {}", place.first() + 1, place.first() + page.items.len(), count(place.total(), noun))}</span>
            </div>
        }
    }
}

/// The page that the user has turned to, and what turns it.
#[hook]
pub fn use_turning() -> (Option<Turned>, Callback<Turned>) {
    let turned = use_state(|| None);
    let setter = turned.setter();
    (*turned, Callback::from(move |place| setter.set(Some(place))))
}
