//! An MDP in flat arrays.

use std::ops::Range;

/// The probabilities of a choice's edges and its `exit` add up to 1. A choice with the reward −∞ may not be taken.
pub struct Mdp {
    /// For each state, and once more for the end.
    first_choices: Vec<u32>,
    /// For each choice, and once more for the end.
    first_edges: Vec<u32>,
    pub rewards: Vec<f64>,
    /// For each choice, the probability that the play ends. It is kept, since 1 less the rest would lose its digits.
    pub exits: Vec<f64>,
    pub targets: Vec<u32>,
    pub probabilities: Vec<f64>,
}

impl Default for Mdp {
    fn default() -> Self {
        let (rewards, exits, targets, probabilities) = Default::default();
        Self { first_choices: vec![0], first_edges: vec![0], rewards, exits, targets, probabilities }
    }
}

impl Mdp {
    /// Adds an edge to the choice at hand.
    #[inline]
    pub fn edge(&mut self, to: u32, probability: f64) {
        self.targets.push(to);
        self.probabilities.push(probability);
    }

    #[inline]
    pub fn end_choice(&mut self, reward: f64, exit: f64) {
        self.first_edges.push(self.targets.len() as u32);
        self.rewards.push(reward);
        self.exits.push(exit);
    }

    #[inline]
    pub fn end_state(&mut self) {
        self.first_choices.push(self.rewards.len() as u32);
    }

    pub fn states(&self) -> usize {
        self.first_choices.len() - 1
    }

    #[inline]
    pub fn choices(&self, state: usize) -> Range<usize> {
        self.first_choices[state] as usize..self.first_choices[state + 1] as usize
    }

    /// Where the edges of some adjacent choices are.
    #[inline]
    pub fn edge_range(&self, choices: Range<usize>) -> Range<usize> {
        self.first_edges[choices.start] as usize..self.first_edges[choices.end] as usize
    }

    #[inline]
    pub fn successors(&self, choice: usize) -> &[u32] {
        &self.targets[self.edge_range(choice..choice + 1)]
    }

    #[inline]
    pub fn edges(&self, choice: usize) -> impl Iterator<Item = (usize, f64)> + Clone {
        let range = self.edge_range(choice..choice + 1);
        self.targets[range.clone()].iter().zip(&self.probabilities[range]).map(|(&to, &chance)| (to as usize, chance))
    }

    /// About the work of one pass over it.
    pub fn size(&self) -> usize {
        self.targets.len() + 2 * self.rewards.len() + 2 * self.states()
    }

    pub fn bytes(&self) -> usize {
        12 * self.size()
    }
}
