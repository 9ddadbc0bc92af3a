//! The properties of a text with their answers. A click shows one of them in full.

use std::rc::Rc;

use yew::prelude::*;

use crate::content::properties::PropertyLine;
use crate::settings::{self, Settings};
use crate::views::parts::words::with_code;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub lines: Rc<[PropertyLine]>,
    /// Whether the missing answers are still to come.
    pub is_busy: bool,
    pub settings: Settings,
    pub on_settings: Callback<Settings>,
}

#[component]
pub fn PropertyList(Props { lines, is_busy, settings, on_settings }: &Props) -> Html {
    let item = |(line, number): (&PropertyLine, usize)| {
        let is_shown = match &settings.property {
            Some(picked) => *picked == number.to_string() || line.name.as_ref() == Some(picked),
            None => line.is_default,
        };
        let picking = settings::changed(settings, |all| all.property = Some(number.to_string()));
        let answer = match &line.answer {
            Some(Ok(answer)) => html! { <span>{with_code(answer)}</span> },
            Some(Err(reason)) => html! { <span class="faint">{with_code(reason)}</span> },
            None => html! { <span class="faint">{if *is_busy { "Waiting…" } else { "Not answered" }}</span> },
        };
        html! {
            <li>
                <button class="plain" aria-current={is_shown.then_some("true")} onclick={on_settings.reform(move |_| picking.clone())}>
                    <span class="faint number">{number}</span>
                    <code>if let Some(name) = &line.name { <strong>{name}{": "}</strong> }{&line.text}</code>
                    {answer}
                </button>
            </li>
        }
    };
    html! { <ol class="rounds properties" aria-label="Properties">{for lines.iter().zip(1..).map(item)}</ol> }
}
