//! How the simulator plays Player 2 when the user is Player 1.

use std::cmp::Reverse;
use std::sync::Arc;

use super::Simulator;
use crate::evidence::almost::refutation::{NEVER_REMOVED, Refutation};
use crate::game::{Branch, State};
use crate::policy::{Opponent, Situation, Tracker};
use crate::simulation::chance::sample;
use crate::solution::Verdict;
use crate::support::budget::{Budget, DEFAULT_MEMORY_MIB};

/// The search for Player 2's winning strategy stops after this many knowledge sets. Without one, he looks only one move
/// ahead.
const MOST_CELLS: usize = 10_000;
/// Of the situations that the policy has not foreseen, he looks for a lost one among this many.
const MOST_EXTENSIONS: usize = 16;

/// How well she stands in a true state. More is better for her, and an earlier field counts for more.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Prospect {
    /// False if the refutation shows that Player 2 can keep her from progress there.
    can_progress: bool,
    /// The layer in which the refutation removed her knowledge. With 0 she loses at once.
    layer: u32,
    is_winning: bool,
    is_target: bool,
    has_even_priority: bool,
}

/// How hard a winning situation is for her. More is harder, and an earlier field counts for more.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Difficulty {
    goes_on: bool,
    closes_losing_loop: bool,
    visits: Reverse<usize>,
    states: usize,
    tie_break: u32,
}

impl Simulator {
    /// Enters the one of the next situations that is worst for her.
    pub(super) fn answer(&mut self, mut next: Vec<Situation>) {
        if !self.kind().is_sure() {
            self.worst_state(&next).into_iter().for_each(|state| self.arrive(state, std::mem::take(&mut next)));
        } else if let Some(index) = self.worst_situation(&next) {
            self.enter(next.swap_remove(index), None);
        }
    }

    /// The index of a situation that she loses, or else of the one that is hardest for her.
    fn worst_situation(&mut self, next: &[Situation]) -> Option<usize> {
        let tie_breaks: Vec<_> = next.iter().map(|_| self.rng.u32(..)).collect();
        let difficulty = |&index: &usize| {
            let knowledge = &next[index].knowledge;
            Difficulty {
                goes_on: !self.game.inside_target(knowledge),
                closes_losing_loop: self.loop_to(self.rounds.len(), &next[index]).is_some_and(|closed| !closed.wins),
                visits: Reverse(self.rounds.iter().filter(|round| round.knowledge == *knowledge).count()),
                states: knowledge.len(),
                tie_break: tie_breaks[index],
            }
        };
        let (game, policy) = (&*self.game, self.present_policy());
        // A search has not looked at the answers to most actions.
        let is_lost = |at| policy.extended(game, at).is_some_and(|wider| wider.verdict(game, at) == Verdict::Lost);
        let lost = policy.spoil(game, next).or_else(|| next.iter().take(MOST_EXTENSIONS).position(is_lost));
        lost.or_else(|| (0..next.len()).max_by_key(difficulty))
    }

    /// Player 2 makes the choice that is worst for her in the true state, and chance picks among its successors.
    fn worst_state(&mut self, next: &[Situation]) -> Option<State> {
        let game = Arc::clone(&self.game);
        let Some((from, action)) = self.true_state().zip(self.last_action()) else {
            if self.is_measured {
                return self.first_state();
            }
            let starts: Vec<_> = next.iter().flat_map(|at| &at.knowledge).map(|&state| vec![state]).collect();
            return self.worst_choice(&starts, next).map(|index| starts[index][0]);
        };
        let branches: Vec<_> = game.branches_under(from, action).collect();
        let choices: Vec<&[Branch]> = branches.chunk_by(|a, b| a.choice == b.choice).collect();
        let states: Vec<Vec<_>> =
            choices.iter().map(|choice| choice.iter().map(|branch| branch.to).collect()).collect();
        match self.worst_choice(&states, next) {
            Some(index) => sample(choices[index].iter().copied(), &mut self.dice),
            None => game.is_totalized().then_some(State::SINK),
        }
    }

    fn worst_choice(&mut self, choices: &[Vec<State>], next: &[Situation]) -> Option<usize> {
        let tie_breaks: Vec<_> = choices.iter().map(|_| self.dice.u32(..)).collect();
        if choices.len() < 2 || self.is_measured || self.kind().opponent == Opponent::Chance {
            return (0..choices.len()).min_by_key(|&index| tie_breaks[index]);
        }
        let game = &*self.game;
        let prospect = |&state: &State| {
            let index = next.partition_point(|at| game.observation(at.knowledge[0]) < game.observation(state));
            self.prospect(&next[index], state)
        };
        // He prefers a choice that may beat her at once. Otherwise he takes the one whose best successor is worst for
        // her.
        let rank = |&index: &usize| {
            let prospects: Vec<_> = choices[index].iter().map(prospect).collect();
            (prospects.iter().all(|prospect| prospect.layer > 0), prospects.into_iter().max(), tie_breaks[index])
        };
        (0..choices.len()).min_by_key(rank)
    }

    fn prospect(&self, at: &Situation, state: State) -> Prospect {
        let (game, refutation) = (&*self.game, self.refutation());
        if state == State::SINK || self.is_hopeless(state) && refutation.is_none() {
            return Prospect::default();
        }
        let removal = refutation.and_then(|refutation| match refutation.is_doomed(state) {
            true => Some((0, true)),
            false => refutation.removal(&at.knowledge, at.left_safe, state),
        });
        let (layer, is_stuck) = removal.unwrap_or((NEVER_REMOVED, false));
        Prospect {
            can_progress: !is_stuck,
            layer,
            is_winning: !self.is_hopeless(state) && self.present_policy().verdict(game, at) == Verdict::Won,
            is_target: game.inside_target(&at.knowledge),
            has_even_priority: game.cell_priority(&at.knowledge).is_multiple_of(2),
        }
    }

    /// Player 2's winning strategy, if the game is lost from INIT and [`MOST_CELLS`] are enough to show that.
    fn refutation(&self) -> Option<&Refutation> {
        let (game, policy) = (&*self.game, &*self.policy);
        let find = || {
            policy.spoil(game, &Tracker::new(game, policy).starts(game.initial()))?;
            Refutation::find(game, policy, MOST_CELLS, &mut Budget::unwatched(DEFAULT_MEMORY_MIB)).ok()?
        };
        self.shared.refutation.get_or_init(find).as_ref()
    }
}
