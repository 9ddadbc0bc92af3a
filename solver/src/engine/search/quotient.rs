//! The game as the search sees it. States with the same moves and the same standing form one class, whatever she
//! observes in them, so knowledge that differs only in how she came by it is searched once.

use rustc_hash::FxHashMap;

use crate::game::{Action, Game, State};
use crate::support::budget::{Budget, Stop};

pub type Class = u32;
/// Her knowledge as its classes, in rising order.
pub type Cell = Box<[Class]>;

#[derive(Debug)]
pub struct Quotient {
    pub class_of: Vec<Class>,
    /// The first state of each class.
    pub representatives: Vec<State>,
}

impl Quotient {
    pub fn of(game: &Game, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        budget.fits(game.states().len().saturating_mul(64))?;
        let (mut classes, mut class_of, mut representatives) = (FxHashMap::default(), Vec::new(), Vec::new());
        for state in game.states() {
            let moves = game.stored_moves(state);
            let key = (moves, game.is_idle(state), game.is_safe(state), game.target_class(state));
            class_of.push(*classes.entry(key).or_insert_with(|| {
                representatives.push(state);
                representatives.len() as Class - 1
            }));
            budget.work(48 + 3 * moves.len())?;
        }
        Ok(Self { class_of, representatives })
    }

    pub fn len(&self) -> usize {
        self.representatives.len()
    }

    #[inline]
    pub fn class(&self, state: State) -> Class {
        self.class_of[state.index()]
    }

    #[inline]
    pub fn state(&self, class: Class) -> State {
        self.representatives[class as usize]
    }

    /// The moves of a class, an action at a time.
    pub fn moves<'a>(&self, game: &'a Game, class: Class) -> impl Iterator<Item = &'a [(Action, State)]> + use<'a> {
        game.stored_moves(self.state(class)).chunk_by(|a, b| a.0 == b.0)
    }

    pub fn cell(&self, knowledge: &[State]) -> Cell {
        let mut classes: Vec<_> = knowledge.iter().map(|&state| self.class(state)).collect();
        classes.sort_unstable();
        classes.dedup();
        classes.into()
    }

    /// The cells outside TARGET that can follow an action which never leads to SINK, the largest last.
    pub fn post(&self, game: &Game, cell: &[Class], action: Action) -> Vec<Cell> {
        let parts = game.split(cell.iter().flat_map(|&class| game.successors(self.state(class), action)));
        let mut cells: Vec<_> =
            parts.iter().filter(|part| !game.inside_target(part)).map(|part| self.cell(part)).collect();
        cells.sort_by_key(|cell| cell.len());
        cells
    }
}
