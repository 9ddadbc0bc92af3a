//! The engine's three stages: exploring the knowledge game, solving it, and listing the winning cells. Each works in
//! steps, between which it can give way to another engine.

use super::arena::Arena;
use super::extraction::Extraction;
use super::post::{SparsePost, all_cells, can_list_all_cells, explorer};
use super::tangles::Tangles;
use crate::engine::explorer::Explorer;
use crate::engine::interface::{Engine, Task};
use crate::game::Game;
use crate::sets::numbering::Numbering;
use crate::solution::coverage::Coverage;
use crate::solution::{EngineKind, Question, Solution, Winning};
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;

/// What solving and ranking keep for each vertex, their stacks included.
const BYTES_PER_VERTEX: usize = 48;
/// About what exploring and solving take for each move of a cell's average state.
const WORK_PER_MOVE: u64 = 128;

/// The subset construction, and then tangle learning.
pub(crate) struct Explicit;

impl Engine for Explicit {
    fn kind(&self) -> EngineKind {
        EngineKind::Explicit
    }

    /// If the question names this engine but has too many cells to list, it is answered from INIT, and the solution
    /// says so.
    fn answers(&self, game: &Game, question: &Question) -> bool {
        question.winning == Winning::Sure
            && (question.engine.is_some() || question.options.from_init || can_list_all_cells(game))
    }

    fn solve(&self, game: &Game, question: &Question, budget: &mut Budget<'_>) -> Result<Solution, Stop> {
        Stages::new(game, question).resume(u64::MAX, budget)?.ok_or(Stop::Quota)
    }

    fn least_work(&self, game: &Game, question: &Question) -> u64 {
        if question.options.from_init || game.has_perfect_information() {
            return 0;
        }
        all_cells(game) * WORK_PER_MOVE * (1 + game.stored_count() / game.states().len()) as u64
    }

    fn task<'a>(&self, game: &'a Game, question: &Question) -> Option<Box<dyn Task + 'a>> {
        Some(Box::new(Stages::new(game, question)))
    }
}

#[derive(Default)]
enum Stage<'a> {
    #[default]
    Start,
    Exploring(Box<Explorer<'a, SparsePost<'a>>>),
    Solving(Numbering, Box<Tangles>),
    Listing(Box<Extraction>),
}

struct Stages<'a> {
    game: &'a Game,
    question: Question,
    stage: Stage<'a>,
    arena: Arena<'a>,
    /// With perfect information and from INIT, the states that were explored.
    reachable: Option<Vec<bool>>,
    /// The memory of the cells and the arena, once they are complete.
    bytes: usize,
    explored_ms: f64,
}

impl<'a> Stages<'a> {
    fn new(game: &'a Game, question: &Question) -> Self {
        let mut question = *question;
        question.options.from_init |= !can_list_all_cells(game);
        Self {
            game,
            question,
            stage: Stage::Start,
            arena: Arena::default(),
            reachable: None,
            bytes: 0,
            explored_ms: 0.0,
        }
    }

    fn explore(&mut self, budget: &mut Budget<'_>) -> Result<Stage<'a>, Stop> {
        let from_init = self.question.options.from_init;
        if !from_init && let Some(arena) = Arena::of(self.game, budget)? {
            return self.solve(Numbering::new(self.game), arena, budget);
        }
        Ok(Stage::Exploring(explorer(self.game, from_init, budget)?.into()))
    }

    fn solve(&mut self, cells: Numbering, arena: Arena<'a>, budget: &mut Budget<'_>) -> Result<Stage<'a>, Stop> {
        self.bytes = (cells.bytes() + arena.bytes()).saturating_add(arena.len().saturating_mul(BYTES_PER_VERTEX));
        budget.hold(self.bytes)?;
        (self.arena, self.explored_ms) = (arena, budget.now_ms());
        Ok(Stage::Solving(cells, Tangles::new(&self.arena, budget)?.into()))
    }
}

impl Task for Stages<'_> {
    fn resume(&mut self, until: u64, budget: &mut Budget<'_>) -> Result<Option<Solution>, Stop> {
        let (game, started) = (self.game, budget.now_ms());
        while budget.spent() < until {
            match &mut self.stage {
                Stage::Exploring(explorer) if !explorer.is_done() => explorer.run(until, budget)?,
                Stage::Solving(_, tangles) if !tangles.is_done() => {
                    tangles.search(&self.arena, budget)?;
                    budget.hold(self.bytes.saturating_add(tangles.bytes()))?;
                }
                Stage::Listing(extraction) if !extraction.is_done() => {
                    extraction.step(game, &self.arena, budget)?;
                    budget.hold(self.bytes.saturating_add(extraction.bytes()))?;
                }
                done => {
                    self.stage = match std::mem::take(done) {
                        Stage::Start => self.explore(budget)?,
                        Stage::Exploring(explorer) => {
                            let Explorer { post, queue, .. } = *explorer;
                            self.reachable = post.reachable;
                            self.solve(queue, post.arena.finish(budget)?, budget)?
                        }
                        Stage::Solving(cells, tangles) => {
                            self.arena.predecessors = Lists::default();
                            Stage::Listing(Extraction::new(game, cells, &self.arena, tangles.finish(), budget)?.into())
                        }
                        Stage::Listing(extraction) => {
                            self.arena = Arena::default();
                            let coverage = match self.reachable.take() {
                                Some(states) => Coverage::States(states),
                                None if self.question.options.from_init => Coverage::Ranked,
                                None => Coverage::Everything,
                            };
                            let mut solution = extraction.finish(game, self.question, coverage, budget)?;
                            // These times cover only the last turn. The portfolio counts the earlier turns as solving.
                            let times = &mut solution.times;
                            times.setup = (self.explored_ms - started).max(0.0);
                            times.solve = budget.now_ms() - started - times.total();
                            return Ok(Some(solution));
                        }
                    }
                }
            }
        }
        Ok(None)
    }
}
