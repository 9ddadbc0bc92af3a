//! Winning with probability 1, for reachability, safety and Büchi objectives. A game and a [`Question`] go in, and a
//! [`Solution`] comes out whose table allows every action that keeps the win.
//!
//! Two engines compute the same nested fixpoint: [`Backward`] on antichains, and [`Forward`] on the knowledge that can
//! arise. Each runs it twice. The *reachability* run finds the cells that reach TARGET with probability 1. The *Büchi*
//! run takes those as its goal, and adds the cells that win by staying in SAFE and seeing even priorities for ever.
//!
//! The outer fixpoint shrinks a set of *candidate* cells, which is `Y` in the pseudocode. An action is *allowed* in a
//! cell if it leads only to candidates. A cell is *attracted* for one of its states if the pair of that true state and
//! the cell lies in the positive attractor, `X` in the pseudocode: whatever Player 2 does, allowed actions give her a
//! positive probability of making progress. Progress is reaching the goal or, in the Büchi run, an even priority. A
//! candidate is kept only if it is attracted for all of its states.
//!
//! ```text
//! almost(Won, Y):                          Y is the candidate cells
//!   repeat until Y does not change:
//!     Y          = the cells of Y from which she can stay in Y or Won for ever
//!     Allowed[a] = the cells that action a keeps inside Y
//!     X[s]       = the cells of Won that hold s, and those of Y if s has an even priority
//!     grow X until it does not change:
//!       c ∈ X[s] if for some a, c ∈ Allowed[a], and each choice of Player 2 at (s, a)
//!                has a successor t with post(c, a) ∩ observation(t) ∈ X[t]
//!     Y          = the cells c of Y with c ∈ X[s] for every s in c
//!
//! R = almost(TARGET, all cells), taking every priority as odd      rows of rank 1
//! W = almost(R, R ∪ SAFE)                                          rows of rank 2
//! rows: the maximal cells of Allowed[a], for every a
//! ```
//!
//! The states that lose even if she sees everything are dropped first, with every move that can lead to one.

mod arena;
mod attracted;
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
use crate::support::budget::{Budget, Stage, Stop};
use arena::Arena;
pub(crate) use full_sight::FullSightRegion;
use graph::{BlockPost, Graph};

/// The work, for each transition, that the backward engine does before the forward one starts. That is enough for most
/// models, which then never pay for the forward engine's set-up.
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
        // To answer for all cells it must list every subset, so it does that only when the question names this engine.
        question.winning == Winning::Almost && (question.options.from_init || question.engine.is_some())
    }

    fn solve(&self, game: &Game, question: &Question, budget: &mut Budget<'_>) -> Result<Solution, Stop> {
        solve_from(game, &game.initial_cells(), question, self.kind(), budget)
    }

    fn task<'a>(&self, game: &'a Game, question: &Question) -> Option<Box<dyn Task + 'a>> {
        let delay = HEAD_START * game.stored_count() as u64;
        Some(Box::new(Exploration { game, question: *question, delay, explorer: None }))
    }
}

/// The forward engine as a [`Task`] of the portfolio. It pauses only while it explores, which is the part that can blow
/// up.
struct Exploration<'a> {
    game: &'a Game,
    question: Question,
    /// What is left of the backward engine's head start. The task charges this much work without doing any.
    delay: u64,
    explorer: Option<Explorer<'a, BlockPost<'a>>>,
}

impl Task for Exploration<'_> {
    fn resume(&mut self, until: u64, budget: &mut Budget<'_>) -> Result<Option<Solution>, Stop> {
        let Self { game, question, delay, explorer: paused } = self;
        let passed = until.min(*delay).min(1 << 30);
        *delay -= passed;
        budget.work(passed as usize)?;
        if *delay > 0 {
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
    let regions = forward::solve(&graph, budget)?;
    let Graph { arena, cells, .. } = graph;
    let coverage = arena.reachable.as_ref().map_or(Coverage::Everything, |reachable| {
        let hopeless = reachable.iter().zip(&arena.full_sight.wins).map(|(reachable, wins)| *reachable && !wins);
        Coverage::Cells { cells, hopeless: hopeless.collect() }
    });
    shield::solution(&arena, &regions, starts, question, EngineKind::Explicit, coverage, budget)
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
    budget.begin(Stage::Solving);
    let started = budget.now_ms();
    let roots = question.options.from_init.then_some(starts);
    let arena = Arena::new(game, roots, question.random_opponent, budget)?;
    let set_up = budget.now_ms();
    let mut solution = match engine {
        EngineKind::Antichain => {
            let coverage = arena.reachable.clone().map_or(Coverage::Everything, Coverage::States);
            shield::solution(&arena, &backward::solve(&arena, budget)?, starts, question, engine, coverage, budget)?
        }
        EngineKind::Explicit | EngineKind::Search => {
            let mut explorer = graph::explorer(arena, roots, budget)?;
            explorer.run(u64::MAX, budget)?;
            solve_graph(Graph::new(explorer), starts, question, budget)?
        }
    };
    let times = &mut solution.times;
    (times.setup, times.solve) = (set_up - started, (budget.now_ms() - set_up - times.simplify).max(0.0));
    Ok(solution)
}

/// Only reachability, safety and Büchi are decidable, so among the safe states outside TARGET no odd priority may lie
/// below an even one.
fn refuse_undecidable(game: &Game) -> Result<(), Stop> {
    let counted = game.states().filter(|&state| game.is_open(state));
    let priority = |state: &State| game.priority(game.observation(*state));
    let odd = counted.clone().filter(|state| priority(state) % 2 == 1).min_by_key(priority);
    let even = counted.filter(|state| priority(state) % 2 == 0).max_by_key(priority);
    match odd.zip(even).filter(|(odd, even)| priority(odd) < priority(even)) {
        Some((odd, even)) => Err(Stop::Undecidable { odd: game.name(odd).into(), even: game.name(even).into() }),
        None => Ok(()),
    }
}
