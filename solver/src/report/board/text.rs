//! A board as lines of text.

use std::collections::BTreeMap;

use unicode_width::UnicodeWidthStr;

use super::sheet::{Sheet, is_word};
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
        let columns = self.columns_with(marks.iter().map(|mark| mark.x));
        let mut lines = BTreeMap::<_, String>::new();
        for ((y, x), text) in squares {
            let line = lines.entry(y).or_default();
            let gap = (SQUARE * columns.partition_point(|&own| own < x)).saturating_sub(line.width());
            *line += &" ".repeat(gap.max(usize::from(is_word(text) && !line.is_empty())));
            *line += text;
        }
        visible(lines.into_values().map(|line| line + "\n").collect::<String>()).into_owned()
    }
}
