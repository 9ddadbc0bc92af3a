//! Stepping through a sequence.

use yew::prelude::*;

/// A place in a sequence that starts again whenever `key` changes, and the controls that step through it.
#[hook]
pub fn use_stepper(key: u32, steps: usize) -> (usize, Html) {
    let place = use_state(|| None::<(u32, usize)>);
    let last = steps.saturating_sub(1);
    let index = place.as_ref().filter(|pair| pair.0 == key).map_or(0, |pair| pair.1.min(last));
    let go = Callback::from(move |index: usize| place.set(Some((key, index.min(last)))));
    let slide = go.reform(|event: InputEvent| {
        event.target_unchecked_into::<web_sys::HtmlInputElement>().value_as_number() as usize
    });
    // At either end the buttons stay enabled for the keyboard, which would lose its place otherwise.
    let controls = html! {
        <div class="toolbar">
            <button aria-disabled={(index == 0).to_string()} onclick={go.reform(move |_| index.saturating_sub(1))}>{"Back"}</button>
            <button aria-disabled={(index == last).to_string()} onclick={go.reform(move |_| index + 1)}>{"Forward"}</button>
            <input type="range" aria-label="Step" min="0" max={last.to_string()} value={index.to_string()} oninput={slide} />
            <span class="faint">{format!("Step {} of {steps}", index + 1)}</span>
        </div>
    };
    (index, controls)
}
