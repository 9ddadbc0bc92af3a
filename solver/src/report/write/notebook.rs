//! An answer in short, as HTML with no script. It takes its colours from the page round it.

use crate::report::overview::{Excerpt, Overview};
use crate::report::phrases::put;
use crate::support::escape::markup;

/// The lines that a strategy may take. They scroll.
pub const NOTEBOOK_LINES: usize = 200;

/// A sentence, whose names between backticks are set as code.
fn sentence(text: &str) -> String {
    let has_pairs = text.matches('`').count().is_multiple_of(2);
    let part = |(index, part): (usize, &str)| match index % 2 {
        0 => markup(part),
        _ => format!("<code>{}</code>", markup(part)),
    };
    if has_pairs { text.split('`').enumerate().map(part).collect() } else { markup(text) }
}

/// The overview, with some warnings, and a play as a picture in SVG with a sentence on how it ends.
pub fn html(overview: &Overview, warnings: &[String], (picture, ending): (&str, &str)) -> String {
    let Overview { headline, setting, findings, excerpts, .. } = overview;
    // These classes keep MathJax from reading the user's text.
    let mut out = String::from("<div class=\"alpaga tex2jax_ignore mathjax_ignore\">\n");
    put!(out, "<p style=\"font-size:1.25em\"><strong>{}</strong></p>\n", sentence(headline));
    for lines in [setting, findings].into_iter().filter(|lines| !lines.is_empty()) {
        put!(out, "<p>{}</p>\n", lines.iter().map(|line| sentence(line)).collect::<Vec<_>>().join("<br>"));
    }
    warnings.iter().for_each(|warning| put!(out, "<p><em>Warning:</em> {}</p>\n", sentence(warning)));
    put!(out, "<p><strong>A play, with what she knows in each round</strong></p>\n");
    let picture = picture.replacen("<svg ", "<svg style=\"max-width:100%;height:auto\" ", 1);
    put!(out, "<div>{picture}</div>\n<p>{}</p>\n", sentence(ending));
    for Excerpt { heading, lines, rest, export } in excerpts {
        let lines: Vec<_> = lines.iter().map(|line| markup(line)).collect();
        put!(out, "<p><strong>{}</strong></p>\n", sentence(heading));
        put!(out, "<pre style=\"overflow:auto;max-height:24em\">{}</pre>\n", lines.join("\n"));
        rest.iter().for_each(|rest| put!(out, "<p>… and {rest}: see <code>export(\"{export}\")</code></p>\n"));
    }
    out + "</div>\n"
}
