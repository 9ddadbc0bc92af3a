//! What a file says, before its rows are worked out.

use std::ops::Range;

use super::grammar::Sort;
use super::matrix::Matrix;
use super::names::Names;
use super::rewards::Rewards;

/// The states that are likely at all, ascending, with their probabilities.
pub type Distribution = Vec<(u32, f64)>;

#[derive(Default)]
pub struct File<'a> {
    pub discount: Option<(f64, Range<usize>)>,
    pub is_cost: Option<bool>,
    /// By [`Sort`].
    pub names: [Names<'a>; 3],
    /// With its statement. Without one all states are equally likely.
    pub start: Option<(Distribution, Range<usize>)>,
    /// Each label with its observations, where [`ANY`](super::names::ANY) may stand.
    pub atoms: Vec<(String, Vec<u32>)>,
    pub transitions: Matrix,
    pub observations: Matrix,
    pub rewards: Rewards,
}

impl<'a> File<'a> {
    pub fn names(&self, sort: Sort) -> &Names<'a> {
        &self.names[sort as usize]
    }

    pub fn bytes(&self) -> usize {
        self.transitions.bytes() + self.observations.bytes() + self.rewards.bytes()
    }
}

/// Those states, equally likely.
pub fn uniform(states: Vec<u32>) -> Distribution {
    let share = 1.0 / states.len() as f64;
    states.into_iter().map(|state| (state, share)).collect()
}
