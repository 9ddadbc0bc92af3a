//! Many plays of a policy against chance, and how they ended.

use std::collections::BTreeMap;

use fastrand::Rng;
use serde::{Deserialize, Serialize};

use super::cache::Cache;
use super::chance::{FirstState, at_random, pick};
use super::outcome::Outcome;
use crate::game::{Action, Game, State};
use crate::objective::Temporal;
use crate::policy::{Policy, Tracker};
use crate::support::budget::{Budget, Stage, Stop};

/// A play that is sure to end is cut off after this many rounds.
pub(super) const MOST_ROUNDS: usize = 100_000;
/// A play that may go on for ever is cut off after this many.
const MOST_ROUNDS_IF_ENDLESS: usize = 1000;
/// Once the plays have made this many moves together, the remaining ones get at most [`MOST_ROUNDS_IN_LONG_BATCH`].
const LONG_BATCH_MOVES: usize = 20_000_000;
const MOST_ROUNDS_IN_LONG_BATCH: usize = 10_000;

/// The results of many plays. Player 2 picks at random, and chance follows the game's probabilities.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Batch {
    /// How many plays there were.
    pub plays: usize,
    /// How many ended in each way that occurred, the most common first.
    pub endings: Vec<(Outcome, usize)>,
    /// How many were still going after `most_rounds`.
    pub unfinished: usize,
    /// No play was cut off sooner than this.
    pub most_rounds: usize,
    /// In how many plays the table had no row at some point, so that she drew among all playable actions.
    pub guessed: usize,
    /// The lengths of the plays that ended, in actions.
    pub lengths: Histogram,
    /// The numbers of actions from one even priority to the next, in all plays.
    pub gaps: Histogram,
}

/// How often each number occurred.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Histogram(Vec<(usize, usize)>);

/// A bar of a [`Histogram`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Bar {
    /// The least number that it stands for.
    pub from: usize,
    /// The greatest.
    pub to: usize,
    /// How often those occurred.
    pub count: usize,
}

impl Histogram {
    /// The numbers in rising order, each with how often it occurred.
    pub fn counts(&self) -> &[(usize, usize)] {
        &self.0
    }

    /// How many numbers there are.
    pub fn total(&self) -> usize {
        self.0.iter().map(|entry| entry.1).sum()
    }

    /// The least number, the median and the greatest.
    pub fn range(&self) -> Option<[usize; 3]> {
        let mut left = self.total().div_ceil(2);
        let is_median = |entry: &&(usize, usize)| {
            left = left.saturating_sub(entry.1);
            left == 0
        };
        Some([self.0.first()?.0, self.0.iter().find(is_median)?.0, self.0.last()?.0])
    }

    /// Adjacent bars of equal width, which is 1, 2 or 5 times a power of ten. There are at most `most`, which counts as
    /// 2 if it is less.
    pub fn bars(&self, most: usize) -> Vec<Bar> {
        let Some([least, _, greatest]) = self.range() else { return Vec::new() };
        let mut widths = (0..).flat_map(|power| [1, 2, 5].map(|digit| digit * 10usize.pow(power)));
        let width = widths.find(|width| greatest / width - least / width < most.max(2)).unwrap_or(1);
        let bar = |index: usize| Bar { from: index * width, to: (index + 1) * width - 1, count: 0 };
        let mut bars: Vec<_> = (least / width..=greatest / width).map(bar).collect();
        self.0.iter().for_each(|&(number, count)| bars[number / width - least / width].count += count);
        bars
    }
}

/// When a play that has not ended is cut off.
#[derive(Clone, Copy)]
pub(super) enum Length {
    /// After [`MOST_ROUNDS`] if the policy is known to reach TARGET, and otherwise early.
    ByPolicy,
    /// After at most this many rounds, or fewer in a long batch.
    AtMost(usize),
    Exactly(usize),
}

/// What happens in a batch, for whoever keeps a tally of its own.
pub(super) enum Moment {
    /// She plays the action in that true state.
    Move(State, Action),
    /// The play ends in this way, or is cut off.
    End(Option<Outcome>),
}

