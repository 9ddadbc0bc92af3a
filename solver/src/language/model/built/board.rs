//! The marks that `draw` puts on the board, worked out when they are asked for.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::model::Model;
use crate::game::State;
use crate::language::model::eval::{Index, Machine};
use crate::language::model::program::{Drawing, Piece};
use crate::language::vocabulary::Mark;

/// The first and last column and row that have a mark in some state of the game. They may be far apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Extent {
    /// The least `x`.
    pub left: i64,
    /// The greatest `x`.
    pub right: i64,
    /// The least `y`.
    pub top: i64,
    /// The greatest `y`.
    pub bottom: i64,
}

/// Where one mark occurs among some states.
struct Occurrences {
    first_drawing: u32,
    /// In how many of the states it shows.
    count: usize,
    /// The last state that was counted, so that none counts twice.
    last_state: Option<State>,
}

/// Draws the states of a game. Keep it for as long as there is more to draw: it compiles each `draw` only once.
///
/// A mark that has no value in a state, as after `mod(x, 0)`, is not there.
pub struct Board<'a> {
    model: &'a Model,
    machine: Machine<'a>,
    /// The drawings that are the same in every state.
    fixed: Vec<u32>,
    /// An index of the other drawings, by their conditions.
    changing: Index,
    candidates: Vec<u32>,
}

impl Model {
    /// Whether the model has a `draw`.
    pub fn has_board(&self) -> bool {
        !self.drawings.is_empty()
    }

    /// The board, if the model has a `draw`.
    pub fn board(&self) -> Option<Board<'_>> {
        let is_fixed = |&number: &u32| {
            let Drawing { pieces, x, y, condition } = &self.drawings[number as usize];
            let values =
                pieces.iter().filter_map(|piece| if let Piece::Value(term, ..) = piece { Some(term) } else { None });
            values.chain([x, y, condition]).all(|&term| self.terms.value(term).is_some())
        };
        let (fixed, changing): (_, Vec<_>) = (0..self.drawings.len() as u32).partition(is_fixed);
        let changing = Index::new(
            &self.terms,
            &mut changing.into_iter().map(|number| (number, self.drawings[number as usize].condition, true)),
        );
        self.has_board().then(|| Board {
            model: self,
            machine: Machine::new(&self.terms),
            fixed,
            changing,
            candidates: Vec::new(),
        })
    }
}

impl Board<'_> {
    /// The marks of some states, without repeats. They are in the order of their `draw`s, so a later one lies on top.
    pub fn marks(&mut self, states: &[State]) -> Vec<Mark> {
        let states: Vec<_> = states.iter().copied().filter(|&state| state != State::SINK).collect();
        let mut found = FxHashMap::<_, Occurrences>::default();
        self.visit(&mut states.iter().copied(), &mut |board, number, state, (x, y)| {
            let Some(text) = board.text(number).filter(|text| !text.is_empty()) else { return };
            let Occurrences { first_drawing: first, count, last_state: last } =
                found.entry((x, y, text)).or_insert(Occurrences { first_drawing: number, count: 0, last_state: None });
            *count += if state.is_none() { states.len() } else { usize::from(*last != state) };
            (*first, *last) = (number.min(*first), state);
        });
        let mut found: Vec<_> = found.into_iter().collect();
        found.sort_unstable_by(|a, b| (a.1.first_drawing, a.0.1, &a.0).cmp(&(b.1.first_drawing, b.0.1, &b.0)));
        found
            .into_iter()
            .map(|((x, y, text), Occurrences { count, .. })| Mark { text, x, y, solid: count >= states.len() })
            .collect()
    }

    /// The rectangle that holds every mark of every state, if there is one. This goes through all states.
    pub fn extent(&mut self) -> Option<Extent> {
        let mut extent = None;
        self.visit(&mut self.model.states(), &mut |_, _, _, (x, y)| {
            let Extent { left, right, top, bottom } = extent.unwrap_or(Extent { left: x, right: x, top: y, bottom: y });
            extent = Some(Extent { left: left.min(x), right: right.max(x), top: top.min(y), bottom: bottom.max(y) });
        });
        extent
    }

    /// Calls `mark` with each drawing that shows in a state, and its place. The fixed drawings come once, with no
    /// state.
    fn visit(&mut self, states: &mut dyn Iterator<Item = State>, mark: &mut Visitor<'_, Self>) {
        let mut is_first = true;
        for state in states {
            self.model.enter(state, &mut self.machine);
            self.changing.candidates(self.machine.values(), &mut self.candidates);
            let changing = self.candidates.len();
            if std::mem::take(&mut is_first) {
                self.candidates.extend(&self.fixed);
            }
            for at in 0..self.candidates.len() {
                let number = self.candidates[at];
                if let Some(place) = self.place(number) {
                    mark(self, number, (at < changing).then_some(state), place);
                }
            }
        }
    }

    fn place(&mut self, number: u32) -> Option<(i64, i64)> {
        let drawing = &self.model.drawings[number as usize];
        self.machine.holds(drawing.condition).ok().filter(|&holds| holds)?;
        Some((self.machine.value(drawing.x).ok()? as i64, self.machine.value(drawing.y).ok()? as i64))
    }

    fn text(&mut self, number: u32) -> Option<String> {
        let show = |piece: &Piece| match *piece {
            Piece::Text(ref text) => Some(text.clone()),
            Piece::Value(term, kind, enumeration) => {
                let names = enumeration.map_or(&[][..], |index| &self.model.enumerations[index as usize]);
                Some(kind.show(self.machine.value(term).ok()?, names))
            }
        };
        self.model.drawings[number as usize].pieces.iter().map(show).collect()
    }
}

type Visitor<'a, B> = dyn FnMut(&mut B, u32, Option<State>, (i64, i64)) + 'a;
