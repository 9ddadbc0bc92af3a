//! What the functions reject with.

use alpaga::ParseError;
use alpaga::report::Notice;
use wasm_bindgen::JsValue;

use crate::host::to_js;
use crate::work::Failure;

/// An `Error` with a `code` and `diagnostics`.
pub fn error(failure: &Failure) -> JsValue {
    let (code, diagnostics) = match failure {
        Failure::Invalid(ParseError { diagnostics, over_limit }) => {
            (if *over_limit { "limit" } else { "invalid" }, &diagnostics[..])
        }
        Failure::Refused(_) | Failure::Unavailable(_) => ("invalid", &[][..]),
        Failure::Stopped(..) => ("limit", &[][..]),
        Failure::Died(_) => ("worker", &[][..]),
    };
    // Errors come first, as callers tend to show only one.
    let mut notices: Vec<_> = diagnostics.iter().map(Notice::from).collect();
    notices.sort_by_key(|notice| notice.severity as u8);
    let error = js_sys::Error::new(&failure.api_message());
    _ = js_sys::Reflect::set(&error, &"code".into(), &code.into());
    _ = js_sys::Reflect::set(&error, &"diagnostics".into(), &to_js(&notices));
    error.into()
}

pub fn refused(cause: impl ToString) -> JsValue {
    error(&Failure::Refused(cause.to_string()))
}
