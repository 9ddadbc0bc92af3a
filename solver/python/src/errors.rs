//! The driver's failures as the exceptions of `alpaga/_types.py`.

use alpaga::Winning;
use alpaga::driver::compare::is_limit;
use alpaga::driver::{Failure, Refusal};
use alpaga::unstable::{Suggestion, suggestions, visible};
use pyo3::prelude::*;

pyo3::import_exception!(alpaga._types, InvalidError);
pyo3::import_exception!(alpaga._types, LimitError);
pyo3::import_exception!(alpaga._types, RefusedError);
pyo3::import_exception!(alpaga._types, ObservationError);

pub fn invalid(message: impl ToString) -> PyErr {
    InvalidError::new_err(visible(message.to_string()).into_owned())
}

pub fn of_step(error: impl ToString) -> PyErr {
    ObservationError::new_err(visible(error.to_string()).into_owned())
}

/// A failure that has no place in the text.
pub fn of_failure(failure: Failure) -> PyErr {
    match &failure {
        _ if is_limit(&failure) => LimitError::new_err(failure.to_string()),
        Failure::Invalid(_) => invalid(failure),
        Failure::Unavailable(refusal) => RefusedError::new_err(with_advice(refusal)),
        _ => RefusedError::new_err(failure.to_string()),
    }
}

fn with_advice(refusal: &Refusal) -> String {
    let words = |suggestion: &Suggestion| match suggestion {
        Suggestion::Win(Winning::Sure) => r#"pass win="sure""#.to_owned(),
        Suggestion::Win(_) => r#"pass win="almost""#.to_owned(),
        Suggestion::Why => "an answer's why() gives the reason".to_owned(),
        Suggestion::Export(name) => format!(r#"see export("{name}")"#),
        Suggestion::RandomOpponent => "pass random_opponent=True".to_owned(),
        Suggestion::AllCells => "leave out from_init".to_owned(),
    };
    let ways = suggestions(refusal).iter().map(words).collect::<Vec<_>>().join(", or ");
    if ways.is_empty() { refusal.to_string() } else { format!("{refusal}; {ways}") }
}
