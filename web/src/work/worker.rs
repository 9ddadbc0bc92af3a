//! A worker's entry.

use js_sys::{Function, Uint8Array};
use wasm_bindgen::prelude::*;

use super::protocol::{Ending, Post, Reply, Request, decode};
use super::{jobs, keeper};
use crate::content::encode;

/// Serves one request, and hands each reply to `post`.
#[wasm_bindgen]
pub fn work(
    head: &[u8],
    body: Option<Vec<u8>>,
    #[wasm_bindgen(unchecked_param_type = "(head: Uint8Array<ArrayBuffer>, body?: Uint8Array<ArrayBuffer>) => void")]
    post: &Function,
) {
    let send = |reply: Reply, body: Option<Vec<u8>>| {
        let body = body.map_or(JsValue::UNDEFINED, |body| Uint8Array::from(&body[..]).into());
        _ = post.call2(&JsValue::NULL, &Uint8Array::from(&encode(&reply)[..]), &body);
    };
    let (answer, body) = match decode(head).and_then(|request| serve(request, body.unwrap_or_default(), &send)) {
        Ok((answer, body)) => (Ok(answer), body),
        Err(failure) => (Err(failure), None),
    };
    send(Reply::Done(Box::new(answer)), body);
}

pub fn serve(request: Request<'_>, body: Vec<u8>, post: Post<'_>) -> Ending {
    match request {
        Request::Text { text, settings, job } => jobs::on_text(text, &settings, job, post),
        Request::Run { timeout, job } => {
            let run = decode(&body)?;
            drop(body);
            jobs::on_run(run, timeout, job, post)
        }
        Request::Kept { run, errand } => keeper::run_errand(run, errand, body),
    }
}
