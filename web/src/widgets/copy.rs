//! A button that copies a text, and says how that went.

use std::pin::Pin;

use gloo::timers::callback::Timeout;
use js_sys::JsString;
use yew::prelude::*;

use crate::files;

/// A text that may take a while. It is nothing if its maker has said why not.
pub type Text = Pin<Box<dyn Future<Output = Option<JsString>>>>;

#[derive(PartialEq, Properties)]
pub struct CopyProps {
    pub text: Callback<(), Text>,
}

#[component]
pub fn CopyButton(props: &CopyProps) -> Html {
    let label = use_state(|| "Copy");
    use_effect_with(*label, {
        let label = label.setter();
        move |shown| {
            let reset = (*shown != "Copy").then(|| Timeout::new(2500, move || label.set("Copy")));
            move || drop(reset)
        }
    });
    let (text, setter) = (props.text.clone(), label.setter());
    let copy = move |_| {
        let (text, setter) = (text.emit(()), setter.clone());
        wasm_bindgen_futures::spawn_local(async move {
            setter.set(if files::copy_later(text).await { "Copied" } else { "Copying is not allowed here" })
        });
    };
    html! { <button onclick={copy} aria-live="polite">{*label}</button> }
}
