//! A value with all that backs it: the controller behind her bound, the check of that, and the answer to a threshold.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::chain::Chain;
use super::verdict::Finding;
use crate::engine::values::Estimate;
use crate::game::{Action, Game, Observation, State};
use crate::objective::{Comparison, Measure, Quantity, Threshold};
use crate::solution::machine::{Draw, RandomisedController};
use crate::solution::value::Interval;
use crate::support::budget::{Budget, Stop};

/// The check confirms her bound up to this much, times the bound if that is above 1.
const TOLERANCE: f64 = 1e-6;

/// The best probability or expected reward, between two bounds that are both true.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Value {
    /// It is at least this, which may be infinite.
    pub lower: f64,
    /// It is at most this.
    pub upper: f64,
    /// Whether the bounds are within the precision that was asked for.
    pub is_precise: bool,
    /// For a threshold: whether it holds, once that is decided.
    pub holds: Option<bool>,
    /// What independent code made of the controller that achieves the bound on her side.
    pub check: Finding,
}

impl Value {
    pub(crate) fn interval(&self) -> Interval {
        Interval { lower: self.lower, upper: self.upper }
    }
}

/// What a run knows of its value.
#[derive(Clone, Serialize, Deserialize)]
pub struct Valuation {
    pub(crate) estimate: Estimate,
    pub(crate) precision: f64,
    /// The verdict for probability 1.
    pub(crate) wins: bool,
    pub(crate) holds: Option<bool>,
    pub(crate) check: Finding,
    pub(crate) history: Vec<(f64, Interval)>,
}

impl fmt::Debug for Valuation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value().fmt(f)
    }
}

/// Whether a threshold holds, as far as the bounds and the graph of the game tell.
pub fn holds(measure: &Measure, interval: Interval, wins: bool, is_positive: Option<bool>) -> Option<bool> {
    let threshold @ Threshold { comparison, bound } = measure.threshold?;
    if measure.quantity == Quantity::Probability {
        // As a test of the probability that she meets her objective.
        let (comparison, ends) =
            if measure.maximises { (comparison, [0.0, 1.0]) } else { (comparison.mirrored(), [1.0, 0.0]) };
        match (comparison, is_positive) {
            (Comparison::AtLeast, _) if bound == ends[1] => return Some(wins),
            (Comparison::Below, _) if bound == ends[1] => return Some(!wins),
            (Comparison::Above, Some(is_positive)) if bound == ends[0] => return Some(is_positive),
            (Comparison::AtMost, Some(is_positive)) if bound == ends[0] => return Some(!is_positive),
            _ => {}
        }
    }
    Some(threshold.admits(interval.lower)).filter(|&low| low == threshold.admits(interval.upper))
}

impl Valuation {
    /// The bounds, and what follows from them.
    pub fn value(&self) -> Value {
        let interval @ Interval { lower, upper } = self.estimate.interval;
        Value { lower, upper, is_precise: interval.is_within(self.precision), holds: self.holds, check: self.check }
    }

    /// The bounds as they were after so many milliseconds of tightening.
    pub fn history(&self) -> &[(f64, Interval)] {
        &self.history
    }

    /// The states of the controller that achieves the bound on her side; 0 if there is none.
    pub fn controller_size(&self) -> usize {
        self.estimate.controller.as_ref().map_or(0, |machine| machine.states.len())
    }

    /// The value of a belief over the states of one observation, after that many moves.
    ///
    /// # Panics
    /// If the game has no measure.
    pub fn worth(&self, game: &Game, belief: &[(State, f64)], moves: u32) -> Interval {
        let measure = Measure::of(game).expect("a game with a value has a measure");
        self.estimate.of_belief(game, measure, belief, moves as usize)
    }

    /// The same if she first plays an action, for each that she may play, the best first. There are none where the value
    /// followed from the graph of the game.
    pub fn action_worths(&self, game: &Game, belief: &[(State, f64)], moves: u32) -> Vec<(Action, Interval)> {
        Measure::of(game).map_or(Vec::new(), |measure| self.estimate.of_actions(game, measure, belief, moves as usize))
    }

    /// The controller behind her bound, over the game's own observations.
    pub(crate) fn controller(&self, game: &Game) -> Option<RandomisedController> {
        let (machine, (arena, origins)) = (self.estimate.controller.as_ref()?, self.estimate.arena(game));
        let Some(origins) = origins else { return Some(machine.clone()) };
        let edges = |edges: &[(Observation, usize)]| {
            let own = |seen| game.observation(origins[arena.members(seen)[0].index()]);
            let mut edges: Vec<_> = edges.iter().map(|&(seen, to)| (own(seen), to)).collect();
            edges.sort_unstable();
            edges.dedup();
            edges
        };
        let draws =
            |draws: &Vec<Draw>| draws.iter().map(|one| Draw { action: one.action, next: edges(&one.next) }).collect();
        Some(RandomisedController { start: edges(&machine.start), states: machine.states.iter().map(draws).collect() })
    }

    /// Evaluates that controller as a Markov chain, and holds the result against both bounds.
    pub(crate) fn checked(&self, game: &Game, measure: &Measure, budget: &mut Budget<'_>) -> Result<Finding, Stop> {
        let (Some(machine), arena) = (&self.estimate.controller, self.estimate.arena(game).0) else {
            return Ok(Finding::Unchecked);
        };
        budget.part(|budget| {
            let Some(chain) = Chain::of(arena, measure, machine, budget)? else { return Ok(Finding::Fails) };
            let (found, claimed) = (chain.value(arena, measure, budget)?, self.estimate.interval);
            let margin = TOLERANCE * found.scale();
            let is_outside = found.upper + margin < claimed.lower || found.lower - margin > claimed.upper;
            let achieves = if measure.maximises {
                found.lower + margin >= claimed.lower
            } else {
                found.upper - margin <= claimed.upper
            };
            Ok(match (is_outside, achieves) {
                (true, _) => Finding::Fails,
                (false, true) => Finding::Holds,
                (false, false) => Finding::TooLarge,
            })
        })
    }
}
