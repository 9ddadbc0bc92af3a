//! The fields above a model's text. They write into the text, so links, drafts and undo need nothing more.

use alpaga::Winning;
use alpaga::model::Outline;
use yew::prelude::*;

use super::constants::Constants;
use super::objective::ObjectiveMenus;
use crate::views::state::change::Change;
use crate::views::state::same::Same;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub outline: Same<Outline>,
    /// The way of winning that an option has set.
    pub win: Option<Winning>,
    pub readonly: bool,
    pub on_change: Callback<Change>,
}

#[component]
pub fn Form(Props { outline, win, readonly, on_change }: &Props) -> Html {
    // Once it has had to ask, it stays open for the rest of the answer.
    let has_asked = use_mut_ref(|| false);
    *has_asked.borrow_mut() |= outline.objective.is_none() && outline.is_well_formed;
    let goal =
        outline.query.as_ref().map(|query| &query.text).or(outline.objective.as_ref().map(|objective| &objective.text));
    html! {
        <fieldset class="form" aria-label="The model's constants and goal" disabled={*readonly}>
            <div class="constants">
                <Constants constants={outline.constants.clone()} on_change={on_change.reform(|pair| Change::Constants(vec![pair]))} />
            </div>
            <details open={*has_asked.borrow()}>
                <summary>
                    if let Some(goal) = goal { {"Her goal is "}<code>{goal}</code> } else { {"Her goal is still open"} }
                </summary>
                <div><ObjectiveMenus {outline} win={*win} {on_change} /></div>
            </details>
        </fieldset>
    }
}
