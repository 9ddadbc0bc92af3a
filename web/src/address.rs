//! The playground's addresses: `?example=NAME`, `#game=DATA`, and the options as parameters.

use std::rc::Rc;

use gloo::utils::{history, window};
use wasm_bindgen::JsValue;
use web_sys::{Url, UrlSearchParams};

use crate::files::editable;

/// Firefox refuses a longer address.
const MOST_LINK_CHARACTERS: usize = 1 << 20;
/// A longer text seldom fits in one, and finding out would hold up the page.
const MOST_SHARED_BYTES: usize = 4 << 20;

/// A parameter of the page's address, from its fragment or its query.
pub fn parameter(name: &str) -> Option<String> {
    let location = window().location();
    let find = |part: String| UrlSearchParams::new_with_str(part.trim_start_matches('#')).ok()?.get(name);
    [location.hash(), location.search()].into_iter().flatten().find_map(find)
}

/// The page's address without query and fragment.
pub fn base() -> String {
    let href = window().location().href().unwrap_or_default();
    href.split(['?', '#']).next().unwrap_or_default().to_owned()
}

pub fn with_query(base: &str, pairs: &[(&str, String)]) -> String {
    let pair = |(name, value): &(&str, String)| match value.is_empty() {
        true => (*name).to_owned(),
        false => format!("{name}={}", String::from(js_sys::encode_uri_component(value))),
    };
    let query = pairs.iter().map(pair).collect::<Vec<_>>().join("&");
    format!("{base}{}{query}", if query.is_empty() { "" } else { "?" })
}

/// An address that holds the game, if every browser would open it.
pub fn share_link(base: &str, text: &str, pairs: &[(&str, String)]) -> Option<String> {
    let data = (text.len() <= MOST_SHARED_BYTES).then(|| alpaga::link::encode(text))?;
    // The limit holds for the address as the browser completes and escapes it.
    let here = gloo::utils::document().base_uri().ok().flatten().filter(|here| here.starts_with("http"));
    let start = with_query(base, pairs);
    let whole = Url::new_with_base(&start, here.as_deref().unwrap_or("https://example.org/")).ok()?;
    let fits = whole.href().len() + "#game=".len() + data.len() <= MOST_LINK_CHARACTERS;
    // An element's base is its author's to write, and must not run a script.
    (fits && whole.protocol().starts_with("http")).then(|| format!("{start}#game={data}"))
}

pub fn open_link(data: &str) -> Result<Rc<str>, String> {
    alpaga::link::decode(data).map(|text| editable(&text)).map_err(|cause| format!("Cannot open the game: {cause}."))
}

/// Shows another address without loading it. With `push`, Back returns to the present one.
pub fn show(url: &str, push: bool) {
    let (history, state) = (history(), &JsValue::NULL);
    if window().location().href().is_ok_and(|present| present != url) {
        _ = if push {
            history.push_state_with_url(state, "", Some(url))
        } else {
            history.replace_state_with_url(state, "", Some(url))
        };
    }
}

/// An entry of the history, as Back or Forward found it.
pub struct Entry {
    url: Option<String>,
    state: JsValue,
}

impl Entry {
    pub fn present() -> Self {
        Self { url: window().location().href().ok(), state: history().state().unwrap_or(JsValue::NULL) }
    }

    /// Undoes what the page has written to it since. Yew may put work off, so a render or an edit of the game that was
    /// open before can still run after the browser has moved to this entry.
    pub fn restore(&self) {
        _ = history().replace_state_with_url(&self.state, "", self.url.as_deref());
    }
}

/// The key of the draft that the present entry of the history showed.
pub fn draft() -> Option<String> {
    history().state().ok()?.as_string()
}

/// Notes the draft in the present entry of the history, so that Back and Forward return to it.
pub fn note_draft(key: &str) {
    if draft().as_deref() != Some(key) {
        _ = history().replace_state(&key.into(), "");
    }
}
