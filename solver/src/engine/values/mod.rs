//! Values: the best probability or expected reward, between two bounds that are both true. A game with a [`Measure`]
//! and its solution for probability 1 go in, and an [`Estimate`] comes out.
//!
//! `payoff` turns every question into one of maximising a total reward. `finite` solves that if she sees everything,
//! and `beliefs` bounds it otherwise. The verdict for probability 1 settles a probability of 1 and an infinite cost.

mod beliefs;
mod finite;
mod observable;
mod payoff;
mod qualitative;
mod setup;

use serde::{Deserialize, Serialize};

use crate::game::{Action, Game, State};
use crate::objective::{Measure, Quantity};
use crate::solution::machine::RandomisedController;
use crate::solution::value::Interval;
use crate::solution::{Solution, Verdict};
use crate::support::budget::{Budget, Stop};
use beliefs::{ValueFunction, search};
use finite::{Bounds, LOWER, Limits, UPPER};
use observable::StateValues;
use payoff::Payoff;
pub use setup::{Shield, is_measurable, is_settled_in_finite_time};
use setup::{Start, WinningRegion};

/// The bounds beyond those from INIT.
#[derive(Clone, Serialize, Deserialize)]
enum Function {
    /// The graph of the game has settled the value.
    Exact,
    /// A budget ended the work before there were any.
    Unknown,
    States(StateValues),
    Beliefs(Box<ValueFunction>),
}

/// What is known of a value.
#[derive(Clone, Serialize, Deserialize)]
pub struct Estimate {
    pub interval: Interval,
    /// Of a probability: whether some strategy meets her objective at all, if that has been decided.
    pub is_positive: Option<bool>,
    /// It achieves the bound on her side, in the game that [`Estimate::arena`] gives. There is none where every strategy
    /// does, or where the solution's own does.
    pub controller: Option<RandomisedController>,
    /// The budget that ended the tightening. [`Stop::Quota`] stands for its own effort.
    pub stop: Option<Stop>,
    region: WinningRegion,
    limits: Limits,
    function: Function,
}

/// How far to tighten.
pub struct Tightening<'a> {
    pub precision: f64,
    /// The most work for it, beside what it takes to set up.
    pub quota: u64,
    /// Hears of the bounds again and again, and ends the tightening.
    pub is_done: &'a mut dyn FnMut(Interval, &Budget<'_>) -> bool,
}

/// Whether a stop leaves the bounds found so far as the answer.
fn is_budget(stop: &Stop) -> bool {
    matches!(stop, Stop::Time { .. } | Stop::Memory { .. } | Stop::Quota)
}

impl Estimate {
    /// What the graph of the game tells, and for a POMDP the first bounds.
    pub fn new(
        game: &Game,
        (measure, precision): (&Measure, f64),
        solution: &Solution,
        shield: Shield<'_>,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let payoff = Payoff::new(game, measure, &[]);
        // Only where she must keep to the enabled moves can a strategy get less than the floor.
        let floor = if payoff.limits.is_probability || game.has_local_actions() {
            payoff.limits.floor
        } else {
            f64::NEG_INFINITY
        };
        let mut estimate = Self {
            interval: payoff.interval([floor, payoff.limits.ceiling]),
            is_positive: None,
            controller: None,
            stop: None,
            region: WinningRegion::default(),
            limits: payoff.limits,
            function: Function::Unknown,
        };
        match budget.part(|budget| setup::start(game, (measure, precision), solution, shield, budget)) {
            Ok(Start::Exact(value, controller)) => {
                (estimate.interval, estimate.controller) = (payoff.exactly([value; 2]), controller);
                (estimate.is_positive, estimate.function) = (Some(value > 0.0), Function::Exact);
            }
            Ok(Start::Open { region, limits, is_positive, beliefs }) => {
                (estimate.region, estimate.limits, estimate.is_positive) = (region, limits, is_positive);
                estimate.function = beliefs.map_or(Function::States(StateValues::default()), Function::Beliefs);
            }
            Err(stop) if is_budget(&stop) => estimate.stop = Some(stop),
            Err(stop) => return Err(stop),
        }
        Ok(estimate)
    }

    /// Whether a budget ended the work before it had any bounds of its own.
    pub fn is_unknown(&self) -> bool {
        matches!(self.function, Function::Unknown)
    }

    /// Whether the bounds are those of an MDP, whose controller does not grow as they tighten.
    pub fn has_full_sight(&self) -> bool {
        matches!(self.function, Function::States(_))
    }

    /// Whether no number had to be computed.
    pub fn is_exact(&self) -> bool {
        matches!(self.function, Function::Exact)
    }

