//! Puts an action together from its arguments, where a list would be too long.

use alpaga::unstable::{ActionFamily, Domain};
use alpaga::write::count;
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::choices::standing;
use crate::content::play::{ActionNamed, ComposedOf, PlayOf};
use crate::content::record::Move;
use crate::views::parts::words::{action_code, with_code};
use crate::views::state::hooks::use_query;
use crate::views::state::play::Draft;
use crate::views::state::same::Same;
use crate::views::state::shown::Shown;
use crate::widgets::{Select, SelectProps};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub shown: Same<Shown>,
    pub family: ActionFamily,
    pub arguments: Vec<String>,
    /// The round in which it is to be played.
    pub round: PlayOf,
    pub on_draft: Callback<Draft>,
    pub on_move: Callback<Move>,
}

fn control(props: &Props, place: usize) -> Html {
    let (name, arguments) = (props.family.name.clone(), props.arguments.clone());
    let (label, value) = ((place + 1).to_string(), arguments[place].clone());
    let set = props.on_draft.reform(move |value: String| {
        let mut arguments = arguments.clone();
        arguments[place] = value;
        Draft { name: name.clone(), arguments }
    });
    match props.family.domains[place].clone() {
        Domain::Listed(values) => {
            let (options, selected) = (SelectProps::plain(&values), values.iter().position(|one| *one == value));
            let on_pick = set.reform(move |index: usize| values[index].clone());
            html! { <Select {label} {options} selected={selected.unwrap_or(0)} {on_pick} /> }
        }
        Domain::Between(least, greatest) => {
            let oninput = set.reform(|event: InputEvent| event.target_unchecked_into::<HtmlInputElement>().value());
            html! {
                <label class="inline">{label}<input type="number" min={least.to_string()} max={greatest.to_string()} {value} {oninput} /></label>
            }
        }
    }
}

#[component]
pub fn Composer(props: &Props) -> Html {
    let Props { shown, family, round, .. } = props;
    let name = family.spell(&props.arguments);
    let (record, shows_shield, hides_verdict) = (round.record.clone(), round.shows_shield, round.hides_verdict);
    let composed = use_query(shown, Some(ComposedOf { name: name.clone(), record, shows_shield, hides_verdict }));
    // What is shown may lag behind the controls, so the action is looked up afresh, and the button is never disabled.
    let onsubmit = {
        let (shown, on_move) = (shown.clone(), props.on_move.clone());
        move |event: SubmitEvent| {
            event.prevent_default();
            let (action, on_move) = (shown.handle.ask(ActionNamed(name.clone())), on_move.clone());
            wasm_bindgen_futures::spawn_local(async move {
                action.await.flatten().into_iter().for_each(|action| on_move.emit(Move::Act(action)));
            });
        }
    };
    let (class, words) = match composed.as_ref().map(|composed| &composed.choice) {
        Some(Some(choice)) => standing(choice),
        Some(None) => ("unknown", "is no action of this game".into()),
        None => Default::default(),
    };
    html! {
        <form class="composer" novalidate=true {onsubmit}>
            <fieldset>
                <legend><code class="action">{&family.name}</code>{" "}<span class="faint">{count(family.size, "action")}</span></legend>
                <div class="arguments">for place in 0..family.domains.len() { {control(props, place)} }</div>
                <div class="composed">
                    <button class="primary" aria-disabled={(class == "unknown").then_some("true")}>{"Play"}</button>
                    <p {class} aria-live="polite">
                        if let Some(composed) = &composed {
                            {action_code(&composed.name)}
                            if !words.is_empty() { {" "}<small>{words}</small> }
                            if let Some(risk) = &composed.risk { {" "}<span class="risk">{"It "}{with_code(risk)}{"."}</span> }
                        }
                    </p>
                </div>
            </fieldset>
        </form>
    }
}
