//! The options object and its TypeScript type, both from the library's tables.

use alpaga::driver::{EXPORTS, Kind, SETTINGS, Setting};
use alpaga::unstable::Nearest;
use js_sys::{Array, Object, Reflect};
use wasm_bindgen::prelude::*;
use web_sys::AbortSignal;

use crate::host::warn;
use crate::settings::{self, MOST_MEMORY_MIB, Settings};

/// The options that are no settings, each with the functions that take it.
const CALL_OPTIONS: &[(&str, &[&str])] = &[
    ("signal", &["solve", "parse", "check", "simulate", "shield", "compare", "exportAs"]),
    ("onProgress", &["solve", "parse", "check", "simulate", "shield", "exportAs"]),
    ("onResult", &["compare"]),
    ("role", &["simulate"]),
    ("seed", &["simulate"]),
];

/// As many as an array has dimensions at most. It also ends the reading of a list that holds itself.
const MOST_DEPTH: usize = 8;

/// Tells the console of each option that has no effect on the function. They are not refused, since programs that pass
/// them have always worked.
pub fn warn_of_ignored(function: &str, given: &JsValue) {
    let own = CALL_OPTIONS.iter().filter(|option| option.1.contains(&function)).map(|option| option.0.to_owned());
    let known: Vec<_> = SETTINGS.iter().flat_map(keys).chain(own).collect();
    for key in Object::keys(given.unchecked_ref::<Object>()).iter().filter_map(|key| key.as_string()) {
        let value = Reflect::get(given, &key.as_str().into()).unwrap_or_default();
        let reason = if value.is_null_or_undefined() {
            continue;
        } else if known.contains(&key) {
            let is_callback = ["onProgress", "onResult"].contains(&&*key);
            if !is_callback || value.is_function() || value.is_falsy() {
                continue;
            }
            "It is not a function.".to_owned()
        } else if let Some((_, functions)) = CALL_OPTIONS.iter().find(|option| option.0 == key) {
            format!("It is for {}.", functions.join(", "))
        } else if let Some(meant) = Nearest::to(&key, known.iter().map(String::as_str)).first() {
            format!("Did you mean `{meant}`?")
        } else {
            "There is no such option.".to_owned()
        };
        warn(&format!("Alpaga: {function} ignores the option `{key}`. {reason}"));
    }
}

/// The `signal`, if one is given. It is known by its methods, so that one from another frame or a polyfill will do.
pub fn signal(given: &JsValue) -> Result<Option<AbortSignal>, String> {
    let member = |object: &JsValue, name: &str| Reflect::get(object, &name.into()).unwrap_or_default();
    let is_signal = |value: &JsValue| {
        ["addEventListener", "removeEventListener"].iter().all(|name| member(value, name).is_function())
    };
    match member(given, "signal") {
        value if value.is_falsy() => Ok(None),
        value if is_signal(&value) => Ok(Some(value.unchecked_into())),
        value if is_signal(&member(&value, "signal")) => {
            Err("bad options: signal is an AbortSignal, so give `controller.signal` and not the controller".into())
        }
        _ => Err("bad options: signal is an AbortSignal".into()),
    }
}

pub fn settings(given: &JsValue) -> Result<Settings, String> {
    if !given.is_object() {
        return Err("bad options: they are an object".into());
    }
    let mut settings = settings::unlimited();
    for setting in SETTINGS {
        for key in keys(setting) {
            let value = Reflect::get(given, &key.as_str().into()).unwrap_or_default();
            // A list under `start` is where a play starts, which `simulate` reads.
            if value.is_null_or_undefined() || key == "start" && value.is_array() {
                continue;
            }
            let text = text(setting.kind, &value).ok_or_else(|| format!("{key} is {}.", type_of(setting.kind)));
            let outcome = text.and_then(|text| setting.set(&mut settings, &text));
            outcome.map_err(|cause| format!("bad options: {}", cause.trim_end_matches('.')))?;
        }
    }
    Ok(settings)
}

fn keys(setting: &Setting) -> impl Iterator<Item = String> {
    setting.aliases.iter().map(|&alias| alias.to_owned()).chain([setting.key()])
}

/// The value as an attribute would spell it, if it has the right type.
fn text(kind: Kind, value: &JsValue) -> Option<String> {
    let number = value.as_f64();
    match kind {
        Kind::Switch => value.as_bool().map(|is_on| is_on.to_string()),
        Kind::Seconds => number.map(|seconds| seconds.max(0.0).to_string()),
        Kind::Mebibytes => number.map(|mib| mib.clamp(1.0, MOST_MEMORY_MIB.into()).to_string()),
        Kind::Constants if value.is_object() => Some(
            named_values(value)?.iter().map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join(","),
        ),
        _ => value.as_string().or(number.map(|number| number.to_string())),
    }
}

/// A value as a model would write it. A list is in braces, and has lists inside it up to `depth`.
fn written(value: &JsValue, depth: usize) -> Option<String> {
    let Some(list) = value.dyn_ref::<Array>() else {
        return text(Kind::Text, value).or_else(|| text(Kind::Switch, value));
    };
    let entries = list.iter().map(|entry| written(&entry, depth.checked_sub(1)?)).collect::<Option<Vec<_>>>()?;
    Some(format!("{{{}}}", entries.join(",")))
}

/// The members of an object, each with its value as a model would write it.
pub fn named_values(object: &JsValue) -> Option<Vec<(String, String)>> {
    let pair = |entry: JsValue| {
        let [name, value] = [0, 1].map(|index| entry.unchecked_ref::<Array>().get(index));
        Some((name.as_string()?, written(&value, MOST_DEPTH)?))
    };
    (object.is_object() && !object.is_array())
        .then(|| Object::entries(object.unchecked_ref()))?
        .iter()
        .map(pair)
        .collect()
}

fn union<'a>(values: impl Iterator<Item = &'a str>) -> String {
    values.map(|value| format!("\"{value}\"")).collect::<Vec<_>>().join(" | ")
}

fn type_of(kind: Kind) -> String {
    match kind {
        Kind::Switch => "boolean".into(),
        Kind::Seconds | Kind::Mebibytes | Kind::Number => "number".into(),
        Kind::Choice(choices) => union(choices.iter().map(|choice| choice.0)),
        Kind::Constants => "string | Record<string, Value>".into(),
        _ => "string | number".into(),
    }
}

/// The types that follow from the tables. The build adds them to the bindings' own.
#[wasm_bindgen]
pub fn declarations() -> String {
    let field = |setting: &'static Setting| {
        let (about, kind) = (setting.about, type_of(setting.kind));
        keys(setting).map(move |key| format!("    /** {about}. */\n    {key}?: {kind};\n"))
    };
    format!(
        "/** How to read and solve a game. */\nexport interface SolverOptions {{\n{}}}\n\nexport type ExportName = {};\n",
        SETTINGS.iter().flat_map(field).collect::<String>(),
        union(EXPORTS.iter().map(|export| export.name))
    )
}
