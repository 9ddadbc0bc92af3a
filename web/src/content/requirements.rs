//! A model's assumptions and guarantees, and the automaton of each.

use std::rc::Rc;

use alpaga::unstable::{Statement, automaton_dot, formulas};
use serde::{Deserialize, Serialize};

use super::page::Few;
use super::scene::{Query, Scene};

/// A `for` can make thousands of lines, and a formula of any length.
const MOST_LINES: usize = 24;
const MOST_LETTERS: usize = 2_000;

pub fn shortened(text: &str) -> String {
    text.char_indices().nth(MOST_LETTERS).map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}

pub fn listed(statements: Vec<Statement>) -> Few<Statement> {
    let short =
        |one: Statement| Statement { sentence: shortened(&one.sentence), formula: shortened(&one.formula), ..one };
    Few::of(statements.into_iter().map(short), MOST_LINES)
}

/// For the line at that index.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct AutomatonOf(pub usize);

#[derive(Serialize, Deserialize)]
pub struct Automaton {
    /// The formulas to choose from, and the index of the one that is drawn.
    pub lines: Vec<String>,
    pub line: usize,
    /// Unless it is too large to draw.
    pub dot: Option<Rc<str>>,
}

impl Query for AutomatonOf {
    type Answer = Automaton;

    fn answer(&self, scene: &Scene) -> Automaton {
        let lines: Vec<_> = formulas(&scene.game).iter().take(MOST_LINES).map(|line| shortened(line)).collect();
        let line = if self.0 < lines.len() { self.0 } else { 0 };
        Automaton { lines, line, dot: automaton_dot(&scene.game, line).map(Into::into) }
    }
}
