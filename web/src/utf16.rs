//! The parser's answers in the editor's terms: it counts UTF-16 units where Rust counts bytes.

use alpaga::Diagnostic;
use alpaga::language::{Class, Format, Severity};
use serde::{Deserialize, Serialize};
use tsify::Tsify;
use wasm_bindgen::prelude::*;

use crate::content::value::is_about_even_start;
use crate::host::to_js;

/// Converts offsets, at a cost that follows the distance from the last one.
struct Cursor<'a> {
    text: &'a str,
    byte: usize,
    unit: usize,
}

impl<'a> Cursor<'a> {
    fn new(text: &'a str) -> Self {
        Self { text, byte: 0, unit: 0 }
    }

    fn unit(&mut self, byte: usize) -> usize {
        let distance = self.text[byte.min(self.byte)..byte.max(self.byte)].encode_utf16().count();
        self.unit = if byte < self.byte { self.unit - distance } else { self.unit + distance };
        self.byte = byte;
        self.unit
    }
}

/// An error or a warning, for the editor.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Tsify)]
#[tsify(missing_as_null)]
pub struct Problem {
    pub from: usize,
    pub to: usize,
    pub line: usize,
    pub column: usize,
    pub severity: Severity,
    pub message: String,
    pub fix: Option<Edit>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Tsify)]
pub struct Edit {
    pub label: String,
    pub from: usize,
    pub to: usize,
    pub text: String,
}

pub fn problems(text: &str, diagnostics: &[Diagnostic]) -> Vec<Problem> {
    let mut cursor = Cursor::new(text);
    let problem = |diagnostic: &Diagnostic| Problem {
        from: cursor.unit(diagnostic.span.start),
        to: cursor.unit(diagnostic.span.end),
        line: diagnostic.line,
        column: diagnostic.column,
        severity: diagnostic.severity,
        message: diagnostic.full_message(),
        fix: diagnostic.fix.as_ref().map(|fix| Edit {
            label: fix.label.clone(),
            from: cursor.unit(fix.span.start),
            to: cursor.unit(fix.span.end),
            text: fix.text.clone(),
        }),
    };
    diagnostics.iter().filter(|one| !is_about_even_start(one)).map(problem).collect()
}

/// The language that the options name, or else the one that the text shows.
fn language(text: &str, named: JsValue) -> Format {
    serde_wasm_bindgen::from_value(named).unwrap_or_else(|_| Format::of(text))
}

fn byte_at(text: &str, position: usize) -> usize {
    let mut units = 0;
    let before = text.chars().take_while(|c| {
        units += c.len_utf16();
        units <= position
    });
    before.map(char::len_utf8).sum()
}

/// Three numbers for each span: its start, its end, and its class in the order of [`Class`].
#[wasm_bindgen]
pub fn highlight(text: &str, #[wasm_bindgen(unchecked_param_type = "Format | null")] format: JsValue) -> Vec<u32> {
    let mut cursor = Cursor::new(text);
    let spans = language(text, format).highlight(text).into_iter();
    spans
        .flat_map(|(span, class)| [cursor.unit(span.start) as u32, cursor.unit(span.end) as u32, class as u32])
        .collect()
}

#[derive(Serialize, Tsify)]
pub struct Suggestions {
    pub from: usize,
    /// Each with a word for what it is.
    pub options: Vec<(String, &'static str)>,
}

#[wasm_bindgen(unchecked_return_type = "Suggestions")]
pub fn complete(
    text: &str,
    position: usize,
    #[wasm_bindgen(unchecked_param_type = "Format | null")] format: JsValue,
) -> JsValue {
    let format = language(text, format);
    let found = format.complete(text, byte_at(text, position));
    let kind = |class| match class {
        Class::Keyword => "keyword",
        Class::Action => "action",
        Class::State if format != Format::Model => "state",
        _ => "",
    };
    let options = found.options.into_iter().map(|(name, class)| (name, kind(class))).collect();
    to_js(&Suggestions { from: Cursor::new(text).unit(found.start), options })
}

#[derive(Serialize, Tsify)]
pub struct Tip {
    pub from: usize,
    pub to: usize,
    pub text: String,
}

#[wasm_bindgen(unchecked_return_type = "Tip | null")]
pub fn hover(
    text: &str,
    position: usize,
    #[wasm_bindgen(unchecked_param_type = "Format | null")] format: JsValue,
) -> JsValue {
    let mut cursor = Cursor::new(text);
    let found = language(text, format).hover(text, byte_at(text, position));
    to_js(&found.map(|found| Tip {
        from: cursor.unit(found.span.start),
        to: cursor.unit(found.span.end),
        text: found.text,
    }))
}
