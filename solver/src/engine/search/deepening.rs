//! The least number of moves in which she forces TARGET, by iterative deepening. It starts from the distance with full
//! sight and from the counting bound, and keeps for each cell the moves that are enough and those that are not.

use super::arena::{Arena, Objective};
use super::counting::Counting;
use super::depth_first::{DepthFirst, Memo, Win};
use super::extraction::{open_cells, solution};
use super::quotient::{Cell, Class};
use super::store::{Side, Store};
use crate::game::Game;
use crate::solution::{Question, Solution};
use crate::support::budget::{Budget, Stage, Stop};
use crate::support::lists::Lists;

struct Depths {
    won: Store<Win>,
    /// With the most moves that are not enough.
    lost: Store<u32>,
}

impl Memo for Depths {
    fn win(&mut self, cell: &[Class], moves: u32, work: &mut usize) -> Option<Win> {
        self.won.find(cell, |win| win.moves <= moves, work).map(|number| self.won.values[number])
    }

    fn loses(&mut self, cell: &[Class], moves: u32, work: &mut usize) -> bool {
        self.lost.find(cell, |&too_few| too_few >= moves, work).is_some()
    }

    fn enter(&mut self, _: &[Class]) {}

    fn leave(&mut self, cell: &[Class], moves: u32, win: Option<Win>) {
        match win {
            // A deeper search of the same cell may have ended in the meantime.
            Some(win) if self.win(cell, win.moves, &mut 0).is_some() => {}
            Some(win) => _ = self.won.insert(cell, win),
            None => _ = self.lost.insert(cell, moves),
        }
    }

    fn bytes(&self) -> usize {
        self.won.bytes().saturating_add(self.lost.bytes())
    }
}

/// A strategy that forces TARGET from INIT in the least number of moves, if that is below `enough`.
///
/// No strategy does with fewer moves than `at_least`. That is raised as more is shown, so it is of use after a stop too.
pub fn shortest(
    game: &Game,
    question: &Question,
    (at_least, enough): (&mut u32, u32),
    budget: &mut Budget<'_>,
) -> Result<Option<Solution>, Stop> {
    budget.begin(Stage::Solving);
    let (arena, starts) = (Arena::new(game, Objective::Reachability, budget)?, game.initial_cells());
    let cells = open_cells(game, &arena, &starts);
    let distance = cells.iter().flatten().map(|&class| arena.distances[class as usize]).max();
    *at_least = distance.unwrap_or(0).clamp(*at_least, enough);
    if *at_least == enough {
        return Ok(None);
    }
    let counting = Counting::of(game, &arena, budget)?;
    let size = |cell: &Cell| cell.iter().filter(|&&class| !game.is_target(arena.quotient.state(class))).count();
    *at_least = counting.least_moves(cells.iter().map(size).max().unwrap_or(0)).clamp(*at_least, enough);
    let classes = arena.quotient.len();
    let depths = Depths { won: Store::new(Side::Won, classes), lost: Store::new(Side::Lost, classes) };
    let mut search = DepthFirst::new(game, &arena, depths, counting);
    while *at_least < enough {
        search.start(&arena, cells.clone(), *at_least);
        if search.run((game, &arena), u64::MAX, budget)? == Some(true) {
            return solution((game, &arena), question, &starts, (Some(&mut search.memo), Lists::default()), budget)
                .map(Some);
        }
        *at_least += 1;
    }
    Ok(None)
}
