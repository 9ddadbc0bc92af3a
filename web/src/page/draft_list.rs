//! The Drafts dialog.

use std::collections::HashSet;
use std::rc::Rc;

use alpaga::write::count;
use wasm_bindgen::JsValue;
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::drafts::{self, Draft};
use crate::host::{host, to_js};
use crate::widgets::typed;
use crate::{address, files, settings};

/// A zip of the games, each in a file that Open reads. A game file has no place for the options, so a list holds them.
fn download_all(unsaved: Option<&Draft>) {
    let groups = drafts::grouped();
    let (mut entries, mut taken, mut options) = (Vec::new(), HashSet::new(), String::new());
    for draft in unsaved.into_iter().chain(groups.iter().map(|group| &group[0])) {
        let stems = [draft.name.clone()].into_iter().chain((2..).map(|copy| format!("{} ({copy})", draft.name)));
        // Most file systems ignore case.
        let file =
            stems.map(|stem| files::game_file(&stem, &draft.text)).find(|file| taken.insert(file.to_lowercase()));
        let (file, pairs) = (file.unwrap_or_default(), settings::pairs(&draft.settings()));
        if !pairs.is_empty() {
            options += &format!("{file}: {}\n", &address::with_query("", &pairs)[1..]);
        }
        entries.push((file, &*draft.text));
    }
    entries.extend((!options.is_empty()).then(|| ("options.txt".into(), &*options)));
    files::download_bytes("alpaga-drafts.zip", &host().zip(to_js(&entries))[..].into());
}

#[derive(PartialEq, Properties)]
pub struct Props {
    /// The open game, if the storage could not take it.
    pub unsaved: Option<Draft>,
    pub on_pick: Callback<Draft>,
    pub on_rename: Callback<()>,
}

#[component]
pub fn DraftList(props: &Props) -> Html {
    let list = use_state(drafts::grouped);
    let on_change = {
        let list = list.setter();
        props.on_rename.reform(move |()| list.set(drafts::grouped()))
    };
    let unsaved = props.unsaved.clone();
    html! {<>
        <p>{"Whatever you edit is saved in this browser. Editing an example or a link, or in a second tab, starts a new draft."}</p>
        <p class="note keep">
            <span>{"Safari deletes drafts after seven days without a visit, and any browser may when it is short of room. Download those that you want to keep."}</span>
            <button disabled={list.is_empty() && unsaved.is_none()} onclick={move |_| download_all(unsaved.as_ref())}>{"Download all"}</button>
        </p>
        if props.unsaved.is_some() { <p class="note bad">{"The open game is not saved, so it is not listed. Download all includes it."}</p> }
        if list.is_empty() {
            <p class="placeholder">{"There is no draft yet."}</p>
        } else {
            <ul class="drafts">
                for group in list.iter() { <Item key={&*group[0].key} draft={group[0].clone()} keys={group.iter().map(|draft| draft.key.clone()).collect::<Rc<[_]>>()} on_pick={&props.on_pick} on_change={&on_change} /> }
            </ul>
        }
    </>}
}

#[derive(PartialEq, Properties)]
struct ItemProps {
    draft: Draft,
    /// Its own, and those of the drafts that are just like it.
    keys: Rc<[String]>,
    on_pick: Callback<Draft>,
    on_change: Callback<()>,
}

#[component]
fn Item(ItemProps { draft, keys, on_pick, on_change }: &ItemProps) -> Html {
    // While it is being renamed: the name that it had.
    let (before, field) = (use_state(|| None::<String>), use_node_ref());
    use_effect_with(((*before).clone(), field.clone()), |(before, field)| {
        if let Some((field, name)) = field.cast::<HtmlInputElement>().zip(before.as_ref()) {
            field.set_value(name);
            field.select();
            _ = field.focus();
        }
    });
    let when = js_sys::Date::new(&draft.saved.into()).to_locale_string("default", &JsValue::UNDEFINED);
    let options = settings::pairs(&draft.settings()).into_iter().map(|(name, value)| format!(" · {name}={value}"));
    let about =
        format!("{} · {}{}", String::from(when), count(draft.text.lines().count(), "line"), String::from_iter(options));
    let start: String = draft.text.trim_start().lines().next().unwrap_or_default().chars().take(80).collect();
    let (all, picked, is_renaming) = (keys.clone(), draft.clone(), before.is_some());
    let delete = on_change.reform(move |_| {
        if gloo::utils::window().confirm_with_message("Delete this draft for good?").unwrap_or(false) {
            all.iter().for_each(|key| drafts::delete(key));
        }
    });
    // The name is stored as it is typed, so it is kept however the dialog is left.
    let oninput = {
        let (keys, before, on_change) = (keys.clone(), (*before).clone().unwrap_or_default(), on_change.clone());
        move |event: InputEvent| {
            let name = typed(&event);
            let name = if name.trim().is_empty() { &before } else { name.trim() };
            if keys.iter().any(|key| drafts::rename(key, name).is_none()) {
                _ = gloo::utils::window().alert_with_message("The name is not saved: the browser's storage is full.");
            }
            on_change.emit(());
        }
    };
    // One button starts the renaming and ends it, so the focus has a place to stay.
    let name = draft.name.clone();
    let rename = move |event: SubmitEvent| {
        event.prevent_default();
        before.set(before.is_none().then(|| name.clone()));
    };
    html! {
        <li>
            <button hidden={is_renaming} onclick={on_pick.reform(move |_| picked.clone())}>
                <strong>{&draft.name}</strong><code>{start}</code><span class="faint">{about}</span>
            </button>
            <form onsubmit={rename}>
                if is_renaming { <input ref={field} aria-label="New name" {oninput} /> }
                <button class="quiet" aria-label={(!is_renaming).then(|| format!("Rename {}", draft.name))}>{if is_renaming { "Save" } else { "Rename" }}</button>
            </form>
            <button class="quiet" aria-label={format!("Delete {}", draft.name)} onclick={delete}>{"Delete"}</button>
        </li>
    }
}
