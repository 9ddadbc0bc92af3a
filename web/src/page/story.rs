//! The few lines that come with a gallery game.

use std::rc::Rc;

use alpaga::language::Format;
use yew::prelude::*;

use crate::gallery::{self, Example};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub name: &'static str,
    pub text: Rc<str>,
    pub on_pick: Callback<&'static Example>,
}

#[component]
pub fn Story(props: &Props) -> Html {
    let Ok((topic, _)) = gallery::find(props.name) else { return Html::default() };
    let model = gallery::model_of(topic);
    // A model's variants differ in a constant, which its field changes too.
    let is_model = Format::of(&topic.examples[0].text()) == Format::Model;
    let is_present =
        |example: &Example| if is_model { example.text() == *props.text } else { example.name == props.name };
    let is_changed = !topic.describes(&props.text);
    html! {
        <details class="story" open=true>
            <summary><h2>{topic.title}</h2></summary>
            <p>{topic.story}</p>
            <p><strong>{if is_changed { "Before your changes: " } else { "Look for: " }}</strong>{topic.look_for}</p>
            if topic.examples.len() > 1 {
                <div class="segments" role="group" aria-label="Variants">
                    for example in topic.examples {
                        <button aria-pressed={is_present(example).to_string()} onclick={props.on_pick.reform(move |_| example)}>
                            {example.label}
                        </button>
                    }
                </div>
            }
            <p class="faint">
                {"Source: "}{topic.source}{". "}
                if let Some(model) = model {
                    <button class="link" onclick={props.on_pick.reform(move |_| model)}>
                        {if is_model { "Open it with its requirements in temporal logic" } else { "Open it as a model, with a board" }}
                    </button>
                }
            </p>
        </details>
    }
}
