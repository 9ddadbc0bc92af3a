//! The columns and rows of a board. They fit the marks of all states, so nothing shifts during a play.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
use unicode_width::UnicodeWidthStr;

use crate::game::{Game, State};
use crate::language::vocabulary;
use crate::language::vocabulary::Mark;

/// The side of a square that holds a picture, and of one in a line of text.
const HIGH: f64 = 40.0;
pub(super) const LOW: f64 = 24.0;
/// The size of words, and the width of a letter as a part of the size.
pub(super) const WORD_SIZE: f64 = 13.0;
pub(super) const ADVANCE: f64 = 0.61;
/// On both sides of a word together.
pub(super) const PADDING: f64 = 12.0;
/// No word asks for more room than this many letters.
const MOST_LETTERS: usize = 80;
/// A larger game is measured on this many of its states.
const MOST_MEASURED: usize = 5000;
/// A longer run of empty columns or rows is cut to this.
const MOST_EMPTY: u64 = 8;
/// A board has no more tiles or marks than this.
pub(super) const MOST_MARKS: usize = 10_000;

/// A rectangle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Area {
    /// Its left edge.
    pub x: f64,
    /// Its top edge.
    pub y: f64,
    /// Its width.
    pub width: f64,
    /// Its height.
    pub height: f64,
}

/// A mark, with what a picture needs to know of it.
pub(super) struct Placed {
    pub mark: Mark,
    pub is_true: bool,
    pub is_scenery: bool,
    pub percent: Option<u8>,
}

/// Whether a text runs on from the left of its square, and does not stand in the middle.
pub(super) fn is_word(text: &str) -> bool {
    text.width() > 2
}

/// Whether a text is one emoji, or as wide as one.
pub(super) fn is_picture(text: &str) -> bool {
    text.width() == 2 && !text.chars().any(char::is_alphanumeric) && !text.is_ascii()
}

/// Where each column or row starts, and its size.
type Bands = BTreeMap<i64, (f64, f64)>;

/// Puts the bands one after the other, and gives their whole size.
fn line_up(bands: &mut Bands) -> f64 {
    let (mut end, mut last) = (0.0, None);
    for (&place, band) in bands.iter_mut() {
        let empty = last.replace(place).map_or(0, |last| place.abs_diff(last) - 1);
        band.0 = end + empty.min(MOST_EMPTY) as f64 * LOW;
        end = band.0 + band.1;
    }
    end
}

/// The layout of a model's board. Keep it: making one looks at thousands of states.
#[derive(Clone, Debug, PartialEq)]
pub struct Sheet {
    /// The marks of the measured states. The solid ones are the scenery.
    marks: Vec<Mark>,
    scenery: FxHashSet<(i64, i64, String)>,
    is_sampled: bool,
    /// As (row, column).
    taken: BTreeSet<(i64, i64)>,
    columns: Bands,
    rows: Bands,
    pub(super) tiles: Vec<Area>,
    pub(super) size: (f64, f64),
}

impl Sheet {
    /// The layout, if the game comes from a model with a `draw`.
    pub fn of(game: &Game) -> Option<Self> {
        let step = game.states().len().div_ceil(MOST_MEASURED).max(1);
        // Evenly spaced states would keep to some values of the last variable, so each is moved on by its own amount.
        let scattered = |index: usize| State((index * step + index * index / 7 % step) as u32);
        let states: Vec<_> = (0..game.states().len() / step).map(scattered).collect();
        Some(Self::fitting(vocabulary(game)?.marker()?(&states), step > 1))
    }

    /// The same with room for more marks, if it lacks that.
    pub(super) fn widened(&self, marks: &[Mark]) -> Option<Self> {
        let strangers = marks.iter().filter(|mark| !self.taken.contains(&(mark.y, mark.x)));
        let mut strangers: Vec<_> = strangers.cloned().collect();
        strangers.iter_mut().for_each(|mark| mark.solid = false);
        (!strangers.is_empty()).then(|| Self::fitting([self.marks.clone(), strangers].concat(), true))
    }

    fn fitting(marks: Vec<Mark>, is_sampled: bool) -> Self {
        let bands = |place: fn(&Mark) -> i64, size| marks.iter().map(|mark| (place(mark), (0.0, size))).collect();
        let mut sheet = Self {
            scenery: marks.iter().filter(|mark| mark.solid).map(|mark| (mark.x, mark.y, mark.text.clone())).collect(),
            is_sampled,
            taken: marks.iter().map(|mark| (mark.y, mark.x)).collect(),
            columns: bands(|mark| mark.x, 0.0),
            rows: bands(|mark| mark.y, LOW),
            marks,
            tiles: Vec::new(),
            size: (0.0, 0.0),
        };
        sheet.fit_symbols();
        sheet.size = (sheet.fit_words(), line_up(&mut sheet.rows));
        sheet.tiles = sheet.floor().into_iter().map(|(y, x)| sheet.square(x, y)).collect();
        sheet
    }

