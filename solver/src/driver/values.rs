//! What a [`Run`] does for a property that asks for a number, once it has the verdict for probability 1.

use std::sync::Arc;

use super::failure::Failure;
use super::run::{OPTIMISING, Run};
use crate::engine::values::{Estimate, Tightening, is_settled_in_finite_time};
use crate::evidence::chain::Chain;
use crate::evidence::controller::RandomisedController;
use crate::evidence::explorer::follow;
use crate::evidence::valuation::{Valuation, Value, holds};
use crate::evidence::verdict::Finding;
use crate::objective::{Measure, Quantity, Temporal};
use crate::policy::{ControllerPolicy, Policy};
use crate::report::refusal::Refusal;
use crate::report::value::{HAS_NO_VALUE, of_controller, single};
use crate::solution::value::{Interval, LEAST_PRECISION};
use crate::support::budget::{Budget, Monitor, Stage, Stop};

/// Bounds that are within the precision get this much more work, and as much again as they took, to round to one number.
const POLISH_WORK: u64 = 1 << 26;
/// The work for making her controller small, and for a check that nobody has asked for. They come after the time limit.
const MINIMISING_WORK: u64 = 1 << 24;
const CHECK_WORK: u64 = 1 << 28;
/// The milliseconds between two reports of the bounds.
const REPORT_EVERY: f64 = 100.0;

/// How much work the tightening of a value may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// [`Effort::FIXED_WORK`].
    Fixed,
    /// So much.
    Work(u64),
    /// Until the precision, or a limit of time or memory, is reached.
    Unlimited,
}

impl Effort {
    /// About two seconds.
    pub const FIXED_WORK: u64 = 2_500_000_000;
    /// For one of many values: about half a second.
    pub(crate) const MODEST_WORK: u64 = Self::FIXED_WORK / 4;
}

impl Run {
    /// The best probability or expected reward, if the property asks for one. It first solves for probability 1.
    ///
    /// The bounds are tightened until they are within [`Settings::precision`](super::Settings::precision). That takes at
    /// most a fixed amount of work, about two seconds, unless the settings have a time limit and the monitor has a
    /// clock. A limit that ends the tightening is no failure.
    ///
    /// # Errors
    /// If the solve fails, the question cannot be answered, or the monitor cancels it.
    pub fn value(&mut self, monitor: &mut dyn Monitor) -> Result<Option<Value>, Failure> {
        Ok(self.valued(&mut self.budget(monitor))?.map(|valuation| valuation.value()))
    }

    pub(super) fn valued(&mut self, budget: &mut Budget<'_>) -> Result<Option<Arc<Valuation>>, Failure> {
        self.answer(budget)?;
        let (started, is_new) = (budget.now_ms(), self.valuation.is_none());
        // They come first, as the value may take all the time that is left.
        if self.wants_sensors && self.measure().is_some() {
            self.weigh_sensors(&mut |_| {}, budget)?;
        }
        if is_new && self.measure().is_some() {
            let seconds = self.seconds.filter(|_| budget.now_ms() != 0.0);
            let effort = seconds.map_or(Effort::Fixed, |_| Effort::Unlimited);
            self.tighten(effort, seconds.map(|seconds| (started, seconds)), &mut |_, _| {}, budget)?;
        }
        Ok(self.valuation.clone())
    }

    /// The value that it has, or else the one that a modest effort gives, whatever the time limit.
    pub(super) fn modest_value(&mut self, budget: &mut Budget<'_>) -> Result<Value, Failure> {
        match &self.valuation {
            Some(valuation) => Ok(valuation.value()),
            None => self.tighten(Effort::Work(Effort::MODEST_WORK), None, &mut |_, _| {}, budget),
        }
    }

