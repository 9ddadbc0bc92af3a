//! What comes before the numbers: whether a game has a value that can be bounded, and what its graph settles.

use serde::{Deserialize, Serialize};

use super::beliefs::ValueFunction;
use super::finite::Limits;
use super::payoff::Payoff;
use super::qualitative::{Miss, miss, path_to, safe_cells};
use crate::engine::stochastic::{always_knows_state, full_sight_strategy};
use crate::engine::temporal::with_automaton;
use crate::game::{Action, Game, State};
use crate::objective::{Measure, Quantity, Temporal, Translation};
use crate::solution::machine::RandomisedController;
use crate::solution::{Question, Solution};
use crate::support::budget::{Budget, Stop};

/// The work for a fixpoint on cells that the bounds can do without, unless the game is large.
const OPTIONAL_WORK: u64 = 1 << 27;

/// Makes a controller that wins with probability 1, if that can be done within the budget.
pub type Shield<'a> = &'a mut dyn FnMut(&mut Budget<'_>) -> Result<RandomisedController, Stop>;

/// Where no finite play settles the objective: the states that she wins with probability 1. The value is that of reaching
/// them. Otherwise it is empty.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct WinningRegion {
    /// For a formula, the game that those states are of, and the state that each is a copy of, ascending.
    product: Option<Box<(Game, Vec<State>)>>,
    pub won: Vec<bool>,
    /// How she wins there.
    pub actions: Vec<Option<Action>>,
}

impl WinningRegion {
    fn of(game: &Game, question: &Question, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        let product =
            Temporal::of(game).map(|temporal| with_automaton(game, temporal, budget).map(Box::new)).transpose()?;
        let (won, actions) =
            full_sight_strategy(product.as_ref().map_or(game, |product| &product.0), question, budget)?;
        Ok(Self { product, won, actions })
    }

    pub fn arena<'a>(&'a self, game: &'a Game) -> (&'a Game, Option<&'a [State]>) {
        self.product.as_ref().map_or((game, None), |product| (&product.0, Some(&product.1)))
    }
}

pub enum Start {
    /// With the total reward.
    Exact(f64, Option<RandomisedController>),
    /// An MDP has no `beliefs`.
    Open { region: WinningRegion, limits: Limits, is_positive: Option<bool>, beliefs: Option<Box<ValueFunction>> },
}

/// Whether all plays that never end are won, or all are lost.
pub fn is_settled_in_finite_time(game: &Game) -> bool {
    if let Some(temporal) = Temporal::of(game) {
        let translation = Translation::of(temporal.requirements());
        return translation.is_safety() || translation.is_cosafety();
    }
    let mut parities = game.states().filter(|&state| game.is_open(state)).map(|state| game.cell_priority(&[state]) % 2);
    parities.next().is_none_or(|first| parities.all(|other| other == first))
}

fn sees_everything(game: &Game) -> bool {
    let has_ended = |seen| !game.is_open(game.members(seen)[0]);
    game.observations().all(|seen| game.members(seen).len() == 1 || has_ended(seen))
        || always_knows_state(game, has_ended)
}

/// Whether the value of the game's objective can be bounded, with chance in Player 2's place.
pub fn is_measurable(game: &Game) -> bool {
    is_settled_in_finite_time(game) || sees_everything(game)
}

/// `None` if it needs too much work or room.
fn optional<T>(
    game: &Game,
    budget: &mut Budget<'_>,
    step: impl FnOnce(&mut Budget<'_>) -> Result<T, Stop>,
) -> Result<Option<T>, Stop> {
    match budget.attempt(OPTIONAL_WORK.max(2048 * game.stored_count() as u64), step) {
        Err(Stop::Knowledge { .. } | Stop::Memory { .. }) => Ok(None),
        outcome => outcome,
    }
}

pub fn start(
    game: &Game,
    (measure, precision): (&Measure, f64),
    solution: &Solution,
    shield: Shield<'_>,
    budget: &mut Budget<'_>,
) -> Result<Start, Stop> {
    let (question, wins) = (solution.question(), solution.initial_winning());
    match measure.quantity {
        Quantity::Probability if wins => return Ok(Start::Exact(1.0, None)),
        Quantity::Cumulative(0) => return Ok(Start::Exact(0.0, None)),
        Quantity::RewardToTarget if !wins && !measure.maximises => return Ok(Start::Exact(f64::NEG_INFINITY, None)),
        Quantity::Discounted(discount) if !wins && discount > 0.0 => return Ok(Start::Exact(f64::NEG_INFINITY, None)),
        _ => {}
    }
    let is_settled = is_settled_in_finite_time(game);
    let region = if is_settled { WinningRegion::default() } else { WinningRegion::of(game, question, budget)? };
    let (is_mdp, arena, mib) = (sees_everything(game), region.arena(game).0, question.options.memory_mib);
    let mut payoff = Payoff::new(arena, measure, &region.won);
    let (mut is_positive, mut safe) = (None, None);
    if payoff.limits.is_probability && payoff.limits.endless == 0.0 {
        is_positive = Some(path_to(arena, |state| payoff.ending(state) == Some(1.0)).is_some());
    } else if payoff.limits.is_probability {
        // With full sight the bounds are exact at 0, so only a threshold there needs this.
        if !is_mdp || measure.threshold.is_some() {
            safe = optional(game, budget, |budget| safe_cells(game, mib, budget))?;
        }
        is_positive = safe.as_ref().map(|safe| path_to(game, |state| safe.cell_of[state.index()].is_some()).is_some());
    } else if payoff.limits.endless == f64::INFINITY && !is_mdp {
        match optional(game, budget, |budget| miss(game, mib, budget))? {
            Some(Miss::Possible(controller)) => return Ok(Start::Exact(f64::INFINITY, Some(controller))),
            // Every strategy ends, so those that only full sight would allow need not count.
            Some(Miss::Impossible) => payoff.limits.endless = f64::NEG_INFINITY,
            _ => {}
        }
    }
    if is_positive == Some(false) {
        return Ok(Start::Exact(0.0, None));
    }
    let mut beliefs = (!is_mdp).then(|| ValueFunction::new(&payoff, precision, budget).map(Box::new)).transpose()?;
    if let Some(function) = &mut beliefs {
        let seed = match safe {
            Some(safe) => Some(safe.controller),
            None if wins && function.has_traps() && payoff.horizon().is_none() => optional(game, budget, shield)?,
            None => None,
        };
        if let Some(seed) = seed {
            optional(game, budget, |budget| function.seed(game, &seed, budget))?;
        }
    }
    let limits = payoff.limits;
    Ok(Start::Open { region, limits, is_positive, beliefs })
}
