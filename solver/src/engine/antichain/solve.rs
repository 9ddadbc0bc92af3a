//! From a game to its winning cells and a strategy: TARGET, then SAFE, then the priorities.

use std::collections::BTreeSet;

use super::cpre::Moves;
use super::forward;
use super::subgame::{Awaited, Subgame};
use crate::engine::interface::Engine;
use crate::game::{Game, State};
use crate::sets::antichain::Antichain;
use crate::sets::cell;
use crate::sets::region::{Region, canonical_cells};
use crate::solution::basis::Basis;
use crate::solution::coverage::Coverage;
use crate::solution::simplify::{Rules, table};
use crate::solution::spoiler::Spoiler;
use crate::solution::trace::{Phase, Recorder, Trace};
use crate::solution::{EngineKind, Options, Question, Solution, Times, Winning};
use crate::support::budget::{Budget, Stage, Stop};

/// With a wide observation, the rows of TARGET's attractor are first thinned when they take this many bytes.
const THIN_FROM: usize = 1 << 20;

/// The paper's method: fixpoints of CPre over antichains.
pub(crate) struct Antichains;

impl Engine for Antichains {
    fn kind(&self) -> EngineKind {
        EngineKind::Antichain
    }

    fn answers(&self, _: &Game, question: &Question) -> bool {
        question.winning == Winning::Sure
    }

    fn solve(&self, game: &Game, question: &Question, budget: &mut Budget<'_>) -> Result<Solution, Stop> {
        let started = budget.now_ms();
        let moves = Moves::by_observation(game, budget)?;
        let mut subgame = set_up(game, &moves, &question.options, budget)?;
        let is_wide = game.observations().any(|observation| cell::is_wide(game.members(observation).len()));
        subgame.thin_at = (is_wide && question.options.simplify).then_some(THIN_FROM);
        let set_up = subgame.budget.now_ms();
        let (attractor, least_moves) = solve_objective(&mut subgame)?;
        let Subgame { won, exits, rows, .. } = subgame;
        let (cells, winning) = (canonical_cells(game, &won, budget)?, Region::of(&won));
        let spoiler = Spoiler::new(attractor, Region::new(game.observations().len(), exits));
        let solved = budget.now_ms();
        let strategy = table(game, &rows, Rules::Second.when(question.options.simplify), budget)?;
        let times =
            Times { parse: 0.0, setup: set_up - started, solve: solved - set_up, simplify: budget.now_ms() - solved };
        let initial_winning = game.initial_cells().iter().all(|part| winning.covers(game, part));
        let (question, engine) = (*question, self.kind());
        let coverage = if question.options.from_init { Coverage::Subsets } else { Coverage::Everything };
        Ok(Solution {
            basis: Basis::Direct,
            least_moves,
            initial_winning,
            cells,
            winning,
            strategy,
            spoiler,
            coverage,
            times,
            question,
            engine,
        })
    }
}

/// Solves the game and records up to `most_steps` steps of its fixpoints.
pub fn trace(game: &Game, options: &Options, most_steps: usize, budget: &mut Budget<'_>) -> Result<Trace, Stop> {
    budget.begin(Stage::Solving);
    let moves = Moves::by_observation(game, budget)?;
    let mut subgame = set_up(game, &moves, options, budget)?;
    subgame.recorder = Some(Recorder::new(most_steps));
    let outcome =
        subgame.step(Phase::Start).and_then(|()| solve_objective(&mut subgame)).and_then(|_| subgame.step(Phase::End));
    match (outcome, subgame.recorder.map(Recorder::finish)) {
        (Err(stop), Some(trace)) if trace.complete => Err(stop),
        (_, trace) => Ok(trace.unwrap_or_default()),
    }
}

fn set_up<'a, 'm>(
    game: &'a Game,
    moves: &'a Moves,
    options: &Options,
    budget: &'a mut Budget<'m>,
) -> Result<Subgame<'a, 'm>, Stop> {
    let arena = if options.from_init { forward::forward(game, moves, budget)? } else { all_cells(game) };
    Subgame::new(game, moves, options.cpre, arena, budget)
}

pub fn all_cells(game: &Game) -> Vec<Antichain> {
    let mut whole = Vec::new();
    let everything = |observation| {
        let mut cells = Antichain::new(game.members(observation).len());
        cell::fill(&mut whole, cells.states());
        cells.push(&whole);
        cells
    };
    game.observations().map(everything).collect()
}

/// Solves the subgame for the whole objective. Returns the cells from which she can force TARGET, which win even after
/// SAFE was left, and the rounds that it took until those held INIT.
fn solve_objective(subgame: &mut Subgame<'_, '_>) -> Result<(Region, Option<u32>), Stop> {
    let (game, mut rounds) = (subgame.game, None);
    if game.can_win_unsafely() || game.has_target_classes() {
        let open = game.initial_cells().into_iter().filter(|cell| !game.inside_target(cell));
        subgame.awaited = Awaited { cells: open.map(|cell| cell::of(game, &cell)).collect(), rank: 0 };
        subgame.win_target_classes()?;
        subgame.reach_states(|state| game.is_target(state))?;
        let Awaited { cells, rank } = std::mem::take(&mut subgame.awaited);
        rounds = cells.is_empty().then_some(rank);
    }
    subgame.thin_at = None;
    let attractor = Region::of(&subgame.won);
    subgame.keep_states(|state| game.is_safe(state))?;
    subgame.solve_parity()?;
    Ok((attractor, rounds))
}

impl Subgame<'_, '_> {
    /// Where her goal is to know something, adds the cells in which she does.
    fn win_target_classes(&mut self) -> Result<(), Stop> {
        let game = self.game;
        for observation in game.observations().filter(|_| game.has_target_classes()) {
            let classes: BTreeSet<_> = game.members(observation).iter().filter_map(|&s| game.target_class(s)).collect();
            for class in classes {
                self.win_where(observation, |state| game.target_class(state) == Some(class))?;
                self.budget.work(game.members(observation).len())?;
            }
        }
        Ok(())
    }

    pub(super) fn reach_states(&mut self, target: impl Fn(State) -> bool) -> Result<(), Stop> {
        self.game.observations().try_for_each(|observation| self.win_where(observation, &target))?;
        self.step(Phase::Target)?;
        self.reach(self.game.observations())?;
        self.gains.truncate(0);
        Ok(())
    }

    pub(super) fn keep_states(&mut self, safe: impl Fn(State) -> bool) -> Result<(), Stop> {
        for observation in self.game.observations() {
            if !self.game.members(observation).iter().all(|&state| safe(state)) {
                self.keep_where(observation, &safe)?;
            }
        }
        self.step(Phase::Safe)
    }
}