/// Which plays to make. The seed fixes every draw.
pub(super) struct Series<'a> {
    pub start: &'a [State],
    pub plays: usize,
    pub seed: u64,
    pub length: Length,
}

impl Batch {
    /// Plays a policy that many times from a random state of `start`. The seed fixes every draw.
    pub(crate) fn of(
        game: &Game,
        policy: &dyn Policy,
        start: &[State],
        plays: usize,
        seed: u64,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        Self::watched(game, policy, Series { start, plays, seed, length: Length::ByPolicy }, |_| {}, budget)
    }

    pub(super) fn watched(
        game: &Game,
        policy: &dyn Policy,
        Series { start, plays, seed, length: limit }: Series<'_>,
        mut watch: impl FnMut(Moment),
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        budget.begin(Stage::Playing);
        let (starts, mut dice) = (Tracker::new(game, policy).starts(start), Rng::with_seed(seed));
        let most_rounds = match limit {
            Length::ByPolicy if starts.iter().all(|at| policy.reaches_target(game, at)) => MOST_ROUNDS,
            Length::ByPolicy => MOST_ROUNDS_IF_ENDLESS,
            Length::AtMost(rounds) | Length::Exactly(rounds) => rounds,
        };
        let (mut batch, first_state) = (Self { plays, most_rounds, ..Self::default() }, FirstState::among(game, start));
        let (mut cache, has_priorities, draws) = (Cache::default(), Temporal::of(game).is_none(), policy.kind().draws);
        let (mut lengths, mut gaps, mut moves) = (BTreeMap::new(), BTreeMap::new(), 0usize);
        for _ in 0..plays {
            cache.trim();
            let Some(mut state) = first_state.draw(&mut dice) else { break };
            let first = starts.partition_point(|at| game.observation(at.knowledge[0]) < game.observation(state));
            budget.work(4 * starts[first].knowledge.len())?;
            let mut here = cache.node(game, policy, starts[first].clone(), budget)?;
            let (mut length, mut last_even, mut guessed) = (0, None, false);
            let outcome = loop {
                let node = &*here;
                if node.outcome.is_some() || length == batch.most_rounds {
                    break node.outcome;
                }
                if has_priorities && game.cell_priority(&node.situation.knowledge).is_multiple_of(2) {
                    last_even.replace(length).into_iter().for_each(|last| *gaps.entry(length - last).or_default() += 1);
                }
                let count = if draws || node.is_guess { node.actions.len() } else { 1 };
                let Some(action) = pick(&node.actions[..count], &mut dice) else { break Some(Outcome::NoRow) };
                (length, guessed) = (length + 1, guessed || node.is_guess);
                watch(Moment::Move(state, action));
                budget.work(32 + 4 * game.successors(state, action).count())?;
                let Some(next) = at_random(game, state, action, &mut dice) else { break Some(Outcome::NoSuccessor) };
                let after = cache.after(game, policy, (node, action, game.observation(next)), budget)?;
                (state, here) = (next, after.expect("her knowledge holds the true state"));
            };
            watch(Moment::End(outcome));
            moves = moves.saturating_add(length);
            if moves > LONG_BATCH_MOVES && !matches!(limit, Length::Exactly(_)) {
                batch.most_rounds = batch.most_rounds.min(MOST_ROUNDS_IN_LONG_BATCH);
            }
            budget.progress.steps += 1;
            batch.guessed += usize::from(guessed);
            match (outcome, batch.endings.iter_mut().find(|entry| Some(entry.0) == outcome)) {
                (None, _) => batch.unfinished += 1,
                (_, Some(entry)) => entry.1 += 1,
                (Some(outcome), None) => batch.endings.push((outcome, 1)),
            }
            outcome.iter().for_each(|_| *lengths.entry(length).or_default() += 1);
        }
        batch.endings.sort_by_key(|entry| std::cmp::Reverse(entry.1));
        [batch.lengths, batch.gaps] = [lengths, gaps].map(|counts| Histogram(counts.into_iter().collect()));
        Ok(batch)
    }
}
