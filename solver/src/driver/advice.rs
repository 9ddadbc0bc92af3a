//! What may help once a budget is reached.

use serde::{Deserialize, Serialize};

use super::run::Run;
use crate::language::vocabulary;
use crate::solution::{Options, Question, Variant};
use crate::support::budget::{Monitor, Stop};

/// A change that may bring a game within reach.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Advice {
    /// Solve from INIT only. That was tried, and it answers.
    FromInit,
    /// Use the enumerative operator, not BDDs.
    Enumerative,
    /// Leave the engine and the operator to the product.
    AnyEngine,
    /// Allow more time.
    MoreTime,
    /// Allow more memory.
    MoreMemory,
    /// Give the model's constants smaller values.
    SmallerConstants,
    /// Let her see more, as the cost grows with the size of the observations.
    SmallerObservations,
}

impl Advice {
    /// What helps against that stop in any game.
    pub fn against(stop: &Stop) -> Option<Self> {
        match stop {
            Stop::Time { .. } => Some(Self::MoreTime),
            Stop::Memory { .. } | Stop::Knowledge { .. } => Some(Self::MoreMemory),
            _ => None,
        }
    }
}

impl Run {
    /// What may help after a stage has stopped, the best first.
    ///
    /// Nothing cheap tells whether solving from INIT would help, so it is tried: give `probe` a fraction of a second.
    pub fn advice(&self, stop: &Stop, probe: &mut dyn Monitor) -> Vec<Advice> {
        let question = *self.question();
        let is_solving = self.solution().is_none() && !matches!(stop, Stop::Knowledge { .. });
        let from_init = Question { options: Options { from_init: true, ..question.options }, ..question };
        let is_bdd = question.options.cpre == Variant::Bdd;
        let ideas = [
            (is_solving && question != from_init && self.asking(from_init).verdict(probe).is_ok())
                .then_some(Advice::FromInit),
            (is_solving && is_bdd).then_some(Advice::Enumerative),
            (is_solving && question.engine.is_some()).then_some(Advice::AnyEngine),
            Advice::against(stop),
            vocabulary(&self.game).is_some().then_some(Advice::SmallerConstants),
            (!self.game.has_perfect_information() && Advice::against(stop).is_some())
                .then_some(Advice::SmallerObservations),
        ];
        ideas.into_iter().flatten().collect()
    }
}
