//! The hint in a game that is won with probability 1.
//!
//! Every action of the shield keeps the win, but to take the same one each time may go in circles for ever. So the hint
//! heads for her goal. Player 2 could foresee that, so a play that still goes in circles gets ever longer stretches of
//! hints that are drawn uniformly. Those are the shield's own strategy, so they win with probability 1.
//!
//! It uses only what she knows, and never the true state.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Simulator;
use crate::game::Action;
use crate::objective::{Standing, Temporal, deciding_priority};
use crate::policy::{Situation, Tracker};
use crate::simulation::chance::pick;
use crate::support::budget::{Budget, DEFAULT_MEMORY_MIB, Stop};

/// Until she has been in a situation more often than this, it does not count as a circle.
const PATIENCE: usize = 3;
/// The work of a search for her goal: about a fiftieth of a second. If it is not enough, the hint is drawn.
const MOST_WORK: u64 = 20_000_000;

/// Which of the policy's actions a search follows.
#[derive(Clone, Copy, PartialEq)]
enum Following {
    Preferred,
    Allowed,
}

/// For each action that she has played in a situation, the situations that it led to.
type Experience<'a> = FxHashMap<(&'a Situation, Action), Vec<&'a Situation>>;

/// Whether a round lies in the last quarter of the way from one power of 2 to the next. The stretches between those
/// grow too, so a way to the goal that one wrong draw would spoil fits into one of them, however long it is.
fn is_drawn(round: usize) -> bool {
    let next = (round + 1).next_power_of_two();
    next - round <= next / 8
}

impl Simulator {
    /// An action that keeps the win, while there is one. To follow the hints wins: surely, or with probability 1 if
    /// that was asked.
    pub fn hint(&self) -> Option<Action> {
        let present = self.hidden.last()?;
        match self.last_action() {
            _ if !self.kind().draws || present.allowed.len() < 2 => present.preferred,
            Some(drawn) => Some(drawn),
            None if self.kind().optimises => pick(&present.allowed, &mut self.hint_dice()),
            None => *present.hint.get_or_init(|| self.find_hint(&present.situation)),
        }
    }

    fn find_hint(&self, at: &Situation) -> Option<Action> {
        let is_circle = self.hidden.iter().filter(|round| round.situation == *at).count() > PATIENCE;
        let search = |following| {
            let search = |budget: &mut Budget<'_>| self.first_step(at, following, budget);
            Budget::unwatched(DEFAULT_MEMORY_MIB).attempt(MOST_WORK, search).ok().flatten().flatten()
        };
        let found = match is_circle {
            // Under a formula the priorities do not say what progress is.
            _ if Temporal::of(&self.game).is_some() && !self.present_policy().reaches_target(&self.game, at) => None,
            // Where all ways are too many to search, those of the preferred actions may not be.
            false => search(Following::Allowed).or_else(|| search(Following::Preferred)),
            true if is_drawn(self.hidden.len()) => None,
            true => search(Following::Allowed),
        };
        found.or_else(|| pick(self.allowed(), &mut self.hint_dice()))
    }

    /// Dice of its own, so that asking changes nothing else in the play.
    fn hint_dice(&self) -> Rng {
        Rng::with_seed(self.hint_seed.wrapping_add(self.hidden.len() as u64))
    }

    /// The first action of a cheapest way to her goal, if the observations fall well. The goal is TARGET where she can
    /// reach that, and otherwise an even priority.
    ///
    /// A step costs as many tries as it has taken in this play, so a hope that keeps failing gives way to another.
    fn first_step(
        &self,
        from: &Situation,
        following: Following,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Action>, Stop> {
        let (game, policy, experience) = (&*self.game, &**self.present_policy(), self.experience());
        let ends = policy.reaches_target(game, from);
        let is_goal = |at: &Situation| match ends {
            true => at.standing(game) == Standing::Target,
            false => deciding_priority(game, &at.knowledge, at.left_safe).is_multiple_of(2),
        };
        // Dijkstra's algorithm. Each situation that is found comes with the first action of the way there.
        let (mut found, mut settled) = (vec![Some((from.clone(), None))], FxHashSet::default());
        let mut queue = BinaryHeap::from([Reverse((0, 0))]);
        while let Some(Reverse((cost, index))) = queue.pop() {
            let (at, first) = found[index].take().expect("it is queued once");
            if first.is_some() && is_goal(&at) {
                return Ok(first);
            } else if !settled.insert(at.clone()) {
                continue;
            }
            let mut actions = policy.allowed(game, &at, budget)?;
            if following == Following::Preferred {
                actions.truncate(1);
            }
            for action in actions {
                let tries = experience.get(&(&at, action)).map_or(&[][..], Vec::as_slice);
                for next in Tracker::new(game, policy).successors(&at, action) {
                    budget.work(256 + 16 * (at.knowledge.len() + next.knowledge.len()))?;
                    let hits = tries.iter().filter(|&&result| *result == next).count();
                    queue.push(Reverse((cost + (tries.len() + 1).div_ceil(hits + 1), found.len())));
                    found.push(Some((next, first.or(Some(action)))));
                }
            }
        }
        Ok(None)
    }

    fn experience(&self) -> Experience<'_> {
        let mut experience = Experience::default();
        for (round, pair) in self.rounds.iter().zip(self.hidden.windows(2)) {
            if let Some(action) = round.action {
                experience.entry((&pair[0].situation, action)).or_default().push(&pair[1].situation);
            }
        }
        experience
    }
}
