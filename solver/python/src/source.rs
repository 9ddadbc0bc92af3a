//! A model as the caller gives it, with its options, and the diagnostics about it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use alpaga::driver::{Failure, Run, Settings, Sweep};
use alpaga::language::{Reading, Severity, decode};
use alpaga::unstable::{format_of, has_formula, is_about_option, is_line_end, visible};
use alpaga::{Diagnostic, Monitor, ParseError};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyString};
use serde::Serialize;

use crate::errors::{InvalidError, LimitError, invalid, of_failure};
use crate::options;
use crate::work::{Clock, detached};

/// Plain data as Python's lists and dicts.
pub fn to_python<'py>(py: Python<'py>, data: &impl Serialize) -> PyResult<Bound<'py, PyAny>> {
    from_json(py, &serde_json::to_string(data).expect("it is plain data"))
}

pub fn from_json<'py>(py: Python<'py>, json: &str) -> PyResult<Bound<'py, PyAny>> {
    py.import("json")?.call_method1("loads", (json,))
}

/// A text, and the name of its file if it has one.
pub struct File {
    pub name: Option<String>,
    pub text: String,
}

impl File {
    /// A `str` is the text itself. Bytes and files may be packed, or in UTF-16.
    pub fn load(given: &Bound<'_, PyAny>, what: &str) -> PyResult<Self> {
        if let Ok(text) = given.cast::<PyString>() {
            return Ok(Self { name: None, text: text.to_cow()?.into_owned() });
        }
        let (name, bytes) = match (given.cast::<PyBytes>(), given.extract::<PathBuf>()) {
            (Ok(bytes), _) => (None, bytes.clone()),
            // Python's own errors name the file.
            (_, Ok(path)) => {
                let file = given.py().import("pathlib")?.call_method1("Path", (&path,))?;
                (Some(path.display().to_string()), file.call_method0("read_bytes")?.cast_into()?)
            }
            _ => {
                return Err(PyTypeError::new_err(format!(
                    "{what} is a str, bytes or a path, not {}",
                    given.get_type().name()?
                )));
            }
        };
        let mut file = Self { name, text: String::new() };
        match decode(bytes.as_bytes()) {
            Ok(text) => file.text = text.into_owned(),
            Err(error) => {
                return Err(
                    Source { model: file, properties: None, settings: Settings::default() }.refuse(given.py(), &error)
                );
            }
        }
        Ok(file)
    }
}

/// A diagnostic, by its place in its own file.
#[derive(Serialize)]
struct Placed<'a> {
    file: Option<&'a str>,
    line: usize,
    column: usize,
    message: String,
    severity: Severity,
}

/// The arguments that every function takes.
pub struct Source {
    /// With the properties appended.
    model: File,
    /// The name of their file, and where they start in the text.
    properties: Option<(Option<String>, usize)>,
    pub settings: Settings,
}

impl Source {
    pub fn new(
        model: &Bound<'_, PyAny>,
        properties: Option<&Bound<'_, PyAny>>,
        given: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<Self> {
        let mut source =
            Self { settings: options::settings(given)?, model: File::load(model, "a model")?, properties: None };
        if let Some(File { name, text }) = properties.map(|own| File::load(own, "properties")).transpose()? {
            if !has_formula(format_of(&source.settings, source.text())) {
                return Err(invalid("properties go with a model, and this game is none"));
            }
            source.model.text.push('\n');
            source.properties = Some((name, source.text().len()));
            source.model.text.push_str(&text);
        }
        Ok(source)
    }

    /// The same, if each constant has one value.
    pub fn single(self) -> PyResult<Self> {
        match Sweep::of(&self.settings).map_err(invalid)?.axes().first() {
            Some(axis) => Err(invalid(format!("{} has a range of values, which is for compare()", axis.name))),
            None => Ok(self),
        }
    }

    pub fn text(&self) -> &str {
        &self.model.text
    }

    pub fn reading(&self, settings: &Settings) -> Reading {
        let mut reading = settings.reading();
        reading.properties = self.properties.as_ref().map(|own| own.1);
        reading
    }

    pub fn read(&self, settings: &Settings, monitor: &mut dyn Monitor) -> Result<Run, Failure> {
        Run::read_as(self.text(), self.reading(settings), settings, monitor)
    }

    /// Does a job under the time limit, and raises its failure.
    pub fn work<T: Send + 'static>(
        self: &Arc<Self>,
        py: Python<'_>,
        job: impl FnOnce(&Self, &mut Clock) -> Result<T, Failure> + Send + 'static,
    ) -> PyResult<T> {
        let source = self.clone();
        detached(py, self.settings.timeout, move |clock| job(&source, clock))?.map_err(|failure| match failure {
            Failure::Invalid(error) => self.refuse(py, &error),
            failure => of_failure(failure),
        })
    }

    fn place(&self, diagnostic: &Diagnostic) -> Placed<'_> {
        let Diagnostic { line, column, severity, .. } = *diagnostic;
        let (file, before) = match self.properties.as_ref().filter(|own| own.1 <= diagnostic.span.start) {
            Some((name, start)) => (name, self.text()[..*start].replace("\r\n", "\n").matches(is_line_end).count()),
            None => (&self.model.name, 0),
        };
        Placed {
            file: file.as_deref(),
            line: line.saturating_sub(before),
            column,
            message: diagnostic.full_message(),
            severity,
        }
    }

    /// Diagnostics as a list of dicts.
    pub fn listed<'py, 'a>(
        &self,
        py: Python<'py>,
        all: impl Iterator<Item = &'a Diagnostic>,
    ) -> PyResult<Bound<'py, PyAny>> {
        to_python(py, &Vec::from_iter(all.map(|diagnostic| self.place(diagnostic))))
    }

    fn refuse(&self, py: Python<'_>, error: &ParseError) -> PyErr {
        let line = |diagnostic: &Diagnostic| match self.place(diagnostic) {
            Placed { message, .. } if is_about_option(diagnostic) => message,
            Placed { file: Some(file), line, column, message, .. } => format!("{file}:{line}:{column}: {message}"),
            Placed { line, column, message, .. } => format!("line {line}, column {column}: {message}"),
        };
        let mut lines: Vec<_> = error.errors().map(line).collect();
        if self.model.name.is_none() && Path::new(self.text()).is_file() {
            lines.push("A str is the text of a model. To read that file, pass a pathlib.Path.".to_owned());
        }
        let warnings = error.diagnostics.iter().filter(|diagnostic| diagnostic.severity != Severity::Error);
        let arguments = match self.listed(py, error.errors().chain(warnings)) {
            Ok(diagnostics) => (visible(lines.join("\n")).into_owned(), diagnostics.unbind()),
            Err(error) => return error,
        };
        if error.over_limit { LimitError::new_err(arguments) } else { InvalidError::new_err(arguments) }
    }
}
