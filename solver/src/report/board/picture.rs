//! Some knowledge on a board, as shapes that are ready to draw.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::sheet::{ADVANCE, Area, LOW, MOST_MARKS, PADDING, Placed, Sheet, WORD_SIZE, is_picture, is_word};
use super::speech::describe;
use crate::game::{Game, State};
use crate::language::vocabulary;
use crate::language::vocabulary::Mark;

/// Words shrink down to this size to fit, and are then cut short.
const LEAST_WORD_SIZE: f64 = 9.0;
/// So many symbols can share a square.
const MOST_SHARING: usize = 4;

/// A text in the middle of an area.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Shape {
    /// One mark's text, or those of several that would lie on each other.
    pub text: String,
    /// Where it is, and what its outline goes round.
    pub area: Area,
    /// The size of its font.
    pub size: f64,
    /// Whether it starts at the left of its area instead.
    pub is_word: bool,
    /// Whether she is sure of it. Otherwise it is faint, in a dashed outline.
    pub solid: bool,
    /// Whether she is not sure of it, but it is there in the true state. It then has a ring.
    pub is_true: bool,
    /// Whether it is there in every state of the game.
    pub is_scenery: bool,
    /// Under a belief, how likely it is to be there if she is not sure of it. 0 and 100 stand for "nearly".
    #[serde(default)]
    pub percent: Option<u8>,
}

impl Shape {
    /// The point that its text starts at or is centred on.
    pub fn anchor(&self) -> (f64, f64) {
        let Area { x, y, width, height } = self.area;
        (x + if self.is_word { PADDING / 2.0 } else { width / 2.0 }, y + height / 2.0)
    }
}

/// What she knows, drawn.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Picture {
    /// Its width.
    pub width: f64,
    /// Its height.
    pub height: f64,
    /// The squares under the shapes.
    pub tiles: Vec<Area>,
    /// The shapes, none of which covers another.
    pub shapes: Vec<Shape>,
    /// How many marks did not fit.
    pub left_out: usize,
    /// The same in sentences, for a reader who cannot see it.
    pub description: String,
}

impl Placed {
    fn shape(&self, area: Area, size: f64) -> Shape {
        let Self { mark, is_true, is_scenery, percent } = self;
        let (text, solid) = (mark.text.clone(), mark.solid);
        Shape { text, area, size, is_word: false, solid, is_true: *is_true, is_scenery: *is_scenery, percent: *percent }
    }
}

impl Sheet {
    /// The board for some states of the game that the sheet was made for, and perhaps the true one among them.
    pub fn picture(&self, game: &Game, knowledge: &[State], truth: Option<State>) -> Picture {
        self.picture_with(game, knowledge, truth, |_| None)
    }

    /// The same, where `percent` tells how likely a mark is that she is not sure of.
    pub(super) fn picture_with(
        &self,
        game: &Game,
        knowledge: &[State],
        truth: Option<State>,
        percent: impl Fn(&Mark) -> Option<u8>,
    ) -> Picture {
        let mut board = vocabulary(game).and_then(|vocabulary| vocabulary.marker());
        let mut marks_of = |states: &[State]| board.as_mut().map_or(Vec::new(), |marks| marks(states));
        let (marks, real) = (marks_of(knowledge), marks_of(truth.as_slice()));
        let widened = self.widened(&marks);
        let sheet = widened.as_ref().unwrap_or(self);
        let mut real: Vec<_> = real.iter().map(|mark| (mark.y, mark.x, &mark.text)).collect();
        real.sort_unstable();
        let place = |mark: Mark| Placed {
            is_true: !mark.solid && real.binary_search(&(mark.y, mark.x, &mark.text)).is_ok(),
            is_scenery: mark.solid && sheet.is_scenery(&mark),
            percent: if mark.solid { None } else { percent(&mark) },
            mark,
        };
        let mut placed: Vec<_> = marks.into_iter().map(place).collect();
        let description = describe(&placed);
        // Where there is too much, the scenery is the first to go.
        let mut left_out = placed.len().saturating_sub(MOST_MARKS);
        if left_out > 0 {
            placed.sort_by_key(|one| one.is_scenery);
            placed.truncate(MOST_MARKS);
        }
        let mut squares: BTreeMap<_, Vec<_>> = BTreeMap::new();
        placed.iter().for_each(|one| squares.entry((one.mark.y, one.mark.x)).or_default().push(one));
        let mut shapes = Vec::new();
        for ((y, x), together) in squares {
            if together.iter().any(|one| is_word(&one.mark.text)) {
                write(&together, sheet.room(x, y), &mut shapes);
            } else {
                left_out += share(together, sheet.square(x, y), &mut shapes);
            }
        }
        Picture { width: sheet.size.0, height: sheet.size.1, tiles: sheet.tiles.clone(), shapes, left_out, description }
    }
}

