//! The answers to all properties of a text. Each has a game of its own, since a play ends where its formula is settled.

use super::failure::Failure;
use super::run::Run;
use super::settings::Settings;
use crate::language::{self, Reading};
use crate::report::design::first_error;
use crate::report::value::{PropertyAnswer, sentence};
use crate::support::budget::{Monitor, Stop};

/// Why a property has no answer. The lines of a properties file, which starts at `appended`, are not those of the model.
fn reason(failure: &Failure, appended: Option<usize>) -> String {
    let Failure::Invalid(error) = failure else { return failure.to_string() };
    match error.errors().next() {
        Some(first) if appended.is_some_and(|start| first.span.start >= start) => first.message.clone(),
        _ => first_error(error),
    }
}

impl Run {
    /// Answers every property of a properties file, or of a model that has several, as PRISM does. They share the time
    /// limit. The arguments are those that this run was read with.
    ///
    /// If its own property is refused, the run becomes that of the first one that is answered.
    ///
    /// # Errors
    /// If the monitor cancels it, or the run's own property fails and no other takes its place.
    pub fn answer_properties(
        &mut self,
        text: &str,
        reading: &Reading,
        settings: &Settings,
        monitor: &mut dyn Monitor,
    ) -> Result<(), Failure> {
        let listed = language::properties(text, reading);
        if listed.is_empty() {
            return Ok(());
        }
        let picked = reading.property.as_deref().map(|wanted| {
            let numbered = wanted.parse::<usize>().ok().filter(|number| (1..=listed.len()).contains(number));
            let named = || listed.iter().position(|one| one.name.as_deref() == Some(wanted.trim_matches('"')));
            numbered.map(|number| number - 1).or_else(named)
        });
        let own = picked.unwrap_or_else(|| listed.iter().position(|one| one.is_default)).unwrap_or(0);
        let order: Vec<_> =
            [own].into_iter().chain((0..listed.len()).filter(|&at| at != own && picked.is_none())).collect();
        let (started, mut answers, mut own_failure) = (monitor.now_ms() - self.parse_ms, Vec::new(), None);
        for (done, &at) in order.iter().enumerate() {
            let one = Reading { property: Some((at + 1).to_string()), format: Some(self.format), ..reading.clone() };
            let quiet = Settings { sensors: false, ..settings.clone() };
            let run = if at == own { Ok(self.clone()) } else { Self::read_as(text, one, &quiet, monitor) };
            let answered = run.and_then(|mut run| {
                let left = settings.timeout.map(|seconds| seconds - (monitor.now_ms() - started) / 1000.0);
                run.seconds = left.map(|left| left / (order.len() - done) as f64);
                run.value(monitor).map(|_| run)
            });
            let mut answer = match answered {
                Ok(run) => {
                    let is_own = at == own || own_failure.take().is_some();
                    let answer = PropertyAnswer { is_own, ..run.as_property() };
                    if is_own {
                        *self = Self { bounds: self.bounds, ..run };
                    }
                    answer
                }
                Err(failure @ Failure::Stopped(Stop::Cancelled)) => return Err(failure),
                Err(failure @ Failure::Stopped(_)) if at == own => return Err(failure),
                Err(failure) => {
                    let reason = reason(&failure, reading.properties);
                    own_failure = own_failure.or((at == own).then_some(failure));
                    PropertyAnswer {
                        sentence: format!("Refused: {reason}"),
                        refused: Some(reason),
                        ..Default::default()
                    }
                }
            };
            (answer.number, answer.name, answer.text) = (at + 1, listed[at].name.clone(), listed[at].text.clone());
            answers.push(answer);
        }
        answers.sort_by_key(|answer| answer.number);
        self.properties = answers;
        own_failure.map_or(Ok(()), Err)
    }

    /// What [`Run::answer_properties`] has found, in the order of the text.
    pub fn properties(&self) -> &[PropertyAnswer] {
        &self.properties
    }

    /// The value in words, once there is one.
    pub(crate) fn value_sentence(&self) -> Option<String> {
        Some(sentence(self.measure()?, &self.valuation.as_ref()?.value(), self.precision))
    }

    fn as_property(&self) -> PropertyAnswer {
        let verdict = self.solution.as_ref().filter(|_| self.asks_for_verdict());
        PropertyAnswer {
            wins: verdict.map(|solution| solution.initial_winning()),
            value: self.valuation.as_ref().map(|valuation| valuation.value()),
            holds: self.holds(),
            sentence: self
                .value_sentence()
                .or(verdict.map(|solution| solution.verdict().to_owned()))
                .unwrap_or_default(),
            ..PropertyAnswer::default()
        }
    }
}
