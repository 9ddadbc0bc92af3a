//! Files that the user picks or drops.

use std::rc::Rc;

use alpaga::unstable::append_properties;
use gloo::events::{EventListener, EventListenerOptions};
use gloo::utils::window;
use wasm_bindgen::JsCast;
use web_sys::{DragEvent, File, FileList, HtmlInputElement};
use yew::prelude::*;

use crate::files;

fn listed(files: Option<FileList>) -> Vec<File> {
    files.iter().flat_map(|files| (0..files.length()).filter_map(|index| files.get(index))).collect()
}

fn is_properties(file: &File) -> bool {
    let name = file.name().to_ascii_lowercase();
    [".props", ".prop", ".pctl"].iter().any(|ending| name.ends_with(ending))
}

async fn text_of(file: &File) -> Result<Rc<str>, String> {
    files::read(file).await.map_err(|cause| format!("Cannot open {}: {cause}.", file.name()))
}

/// The name and the text of the game in the files, or a message. Properties alone go under the `open` text, and give
/// no name.
pub async fn read(files: &[File], open: Rc<str>) -> Result<(Option<String>, Rc<str>), String> {
    let (properties, games): (Vec<_>, Vec<_>) = files.iter().partition(|file| is_properties(file));
    let (name, text) = match (&games[..], properties.len()) {
        ([game], 0 | 1) => (Some(files::stem(&game.name()).to_owned()), text_of(game).await?),
        ([], 1) => (None, open),
        _ => return Err("Open one game at a time, or a model together with its .props file.".into()),
    };
    let Some(file) = properties.first() else { return Ok((name, text)) };
    match append_properties(&text, &text_of(file).await?) {
        Some(text) => Ok((name, text.into())),
        None => Err(format!("Cannot open {}: properties belong to a model, so open the two together.", file.name())),
    }
}

/// Listens for files that are dropped anywhere on the page.
pub fn on_drop(on_files: Callback<Vec<File>>) -> [EventListener; 2] {
    // While capturing, so that a dropped file is opened before the editor can paste it.
    let options = EventListenerOptions { passive: false, ..EventListenerOptions::run_in_capture_phase() };
    let on_drag = move |event: &Event| {
        let transfer = event.dyn_ref::<DragEvent>().and_then(DragEvent::data_transfer);
        if let Some(transfer) = transfer.filter(|transfer| transfer.types().includes(&"Files".into(), 0)) {
            event.prevent_default();
            event.stop_propagation();
            if event.type_() == "drop" {
                on_files.emit(listed(transfer.files()));
            }
        }
    };
    ["dragover", "drop"].map(|name| EventListener::new_with_options(&window(), name, options, on_drag.clone()))
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub on_files: Callback<Vec<File>>,
}

#[component]
pub fn OpenButton(props: &Props) -> Html {
    let picker = use_node_ref();
    let on_files = props.on_files.clone();
    let onchange = move |event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        let files = listed(input.files());
        // So that picking the same file again is a change.
        input.set_value("");
        if !files.is_empty() {
            on_files.emit(files);
        }
    };
    html! {<>
        <input ref={&picker} type="file" multiple=true hidden=true {onchange} />
        <button onclick={move |_| picker.cast::<HtmlInputElement>().iter().for_each(|input| input.click())}>{"Open"}</button>
    </>}
}
