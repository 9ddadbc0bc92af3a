//! The Export menu.

use std::cell::Cell;

use alpaga::driver::{self, Needs};
use futures_channel::oneshot;
use yew::prelude::*;

use crate::files::download_bytes;
use crate::host::decoded;
use crate::views::parts::words::failure;
use crate::views::state::hooks::use_job;
use crate::views::state::shown::{Shown, ShownProps};
use crate::widgets::{CopyButton, Select, SelectProps, Text};
use crate::work::{Body, Failure, Reply, RunJob};

/// Has a worker write an export.
fn written(shown: &Shown, name: &str) -> impl Future<Output = Result<Body, Failure>> + use<> {
    let (sender, receiver) = oneshot::channel();
    let sender = Cell::new(Some(sender));
    let ticket = shown.handle.start(RunJob::Export(name.into()), shown.asked.settings.timeout, move |reply, body| {
        if let Reply::Done(answer) = reply {
            _ = sender.take().map(|sender| sender.send(answer.map(|_| body.unwrap_or_default())));
        }
    });
    async move {
        let _ticket = ticket;
        receiver.await.unwrap_or_else(|_| Err(Failure::Died("it gave no answer".into())))
    }
}

#[component]
pub fn Export(ShownProps { shown }: &ShownProps) -> Html {
    let exports: Vec<_> = shown.exports.iter().filter_map(|(name, _)| driver::Export::named(name)).collect();
    let picked = use_state(|| "");
    let selected = exports.iter().position(|export| export.name == *picked).unwrap_or(0);
    let (export, refusal) = (exports[selected], use_state(|| None::<((u32, &'static str), Failure)>));
    // One that explores may be refused or take long, so it is made as soon as it is picked. The rest wait for a click.
    let (explores, key) = (export.needs == Needs::Exploration, (shown.handle.number, export.name));
    let made = use_job(shown, explores.then(|| RunJob::Export(export.name.into())));
    let (file, cause) = match made.as_deref() {
        Some(Ok((_, file))) => (file.clone(), None),
        Some(Err(cause)) => (None, Some(failure(cause))),
        None => (None, refusal.as_ref().filter(|refusal| refusal.0 == key).map(|refusal| failure(&refusal.1))),
    };
    let omission = shown.exports[selected].1.clone();
    let (is_ready, shown) = (cause.is_none() && (!explores || file.is_some()), shown.clone());
    let fetch = move || {
        let (file, refusal) = (file.clone().ok_or_else(|| written(&shown, export.name)), refusal.setter());
        async move {
            match file {
                Ok(file) => Some(file),
                Err(writing) => writing.await.map_err(|cause| refusal.set(Some((key, cause)))).ok(),
            }
        }
    };
    let text = {
        let fetch = fetch.clone();
        move |()| {
            let file = fetch();
            Box::pin(async { file.await.as_ref().map(decoded) }) as Text
        }
    };
    let download = move |_| {
        let file = fetch();
        wasm_bindgen_futures::spawn_local(async {
            file.await.iter().for_each(|file| download_bytes(export.file, file))
        });
    };
    let options = SelectProps::plain(exports.iter().map(|export| export.label));
    html! {
        <div class="toolbar export" role="group" aria-label="Export">
            <Select label="Export as" {options} {selected} on_pick={move |index: usize| picked.set(exports[index].name)} />
            if is_ready {
                <CopyButton {text} />
                <button onclick={download}>{"Download"}</button>
            } else {
                <span class="faint">{cause.unwrap_or_else(|| "Exploring…".into())}</span>
            }
            if let Some(omission) = omission { <p class="note">{omission}</p> }
        </div>
    }
}
