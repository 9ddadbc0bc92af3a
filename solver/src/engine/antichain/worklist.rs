//! The scratch space of the fixpoints.

use std::collections::VecDeque;

use crate::game::Observation;
use crate::sets::cell::Log;

/// What is left to look at. It outlives one fixpoint, so that a small one allocates nothing.
#[derive(Default)]
pub struct Worklist {
    /// The cells that the last round of `reach` added, sorted by observation.
    pub fresh: Log<Observation>,
    /// For each observation with fresh cells, where they start in `fresh`.
    pub starts: Vec<u32>,
    /// The cells of the round under way.
    pub pending: Log<Observation>,
    /// The blocks that enter an observation with fresh cells. Each has its domain in the high 32 bits, so that sorting
    /// groups them by domain.
    pub entries: Vec<u64>,
    /// The blocks of the domain that is being visited.
    pub blocks: Vec<u32>,
    /// The observations that `stay` has yet to visit.
    pub queue: VecDeque<Observation>,
    pub queued: Vec<bool>,
}

impl Worklist {
    pub fn new(observations: usize) -> Self {
        Self { starts: vec![0; observations], queued: vec![false; observations], ..Self::default() }
    }

    pub fn enqueue(&mut self, observation: Observation) {
        if !std::mem::replace(&mut self.queued[observation.index()], true) {
            self.queue.push_back(observation);
        }
    }
}
