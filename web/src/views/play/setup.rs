//! Choosing a side and a start.

use alpaga::Role;
use yew::prelude::*;

use crate::content::play::StartsOf;
use crate::content::record::Setup;
use crate::views::state::hooks::use_query;
use crate::views::state::same::Same;
use crate::views::state::shown::Shown;
use crate::widgets::{Select, SelectProps};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub shown: Same<Shown>,
    pub setup: Setup,
    /// Whether there is no Solution tab beside it.
    pub is_alone: bool,
    pub on_setup: Callback<Setup>,
}

#[component]
pub fn SetupBar(Props { shown, setup, is_alone, on_setup }: &Props) -> Html {
    let Setup { role, start } = *setup;
    let (starts, are_too_many) = use_query(shown, Some(StartsOf(start))).as_deref().cloned().unwrap_or_default();
    let has_menu = starts.len() > 1;
    let side = |side: Role, label: &'static str| {
        let onclick = on_setup.reform(move |_| Setup { role: side, start });
        html! { <button aria-pressed={(side == role).to_string()} {onclick}>{label}</button> }
    };
    let options = SelectProps::plain(starts.iter().map(|entry| &entry.1));
    let selected = starts.iter().position(|entry| entry.0 == start).unwrap_or(0);
    let on_pick = on_setup.reform(move |index: usize| Setup { role, start: starts[index].0 });
    let part = match (role, shown.has_chance || shown.kind.has_value) {
        (Role::Player1, _) => "You are Player 1: you pick the actions, and know only what she would.",
        (Role::Player2, false) => {
            "You are Player 2, her opponent. She follows the strategy, and you pick what happens."
        }
        (Role::Player2, true) if !shown.has_opponent => {
            "Her only opponent is chance. As Player 2 you stand in for it: pick what happens, or press Random."
        }
        (Role::Player2, true) => {
            "You are Player 2, her opponent. Pick what happens, or leave it to chance with Random."
        }
    };
    html! {<>
        <div class="toolbar setup">
            <div class="segments" role="group" aria-label="Your side">{side(Role::Player2, "Be Player 2")}{side(Role::Player1, "Be Player 1")}</div>
            if has_menu { <Select label="Start from" {options} {selected} {on_pick} /> }
        </div>
        <p class="faint">{part}if are_too_many && !is_alone { {" To start elsewhere, press Start here beside a winning cell under Solution."} }</p>
    </>}
}
