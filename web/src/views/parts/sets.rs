//! Sets of states and of actions, as the views show them.

use alpaga::model::{Fact, Knowledge};
use alpaga::write::count;
use yew::prelude::*;

use super::grid;
use super::paging::{pages, use_turning};
use super::words::with_code;
use crate::content::board::Highlight;
use crate::content::page::Few;
use crate::content::reason::Risks;
use crate::content::sets::{ExactStates, FOLDED, MoreNames, SetText, StateSet};
use crate::views::board::Board;
use crate::views::state::hooks::use_query;
use crate::views::state::same::Same;
use crate::views::state::shown::Shown;

/// Some actions with commas between them.
pub fn actions(actions: &Few<String>) -> Html {
    html! {<>
        for (index, name) in actions.items.iter().enumerate() {
            if index > 0 { {", "} }
            <code class="action">{name}</code>
        }
        if actions.rest() > 0 { {format!(" and {} more", actions.rest())} }
    </>}
}

/// What speaks against each of some actions.
pub fn risks(label: &'static str, risks: &Risks) -> Html {
    html! {
        <ul class="risks" aria-label={label}>
            for (action, risk) in &risks.items { <li><code class="action">{action}</code>{" "}{with_code(risk)}{"."}</li> }
            if risks.rest() > 0 { <li class="faint">{format!("And {}.", count(risks.rest(), "more action"))}</li> }
        </ul>
    }
}

/// Some facts with commas between them.
pub fn line(facts: &[Fact]) -> Html {
    html! {
        for (index, fact) in facts.iter().enumerate() {
            if index > 0 { {" "} }
            <span class="fact">
                if let Some(entries) = &fact.grid {
                    {&fact.name}{" = "}{grid::inline(entries, &fact.values)}
                } else {
                    <span class={classes!((fact.count > 1).then_some("unsure"))}>{fact.to_string()}</span>
                }
                if index + 1 < facts.len() { {","} }
            </span>
        }
    }
}

/// What she sees, and then what she has to work out.
fn facts(known: &Knowledge) -> Html {
    let has_both = !known.seen.is_empty() && !known.hidden.is_empty();
    html! {
        <span class="facts">
            if !known.seen.is_empty() { <span class="seen"><span class="tag">{"seen "}</span><code>{line(&known.seen)}</code>{" "}</span> }
            if !known.hidden.is_empty() {
                <span class="unseen">if has_both { <span class="tag">{"unseen "}</span> }<code>{line(&known.hidden)}</code></span>
            }
        </span>
    }
}

/// A set inside a button or a sentence.
pub fn short_set(text: &SetText) -> Html {
    match text {
        SetText::Facts(known) => html! {
            <span class="set">{facts(known)}if !known.exact { <span class="faint">{format!(" ({} of these combinations)", known.states)}</span> }</span>
        },
        SetText::Names(names) => html! { <code class="set">{names}</code> },
    }
}

#[derive(PartialEq, Properties)]
pub struct SetProps {
    pub shown: Same<Shown>,
    pub set: StateSet,
    /// Whether it may unfold into its own board, for a screen with no room for one at the side.
    #[prop_or_default]
    pub may_draw: bool,
}

/// A set of states that unfolds if it is long, or if its facts do not tell all.
#[component]
pub fn Set(SetProps { shown, set, may_draw }: &SetProps) -> Html {
    let (most, is_listed, is_drawn) = (use_state(|| FOLDED), use_state(|| false), use_state(|| false));
    let more = use_query(shown, (*most > FOLDED).then(|| MoreNames { set: set.id, most: *most }));
    let known = match &set.text {
        SetText::Facts(known) => known,
        SetText::Names(names) => {
            let more = more.as_deref().filter(|more| more.0 == set.id).and_then(|more| more.1.as_ref());
            return html! {<>
                <code class="set">{more.unwrap_or(names)}</code>
                if set.states > *most {
                    {" "}<button class="link" onclick={move |_| most.set(*most * 20)}>{"Show more"}</button>
                }
            </>};
        }
    };
    let toggle = |label: String, class: Option<&'static str>, state: &UseStateHandle<bool>| {
        let state = state.clone();
        html! { <button class={classes!("link", class)} aria-expanded={state.to_string()} onclick={move |_| state.set(!*state)}>{label}</button> }
    };
    html! {<>
        <span class="set">{facts(known)}</span>
        if !known.exact {
            <span class="faint inexact">{" Not every combination: "}{toggle(count(known.states, "state"), None, &is_listed)}</span>
        }
        if *may_draw && shown.has_drawing { {" "}{toggle("Board".into(), Some("narrow"), &is_drawn)} }
        if *is_listed && !known.exact { <Exact {shown} set={set.clone()} /> }
        if *is_drawn { <div class="narrow"><Board {shown} highlight={Highlight::of("This set", set.id)} /></div> }
    </>}
}

/// The states one by one, each by the variables in which they differ.
#[component]
fn Exact(SetProps { shown, set, .. }: &SetProps) -> Html {
    let (turned, on_turn) = use_turning();
    let Some(page) = use_query(shown, Some(ExactStates { set: set.id, turned })) else { return Html::default() };
    html! {<>
        <ul key={page.place.number} class="exact" aria-label="The exact states" tabindex="0">
            for state in &page.items { <li><code>{state}</code></li> }
        </ul>
        <div key="pages">{pages(&page, "state", &on_turn)}</div>
    </>}
}
