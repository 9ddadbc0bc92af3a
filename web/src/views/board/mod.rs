//! The board: a model's `draw` lines, or else its variables, for some knowledge.

mod picture;
mod variables;

use yew::prelude::*;

pub use picture::drawn;

use crate::content::board::{BoardOf, Body, Highlight};
use crate::views::state::hooks::use_query;
use crate::views::state::same::Same;
use crate::views::state::shown::Shown;

/// Adds lines to the model, where there is an editor to do that in.
#[derive(Clone, Default, PartialEq)]
pub struct Appender(pub Option<Callback<String>>);

#[derive(PartialEq, Properties)]
pub struct Props {
    pub shown: Same<Shown>,
    pub highlight: Highlight,
}

#[component]
pub fn Board(Props { shown, highlight }: &Props) -> Html {
    let Appender(on_append) = use_context().unwrap_or_default();
    let Some(board) = use_query(shown, Some(BoardOf(highlight.clone()))) else { return Html::default() };
    let key = |class: &'static str, text: &'static str| html! { <li><span class={classes!("swatch", class)}></span>{text}</li> };
    html! {
        <figure class="board" aria-label="Board">
            <figcaption>{&board.caption}</figcaption>
            {match &board.body {
                Body::Picture(picture) => html! {<>
                    {drawn(picture, false)}
                    if picture.left_out > 0 { <p class="faint">{format!("There is no room for {} more.", picture.left_out)}</p> }
                </>},
                Body::Variables(spreads) => variables::table(spreads),
            }}
            <ul class="key" aria-label="Key">
                {key("solid", "sure")}{key("maybe", "possible")}
                if board.is_shaded { {key("likely", "darker is likelier")} }
                if board.shows_truth { {key("true", "the truth, unknown to her")} }
            </ul>
            if let Some((lines, on_append)) = shown.suggested_drawing.clone().zip(on_append) {
                <p class="offer">
                    {"Some variables pair up like coordinates. "}
                    <button title={lines.clone()} onclick={on_append.reform(move |_| lines.clone())}>{"Draw the board"}</button>
                </p>
            }
        </figure>
    }
}
