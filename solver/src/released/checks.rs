//! The checkers and explanations, called without a run.

use serde::{Deserialize, Serialize};

use crate::evidence::check::Checked;
use crate::evidence::controller::{Controller, RandomisedController};
use crate::evidence::explain::Loss;
use crate::evidence::explorer::{self, KnowledgeGame};
use crate::evidence::play::Play;
use crate::evidence::{self};
use crate::game::{Game, State};
use crate::policy::{PolicyKind, Situation, Table};
use crate::solution::strategy::Strategy;
use crate::solution::{Question, Solution, Winning};
use crate::support::budget::{Budget, MOST_MEMORY_MIB, Monitor, Stop};

/// The finding of a finished [`check`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Check {
    /// Every play from INIT is won. This is the table as a machine.
    Wins(Controller),
    /// This play follows the table and is lost.
    Beaten(Play),
}

/// Decides whether a table wins from INIT, whichever row of least rank is taken.
///
/// # Errors
/// If the table allows more than about `most_cells` knowledge sets, or the monitor stops the check.
pub fn check(game: &Game, table: &Strategy, most_cells: usize, monitor: &mut dyn Monitor) -> Result<Check, Stop> {
    let (policy, budget) = (Table::new(game, table, PolicyKind::of(&Question::default())), &mut cells_only(monitor));
    Ok(match evidence::check::check(game, &policy, most_cells, budget)? {
        Checked::Wins(graph) => Check::Wins(Controller::of_first_moves(game, &graph, budget)?),
        Checked::Beaten { play, .. } => Check::Beaten(play),
    })
}

/// The finding of a finished [`check_almost`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum AlmostCheck {
    /// It wins with probability 1. This is all the knowledge that it can lead to, with the actions drawn from.
    Wins(KnowledgeGame),
    /// This finite play has some probability, and is lost.
    Beaten(Play),
    /// From some round of this play on, Player 2 wins whatever she draws. The loop that ends it is one way.
    Trapped {
        /// A play that has some probability.
        play: Play,
        /// The index of that round.
        from: usize,
    },
}

/// Decides whether drawing among a table's rows of least rank wins from INIT with probability 1, for any priorities.
///
/// # Errors
/// If the table allows more than about `most_cells` knowledge sets, or the monitor stops the check.
pub fn check_almost(
    game: &Game,
    table: &Strategy,
    random_opponent: bool,
    most_cells: usize,
    monitor: &mut dyn Monitor,
) -> Result<AlmostCheck, Stop> {
    let policy = drawing(game, table, random_opponent);
    Ok(match evidence::check::check(game, &policy, most_cells, &mut cells_only(monitor))? {
        Checked::Wins(graph) => AlmostCheck::Wins(graph),
        Checked::Beaten { play, trapped_from: None } => AlmostCheck::Beaten(play),
        Checked::Beaten { play, trapped_from: Some(from) } => AlmostCheck::Trapped { play, from },
    })
}

/// A table that is read as a draw among its tied rows.
pub(super) fn drawing<'a>(game: &Game, table: &'a Strategy, random_opponent: bool) -> Table<'a> {
    Table::new(
        game,
        table,
        PolicyKind::of(&Question { winning: Winning::Almost, random_opponent, ..Question::default() }),
    )
}

/// Decides whether the solution's strategy for Player 2 beats every strategy of Player 1 from INIT.
///
/// # Errors
/// If it allows more than about `most_cells` knowledge sets, or the monitor stops the check.
pub fn refute(game: &Game, solution: &Solution, most_cells: usize, monitor: &mut dyn Monitor) -> Result<bool, Stop> {
    evidence::refute::refute_solution(game, solution, most_cells, &mut cells_only(monitor))
}

/// The same for any strategy of his, which picks among the next knowledge as [`Solution::spoil`] does.
///
/// # Errors
/// The same.
pub fn refute_with(
    game: &Game,
    spoil: impl Fn(&[Vec<State>], bool) -> Option<usize>,
    most_cells: usize,
    monitor: &mut dyn Monitor,
) -> Result<bool, Stop> {
    let cells = |next: &[Situation]| next.iter().map(|at| at.knowledge.clone()).collect::<Vec<_>>();
    evidence::refute::refute(
        game,
        &|next, left_safe| spoil(&cells(next), left_safe),
        most_cells,
        &mut cells_only(monitor),
    )
}

/// Explains the loss, or gives `None` for a game that Player 1 wins.
pub fn explain(game: &Game, solution: &Solution, monitor: &mut dyn Monitor) -> Option<Loss> {
    evidence::verdict::sure_loss(game, solution, &mut None, &mut Budget::new(monitor, solution.options().memory_mib))
}

impl KnowledgeGame {
    /// Explores every action.
    ///
    /// # Errors
    /// If there are more than `most_cells` positions, or the monitor stops it.
    pub fn new(game: &Game, most_cells: usize, monitor: &mut dyn Monitor) -> Result<Self, Stop> {
        explorer::whole(game, most_cells, &mut cells_only(monitor))
    }
}

impl RandomisedController {
    /// A minimised machine that draws among the moves of each position.
    pub fn new(game: &Game, graph: &KnowledgeGame) -> Self {
        Self::minimised(game, graph, true, &mut Budget::unwatched(MOST_MEMORY_MIB)).expect("nobody can stop it")
    }
}

/// These functions bound their memory by a number of cells, and not in MiB.
fn cells_only(monitor: &mut dyn Monitor) -> Budget<'_> {
    Budget::new(monitor, MOST_MEMORY_MIB)
}
