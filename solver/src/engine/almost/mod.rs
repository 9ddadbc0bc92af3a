//! Winning with probability 1, in two forms of one fixpoint. `docs/probability-one.md` has the pseudocode.
//!
//! Each form runs it twice: for the cells that reach TARGET with probability 1, and then for all winning cells.

mod arena;
mod backward;
mod forward;
mod full_sight;
mod graph;
mod positive_attractor;
mod shield;
mod worklist;

use super::explorer::Explorer;
use super::interface::{Engine, Task};
use crate::game::{Game, State};
use crate::solution::coverage::Coverage;
use crate::solution::{EngineKind, Question, Solution, Winning};
use crate::support::budget::{Budget, Stop};
use arena::Arena;
pub(crate) use full_sight::FullSightRegion;
use graph::{BlockPost, Graph};

/// The work for each transition that the backward form has to itself. It needs no more on most models, and the forward
/// form's set-up is then saved.
const HEAD_START: u64 = 64;

/// Forwards, on the knowledge that can arise.
pub(crate) struct Forward;

/// Backwards, on antichains of cells.
pub(crate) struct Backward;

impl Engine for Forward {
    fn kind(&self) -> EngineKind {
        EngineKind::Explicit
    }

    fn answers(&self, _: &Game, question: &Question) -> bool {
        // For all cells it has to list them, so it does that only when it is asked by name.
        question.winning == Winning::Almost && (question.options.from_init || question.engine.is_some())
    }

    fn solve(&self, game: &Game, question: &Question, budget: &mut Budget<'_>) -> Result<Solution, Stop> {
        solve_from(game, &game.initial_cells(), question, self.kind(), budget)
    }

    fn task<'a>(&self, game: &'a Game, question: &Question) -> Option<Box<dyn Task + 'a>> {
        let idle = HEAD_START * game.transition_count() as u64;
        Some(Box::new(Exploration { game, question: *question, idle, explorer: None }))
    }
}

/// The forward form as a guest. It can pause while it explores, which is where it may have no end.
struct Exploration<'a> {
    game: &'a Game,
    question: Question,
    /// The work that it still lets pass.
    idle: u64,
    explorer: Option<Explorer<'a, BlockPost<'a>>>,
}

impl Task for Exploration<'_> {
    fn resume(&mut self, until: u64, budget: &mut Budget<'_>) -> Result<Option<Solution>, Stop> {
        let Self { game, question, idle, explorer: paused } = self;
        let passed = until.min(*idle).min(1 << 30);
        *idle -= passed;
        budget.work(passed as usize)?;
        if *idle > 0 {
            return Ok(None);
        }
        let starts = game.initial_cells();
        let mut explorer = match paused.take() {
            Some(explorer) => explorer,
            None => {
                refuse_undecidable(game)?;
                let roots = question.options.from_init.then_some(&starts[..]);
                graph::explorer(Arena::new(game, roots, question.random_opponent, budget)?, roots, budget)?
            }
        };
        explorer.run(until, budget)?;
        if !explorer.is_done() {
            *paused = Some(explorer);
            return Ok(None);
        }
        solve_graph(Graph::new(explorer), &starts, question, budget).map(Some)
    }
}

fn solve_graph(
    graph: Graph<'_>,
    starts: &[Vec<State>],
    question: &Question,
    budget: &mut Budget<'_>,
) -> Result<Solution, Stop> {
    let stages = forward::solve(&graph, budget)?;
    let Graph { arena, cells, .. } = graph;
    let coverage = arena.reachable.as_ref().map_or(Coverage::Everything, |reachable| {
        let hopeless = reachable.iter().zip(&arena.full_sight.wins).map(|(reachable, wins)| *reachable && !wins);
        Coverage::Cells { cells, hopeless: hopeless.collect() }
    });
    shield::solution(&arena, &stages, starts, question, EngineKind::Explicit, coverage, budget)
}

impl Engine for Backward {
    fn kind(&self) -> EngineKind {
        EngineKind::Antichain
    }

    fn answers(&self, _: &Game, question: &Question) -> bool {
        question.winning == Winning::Almost
    }

    fn solve(&self, game: &Game, question: &Question, budget: &mut Budget<'_>) -> Result<Solution, Stop> {
        solve_from(game, &game.initial_cells(), question, self.kind(), budget)
    }
}

/// Solves the game as if a play could start with any of those cells.
pub(crate) fn solve_from(
    game: &Game,
    starts: &[Vec<State>],
    question: &Question,
    engine: EngineKind,
    budget: &mut Budget<'_>,
) -> Result<Solution, Stop> {
    refuse_undecidable(game)?;
    let started = budget.now_ms();
    let roots = question.options.from_init.then_some(starts);
    let arena = Arena::new(game, roots, question.random_opponent, budget)?;
    let set_up = budget.now_ms();
    let mut solution = match engine {
        EngineKind::Antichain => {
            let coverage = arena.reachable.clone().map_or(Coverage::Everything, Coverage::States);
            shield::solution(&arena, &backward::solve(&arena, budget)?, starts, question, engine, coverage, budget)?
        }
        EngineKind::Explicit => {
            let mut explorer = graph::explorer(arena, roots, budget)?;
            explorer.run(u64::MAX, budget)?;
            solve_graph(Graph::new(explorer), starts, question, budget)?
        }
    };
    let times = &mut solution.times;
    (times.setup, times.solve) = (set_up - started, (budget.now_ms() - set_up - times.simplify).max(0.0));
    Ok(solution)
}

/// Only reachability, safety and Büchi are decidable: no odd priority may lie below an even one where they count.
fn refuse_undecidable(game: &Game) -> Result<(), Stop> {
    let counted = game.states().filter(|&state| game.is_safe(state) && !game.is_target(state));
    let priority = |state: &State| game.priority(game.observation(*state));
    let odd = counted.clone().filter(|state| priority(state) % 2 == 1).min_by_key(priority);
    let even = counted.filter(|state| priority(state) % 2 == 0).max_by_key(priority);
    match odd.zip(even).filter(|(odd, even)| priority(odd) < priority(even)) {
        Some((odd, even)) => Err(Stop::Undecidable { odd: game.name(odd).into(), even: game.name(even).into() }),
        None => Ok(()),
    }
}
