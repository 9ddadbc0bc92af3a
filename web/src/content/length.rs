//! How fast she wins.

use alpaga::driver::Cutoff;
use alpaga::unstable::{length_sentence, shortest_stop};
use alpaga::{Length, Run};
use serde::{Deserialize, Serialize};

/// The length of a run's strategy, and what is known of the shortest.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Measured {
    pub length: Length,
    pub sentence: String,
    /// The budget that ended the search for the shortest, as in "reached its time limit of 10 s".
    pub limit: Option<String>,
}

impl Measured {
    pub fn of(run: &Run) -> Option<Self> {
        let limit = shortest_stop(run).map(|stop| Cutoff::new(stop.clone(), None).predicate());
        Some(Self { length: run.length()?, sentence: length_sentence(run)?, limit })
    }
}
