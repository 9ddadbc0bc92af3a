//! A board as lines of text.

use std::collections::BTreeMap;

use unicode_width::UnicodeWidthStr;

use super::sheet::Sheet;
use crate::game::{Game, State};
use crate::language::vocabulary;
use crate::support::escape::visible;

/// The letters of a square: a picture is two wide.
const SQUARE: usize = 3;

impl Sheet {
    /// The board in one state. Of the symbols on a square it has the topmost, and a dot where there is none.
    pub(crate) fn text(&self, game: &Game, state: State) -> String {
        let marks = vocabulary(game).and_then(|model| model.marker()).map_or(Vec::new(), |mut marks| marks(&[state]));
        let mut squares: BTreeMap<_, _> = self.floor().into_iter().map(|square| (square, ".")).collect();
        squares.extend(marks.iter().map(|mark| ((mark.y, mark.x), &*mark.text)));
        // A column is as wide as its widest word, unless that ends its line.
        let mut widths: BTreeMap<_, _> = squares.keys().map(|&(_, x)| (x, SQUARE)).collect();
        for ((&(y, x), text), next) in squares.iter().zip(squares.keys().skip(1)) {
            widths.entry(x).and_modify(|width| *width = (*width).max(if next.0 == y { text.width() + 1 } else { 0 }));
        }
        let mut lines = BTreeMap::<_, String>::new();
        for ((y, x), text) in squares {
            let (line, start) = (lines.entry(y).or_default(), widths.range(..x).map(|own| own.1).sum::<usize>());
            *line += &" ".repeat(start.saturating_sub(line.width()));
            *line += text;
        }
        visible(lines.into_values().map(|line| line + "\n").collect::<String>()).into_owned()
    }
}
