//! The entries of `R`, and the expected reward of an action in a state.

use rustc_hash::FxHashMap;

use super::names::ANY;

/// An action, a state, a next state and an observation. Each may be [`ANY`].
pub type Pattern = [u32; 4];

#[derive(Default)]
pub struct Rewards {
    /// Each value with its place in the order of the text.
    entries: FxHashMap<Pattern, (usize, f64)>,
    written: usize,
    /// The ways in which wildcards have been placed, each as a pattern of 0 and [`ANY`]. There are at most 16.
    shapes: Vec<Pattern>,
}

impl Rewards {
    pub fn set(&mut self, pattern: Pattern, value: f64) {
        let shape = pattern.map(|field| if field == ANY { ANY } else { 0 });
        if !self.shapes.contains(&shape) {
            self.shapes.push(shape);
        }
        self.entries.insert(pattern, (self.written, value));
        self.written += 1;
    }

    pub fn is_empty(&self) -> bool {
        self.written == 0
    }

    pub fn bytes(&self) -> usize {
        self.entries.len() * 48
    }

    /// The value of the last entry that fits, or 0.
    fn get(&self, case: Pattern) -> f64 {
        let fitting = self.shapes.iter().filter_map(|shape| {
            let pattern: Pattern = std::array::from_fn(|at| case[at] | shape[at]);
            self.entries.get(&pattern)
        });
        fitting.max_by_key(|entry| entry.0).map_or(0.0, |entry| entry.1)
    }

    /// The mean over the outcomes of a move, each a next state and an observation with their probability.
    pub fn expected(&self, action: u32, state: u32, outcomes: impl Iterator<Item = (u32, u32, f64)>) -> f64 {
        if self.shapes.iter().all(|shape| shape[2..] == [ANY, ANY]) {
            return self.get([action, state, 0, 0]);
        }
        let (mut mean, mut least, mut most) = (0.0, f64::INFINITY, f64::NEG_INFINITY);
        for (next, observation, probability) in outcomes {
            let value = self.get([action, state, next, observation]);
            (mean, least, most) = (mean + probability * value, least.min(value), most.max(value));
        }
        // So that a reward which is the same in all outcomes stays exact.
        mean.max(least).min(most)
    }
}
