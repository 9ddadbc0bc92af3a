//! The text that the command was given, and the diagnostics about it.

use std::borrow::Cow;
use std::path::Path;

use alpaga::driver::Settings;
use alpaga::language::{MOST_BYTES, Reading, decode};
use alpaga::unstable::is_line_end;
use alpaga::{Diagnostic, ParseError};

use crate::failure::Failure;
use crate::terminal;

/// A file that has been read, and not yet unpacked or decoded.
pub struct File {
    name: String,
    bytes: Vec<u8>,
}

impl File {
    pub fn load(path: &Path) -> Result<Self, Failure> {
        Ok(Self { name: terminal::display_name(path), bytes: terminal::read(path, MOST_BYTES)? })
    }

    pub fn decode(self) -> Result<Source, Failure> {
        let Self { name, bytes } = self;
        let text = match decode(&bytes) {
            Ok(Cow::Borrowed(text)) if text.len() == bytes.len() => String::from_utf8(bytes).map_err(Failure::input)?,
            Ok(text) => text.into_owned(),
            Err(error) => return Err(Source { name, text: String::new(), properties: None }.refuse(&error)),
        };
        Ok(Source { name, text, properties: None })
    }
}

pub struct Source {
    name: String,
    pub text: String,
    /// The name of a properties file, and where it starts in the text.
    properties: Option<(String, usize)>,
}

impl Source {
    pub fn append(&mut self, properties: Self) {
        self.text.push('\n');
        self.properties = Some((properties.name, self.text.len()));
        self.text.push_str(&properties.text);
    }

    pub fn reading(&self, settings: &Settings) -> Reading {
        let mut reading = settings.reading();
        reading.properties = self.properties_start();
        reading
    }

    fn properties_start(&self) -> Option<usize> {
        self.properties.as_ref().map(|properties| properties.1)
    }

    pub fn report(&self, diagnostics: &[Diagnostic]) {
        let start = self.properties_start().unwrap_or(usize::MAX);
        let (own, appended) = diagnostics.split_at(diagnostics.partition_point(|found| found.span.start < start));
        terminal::report(&self.name, &self.text, own, 0);
        if let Some((name, _)) = &self.properties {
            let before = self.text[..start].replace("\r\n", "\n");
            terminal::report(name, &self.text, appended, before.matches(is_line_end).count());
        }
    }

    pub fn refuse(&self, error: &ParseError) -> Failure {
        self.report(&error.diagnostics);
        Failure::silent(if error.over_limit { Failure::LIMIT } else { Failure::INPUT })
    }
}
