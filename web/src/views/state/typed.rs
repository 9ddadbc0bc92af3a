//! What the user has typed about one game: a filter, some knowledge, a table.

use yew::prelude::*;

/// Counts the games that were opened or pasted. An edit leaves it as it is.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct GameNumber(pub u32);

/// A field's text and what sets it. It outlasts an edit, but not another game, whose names it would not fit.
#[hook]
pub fn use_typed() -> (Option<String>, Callback<String>) {
    let (game, typed) = (use_context::<GameNumber>().unwrap_or_default(), use_state(|| None::<(GameNumber, String)>));
    let text = typed.as_ref().filter(|pair| pair.0 == game).map(|pair| pair.1.clone());
    (text, Callback::from(move |text| typed.set(Some((game, text)))))
}
