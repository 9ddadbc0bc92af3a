//! The Drafts dialog.

use std::collections::HashSet;

use alpaga::write::count;
use wasm_bindgen::JsValue;
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::drafts::{self, Draft};
use crate::host::{host, to_js};
use crate::{address, files, settings};

/// A zip of the games, each in a file that Open reads. A game file has no place for the options, so a list holds them.
fn download_all(drafts: &[Draft]) {
    let (mut entries, mut taken, mut options) = (Vec::new(), HashSet::new(), String::new());
    for draft in drafts {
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
    pub on_pick: Callback<Draft>,
    pub on_rename: Callback<()>,
}

#[component]
pub fn DraftList(props: &Props) -> Html {
    let list = use_state(drafts::all);
    let on_change = {
        let list = list.setter();
        props.on_rename.reform(move |()| list.set(drafts::all()))
    };
    html! {<>
        <p>{"Whatever you edit is saved in this browser. Editing an example or a link, or in a second tab, starts a new draft."}</p>
        <p class="note keep">
            <span>{"Safari deletes drafts after seven days without a visit, and any browser may when it is short of room. Download those that you want to keep."}</span>
            <button disabled={list.is_empty()} onclick={|_| download_all(&drafts::all())}>{"Download all"}</button>
        </p>
        if list.is_empty() {
            <p class="placeholder">{"There is no draft yet."}</p>
        } else {
            <ul class="drafts">
                for draft in list.iter() { <Item key={&*draft.key} draft={draft.clone()} on_pick={&props.on_pick} on_change={&on_change} /> }
            </ul>
        }
    </>}
}

#[derive(PartialEq, Properties)]
struct ItemProps {
    draft: Draft,
    on_pick: Callback<Draft>,
    on_change: Callback<()>,
}

#[component]
fn Item(ItemProps { draft, on_pick, on_change }: &ItemProps) -> Html {
    let (is_renaming, field) = (use_state(|| false), use_node_ref());
    use_effect_with((*is_renaming, field.clone(), draft.name.clone()), |(_, field, name)| {
        if let Some(field) = field.cast::<HtmlInputElement>() {
            field.set_value(name);
            field.select();
            _ = field.focus();
        }
    });
    let when = js_sys::Date::new(&draft.saved.into()).to_locale_string("default", &JsValue::UNDEFINED);
    let about = format!("{} · {}", String::from(when), count(draft.text.lines().count(), "line"));
    let start: String = draft.text.trim_start().lines().next().unwrap_or_default().chars().take(80).collect();
    let (key, picked) = (draft.key.clone(), draft.clone());
    let delete = on_change.reform(move |_| {
        if gloo::utils::window().confirm_with_message("Delete this draft for good?").unwrap_or(false) {
            drafts::delete(&key);
        }
    });
    // One button starts the renaming and ends it, so the focus has a place to stay.
    let rename = {
        let (key, field, is_renaming) = (draft.key.clone(), field.clone(), is_renaming.clone());
        on_change.reform(move |event: SubmitEvent| {
            event.prevent_default();
            let name = field.cast::<HtmlInputElement>().map(|field| field.value()).unwrap_or_default();
            if !name.trim().is_empty() && drafts::rename(&key, name.trim()).is_none() {
                _ = gloo::utils::window().alert_with_message("The name is not saved: the browser's storage is full.");
            }
            is_renaming.set(!*is_renaming);
        })
    };
    html! {
        <li>
            <button hidden={*is_renaming} onclick={on_pick.reform(move |_| picked.clone())}>
                <strong>{&draft.name}</strong><code>{start}</code><span class="faint">{about}</span>
            </button>
            <form onsubmit={rename}>
                if *is_renaming { <input ref={field} aria-label="New name" /> }
                <button class="quiet" aria-label={(!*is_renaming).then(|| format!("Rename {}", draft.name))}>{if *is_renaming { "Save" } else { "Rename" }}</button>
            </form>
            <button class="quiet" aria-label={format!("Delete {}", draft.name)} onclick={delete}>{"Delete"}</button>
        </li>
    }
}
