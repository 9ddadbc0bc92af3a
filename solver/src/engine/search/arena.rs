//! What a search works out about a game before it starts.

use rustc_hash::FxHashMap;

use super::full_sight::{NEVER, Reversed};
use super::quotient::Quotient;
use crate::game::{Game, Observation, State};
use crate::support::budget::{Budget, Stop};

/// The objectives that the search decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Objective {
    /// Only TARGET wins.
    Reachability,
    /// It is enough to stay in SAFE, for ever or until TARGET.
    Safety,
}

impl Objective {
    /// The one that says all that the game's own objective does, if one does.
    pub fn of(game: &Game) -> Option<Self> {
        let live = || game.states().filter(|&state| game.is_open(state)).map(|state| game.observation(state));
        if live().all(|seen| game.priority(seen) % 2 == 1) {
            return Some(Self::Reachability);
        }
        (live().all(|seen| game.priority(seen).is_multiple_of(2)) && is_unsafe_for_good(game)).then_some(Self::Safety)
    }
}

/// Whether a play that has left SAFE can no longer be won.
fn is_unsafe_for_good(game: &Game) -> bool {
    let is_unsafe = |state: State| !game.is_safe(state) && game.target_class(state).is_none();
    let stays = |state| game.is_totalized() && game.stored_moves(state).iter().all(|step| is_unsafe(step.1));
    let is_closed = |members: &[State]| match members.iter().any(|&state| !game.is_safe(state)) {
        true => game.inside_target(members) || members.iter().all(|&state| is_unsafe(state) && stays(state)),
        false => true,
    };
    !game.can_win_unsafely() || game.observations().all(|seen| is_closed(game.members(seen)))
}

/// What the search needs of a successor, in one place.
#[derive(Clone, Copy, Debug)]
pub struct Successor {
    pub class: u32,
    /// A number for the pair of its class and its observation.
    pub pair: u32,
    pub observation: Observation,
    pub distance: u32,
}

#[derive(Debug)]
pub struct Arena {
    pub objective: Objective,
    pub quotient: Quotient,
    /// For each class, the moves that she would need if she saw the state: `NEVER` if she would lose, and otherwise 0
    /// for safety.
    pub distances: Vec<u32>,
    /// For each class that she would lose, how long she could stay in SAFE.
    pub exit_times: Vec<u32>,
    /// One for each state.
    pub successors: Vec<Successor>,
}

impl Arena {
    pub fn new(game: &Game, objective: Objective, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        let quotient = Quotient::of(game, budget)?;
        let reversed = Reversed::new(game, &quotient, budget)?;
        let mut exit_times = reversed.exit_times();
        let distances: Vec<_> = match objective {
            Objective::Reachability => reversed.distances(),
            Objective::Safety => exit_times.iter().map(|&time| if time == NEVER { 0 } else { NEVER }).collect(),
        };
        for (time, &distance) in exit_times.iter_mut().zip(&distances) {
            *time = if distance == NEVER { (*time).min(distances.len() as u32) } else { NEVER };
        }
        let mut pairs = FxHashMap::default();
        let successor = |state| {
            let (class, observation, next) = (quotient.class(state), game.observation(state), pairs.len() as u32);
            let pair = *pairs.entry((class, observation)).or_insert(next);
            Successor { class, pair, observation, distance: distances[class as usize] }
        };
        let successors = game.states().map(successor).collect();
        budget.work(48 * game.states().len())?;
        Ok(Self { objective, quotient, distances, exit_times, successors })
    }

    /// With the scratch space of a search.
    pub fn bytes(&self) -> usize {
        self.successors.len().saturating_mul(64)
    }
}
