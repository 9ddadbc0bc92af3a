//! What a model's text says of the things that options can overrule.

use crate::language::model::resolve::parse;
use crate::language::text::Diagnostics;

/// The constants, the objective and the way of winning, as they are written.
#[derive(Debug, PartialEq, Eq)]
pub struct Stated<'a> {
    /// Each name with its value, which may be empty.
    pub constants: Vec<(&'a str, &'a str)>,
    /// The objective without its way of winning, or the text from the first assumption or guarantee to the last.
    pub objective: Option<&'a str>,
    /// Whether it asks for probability 1, if it says either way.
    pub almost: Option<bool>,
}

/// Reads them from a text, even one with errors.
pub fn stated(text: &str) -> Stated<'_> {
    let tree = parse(text, &mut Diagnostics::default());
    let constants = tree.constants.iter().map(|one| (&text[one.name.span.range()], &text[one.written.range()]));
    let property = tree.chosen(None);
    let lines = property.map_or(Vec::new(), |property| tree.with_its_lines(property));
    Stated {
        constants: constants.collect(),
        objective: property.zip(lines.last()).map(|(first, last)| &text[first.body.to(last.body).range()]),
        almost: lines.iter().find_map(|line| line.almost.or(line.probability.then_some(true))),
    }
}
