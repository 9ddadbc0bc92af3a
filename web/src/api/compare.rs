//! Solving a model for every combination of some constants.

use std::cell::Cell;

use alpaga::driver::Sweep;
use alpaga::driver::compare::Instance;
use js_sys::Array;
use wasm_bindgen::prelude::*;

use super::error::refused;
use super::request::Call;
use crate::host::{parsed, to_js};
use crate::work::{Series, TextJob};

#[wasm_bindgen(typescript_custom_section)]
const INSTANCE: &str = r#"
/** One combination of a comparison: its constants, with its result or its error. */
export type Instance = { constants: Record<string, number | boolean | string> } & (
    | (FullReport & { error?: undefined })
    | { format: number; error: { code: "invalid" | "limit"; message: string } }
);
"#;

#[wasm_bindgen(unchecked_return_type = "Instance[]")]
pub async fn compare(source: JsValue, options: JsValue) -> Result<JsValue, JsValue> {
    let call = Call::new("compare", &source, &options)?;
    let (sweep, on_result) = (Sweep::of(&call.settings).map_err(refused)?, call.callback("onResult"));
    let (instances, left) = (Array::new_with_length(sweep.count() as u32), Cell::new(sweep.count()));
    call.wait(|call, finish| {
        Series::start(call.text.into(), sweep.clone(), TextJob::Instance, move |index, answer, body| {
            let instance = match answer {
                Ok(_) => parsed(&body.unwrap_or_default()),
                Err(failure) => to_js(&Instance::new(&sweep.instance(index), Err(&failure.into()))),
            };
            on_result.iter().for_each(|report| _ = report.call2(&JsValue::NULL, &instance, &index.into()));
            instances.set(index as u32, instance);
            left.set(left.get() - 1);
            if left.get() == 0 {
                finish(Ok(instances.clone().into()));
            }
        })
    })
    .await
}