    /// Goes on from the present bounds. `limit` is a reading of the clock, and the seconds that it may take from then.
    pub(crate) fn tighten(
        &mut self,
        effort: Effort,
        limit: Option<(f64, f64)>,
        on_bounds: &mut dyn FnMut(f64, Interval),
        budget: &mut Budget<'_>,
    ) -> Result<Value, Failure> {
        let (solution, game, precision) = (self.answer(budget)?, self.game.clone(), self.precision);
        let measure =
            self.measure().cloned().ok_or(Failure::Unavailable(self.obstacle.clone().unwrap_or(Refusal::NoValue)))?;
        let (wins, mib, started) = (solution.initial_winning(), self.question.options.memory_mib, budget.now_ms());
        budget.begin(Stage::Solving);
        let (mut estimate, mut history) = match self.valuation.take().map(Arc::unwrap_or_clone) {
            Some(earlier) if !earlier.estimate.is_unknown() => (earlier.estimate, earlier.history),
            _ => {
                let (policy, cells) = (self.policy(budget)?, self.bounds.cells);
                let mut shield = |budget: &mut Budget<'_>| {
                    let graph = budget.exploring(cells, |budget| follow(&game, &*policy, budget))?;
                    RandomisedController::minimised(&game, &graph, true, budget)
                };
                let first = Estimate::new(&game, (&measure, precision), &solution, &mut shield, budget);
                (first.map_err(Failure::of_solve)?, Vec::new())
            }
        };
        let (before, is_positive) = (history.last().map_or(0.0, |last| last.0), estimate.is_positive);
        let is_mdp = estimate.has_full_sight();
        let (mut next_report, mut enough_at, mut is_late) = (0.0, None, false);
        let mut is_done = |interval: Interval, budget: &Budget<'_>| {
            let elapsed = budget.now_ms() - started;
            if elapsed >= next_report {
                // The first moments see the most change.
                next_report = elapsed + REPORT_EVERY.min(1.0 + elapsed / 2.0);
                history.push((before + elapsed, interval));
                on_bounds(before + elapsed, interval);
            }
            is_late = limit.is_some_and(|(since, seconds)| budget.now_ms() - since >= 1000.0 * seconds);
            let is_precise = interval.is_within(precision);
            let is_enough =
                measure.threshold.map_or(is_precise, |_| holds(&measure, interval, wins, is_positive).is_some());
            let is_polished = is_enough && budget.spent() >= 2 * *enough_at.get_or_insert(budget.spent()) + POLISH_WORK;
            // A probability may come ever closer to 0 or 1, and only her controller would grow.
            let is_at_end =
                measure.quantity == Quantity::Probability && (interval.lower == 0.0 || interval.upper == 1.0);
            is_late
                || is_polished
                || is_enough && is_precise && (is_at_end && !is_mdp || single(interval, precision).is_some())
                || interval.is_within(LEAST_PRECISION / 4.0)
        };
        let quota = match effort {
            Effort::Fixed => Effort::FIXED_WORK,
            Effort::Work(work) => work,
            Effort::Unlimited => u64::MAX,
        };
        let tightening = Tightening { precision, quota, is_done: &mut is_done };
        estimate.tighten(&game, &measure, &solution, tightening, budget).map_err(Failure::of_solve)?;
        estimate.stop = estimate.stop.take().or(limit.filter(|_| is_late).map(|(_, seconds)| Stop::Time { seconds }));
        history.push((before + budget.now_ms() - started, estimate.interval));

        let unhurried = &mut Budget::unwatched(mib);
        if let Some(machine) = &mut estimate.controller
            && let Ok(Some(smaller)) = unhurried.attempt(MINIMISING_WORK, |budget| machine.smaller(budget))
        {
            *machine = smaller;
        }
        let holds = holds(&measure, estimate.interval, wins, estimate.is_positive);
        let mut valuation = Valuation { estimate, precision, wins, holds, check: Finding::Unchecked, history };
        let checked = unhurried.attempt(CHECK_WORK, |budget| valuation.checked(&game, &measure, budget));
        valuation.check = checked.ok().flatten().unwrap_or(Finding::TooLarge);
        self.worth.iter_mut().for_each(|worth| worth.narrow(valuation.estimate.interval));
        Ok(self.valuation.insert(Arc::new(valuation)).value())
    }

    /// The check of her controller, with all the time that the caller gives.
    pub(crate) fn check_value(&mut self, budget: &mut Budget<'_>) -> Result<Finding, Failure> {
        self.valued(budget)?;
        let (Some(valuation), Some(measure)) = (&mut self.valuation, Measure::of(&self.game)) else {
            return Ok(Finding::Unchecked);
        };
        if valuation.check == Finding::TooLarge
            && let Ok(Some(finding)) =
                budget.attempt(64 * CHECK_WORK, |budget| valuation.checked(&self.game, measure, budget))
        {
            Arc::make_mut(valuation).check = finding;
        }
        Ok(valuation.check)
    }

    /// What any controller achieves, in words. `None` where its Markov chain alone would not tell.
    pub(crate) fn evaluate(
        &self,
        machine: &RandomisedController,
        budget: &mut Budget<'_>,
    ) -> Result<Option<String>, Failure> {
        let game = &*self.game;
        let is_told = |_: &&Measure| Temporal::of(game).is_none() || is_settled_in_finite_time(game);
        let Some(measure) = self.measure().filter(is_told) else { return Ok(None) };
        let Some(chain) = Chain::of(game, measure, machine, budget)? else {
            return Err(Failure::Beaten(HAS_NO_VALUE.to_owned()));
        };
        Ok(Some(of_controller(measure, chain.value(game, measure, budget)?, self.precision)))
    }

    /// The controller behind her bound.
    pub(super) fn value_machine(&mut self, budget: &mut Budget<'_>) -> Result<RandomisedController, Failure> {
        let valuation = self.valued(budget)?.ok_or(Failure::Unavailable(Refusal::NoValue))?;
        let refusal =
            if valuation.estimate.is_exact() { Refusal::StrategiesAreAlike } else { Refusal::NoControllerYet };
        valuation.controller(&self.game).ok_or(Failure::Unavailable(refusal))
    }

    /// The strategy that she plays: the one that wins or, for a value, the one that achieves her bound.
    pub(crate) fn best_policy(&mut self, budget: &mut Budget<'_>) -> Result<Arc<dyn Policy>, Failure> {
        let policy = self.policy(budget)?;
        if !self.optimises() {
            return Ok(policy);
        }
        let machine = self.valued(budget)?.and_then(|valuation| valuation.controller(&self.game));
        let machine = machine.unwrap_or(RandomisedController { start: Vec::new(), states: Vec::new() });
        Ok(Arc::new(ControllerPolicy { machine, kind: OPTIMISING }))
    }
}
