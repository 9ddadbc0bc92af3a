//! Checks anyone's table against the game.

use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

use super::lost::Beaten;
use crate::content::playback::Source;
use crate::views::parts::words::failure;
use crate::views::state::hooks::use_job;
use crate::views::state::shown::ShownProps;
use crate::views::state::typed::use_typed;
use crate::work::{Answer, RunJob};

#[component]
pub fn CheckStrategy(ShownProps { shown }: &ShownProps) -> Html {
    let ((typed, on_type), (submitted, on_submit)) = (use_typed(), use_typed());
    let text = typed.unwrap_or_else(|| shown.table_template.clone());
    let job = submitted.filter(|submitted| *submitted == text).map(RunJob::Check);
    let is_asked = job.is_some();
    let finding = match use_job(shown, job).as_deref() {
        Some(Ok((Answer::Checked(true), _))) => {
            let how = match shown.kind.policy.is_sure() {
                true if shown.kind.has_memory => "",
                false if shown.kind.has_memory => " with probability 1",
                true => ", whichever row of least rank is taken",
                false => " with probability 1, drawing among the rows of least rank",
            };
            html! { <p class="note good">{format!("This table wins from INIT{how}.")}</p> }
        }
        Some(Ok(_)) => html! {<>
            <p><strong>{"This table does not win. "}</strong>{"Here is a play that follows it and is lost."}</p>
            <Beaten {shown} source={Source::OwnTable} />
        </>},
        Some(Err(cause)) => html! { <p class="note bad">{"Not checked. "}{failure(cause)}</p> },
        None => html! { if is_asked { <p class="placeholder">{"Checking…"}</p> } },
    };
    html! {<>
        <label class="field">
            {"A table as JSON: a list of rows, a whole result object, or a controller. Write states as the page shows them"}
            <textarea rows="6" spellcheck="false" value={text.clone()}
                oninput={on_type.reform(|event: InputEvent| event.target_unchecked_into::<HtmlTextAreaElement>().value())} />
        </label>
        <div class="toolbar"><button onclick={on_submit.reform(move |_| text.clone())}>{"Check the table"}</button></div>
        <div aria-live="polite">{finding}</div>
    </>}
}