    /// The game that the controller plays: this one or, under a formula that no finite play settles, its product with
    /// an automaton. Then each of its states comes with the one of this game that it is a copy of.
    pub fn arena<'a>(&'a self, game: &'a Game) -> (&'a Game, Option<&'a [State]>) {
        self.region.arena(game)
    }

    /// Goes on from the present bounds, and gives a new controller if it has improved on hers.
    pub fn tighten(
        &mut self,
        game: &Game,
        measure: &Measure,
        solution: &Solution,
        Tightening { precision, quota, is_done }: Tightening<'_>,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        let payoff = Payoff::with_limits(self.region.arena(game).0, measure, &self.region.won, self.limits);
        let mut interval = self.interval;
        let mut hear = |bounds: Bounds, budget: &Budget<'_>| {
            interval = interval.meet(payoff.interval(bounds).rounded());
            is_done(interval, budget)
        };
        let (bounds, controller, stop) = match &mut self.function {
            Function::Exact | Function::Unknown => return Ok(()),
            Function::States(values) => {
                match budget.part(|budget| StateValues::solve(&payoff, precision, &mut hear, quota, budget)) {
                    Ok((new, stop)) => {
                        *values = new;
                        (values.bounds(payoff.game), values.controller(&payoff, &self.region.actions), stop)
                    }
                    Err(stop) if is_budget(&stop) => ([f64::NEG_INFINITY, f64::INFINITY], None, Some(stop)),
                    Err(stop) => return Err(stop),
                }
            }
            Function::Beliefs(function) => {
                let is_lost = |states: &[State]| solution.verdict_with(game, states, false) == Verdict::Lost;
                let has_shield =
                    measure.quantity == Quantity::RewardToTarget && !measure.maximises && function.has_traps();
                let options = (precision, has_shield.then_some(&is_lost as &dyn Fn(&[State]) -> bool));
                let searched = budget.attempt(quota, |budget| search(function, &payoff, options, &mut hear, budget));
                let stop = searched.map_or_else(Some, |ended| ended.is_none().then_some(Stop::Quota));
                (function.bounds(&payoff), Some(function.controller(&payoff)), stop)
            }
        };
        if let Some(stop) = stop.clone().filter(|stop| !is_budget(stop)) {
            return Err(stop);
        }
        // Her bound is that of the controller that is kept. The other is the best that has been seen.
        let (old, new) = (self.interval, payoff.interval(bounds).rounded());
        let is_better = if measure.maximises { new.lower >= old.lower } else { new.upper <= old.upper };
        if is_better {
            self.controller = controller.filter(|_| bounds[LOWER] > f64::NEG_INFINITY);
        }
        self.interval = old.meet(new);
        if measure.maximises {
            self.interval.upper = self.interval.upper.min(interval.upper);
        } else {
            self.interval.lower = self.interval.lower.max(interval.lower);
        }
        self.stop = stop;
        Ok(())
    }

    /// The bounds on each action that she may play with a belief after that many moves, the best first. There are none
    /// unless numbers were computed.
    pub fn of_actions(
        &self,
        game: &Game,
        measure: &Measure,
        belief: &[(State, f64)],
        moves: usize,
    ) -> Vec<(Action, Interval)> {
        let (arena, origins) = self.arena(game);
        let payoff = Payoff::with_limits(arena, measure, &self.region.won, self.limits);
        let possible: Vec<_> =
            belief.iter().copied().filter(|&(state, chance)| chance > 0.0 && game.is_open(state)).collect();
        let mut all = match (&self.function, &possible[..], origins) {
            (Function::Beliefs(function), ..) => function.of_actions(&possible, moves),
            (Function::States(values), &[(state, _)], None) => values.of_actions(&payoff, state, moves),
            // The belief does not tell the automaton's state, so the bounds must hold for each.
            (Function::States(values), &[(state, _)], Some(origins)) => {
                let copies = origins.partition_point(|&one| one < state)..origins.partition_point(|&one| one <= state);
                let each = copies.map(|copy| values.of_actions(&payoff, State(copy as u32), moves));
                let widen = |(one, other): ((Action, Bounds), (Action, Bounds))| {
                    (one.0, [one.1[LOWER].min(other.1[LOWER]), one.1[UPPER].max(other.1[UPPER])])
                };
                each.reduce(|hull, own| hull.into_iter().zip(own).map(widen).collect()).unwrap_or_default()
            }
            _ => Vec::new(),
        };
        let is_enabled =
            |action| possible.iter().all(|&(state, _)| game.branches_under(state, action).next().is_some());
        all.retain(|&(action, _)| self.limits.is_probability || is_enabled(action));
        all.sort_by(|a, b| b.1[LOWER].total_cmp(&a.1[LOWER]).then(b.1[UPPER].total_cmp(&a.1[UPPER])));
        all.into_iter().map(|(action, bounds)| (action, payoff.interval(bounds))).collect()
    }

    /// The bounds on a belief after that many moves.
    pub fn of_belief(&self, game: &Game, measure: &Measure, belief: &[(State, f64)], moves: usize) -> Interval {
        let payoff = Payoff::with_limits(game, measure, &[], self.limits);
        let ending = belief.first().and_then(|first| payoff.ending(first.0));
        if let Some(earned) = ending.or(payoff.horizon().filter(|&horizon| moves >= horizon).map(|_| 0.0)) {
            return payoff.exactly([earned; 2]);
        }
        let best = |a: f64, b: f64| if measure.maximises { a.max(b) } else { a.min(b) };
        let actions = self.of_actions(game, measure, belief, moves).into_iter().map(|pair| pair.1);
        let floor = if self.limits.is_probability { 0.0 } else { f64::NEG_INFINITY };
        let found = actions.reduce(|a, b| Interval { lower: best(a.lower, b.lower), upper: best(a.upper, b.upper) });
        found.unwrap_or_else(|| payoff.interval([floor, self.limits.ceiling]))
    }
}
