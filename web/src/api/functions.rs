//! The functions that answer with plain data.

use js_sys::JsString;
use wasm_bindgen::prelude::*;

use super::error::refused;
use super::request::Call;
use crate::host::{decoded, parsed};
use crate::work::TextJob;

#[wasm_bindgen(unchecked_return_type = "FullReport")]
pub async fn solve(source: JsValue, options: JsValue) -> Result<JsValue, JsValue> {
    Ok(parsed(&Call::new("solve", &source, &options)?.ask(TextJob::Report).await?))
}

#[wasm_bindgen(unchecked_return_type = "ParsedGame")]
pub async fn parse(source: JsValue, options: JsValue) -> Result<JsValue, JsValue> {
    Ok(parsed(&Call::new("parse", &source, &options)?.ask(TextJob::Parse).await?))
}

#[wasm_bindgen(unchecked_return_type = "Checked")]
pub async fn check(source: JsValue, table: JsValue, options: JsValue) -> Result<JsValue, JsValue> {
    let table = js_sys::JSON::stringify(&table).ok().and_then(|json| json.as_string());
    let table = table.ok_or_else(|| refused("the table must be a result object, or a list of its rows"))?;
    Ok(parsed(&Call::new("check", &source, &options)?.ask(TextJob::Check(table)).await?))
}

#[wasm_bindgen(js_name = exportAs)]
pub async fn export_as(source: JsValue, name: JsValue, options: JsValue) -> Result<JsString, JsValue> {
    let name = name.as_string().ok_or_else(|| refused("an export is given by its name, as a string"))?;
    Ok(decoded(&Call::new("exportAs", &source, &options)?.ask(TextJob::Export(name)).await?))
}
