//! A check box and a text field, each with its label.

use web_sys::HtmlInputElement;
use yew::prelude::*;

/// What the field of that event holds.
pub fn typed(event: &Event) -> String {
    event.target_unchecked_into::<HtmlInputElement>().value()
}

#[derive(PartialEq, Properties)]
pub struct SwitchProps {
    pub label: AttrValue,
    #[prop_or_default]
    pub about: Option<AttrValue>,
    pub checked: bool,
    pub on_change: Callback<bool>,
}

#[component]
pub fn Switch(&SwitchProps { ref label, ref about, checked, ref on_change }: &SwitchProps) -> Html {
    html! {
        <label class="switch">
            <input type="checkbox" {checked} onchange={on_change.reform(move |_| !checked)} />
            <span>{label}if let Some(about) = about { <small>{about}</small> }</span>
        </label>
    }
}

#[derive(PartialEq, Properties)]
pub struct TextProps {
    pub label: AttrValue,
    pub value: AttrValue,
    /// Leaves the label to screen readers.
    #[prop_or_default]
    pub is_bare: bool,
    #[prop_or_default]
    pub placeholder: Option<AttrValue>,
    /// Hears of the text on Enter, or when the focus leaves.
    pub on_change: Callback<String>,
    /// Makes it hear of each key as well.
    #[prop_or_default]
    pub is_live: bool,
}

#[component]
pub fn TextField(props: &TextProps) -> Html {
    // Yew writes `value` back at each render, which would undo what is being typed.
    let unsent = use_state(|| None::<String>);
    let oninput = {
        let (unsent, on_key) = (unsent.setter(), props.is_live.then(|| props.on_change.clone()));
        move |event: InputEvent| {
            unsent.set(Some(typed(&event)));
            on_key.iter().for_each(|on_key| on_key.emit(typed(&event)));
        }
    };
    let onchange = {
        let unsent = unsent.setter();
        props.on_change.reform(move |event: Event| {
            unsent.set(None);
            typed(&event)
        })
    };
    let input = html! {
        <input spellcheck="false" autocapitalize="off" aria-label={props.is_bare.then(|| props.label.clone())}
            title={props.is_bare.then(|| props.label.clone())} placeholder={&props.placeholder}
            value={(*unsent).clone().map_or(props.value.clone(), AttrValue::from)} {oninput} {onchange} />
    };
    if props.is_bare {
        input
    } else {
        html! { <label class="inline">{&props.label}{input}</label> }
    }
}