    fn fit_symbols(&mut self) {
        let written: FxHashSet<_> = self.marks.iter().filter(|mark| is_word(&mark.text)).map(|mark| mark.y).collect();
        let symbols = || self.marks.iter().filter(|mark| !is_word(&mark.text));
        for mark in symbols().filter(|mark| is_picture(&mark.text) || !mark.solid && !written.contains(&mark.y)) {
            self.rows.insert(mark.y, (0.0, HIGH));
        }
        for mark in symbols() {
            let side = if is_label(mark) { LOW } else { self.rows[&mark.y].1 };
            self.columns.entry(mark.x).and_modify(|column| column.1 = column.1.max(side));
        }
    }

    /// As in a spreadsheet, a word runs on over free squares, so that a caption does not stretch the grid under it.
    /// Gives the whole width.
    fn fit_words(&mut self) -> f64 {
        let wanted = |mark: &Mark| mark.text.width().min(MOST_LETTERS) as f64 * WORD_SIZE * ADVANCE + PADDING;
        let words = self.marks.iter().filter(|mark| is_word(&mark.text));
        let mut words: Vec<_> = words.map(|mark| (self.neighbour(mark.x, mark.y), mark.x, wanted(mark))).collect();
        words.sort_by_key(|&(next, x, _)| next.map(|next| next.abs_diff(x)));
        for &(next, x, wanted) in &words {
            let Some(next) = next else { continue };
            let own: Vec<_> = self.columns.range(x..next).take(MOST_LETTERS).map(|(&x, band)| (x, band.1)).collect();
            let empty = (next.abs_diff(x) - own.len() as u64).min(MOST_EMPTY) as f64 * LOW;
            let lack = wanted - empty - own.iter().map(|band| band.1).sum::<f64>();
            self.columns.entry(x).and_modify(|column| column.1 += lack.max(0.0));
        }
        self.columns.values_mut().for_each(|column| column.1 = column.1.max(LOW));
        let width = line_up(&mut self.columns);
        words.iter().map(|&(_, x, wanted)| self.columns[&x].0 + wanted).fold(width, f64::max).ceil()
    }

    /// The squares that get a tile, as (row, column): those where symbols come and go, or stand in a grid.
    pub(super) fn floor(&self) -> BTreeSet<(i64, i64)> {
        let is_piece = |mark: &&Mark| !is_word(&mark.text) && !is_label(mark);
        let pieces = self.marks.iter().filter(is_piece).filter(|mark| !mark.solid || self.rows[&mark.y].1 == HIGH);
        let floor: BTreeSet<_> = pieces.map(|mark| (mark.y, mark.x)).collect();
        if !self.is_sampled {
            return floor.into_iter().take(MOST_MARKS).collect();
        }
        let (rows, columns): (BTreeSet<_>, BTreeSet<_>) = floor.into_iter().unzip();
        rows.iter().flat_map(|&y| columns.iter().map(move |&x| (y, x))).take(MOST_MARKS).collect()
    }

    /// The next column of the row that ever has a mark.
    fn neighbour(&self, x: i64, y: i64) -> Option<i64> {
        self.taken.range((y, x)..).nth(1).filter(|next| next.0 == y).map(|next| next.1)
    }

    pub(super) fn is_scenery(&self, mark: &Mark) -> bool {
        self.scenery.contains(&(mark.x, mark.y, mark.text.clone()))
    }

    pub(super) fn square(&self, x: i64, y: i64) -> Area {
        let ((x, width), (y, height)) = (self.columns[&x], self.rows[&y]);
        Area { x, y, width, height }
    }

    /// A square with the free ones after it.
    pub(super) fn room(&self, x: i64, y: i64) -> Area {
        let (square, end) = (self.square(x, y), self.neighbour(x, y).map_or(self.size.0, |x| self.columns[&x].0));
        Area { width: end - square.x, ..square }
    }
}

/// Whether a mark is a fixed number or letter, such as heads a row.
fn is_label(mark: &Mark) -> bool {
    mark.solid && mark.text.chars().all(char::is_alphanumeric)
}
