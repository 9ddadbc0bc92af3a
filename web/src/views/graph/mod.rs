//! The game's graph: as a tab, and with states lit beside another view.

mod drawing;

use std::cell::Cell;

use alpaga::write::count;
use yew::prelude::*;

pub use drawing::Drawing;

use super::state::hooks::use_query;
use super::state::same::Same;
use super::state::shown::Shown;
use crate::content::download::Download;
use crate::content::graph::GraphOf;
use crate::content::sets::SetId;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub shown: Same<Shown>,
    /// What a large game is drawn round; INIT if nothing.
    #[prop_or_default]
    pub focus: Option<SetId>,
    #[prop_or_default]
    pub lit: Option<SetId>,
    /// Leaves out the legend and the downloads.
    #[prop_or_default]
    pub is_compact: bool,
}

#[component]
pub fn Graph(Props { shown, focus, lit, is_compact }: &Props) -> Html {
    let (wants_sink, wants_all) = (use_state(|| false), use_state(|| false));
    // A large game is drawn round the focus, until something is lit that is not in the drawing.
    let centre = use_memo((shown.handle.number, *focus), |_| Cell::new(*focus));
    let query = GraphOf { centre: centre.get(), lit: *lit, wants_all: *wants_all, wants_sink: *wants_sink };
    let Some(graph) = use_query(shown, Some(query)) else { return Html::default() };
    if graph.part.as_ref().is_some_and(|part| part.has_moved && part.centre == *lit) {
        centre.set(*lit);
    }
    let (owner, shows_sink) = (shown.clone(), graph.shows_sink);
    let on_download = Callback::from(move |()| owner.download(Download::GameDot { shows_sink }));
    let switch = |label: &'static str, state: UseStateHandle<bool>| {
        html! { <label class="switch"><input type="checkbox" checked={*state} onchange={move |_| state.set(!*state)} />{label}</label> }
    };
    let part = graph.part.as_ref().map(|part| {
        let centre = if part.centre.is_some() { "her knowledge" } else { "INIT" };
        format!("The {} nearest to {centre}, of {}.", count(part.states, "state"), count(shown.states, "state"))
    });
    let caption = part.as_ref().map(|part| format!("Only a part of the game is drawn. {part}"));
    html! {<>
        <Drawing dot={graph.dot.clone()} lit={graph.lit.clone()} home={graph.home.clone()} is_narrow={*is_compact} label="The game's graph"
            file={(!is_compact).then_some("game")} {caption} {on_download}>
            if shown.missing_moves > 0 && !is_compact { {switch("Show SINK", wants_sink)} }
            if graph.offers_all { {switch("Draw all", wants_all)} }
        </Drawing>
        if let Some(part) = part { <p class="faint">{part}</p> }
        if !is_compact {
            <p class="faint">
                {if shown.has_variables { "A dashed box is an observation: it says what she sees, and its states say what she does not. " } else { "A dashed box is an observation. " }}
                {"An arrow from nowhere marks an initial state, a double ring a target, and an octagon an unsafe state."}
            </p>
        }
    </>}
}
