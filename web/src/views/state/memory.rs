//! What the playground's browser tab keeps over a reload: the open tab of the result, and the play.

use std::hash::{DefaultHasher, Hash, Hasher};

use gloo::utils::window;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use crate::host::to_js;
use crate::settings::{self, Settings};

const VERSION: u32 = 2;

#[wasm_bindgen]
extern "C" {
    type Navigation;
    #[wasm_bindgen(method, getter, js_name = type)]
    fn kind(this: &Navigation) -> String;
    #[wasm_bindgen(js_namespace = performance, js_name = getEntriesByType)]
    fn entries(kind: &str) -> Vec<Navigation>;
}

#[derive(Serialize, Deserialize)]
struct Kept<T> {
    version: u32,
    game: String,
    value: T,
}

pub fn fingerprint(text: &str, settings: &Settings) -> String {
    let mut hasher = DefaultHasher::new();
    (text, settings::pairs(settings)).hash(&mut hasher);
    format!("{:x}", hasher.finish())
}

/// Without storage, a reload simply starts afresh.
pub fn keep(key: &str, game: &str, value: &impl Serialize) -> Option<()> {
    let json = js_sys::JSON::stringify(&to_js(&Kept { version: VERSION, game: game.to_owned(), value })).ok()?;
    window().session_storage().ok()??.set_item(key, &String::from(json)).ok()
}

/// What was kept for that game, if this page came by a reload.
pub fn recall<T: DeserializeOwned>(key: &str, game: &str) -> Option<T> {
    entries("navigation").first().filter(|navigation| navigation.kind() == "reload")?;
    let json = js_sys::JSON::parse(&window().session_storage().ok()??.get_item(key).ok()??).ok()?;
    let kept: Kept<T> = serde_wasm_bindgen::from_value(json).ok()?;
    (kept.version == VERSION && kept.game == game).then_some(kept.value)
}
