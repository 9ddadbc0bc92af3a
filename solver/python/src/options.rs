//! Keyword arguments as the library's options, from its own table.

use alpaga::driver::{Kind, SETTINGS, Setting, Settings};
use alpaga::unstable::Nearest;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyFloat, PyMapping, PyRange, PyRangeMethods, PyString};

use crate::errors::invalid;

/// As many as an array has dimensions at most. It also ends the reading of a list that holds itself.
const MOST_DEPTH: usize = 8;

/// Its name in Python, as in `from_init`.
pub fn keyword(setting: &Setting) -> String {
    setting.name.replace('-', "_")
}

/// An option that is `None` keeps its default.
pub fn settings(given: Option<&Bound<'_, PyDict>>) -> PyResult<Settings> {
    let mut settings = Settings::default();
    for (key, value) in given.into_iter().flatten() {
        let key: String = key.extract()?;
        let setting = Setting::named(&key.replace('_', "-")).ok_or_else(|| unknown(&key))?;
        if !value.is_none() {
            let text = text(setting.kind, &value).ok_or_else(|| wrong_type(&key, setting.kind, &value))?;
            setting.set(&mut settings, &text).map_err(|cause| invalid(cause.replacen(setting.name, &key, 1)))?;
        }
    }
    Ok(settings)
}

fn unknown(key: &str) -> PyErr {
    let known: Vec<_> = SETTINGS.iter().map(keyword).chain(["properties".to_owned()]).collect();
    PyTypeError::new_err(match Nearest::to(key, known.iter().map(String::as_str)).first() {
        Some(meant) => format!("there is no option {key:?}; did you mean {meant:?}?"),
        None => format!("there is no option {key:?}; the options are {}", known.join(", ")),
    })
}

fn wrong_type(key: &str, kind: Kind, value: &Bound<'_, PyAny>) -> PyErr {
    let expected = match kind {
        Kind::Switch => "True or False",
        Kind::Seconds | Kind::Mebibytes | Kind::Number => "a number",
        Kind::Constants => r#"a dict of names and values, such as {"N": 6}"#,
        _ => "a str",
    };
    PyTypeError::new_err(format!("{key} is {expected}, not {value:?}"))
}

/// The value as a flag would spell it, if it has the right type.
fn text(kind: Kind, value: &Bound<'_, PyAny>) -> Option<String> {
    match kind {
        Kind::Switch => value.extract::<bool>().ok().map(|is_on| is_on.to_string()),
        _ if value.is_instance_of::<PyBool>() => None,
        Kind::Seconds | Kind::Mebibytes | Kind::Number => value.extract::<f64>().ok().map(|number| number.to_string()),
        Kind::Constants if !value.is_instance_of::<PyString>() => Some(
            named_values(value)?.iter().map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join(","),
        ),
        _ => value.extract::<String>().ok().or_else(|| Some(value.extract::<i64>().ok()?.to_string())),
    }
}

/// A value as a model would write it. A `range` is one to compare, and any other sequence is an array, in braces.
fn written(value: &Bound<'_, PyAny>, depth: usize) -> Option<String> {
    if let Ok(text) = value.cast::<PyString>() {
        return text.to_cow().ok().map(Into::into);
    } else if let Ok(number) = value.cast::<PyFloat>() {
        return Some(format!("{:?}", number.value()));
    } else if let Ok(truth) = value.extract::<bool>() {
        return Some(truth.to_string());
    } else if let Ok(range) = value.cast::<PyRange>() {
        let (first, step) = (range.start().ok()?, range.step().ok()?);
        return Some(format!("{first}:{step}:{}", range.stop().ok()? - step.signum()));
    }
    let Ok(entries) = value.try_iter() else {
        let whole = value.extract::<i64>().ok().map(|number| number.to_string());
        return whole.or_else(|| Some(format!("{:?}", value.extract::<f64>().ok()?)));
    };
    let entries = entries.map(|entry| written(&entry.ok()?, depth.checked_sub(1)?)).collect::<Option<Vec<_>>>()?;
    Some(format!("{{{}}}", entries.join(",")))
}

/// The items of a mapping, each with its value as a model would write it.
pub fn named_values(mapping: &Bound<'_, PyAny>) -> Option<Vec<(String, String)>> {
    let pair =
        |name: Bound<'_, PyAny>, value: Bound<'_, PyAny>| Some((name.extract().ok()?, written(&value, MOST_DEPTH)?));
    if let Ok(dict) = mapping.cast::<PyDict>() {
        return dict.iter().map(|(name, value)| pair(name, value)).collect();
    }
    let items = mapping.cast::<PyMapping>().ok()?.items().ok()?;
    items.iter().map(|item| pair(item.get_item(0).ok()?, item.get_item(1).ok()?)).collect()
}
