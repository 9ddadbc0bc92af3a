//! The properties that a text offers, as in a PRISM properties file.

use crate::language::model::report::Report;
use crate::language::model::syntax::Parser;
use crate::language::text::Diagnostics;

/// One of the properties of a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ListedProperty {
    /// The name before its colon, without the quotes.
    pub name: Option<String>,
    /// The rest, on one line.
    pub text: String,
    /// Whether it is answered when none is picked.
    pub is_default: bool,
}

/// In the order in which they are numbered. The first `own` bytes are a model, and a properties file starts at
/// `appended`.
pub fn properties(text: &str, own: usize, appended: Option<usize>) -> Vec<ListedProperty> {
    let mut diagnostics = Diagnostics::default();
    let mut report = Report::new(&mut diagnostics, Vec::new());
    let mut parser = Parser::new(text, &mut report);
    parser.declarations(0..own, false);
    parser.declarations(appended.unwrap_or(text.len())..text.len(), true);
    let tree = parser.tree;
    let chosen = appended.and_then(|_| tree.chosen(appended)).or(tree.chosen(None)).map(|property| property.span);
    let list = tree.offered(appended).into_iter().map(|property| ListedProperty {
        name: tree.name_of(property).map(String::from),
        text: match tree.with_its_lines(property).last().filter(|_| property.is_requirement()) {
            Some(last) => tree.one_line(property.span.to(last.span)),
            None if property.path_formula.is_ok() || property.keyword.is_some() => tree.one_line(property.body),
            None => tree.one_line(property.body.to(property.span)).trim_end_matches(';').to_owned(),
        },
        is_default: Some(property.span) == chosen,
    });
    list.collect()
}
