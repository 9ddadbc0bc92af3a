//! The paper's two simple objectives, ReachAndSafe and ReachOrSafe.

use super::cpre::Moves;
use super::solve::all_cells;
use super::subgame::Subgame;
use crate::game::{Game, State};
use crate::sets::antichain::Antichain;
use crate::sets::region::canonical_cells;
use crate::solution::Options;
use crate::solution::simplify::{Rules, table};
use crate::solution::strategy::Strategy;
use crate::support::budget::{Budget, Monitor, Stop};

impl Subgame<'_, '_> {
    /// Gives the maximal cells of `sets` rows of that rank that stay in the arena.
    fn add_all_staying_rows(&mut self, sets: &[Antichain], rank: u32) -> Result<(), Stop> {
        self.game
            .observations()
            .zip(sets)
            .try_for_each(|(seen, cells)| self.add_staying_rows(seen, cells, rank).map(|_| ()))
    }
}

/// The answer for one of the paper's two simple objectives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Partial {
    /// The maximal winning cells, in the order of the states.
    pub cells: Vec<Vec<State>>,
    /// A table that wins from them.
    pub strategy: Strategy,
}

/// The paper's ReachAndSafe: know at some point to be in `target`, and know for ever to be in `safe`.
///
/// The game's own TARGET, SAFE and priorities play no part, and neither does [`Options::from_init`].
///
/// # Errors
/// If the monitor stops it or a limit is reached.
pub fn reach_and_safe(
    game: &Game,
    target: &[State],
    safe: &[State],
    options: &Options,
    monitor: &mut dyn Monitor,
) -> Result<Partial, Stop> {
    partial(game, options, monitor, |subgame| {
        subgame.keep_states(membership(game, safe))?;
        subgame.stay(game.observations())?;
        let target = membership(game, target);
        game.observations().try_for_each(|observation| subgame.win_where(observation, &target))?;
        subgame.rank = 1;
        subgame.add_all_staying_rows(&subgame.won.clone(), 1)?;
        subgame.reach(game.observations())?;
        subgame.add_all_staying_rows(&subgame.arena.clone(), subgame.rank + 1)?;
        Ok(std::mem::take(&mut subgame.won))
    })
}

/// The paper's ReachOrSafe: know at some point to be in `target`, or else know for ever to be in `safe`.
///
/// The game's own TARGET, SAFE and priorities play no part, and neither does [`Options::from_init`].
///
/// # Errors
/// If the monitor stops it or a limit is reached.
pub fn reach_or_safe(
    game: &Game,
    target: &[State],
    safe: &[State],
    options: &Options,
    monitor: &mut dyn Monitor,
) -> Result<Partial, Stop> {
    partial(game, options, monitor, |subgame| {
        subgame.reach_states(membership(game, target))?;
        subgame.keep_states(membership(game, safe))?;
        subgame.stay(game.observations())?;
        let mut rest = subgame.arena.clone();
        for (rest, (won, arena)) in rest.iter_mut().zip(subgame.won.iter().zip(&subgame.arena)) {
            arena.iter().filter(|cell| won.covers(cell)).for_each(|cell| rest.remove(cell));
        }
        subgame.add_all_staying_rows(&rest, subgame.rank + 1)?;
        Ok(std::mem::take(&mut subgame.arena))
    })
}

fn partial(
    game: &Game,
    options: &Options,
    monitor: &mut dyn Monitor,
    winning: impl FnOnce(&mut Subgame<'_, '_>) -> Result<Vec<Antichain>, Stop>,
) -> Result<Partial, Stop> {
    let mut budget = Budget::new(monitor, options.memory_mib);
    let moves = Moves::by_observation(game, &mut budget)?;
    let mut subgame = Subgame::new(game, &moves, options.cpre, all_cells(game), &mut budget)?;
    let winning = winning(&mut subgame)?;
    let rows = subgame.rows;
    let cells = canonical_cells(game, &winning, &mut budget)?.iter().map(<[State]>::to_vec).collect();
    Ok(Partial { cells, strategy: table(game, &rows, Rules::All.when(options.simplify), &mut budget)? })
}

fn membership(game: &Game, states: &[State]) -> impl Fn(State) -> bool + use<> {
    let mut member = vec![false; game.states().len()];
    states.iter().filter(|&&state| state != State::SINK).for_each(|state| member[state.index()] = true);
    move |state| member[state.index()]
}