/// Puts symbols in one square, so that each can be made out. Gives how many did not fit.
fn share(mut symbols: Vec<&Placed>, square: Area, shapes: &mut Vec<Shape>) -> usize {
    let side = square.width.min(square.height);
    let (left, top) = (square.x + (square.width - side) / 2.0, square.y + (square.height - side) / 2.0);
    let mut put =
        |one: &Placed, (across, down): (f64, f64), scale: f64| {
            let (part, slack) = (side * scale, side * (1.0 - scale));
            let full = if is_picture(&one.mark.text) { side * 0.62 } else { WORD_SIZE + (side - LOW) / 4.0 };
            shapes.push(one.shape(
                Area { x: left + across * slack, y: top + down * slack, width: part, height: part },
                full * scale,
            ));
        };
    // A dot or a letter of the floor is simply covered.
    if symbols.iter().any(|one| !one.is_scenery) {
        symbols.retain(|one| !one.is_scenery || one.mark.text.chars().any(|c| c.is_alphanumeric() || c > '\u{2022}'));
    }
    let left_out = symbols.len().saturating_sub(MOST_SHARING);
    if left_out > 0 {
        symbols.sort_by_key(|one| (!one.is_true, !one.mark.solid, Reverse(one.percent)));
    }
    match symbols[..] {
        [only] => put(only, (0.0, 0.0), 1.0),
        [under, over] => {
            let scale = if under.is_scenery { 0.72 } else { 0.6 };
            put(under, (0.0, 0.0), 1.2 - scale);
            put(over, (1.0, 1.0), scale);
        }
        _ => {
            let corners = [(0.0, 0.0), (1.0, 0.0), (0.0, 1.0), (1.0, 1.0)];
            symbols.iter().zip(corners).for_each(|(one, corner)| put(one, corner, 0.5));
        }
    }
    left_out
}

/// Writes the solid texts of a square, and after them the faint ones as alternatives.
fn write(together: &[&Placed], room: Area, shapes: &mut Vec<Shape>) {
    let (solid, faint): (Vec<&Placed>, Vec<_>) = together.iter().partition(|one| one.mark.solid);
    let texts = |group: &[&Placed]| group.iter().map(|one| one.mark.text.clone()).collect::<Vec<_>>();
    let parts = [(texts(&solid).join(" "), solid), (alternatives(&texts(&faint)), faint)];
    let parts: Vec<_> = parts.into_iter().filter(|part| !part.1.is_empty()).collect();
    let letters = parts.iter().map(|part| part.0.width()).sum::<usize>().max(1) as f64;
    let free = (room.width - PADDING * parts.len() as f64).max(PADDING);
    let size = (free / letters / ADVANCE).clamp(LEAST_WORD_SIZE, WORD_SIZE);
    let mut x = room.x;
    for (text, group) in parts {
        let most = (free / size / ADVANCE * text.width() as f64 / letters + 0.01) as usize;
        let text = shortened(&text, most);
        let area = Area { x, width: text.width() as f64 * size * ADVANCE + PADDING, ..room };
        let (is_true, is_scenery) = (group.iter().all(|one| one.is_true), group.iter().all(|one| one.is_scenery));
        // Alternatives that are written as one have no one probability.
        let percent = group[0].percent.filter(|_| group.len() == 1);
        shapes.push(Shape { text, is_word: true, is_true, is_scenery, percent, ..group[0].shape(area, size) });
        x += area.width;
    }
}

/// `fuel 1 l` and `fuel 2 l` as `fuel 1|2 l`.
fn alternatives(texts: &[String]) -> String {
    let mut words: Vec<Vec<_>> = texts.iter().map(|text| text.split(' ').collect()).collect();
    // Shorter numbers first, so that 9 comes before 10.
    words.sort_by_key(|words| words.iter().map(|word| word.len()).sum::<usize>());
    let Some(first) = words.first() else { return String::new() };
    let spare = words.iter().map(Vec::len).min().unwrap_or(1) - 1;
    let head = (0..spare).take_while(|&at| words.iter().all(|other| other[at] == first[at])).count();
    let is_shared = |&at: &usize| words.iter().all(|other| other.iter().nth_back(at) == first.iter().nth_back(at));
    let tail = (0..spare - head).take_while(is_shared).count();
    let middles = words.iter().map(|words| words[head..words.len() - tail].join(" ")).collect::<Vec<_>>().join("|");
    [&first[..head], &[&*middles], &first[first.len() - tail..]].concat().join(" ")
}

/// No more than that many letters wide.
pub(crate) fn shortened(text: &str, most: usize) -> String {
    let mut used = 0;
    let fits = |letter: &char| {
        used += letter.width().unwrap_or(1);
        used < most
    };
    if text.width() <= most { text.to_owned() } else { text.chars().take_while(fits).chain(['…']).collect() }
}
