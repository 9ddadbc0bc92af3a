//! Every measure as one problem: to maximise the total reward of a play that may end.
//!
//! A cost is a negative reward. A probability is the reward 1 for a play that she wins. A discount is the probability
//! that the play goes on.

use super::finite::{Bounds, LOWER, Limits, UPPER};
use crate::game::{Action, Game, State};
use crate::objective::{Measure, Quantity, RewardTable};
use crate::solution::value::Interval;

/// Each bound is moved outwards by this share of its size, which is far more than rounding can have moved it inwards.
const ROUNDING: f64 = 1e-10;

pub struct Payoff<'a> {
    pub game: &'a Game,
    pub measure: &'a Measure,
    rewards: Option<&'a RewardTable>,
    /// The states that count as TARGET, beside the game's own. It may be empty.
    won: &'a [bool],
    pub limits: Limits,
}

impl<'a> Payoff<'a> {
    pub fn new(game: &'a Game, measure: &'a Measure, won: &'a [bool]) -> Self {
        let limits = Limits { floor: 0.0, ceiling: 1.0, endless: 0.0, is_probability: false };
        let mut payoff = Self { game, measure, rewards: RewardTable::of(game), won, limits };
        let open = || game.states().filter(|&state| game.is_open(state));
        let rewards = || {
            let all = open().flat_map(|state| game.stored_moves(state).iter().map(move |step| (state, step.0)));
            all.map(|(state, action)| payoff.reward(state, action))
        };
        let over = |moves: f64| {
            let (least, most) = rewards().fold((0.0, 0.0), |(least, most), own: f64| (own.min(least), own.max(most)));
            Limits { floor: least * moves, ceiling: most * moves, ..limits }
        };
        payoff.limits = match measure.quantity {
            Quantity::Probability => {
                let is_safety = won.is_empty() && open().all(|state| game.cell_priority(&[state]).is_multiple_of(2));
                Limits { endless: f64::from(is_safety), is_probability: true, ..limits }
            }
            Quantity::RewardToTarget if measure.maximises => {
                Limits { ceiling: f64::INFINITY, endless: f64::INFINITY, ..limits }
            }
            Quantity::RewardToTarget => {
                Limits { floor: f64::NEG_INFINITY, ceiling: 0.0, endless: f64::NEG_INFINITY, ..limits }
            }
            Quantity::Cumulative(moves) => over(moves.into()),
            Quantity::Discounted(discount) => over(1.0 / (1.0 - discount)),
        };
        payoff
    }

    /// The same with limits that have been found before.
    pub fn with_limits(game: &'a Game, measure: &'a Measure, won: &'a [bool], limits: Limits) -> Self {
        Self { game, measure, rewards: RewardTable::of(game), won, limits }
    }

    /// The number of moves after which the play ends, if there is one.
    pub fn horizon(&self) -> Option<usize> {
        if let Quantity::Cumulative(moves) = self.measure.quantity { Some(moves as usize) } else { None }
    }

    fn reward(&self, state: State, action: Action) -> f64 {
        let reward = self.rewards.map_or(0.0, |table| table.reward(state, action));
        if self.measure.maximises { reward } else { 0.0 - reward }
    }

    /// What she gets for coming to a state in which the play ends.
    #[inline]
    pub fn ending(&self, state: State) -> Option<f64> {
        if self.game.is_target(state) || self.won.get(state.index()) == Some(&true) {
            Some(f64::from(self.limits.is_probability))
        } else if self.game.is_safe(state) {
            None
        } else {
            Some(if self.limits.is_probability { 0.0 } else { self.limits.endless })
        }
    }

    /// The expected reward of a move, and the probability that it ends the play. `next` gets each other successor with
    /// its probability. Player 2's choices are equally likely.
    #[inline]
    pub fn step(&self, state: State, action: Action, mut next: impl FnMut(State, f64)) -> (f64, f64) {
        let branches = self.game.branches_under(state, action);
        let Some(last) = branches.clone().last() else {
            return (if self.limits.is_probability { 0.0 } else { f64::NEG_INFINITY }, 1.0);
        };
        let discount = if let Quantity::Discounted(discount) = self.measure.quantity { discount } else { 1.0 };
        let (share, mut reward, mut exit) = (discount / f64::from(last.choice + 1), 0.0, 1.0 - discount);
        for branch in branches.filter(|_| discount > 0.0) {
            let chance = (branch.probability() * share).max(f64::MIN_POSITIVE);
            match self.ending(branch.to) {
                Some(earned) => (reward, exit) = (reward + chance * earned, exit + chance),
                None => next(branch.to, chance),
            }
        }
        (reward + self.reward(state, action), exit)
    }

    /// Bounds on the total reward as bounds on what the property asks for.
    pub fn interval(&self, bounds: Bounds) -> Interval {
        let Limits { floor, ceiling, .. } = self.limits;
        // Where rewards of both signs cancel, the error goes with their size and not with that of their sum.
        let cancelled = if floor < 0.0 && ceiling > 0.0 { ceiling - floor } else { 0.0 };
        let margin = |bound: f64| if bound.is_finite() { ROUNDING * (bound.abs() + cancelled) } else { 0.0 };
        let upper = (bounds[UPPER] + margin(bounds[UPPER])).min(ceiling);
        let lower = (bounds[LOWER] - margin(bounds[LOWER])).min(upper);
        self.exactly([lower, upper])
    }

    /// The same for bounds that no rounding has touched.
    pub fn exactly(&self, [lower, upper]: Bounds) -> Interval {
        if self.measure.maximises {
            return Interval { lower, upper };
        }
        let whole = f64::from(self.limits.is_probability);
        // 1 less a tiny number is rounded to 1.
        let is_rounded = self.limits.is_probability && upper > 0.0 && upper < 1.0;
        Interval { lower: if is_rounded { (whole - upper).next_down() } else { whole - upper }, upper: whole - lower }
    }
}

/// The actions that are written for a state. The one loop of an idle state stands for all.
pub fn enabled(game: &Game, state: State) -> impl Iterator<Item = Action> {
    game.stored_moves(state).chunk_by(|a, b| a.0 == b.0).map(|moves| moves[0].0)
}
