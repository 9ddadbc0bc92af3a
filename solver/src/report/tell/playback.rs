//! The strategy at work: as a fixed sequence of actions, and as a play to watch.

use std::cmp::Reverse;
use std::sync::Arc;

use fastrand::Rng;

use super::rounds::standing;

use crate::evidence::controller::{Controller, Plan};
use crate::evidence::play::Turn;
use crate::game::{Action, Game};
use crate::objective::{Measure, Quantity};
use crate::policy::{Policy, Tracker};
use crate::simulation::hint::{Goal, distances};
use crate::simulation::{Role, Simulator};
use crate::solution::strategy::Strategy;

/// The rounds of the longest playback.
const MOST_ROUNDS: usize = 250;
/// The rounds of a playback that is still pleasant to watch.
const SHORT_ROUNDS: usize = 24;
/// The rounds of a playback that is left to chance, and that may yet end.
const TYPICAL_ROUNDS: usize = 100;
/// A playback with fewer rounds shows too little, so a longer one is preferred.
const FEWEST_ROUNDS: usize = 4;
/// A strategy that draws its actions may take long to end. This many random plays are tried for a short one. If none
/// ends, her draws are steered towards TARGET.
const TRIES: usize = 10;
/// The most states and rows that making a playback may go through.
const MOST_WORK: usize = 2_000_000;

/// The same as [`Controller::plan`].
pub fn word(controller: &Controller) -> Option<Plan> {
    controller.plan()
}

/// A play to watch.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Playback {
    /// There is at least one, and the last has no action.
    pub turns: Vec<Turn>,
    /// A sentence on how it ends.
    pub ending: String,
    /// Whether it was picked for being short, and so is not as chance would have it.
    pub is_lucky: bool,
}

impl Playback {
    /// Some turns, with what is to be said after the last.
    pub fn new(turns: Vec<Turn>, ending: String) -> Self {
        Self { turns, ending, is_lucky: false }
    }

    /// The play that a simulator has come to.
    pub fn of_play(simulator: &Simulator) -> Self {
        let rounds = simulator.rounds().iter().zip(simulator.true_states());
        let turns =
            rounds.map(|(round, state)| Turn { knowledge: round.knowledge.clone(), state, action: round.action });
        let mut turns: Vec<_> = turns.collect();
        turns.last_mut().into_iter().for_each(|last| last.action = None);
        Self::new(turns, standing(simulator).map_or_else(|| "The play goes on from here.".to_owned(), |end| end.1))
    }

    /// A policy from INIT, against a Player 2 who holds out as long as he can, or against chance.
    pub(crate) fn of_policy(game: &Arc<Game>, policy: &Arc<dyn Policy>, seed: u64) -> Self {
        let start = |role| Simulator::of(game.clone(), policy.clone(), role, game.initial(), seed);
        let (mut simulator, mut dice) = (start(Role::Player2), Rng::with_seed(seed));
        let mut work = WorkLimit { done: 0, each_round: policy.table().map_or(0, Strategy::len) };
        if policy.kind().is_sure() {
            while work.allows(&simulator, MOST_ROUNDS) && prolong_play(&mut simulator, &mut dice) {}
            return Self::of_play(&simulator);
        }
        if policy.kind().optimises {
            // Her bad luck belongs to the answer, so no play is picked for ending well.
            let is_endless =
                Measure::of(game).is_some_and(|measure| matches!(measure.quantity, Quantity::Discounted(_)));
            let most_rounds = if is_endless { SHORT_ROUNDS } else { TYPICAL_ROUNDS };
            while work.allows(&simulator, most_rounds) && simulator.observe_at_random().is_ok() {}
            return Self::of_play(&simulator);
        }
        let ends =
            Tracker::new(game, &**policy).starts(game.initial()).iter().all(|at| policy.reaches_target(game, at));
        let (mut ended, mut is_lucky) = (None, false);
        for _ in 0..if ends { TRIES } else { 1 } {
            simulator.restart();
            while work.allows(&simulator, SHORT_ROUNDS) && simulator.observe_at_random().is_ok() {}
            is_lucky |= simulator.outcome().is_none();
            if simulator.outcome().is_some() {
                ended = Some(Self { is_lucky, ..Self::of_play(&simulator) });
                if simulator.rounds().len() >= FEWEST_ROUNDS {
                    break;
                }
            }
        }
        if let Some(playback) = ended {
            return playback;
        } else if !ends || game.stored_count() > MOST_WORK {
            return Self::of_play(&simulator);
        }
        let (distances, mut simulator) = (distances(game, Goal::Target), start(Role::Player1));
        work.done = 0;
        while work.allows(&simulator, MOST_ROUNDS) && play_towards_target(&mut simulator, &distances, &mut dice) {}
        Self { is_lucky: true, ..Self::of_play(&simulator) }
    }
}

/// Keeps the making of a playback within [`MOST_WORK`].
struct WorkLimit {
    done: usize,
    each_round: usize,
}

impl WorkLimit {
    /// Whether a play may have another round. It always gets two.
    fn allows(&mut self, simulator: &Simulator, most_rounds: usize) -> bool {
        let rounds = simulator.rounds();
        self.done += self.each_round + 16 * rounds.last().map_or(0, |round| round.knowledge.len());
        !simulator.is_over() && (rounds.len() < 2 || rounds.len() < most_rounds && self.done < MOST_WORK)
    }
}

/// Plays an action that the shield allows, and says whether there was one. Mostly it heads for TARGET from the true
/// state. One draw in six is uniform, so that the play cannot cycle for ever.
fn play_towards_target(simulator: &mut Simulator, distances: &[u32], dice: &mut Rng) -> bool {
    let (Some(state), is_uniform) = (simulator.true_state(), dice.u32(..6) == 0) else { return false };
    let appeal = |action: Action| {
        let nearest = simulator.game().successors(state, action).filter_map(|to| distances.get(to.index())).min();
        (nearest.filter(|_| !is_uniform).copied(), dice.u32(..), action)
    };
    let best = simulator.allowed().iter().copied().map(appeal).min();
    best.is_some_and(|(.., action)| simulator.play(action).is_ok())
}

/// Picks an observation that keeps the play going, and prefers knowledge that she has had least often. Returns false
/// when the playback should end, as after a loop has closed.
fn prolong_play(simulator: &mut Simulator, dice: &mut Rng) -> bool {
    let (choices, rounds) = (simulator.choices(), simulator.rounds());
    let visits = |index: usize| rounds.iter().filter(|round| round.knowledge == choices[index]).count();
    let tie_breaks: Vec<_> = choices.iter().map(|_| dice.u32(..)).collect();
    let interest =
        |&index: &usize| (!simulator.game().inside_target(&choices[index]), Reverse(visits(index)), tie_breaks[index]);
    let Some(choice) = (0..choices.len()).max_by_key(interest) else { return false };
    let is_done = simulator.closed_loop().is_some() && (visits(choice) > 0 || rounds.len() >= SHORT_ROUNDS);
    !is_done && simulator.observe(choice).is_ok()
}
