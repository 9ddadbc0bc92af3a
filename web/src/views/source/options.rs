//! The Options panel: a control for each of the library's options that bears on the game.

use alpaga::driver::{Kind, SETTINGS, Setting};
use alpaga::language::Format;
use alpaga::unstable::has_formula;
use gloo::events::EventListener;
use web_sys::HtmlDetailsElement;
use yew::prelude::*;

use crate::settings::{self, Settings};
use crate::widgets::{Select, Switch, TextField};

const SECONDS: [&str; 4] = ["10", "60", "600", "0"];
const MEBIBYTES: [&str; 4] = ["256", "1024", "2048", "3072"];

#[derive(PartialEq, Properties)]
pub struct Props {
    pub settings: Settings,
    pub format: Format,
    pub asks_for_number: bool,
    pub on_change: Callback<Settings>,
}

/// The usual amounts and the present one, each with its text.
fn amounts(usual: &[&str], present: &str, unit: &str) -> Vec<(String, String)> {
    let all = usual.iter().copied().chain((!usual.contains(&present)).then_some(present));
    all.map(|amount| (amount.to_owned(), if amount == "0" { "None".into() } else { format!("{amount} {unit}") }))
        .collect()
}

pub fn control(setting: &'static Setting, settings: &Settings, on_change: &Callback<Settings>) -> Html {
    let (label, value, settings) = (setting.label, setting.get(settings).unwrap_or_default(), settings.clone());
    let on_change = on_change.clone();
    let set = Callback::from(move |text: String| {
        // From the default, as constants would add to the present ones.
        let others = |name: &str| Setting::named(name).filter(|other| other.name != setting.name)?.get(&settings);
        match settings::read(|name| if name == setting.name { Some(text.clone()) } else { others(name) }) {
            Ok(settings) => on_change.emit(settings),
            Err(cause) => _ = gloo::utils::window().alert_with_message(&cause),
        }
    });
    let options: Vec<_> = match setting.kind {
        Kind::Switch => {
            return html! { <Switch {label} about={setting.about} checked={value == "true"} on_change={set.reform(|is_on: bool| is_on.to_string())} /> };
        }
        Kind::Choice(choices) => choices.iter().map(|&(value, text)| (value.to_owned(), text.to_owned())).collect(),
        Kind::Seconds => amounts(&SECONDS, &value, "s"),
        Kind::Mebibytes => amounts(&MEBIBYTES, &value, "MiB"),
        _ => return html! { <div><TextField {label} {value} on_change={set} /><small>{setting.about}</small></div> },
    };
    let selected = options.iter().position(|option| option.0 == value).unwrap_or(0);
    html! {
        <div title={setting.about}>
            <Select {label} options={options.clone()} {selected} on_pick={set.reform(move |index: usize| options[index].0.clone())} />
        </div>
    }
}

#[component]
pub fn Options(props: &Props) -> Html {
    let menu = use_node_ref();
    use_effect_with(menu.clone(), |menu| {
        let menu = menu.clone();
        let outside = EventListener::new(&gloo::utils::document(), "click", move |event| {
            let open = menu
                .cast::<HtmlDetailsElement>()
                .filter(|menu| menu.open() && !event.composed_path().includes(menu, 0));
            open.iter().for_each(|menu| menu.set_open(false));
        });
        move || drop(outside)
    });
    let close = {
        let menu = menu.clone();
        move |event: KeyboardEvent| {
            menu.cast::<HtmlDetailsElement>()
                .filter(|_| event.key() == "Escape")
                .iter()
                .for_each(|menu| menu.set_open(false))
        }
    };
    // These belong to the question, and are shown with it.
    let is_elsewhere = |name: &str| {
        ["win", "random-opponent", "shortest"].contains(&name) || name == "cpre" && !has_formula(props.format)
    };
    let changed: Vec<_> = settings::pairs(&props.settings).into_iter().filter(|pair| !is_elsewhere(pair.0)).collect();
    // These have controls of their own too, but once they are set, only this panel takes them back.
    let is_offered = |setting: &Setting| {
        let has_control =
            is_elsewhere(setting.name) || ["const", "objective", "prop", "sensors"].contains(&setting.name);
        setting.formats.contains(&props.format)
            && !has_control
            && (props.asks_for_number || setting.name != "precision")
    };
    let listed =
        SETTINGS.iter().filter(|setting| is_offered(setting) || changed.iter().any(|pair| pair.0 == setting.name));
    let (switches, others): (Vec<_>, Vec<_>) = listed.partition(|setting| setting.kind == Kind::Switch);
    html! {
        <details class="options" ref={menu} onkeydown={close}>
            <summary>{"Options"}if !changed.is_empty() { {format!(" ({} changed)", changed.len())} }</summary>
            <div>
                {for others.into_iter().chain(switches).map(|setting: &Setting| html! { <div key={setting.name}>{control(setting, &props.settings, &props.on_change)}</div> })}
            </div>
        </details>
    }
}
