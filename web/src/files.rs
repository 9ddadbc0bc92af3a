//! Getting text in and out: files, addresses and the clipboard.

use std::rc::Rc;

use gloo::file::ObjectUrl;
use gloo::timers::callback::Timeout;
use gloo::utils::{document, window};
use js_sys::{Array, JsString, Object, Promise, Reflect, Uint8Array};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::{JsFuture, future_to_promise};
use web_sys::{BlobPropertyBag, ClipboardItem, HtmlAnchorElement, Response};

use crate::host::message;

/// The text with the line ends that the editor gives it, so that offsets into it agree.
pub fn editable(text: &str) -> Rc<str> {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text.into() }
}

/// Whether one edit has replaced most of a text, as pasting another game over it does.
pub fn is_replaced(before: &str, after: &str) -> bool {
    /// In bytes. Replacing less than this is only typing.
    const SHORTEST_GAME: usize = 40;
    let start = before.bytes().zip(after.bytes()).take_while(|pair| pair.0 == pair.1).count();
    let (rest, other) = (&before.as_bytes()[start..], &after.as_bytes()[start..]);
    let end = rest.iter().rev().zip(other.iter().rev()).take_while(|pair| pair.0 == pair.1).count();
    rest.len() - end > SHORTEST_GAME.max(before.len() / 2)
}

pub async fn read(blob: &web_sys::Blob) -> Result<Rc<str>, String> {
    let refusal = |error: alpaga::ParseError| error.errors().map(alpaga::Diagnostic::full_message).collect::<String>();
    alpaga::read::check_size(blob.size() as u64).map_err(refusal)?;
    let buffer = JsFuture::from(blob.array_buffer()).await.map_err(|error| message(&error))?;
    Ok(editable(&alpaga::read::decode(&Uint8Array::new(&buffer).to_vec()).map_err(refusal)?))
}

pub async fn fetch(url: &str) -> Result<Rc<str>, String> {
    let unreachable = |error| {
        format!(
            "{}. Check the address, and that a server of another origin sends CORS headers",
            message(&error).trim_end_matches('.')
        )
    };
    let response: Response = JsFuture::from(window().fetch_with_str(url)).await.map_err(unreachable)?.unchecked_into();
    if !response.ok() {
        return Err(format!("the server answered {} {}", response.status(), response.status_text())
            .trim_end()
            .to_owned());
    }
    let body = response.blob().map_err(unreachable)?;
    read(&JsFuture::from(body).await.map_err(unreachable)?.unchecked_into()).await
}

/// A file's name without its extensions, as `week3` for `week3.pg.gz`.
pub fn stem(name: &str) -> &str {
    let unpacked = name.strip_suffix(".gz").or(name.strip_suffix(".bz2")).unwrap_or(name);
    unpacked.rsplit_once('.').map(|parts| parts.0).filter(|stem| !stem.is_empty()).unwrap_or(unpacked)
}

/// The name under which a game is saved, whatever the user has called it.
pub fn game_file(name: &str, text: &str) -> String {
    let stem = name.replace(|c: char| c.is_control() || "/\\:*?\"<>|".contains(c), "_");
    format!("{stem}.{}", alpaga::language::Format::of(text).extension())
}

/// The text as a file of that name holds it.
pub fn for_saving(name: &str, mut text: String) -> String {
    // Without a byte order mark, Excel reads a CSV file in the system's old encoding.
    if name.ends_with(".csv") && !text.is_ascii() {
        text.insert(0, '\u{feff}');
    }
    text
}

pub fn download(name: &str, text: &str) {
    download_bytes(name, &for_saving(name, text.to_owned()).as_bytes().into());
}

fn blob(part: &JsValue, kind: &str) -> Result<web_sys::Blob, JsValue> {
    let options = BlobPropertyBag::new();
    options.set_type(kind);
    web_sys::Blob::new_with_blob_sequence_and_options(&Array::of1(part), &options)
}

pub fn download_bytes(name: &str, bytes: &Uint8Array) {
    let Ok(blob) = blob(bytes, "application/octet-stream") else { return };
    let url = ObjectUrl::from(blob);
    if let Ok(link) = document().create_element("a").map(JsCast::unchecked_into::<HtmlAnchorElement>) {
        link.set_href(&url);
        link.set_download(name);
        link.click();
    }
    // The browser reads the blob after the click has returned.
    Timeout::new(30_000, move || drop(url)).forget();
}

/// Whether the text reached the clipboard, which a page without HTTPS or a frame without permission lacks.
pub async fn copy(text: &str) -> bool {
    let clipboard = window().navigator().clipboard();
    !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(text)).await.is_ok()
}

/// The same for a text that is still being made. Safari lets a page copy only during the click, so the clipboard is
/// given a promise where the browser takes one.
pub async fn copy_later(text: impl Future<Output = Option<JsString>> + 'static) -> bool {
    let text: Promise = future_to_promise(async { text.await.map(JsValue::from).ok_or(JsValue::NULL) });
    let clipboard = window().navigator().clipboard();
    if clipboard.is_undefined() {
        return false;
    } else if !Reflect::has(&window(), &"ClipboardItem".into()).unwrap_or(false) {
        let Some(text) = JsFuture::from(text).await.ok().and_then(|text| text.as_string()) else { return false };
        return copy(&text).await;
    }
    let (kinds, kind) = (Object::new(), "text/plain");
    let content = future_to_promise(async move { Ok(blob(&JsFuture::from(text).await?, kind)?.into()) });
    _ = Reflect::set(&kinds, &kind.into(), &content);
    let Ok(item) = ClipboardItem::new_with_record_from_str_to_blob_promise(&kinds) else { return false };
    JsFuture::from(clipboard.write(&Array::of1(&item))).await.is_ok()
}
