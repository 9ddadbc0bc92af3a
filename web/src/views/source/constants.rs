//! A field for each constant of a model.

use alpaga::model::{Constant, Type};
use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::widgets::{Select, SelectProps, Switch, typed};

/// Past so many, only the constants that lack a value get a field.
const MOST_FIELDS: usize = 24;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub constants: Vec<Constant>,
    /// Hears of a name and its new value, which may be empty.
    pub on_change: Callback<(String, String)>,
}

#[component]
pub fn Constants(Props { constants, on_change }: &Props) -> Html {
    let field = |constant: &Constant| {
        let (label, name) = (constant.name.clone(), constant.name.clone());
        let on_change = on_change.reform(move |value| (name.clone(), value));
        let control = match (constant.kind, &constant.value) {
            (Type::Bool, Some(value)) => {
                html! { <Switch {label} checked={value == "true"} on_change={on_change.reform(|is_on: bool| is_on.to_string())} /> }
            }
            (Type::Bool, None) => {
                let values = ["", "false", "true"];
                html! { <Select {label} options={SelectProps::plain(values)} selected=0 on_pick={on_change.reform(move |index: usize| values[index].into())} /> }
            }
            _ => html! { <Number constant={constant.clone()} {on_change} /> },
        };
        html! { <span key={&*constant.name} class={classes!(constant.missing.then_some("missing"))}>{control}</span> }
    };
    let free = constants.iter().filter(|constant| !constant.derived).enumerate();
    free.filter(|(index, constant)| *index < MOST_FIELDS || constant.missing)
        .map(|(_, constant)| field(constant))
        .collect()
}

#[derive(PartialEq, Properties)]
struct NumberProps {
    constant: Constant,
    on_change: Callback<String>,
}

#[component]
fn Number(NumberProps { constant, on_change }: &NumberProps) -> Html {
    let input = use_node_ref();
    // The model gives the value back in its own spelling, which would turn 0.0 into 0 on the way to 0.05.
    use_effect_with((input.clone(), constant.value.clone()), |(input, value)| {
        let (input, value) = (input.cast::<HtmlInputElement>(), value.as_deref().unwrap_or_default());
        let is_typed_in = |input: &HtmlInputElement| input.matches(":focus") == Ok(true);
        // The value of an enumeration comes by name, and is no number.
        input.filter(|input| !is_typed_in(input)).iter().for_each(|input| {
            input.set_value(if value.parse::<f64>().is_ok() { value } else { "" });
            input.set_placeholder(if value.is_empty() { "?" } else { value });
        });
    });
    html! {
        <label class="inline">
            {&constant.name}
            <input ref={input} type="number" step={if constant.kind == Type::Int { "1" } else { "any" }} aria-required={constant.missing.then_some("true")}
                oninput={on_change.reform(|event: InputEvent| typed(&event))} />
        </label>
    }
}
