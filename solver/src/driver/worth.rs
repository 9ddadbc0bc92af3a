//! What a [`Run`] with a value does to tell what each sensor is worth: it values one more game for each.

use std::sync::Arc;

use super::failure::Failure;
use super::run::Run;
use super::values::Effort;
use crate::evidence::sight::{Sight, View, common_refinement};
use crate::evidence::verdict::Finding;
use crate::evidence::worth::Worth;
use crate::language::vocabulary;
use crate::report::refusal::Refusal;
use crate::solution::value::Interval;
use crate::support::budget::{Budget, Monitor, Stop};

/// All the work for one sensor, unless the game is large. With less sight even the verdict may be out of reach.
const MOST_WORK: u64 = 4 * Effort::MODEST_WORK;

impl Run {
    /// Finds what each sensor is worth, with a modest fixed effort for each. `found` gets the list each time it grows.
    ///
    /// # Errors
    /// If the run has no value, or its solve fails. A time limit that ends the work is told in [`Worth::stop`].
    pub fn find_worth(&mut self, monitor: &mut dyn Monitor, found: &mut dyn FnMut(&Worth)) -> Result<&Worth, Failure> {
        self.weigh_sensors(found, &mut self.budget(monitor))
    }

    /// What each sensor is worth, once that has been found.
    pub fn worth(&self) -> Option<&Worth> {
        self.worth.as_ref()
    }

    pub(super) fn weigh_sensors(
        &mut self,
        found: &mut dyn FnMut(&Worth),
        budget: &mut Budget<'_>,
    ) -> Result<&Worth, Failure> {
        let worth = match self.worth.take() {
            Some(worth) => worth,
            None => self.weighed(found, budget)?,
        };
        Ok(self.worth.insert(worth))
    }

    fn weighed(&mut self, found: &mut dyn FnMut(&Worth), budget: &mut Budget<'_>) -> Result<Worth, Failure> {
        let (own, game) = (self.modest_value(budget)?.interval(), self.game.clone());
        let sight = Sight::of(&game, vocabulary(&game).ok_or(Failure::Unavailable(Refusal::NoObservables))?);
        let measure = self.measure().ok_or(Failure::Unavailable(Refusal::NoValue))?;
        let mut worth = Worth::new(&game, measure, own, self.precision);
        let (seen, hidden, blind, present) = (sight.seen(), sight.hidden(), sight.blind(), sight.own());
        let without = seen.keys().map(|name| {
            let others = seen.iter().filter(|other| other.0 != name);
            let refine = |(view, _): (View, usize), other: (_, &View)| common_refinement(&view, other.1);
            (*name, true, others.fold(common_refinement(&blind, &blind), refine))
        });
        let with = hidden.iter().map(|(name, view)| (*name, false, common_refinement(&present, view)));
        let classes = common_refinement(&present, &present).1;
        for (name, is_seen, (view, count)) in without.chain(with) {
            let outcome = budget
                .work(8 * view.len() * (1 + seen.len()))
                .and_then(|()| (count != classes).then(|| self.value_seeing(&sight, &view, count, budget)).transpose());
            match outcome {
                Ok(changed) => worth.push(name, is_seen, changed.map(|value| value.unwrap_or(worth.unknown()))),
                Err(Stop::Cancelled) => return Err(Stop::Cancelled.into()),
                Err(stop) => {
                    worth.stop = Some(stop);
                    break;
                }
            }
            found(&worth);
        }
        Ok(worth)
    }

    /// `None` if it cannot be had, or not with that work.
    fn value_seeing(
        &self,
        sight: &Sight<'_>,
        view: &[u32],
        classes: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Interval>, Stop> {
        let mut question = self.question;
        (question.options.from_init, question.engine) = (true, None);
        let valued = budget.attempt(MOST_WORK.max(4096 * self.game.stored_count() as u64), |budget| {
            let Some(game) = sight.measuring(view, classes, budget)? else { return Ok(None) };
            let mut run = Self { game: Arc::new(game), ..self.clone() }.asking(question);
            match run.modest_value(budget) {
                Ok(value) => match run.valuation.and_then(|valuation| valuation.estimate.stop.clone()) {
                    Some(stop @ Stop::Time { .. }) => Err(stop),
                    _ => Ok((value.check != Finding::Fails).then(|| value.interval())),
                },
                Err(Failure::Stopped(stop)) => Err(stop),
                Err(_) => Ok(None),
            }
        });
        match valued {
            Err(stop @ (Stop::Time { .. } | Stop::Cancelled)) => Err(stop),
            other => Ok(other.ok().flatten().flatten()),
        }
    }
}
