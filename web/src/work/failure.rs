//! Why a job gave no answer, in the words of the page and of the JavaScript API.

use alpaga::driver::{self, Advice, Cutoff, Export, Headway, Refusal};
use alpaga::unstable::{Suggestion, suggestions};
use alpaga::{ParseError, Stop, Winning};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Failure {
    Invalid(ParseError),
    /// With what may help, the best first.
    Stopped(Cutoff, Vec<Advice>),
    Unavailable(Refusal),
    /// Some other input is wrong.
    Refused(String),
    Died(String),
}

impl Failure {
    /// The same, but a stop also says how far the work got.
    pub fn after(mut self, headway: Option<Headway>) -> Self {
        if let Self::Stopped(cutoff, _) = &mut self {
            cutoff.headway = cutoff.headway.or(headway);
        }
        self
    }

    /// For the page.
    pub fn message(&self) -> String {
        if *self == Self::Unavailable(Refusal::Lost) {
            return "there is no winning strategy from INIT, so there is no machine".into();
        }
        self.suggesting(|suggestion| match suggestion {
            Suggestion::Win(Winning::Sure) => Some("solve for a sure win".into()),
            Suggestion::Win(_) => Some("solve for probability 1".into()),
            Suggestion::Export(name) => Some(format!("export “{}”", Export::named(name)?.label)),
            Suggestion::AllCells => Some("turn off “From INIT only”".into()),
            Suggestion::RandomOpponent => Some("turn on “Random opponent”".into()),
            Suggestion::Why => None,
        })
    }

    /// For a caller in JavaScript.
    pub fn api_message(&self) -> String {
        self.suggesting(|suggestion| match suggestion {
            Suggestion::Win(Winning::Sure) => Some(r#"give the option win: "sure""#.into()),
            Suggestion::Win(_) => Some(r#"give the option win: "almost""#.into()),
            Suggestion::Export(name) => Some(format!(r#"export it as "{name}""#)),
            Suggestion::AllCells => Some("leave out the option fromInit".into()),
            Suggestion::RandomOpponent => Some("give the option randomOpponent: true".into()),
            Suggestion::Why => None,
        })
    }

    fn suggesting(&self, words: fn(Suggestion) -> Option<String>) -> String {
        match self {
            Self::Invalid(error) => error.to_string(),
            Self::Stopped(cutoff, _) => cutoff.to_string(),
            Self::Unavailable(refusal) => {
                let ways: Vec<_> = suggestions(refusal).iter().copied().filter_map(words).collect();
                if ways.is_empty() { refusal.to_string() } else { format!("{refusal}; {}", ways.join(", or ")) }
            }
            Self::Refused(cause) => cause.clone(),
            Self::Died(cause) => format!("the solver's worker stopped unexpectedly: {cause}"),
        }
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        let advice = Advice::against(&stop).into_iter().collect();
        Self::Stopped(Cutoff::new(stop, None), advice)
    }
}

impl From<driver::Failure> for Failure {
    fn from(failure: driver::Failure) -> Self {
        match failure {
            driver::Failure::Invalid(error) => Self::Invalid(error),
            driver::Failure::Stopped(stop) => stop.into(),
            driver::Failure::Unavailable(refusal) => Self::Unavailable(refusal),
            other => Self::Refused(other.to_string()),
        }
    }
}

impl From<Failure> for driver::Failure {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Invalid(error) => Self::Invalid(error),
            Failure::Stopped(cutoff, _) => Self::CutOff(cutoff),
            Failure::Unavailable(refusal) => Self::Unavailable(refusal),
            other => Self::Refused(other.message()),
        }
    }
}
