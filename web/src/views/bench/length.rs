//! The verdict's line on how fast she wins, with the search for a shorter strategy.

use yew::prelude::*;

use crate::views::state::jobs::Run;
use crate::views::state::solving::{Answered, Check};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub answered: Answered<Run>,
    /// Whether a job is still at work on the run.
    pub is_busy: bool,
    pub on_stop: Callback<()>,
    pub on_go_on: Callback<()>,
    /// Turns on the option that asks for the shortest strategy.
    pub on_use: Callback<()>,
}

#[component]
pub fn LengthLine(Props { answered, is_busy, on_stop, on_go_on, on_use }: &Props) -> Html {
    let Some(own) = &answered.run.measured else { return Html::default() };
    let best = answered.measured.as_ref().unwrap_or(own);
    let (note, button) = if best.length.worst_case < own.length.worst_case {
        (format!("The strategy below takes {}.", own.length.worst_case), Some(("Use the shorter one", on_use)))
    } else if best.length.is_shortest() || answered.is_early || answered.check == Check::UnderWay {
        (String::new(), None)
    } else if *is_busy {
        ("Looking for it…".into(), Some(("Stop looking", on_stop)))
    } else {
        let limit = best.limit.as_ref().map(|limit| format!("The search {limit}."));
        (limit.unwrap_or_default(), Some(("Look further", on_go_on)))
    };
    html! {
        <p class="length">
            <span aria-live="polite">{&best.sentence}</span>
            if !note.is_empty() { {" "}<span class="faint">{note}</span> }
            // One element serves as each, so that it keeps the focus.
            if let Some((label, action)) = button { {" "}<button class="link" onclick={action.reform(|_| ())}>{label}</button> }
        </p>
    }
}
