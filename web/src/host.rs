//! What the TypeScript side provides; `web/ts/host.ts` declares the same.

use std::cell::OnceCell;

use wasm_bindgen::prelude::*;
use web_sys::{AbortSignal, Element};

#[wasm_bindgen]
extern "C" {
    #[derive(Clone)]
    pub type Host;
    #[wasm_bindgen(method, catch)]
    pub fn spawn(host: &Host, on_reply: &JsValue, on_death: &JsValue) -> Result<Worker, JsValue>;
    #[wasm_bindgen(method, catch)]
    pub async fn editor(
        host: &Host,
        parent: &Element,
        on_text: &JsValue,
        on_solve: &JsValue,
    ) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch)]
    pub async fn layout(host: &Host, dot: &str, signal: &AbortSignal) -> Result<JsValue, JsValue>;
    /// Only the playground has it.
    #[wasm_bindgen(method)]
    pub fn zip(host: &Host, files: JsValue) -> Vec<u8>;
    /// The playground's address, unless a bundler has taken the element away from it.
    #[wasm_bindgen(method, getter)]
    pub fn playground(host: &Host) -> Option<String>;

    pub type Worker;
    #[wasm_bindgen(method)]
    pub fn post(worker: &Worker, head: Vec<u8>, body: Option<js_sys::Uint8Array>);
    /// Says that no job is under way, so that the worker keeps no process alive.
    #[wasm_bindgen(method)]
    pub fn rest(worker: &Worker);
    #[wasm_bindgen(method)]
    pub fn terminate(worker: &Worker);

    pub type Editor;
    #[wasm_bindgen(method, js_name = setText)]
    pub fn set_text(editor: &Editor, text: &str, is_another_game: bool);
    #[wasm_bindgen(method, js_name = setProblems)]
    pub fn set_problems(editor: &Editor, problems: JsValue);
    #[wasm_bindgen(method, js_name = setMode)]
    pub fn set_mode(editor: &Editor, readonly: bool, format: JsValue);
    #[wasm_bindgen(method)]
    pub fn reveal(editor: &Editor, from: usize, to: usize);
    #[wasm_bindgen(method)]
    pub fn replace(editor: &Editor, from: usize, to: usize, text: &str);
    #[wasm_bindgen(method)]
    pub fn destroy(editor: &Editor);

    type TextDecoder;
    #[wasm_bindgen(constructor)]
    fn new() -> TextDecoder;
    #[wasm_bindgen(method)]
    fn decode(decoder: &TextDecoder, bytes: &js_sys::Uint8Array) -> js_sys::JsString;

    #[wasm_bindgen(js_namespace = JSON, js_name = parse)]
    fn parse_json(text: &js_sys::JsString) -> JsValue;

    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    pub fn now_ms() -> f64;

    #[wasm_bindgen(js_namespace = console)]
    pub fn warn(message: &str);
}

thread_local! {
    static HOST: OnceCell<Host> = const { OnceCell::new() };
}

/// Must be called before anything else outside a worker.
#[wasm_bindgen]
pub fn connect(#[wasm_bindgen(unchecked_param_type = "object")] host: Host) {
    HOST.with(|cell| _ = cell.set(host));
}

pub fn host() -> Host {
    HOST.with(|cell| cell.get().cloned()).expect_throw("`connect` comes first")
}

/// The message of something that JavaScript threw.
pub fn message(error: &JsValue) -> String {
    let field = js_sys::Reflect::get(error, &"message".into()).ok().and_then(|message| message.as_string());
    field.or_else(|| error.as_string()).unwrap_or_else(|| "the browser gave no reason".into())
}

pub fn random_seed() -> u64 {
    js_sys::Math::random().to_bits()
}

/// A plain JavaScript value, as `JSON.parse` would give it.
pub fn to_js(value: &impl serde::Serialize) -> JsValue {
    value.serialize(&serde_wasm_bindgen::Serializer::json_compatible()).expect_throw("plain data crosses over")
}

/// UTF-8 as a string that stays on JavaScript's side, without any byte order mark.
pub fn decoded(bytes: &js_sys::Uint8Array) -> js_sys::JsString {
    TextDecoder::new().decode(bytes)
}

/// What `JSON.parse` makes of UTF-8.
pub fn parsed(bytes: &js_sys::Uint8Array) -> JsValue {
    parse_json(&decoded(bytes))
}
