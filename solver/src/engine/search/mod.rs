//! Sure winning for reachability and safety, by a search that stops at the first strategy from INIT. A game goes in, and
//! a [`Solution`] comes out that knows only the knowledge on its way.
//!
//! ```text
//! wins(K):
//!   if K lies inside TARGET, or inside a won cell: return true
//!   if K contains a lost cell: return false
//!   assume that K is lost for reachability, and won for safety
//!   result = whether some action has wins(K') for each of its parts K'
//!   if that is not as assumed: forget the cells that rested on the assumption
//!   keep K as won or as lost, and return result
//! ```

mod arena;
mod assumptions;
mod counting;
mod deepening;
mod depth_first;
mod extraction;
mod full_sight;
mod ordering;
mod quotient;
mod store;

pub use arena::{Arena, Objective};
pub use deepening::shortest;

use super::interface::{Engine, Task};
use super::portfolio::TURN;
use crate::game::{Game, State};
use crate::solution::{EngineKind, Question, Solution, Winning};
use crate::support::budget::{Budget, Stage, Stop};
use assumptions::Assumptions;
use counting::Counting;
use depth_first::{DepthFirst, Memo, UNBOUNDED};
use extraction::{open_cells, solution};

/// About what the [`Arena`] takes for each transition.
const SET_UP_WORK: u64 = 8;

/// Depth first from INIT.
pub(crate) struct Search;

impl Engine for Search {
    fn kind(&self) -> EngineKind {
        EngineKind::Search
    }

    /// Unless the question names it, it leaves perfect information to the explicit engine, which is linear there.
    fn answers(&self, game: &Game, question: &Question) -> bool {
        let is_of_use =
            question.winning == Winning::Sure && question.options.from_init && !game.has_perfect_information();
        question.engine.is_some() || is_of_use && Objective::of(game).is_some()
    }

    fn solve(&self, game: &Game, question: &Question, budget: &mut Budget<'_>) -> Result<Solution, Stop> {
        Paused::new(game, question).resume(u64::MAX, budget)?.ok_or(Stop::Quota)
    }

    fn previews(&self, game: &Game, question: &Question) -> bool {
        question.winning == Winning::Almost && !game.has_perfect_information() && Objective::of(game).is_some()
    }

    fn least_work(&self, game: &Game, _: &Question) -> u64 {
        SET_UP_WORK * game.stored_count() as u64
    }

    /// It mostly finishes at once or not at all. So it keeps pace for its set-up and one turn, and then gets a quarter.
    fn share(&self, game: &Game, other: u64) -> u64 {
        other.min(TURN + 2 * SET_UP_WORK * game.stored_count() as u64 + other / 4)
    }

    fn task<'a>(&self, game: &'a Game, question: &Question) -> Option<Box<dyn Task + 'a>> {
        Some(Box::new(Paused::new(game, question)))
    }
}

struct Paused<'a> {
    game: &'a Game,
    question: Question,
    search: Option<(Arena, DepthFirst<Assumptions>)>,
}

impl<'a> Paused<'a> {
    fn new(game: &'a Game, question: &Question) -> Self {
        Self { game, question: *question, search: None }
    }
}

impl Task for Paused<'_> {
    fn resume(&mut self, until: u64, budget: &mut Budget<'_>) -> Result<Option<Solution>, Stop> {
        let (game, started) = (self.game, budget.now_ms());
        let (arena, search) = match &mut self.search {
            Some(paused) => paused,
            None => {
                let arena = Arena::new(game, Objective::of(game).ok_or(Stop::BeyondSearch)?, budget)?;
                let search = begin(game, &arena, &game.initial_cells());
                self.search.insert((arena, search))
            }
        };
        let set_up = budget.now_ms();
        let Some(wins) = search.run((game, arena), until, budget)? else { return Ok(None) };
        let mut solution = finish((game, arena), &self.question, &game.initial_cells(), search, wins, budget)?;
        solution.times.setup = set_up - started;
        solution.times.solve = (budget.now_ms() - set_up - solution.times.simplify).max(0.0);
        match self.question.winning {
            Winning::Sure => Ok(Some(solution)),
            // A sure win is one with probability 1, but a sure loss tells nothing.
            Winning::Almost => wins.then(|| Some(solution.with_wins_only(game))).ok_or(Stop::NoSureWin),
        }
    }
}

fn begin(game: &Game, arena: &Arena, starts: &[Vec<State>]) -> DepthFirst<Assumptions> {
    let mut search = DepthFirst::new(game, arena, Assumptions::new(arena), Counting::default());
    search.start(arena, open_cells(game, arena, starts), UNBOUNDED);
    search
}

fn finish(
    (game, arena): (&Game, &Arena),
    question: &Question,
    starts: &[Vec<State>],
    search: &mut DepthFirst<Assumptions>,
    wins: bool,
    budget: &mut Budget<'_>,
) -> Result<Solution, Stop> {
    let lost = search.memo.lost();
    solution((game, arena), question, starts, (wins.then_some(&mut search.memo as &mut dyn Memo), lost), budget)
}

/// Decides the arena's objective as if a play could start with any of those cells.
pub fn solve_from(
    (game, arena): (&Game, &Arena),
    question: &Question,
    starts: &[Vec<State>],
    budget: &mut Budget<'_>,
) -> Result<Solution, Stop> {
    budget.begin(Stage::Solving);
    let mut search = begin(game, arena, starts);
    let wins = search.run((game, arena), u64::MAX, budget)? == Some(true);
    finish((game, arena), question, starts, &mut search, wins, budget)
}
