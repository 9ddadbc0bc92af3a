//! Her belief: how likely each state of her knowledge is, by Bayes' rule.

use super::chance::initial_weight;
use crate::game::{Action, Game, State};

/// A probability above 0 for each state of some knowledge. Any choice of Player 2 counts as made at random.
#[derive(Clone, Debug, PartialEq)]
pub struct Belief(Vec<(State, f64)>);

impl Belief {
    /// At the start of a play. Unless INIT gives them all a weight, the states are equally likely.
    pub fn initial(game: &Game, knowledge: &[State]) -> Self {
        let weights: Option<Vec<_>> = knowledge.iter().map(|&state| initial_weight(game, state)).collect();
        Self::scaled(knowledge, weights.unwrap_or_else(|| vec![1.0; knowledge.len()]))
    }

    /// In the last of some rounds, each of which has her knowledge and what she then played.
    pub fn of_rounds<'a>(game: &Game, rounds: impl IntoIterator<Item = (&'a [State], Option<Action>)>) -> Option<Self> {
        let mut last: Option<(Self, Option<Action>)> = None;
        for (knowledge, action) in rounds {
            let belief = match last {
                Some((belief, played)) => belief.after(game, played?, knowledge),
                None => Self::initial(game, knowledge),
            };
            last = Some((belief, action));
        }
        last.map(|last| last.0)
    }

    /// The states in rising order, each with its probability.
    pub fn weights(&self) -> &[(State, f64)] {
        &self.0
    }

    /// Once an action has led to this knowledge.
    #[must_use]
    pub fn after(&self, game: &Game, action: Action, knowledge: &[State]) -> Self {
        let mut weights = vec![0.0; knowledge.len()];
        self.spread(game, action, |to, weight| {
            knowledge.binary_search(&to).into_iter().for_each(|at| weights[at] += weight)
        });
        Self::scaled(knowledge, weights)
    }

    /// How likely an action is to lead to each of some cells, which are in the order of their observations.
    pub fn chances(&self, game: &Game, action: Action, cells: &[Vec<State>]) -> Vec<f64> {
        let mut chances = vec![0.0; cells.len()];
        self.spread(game, action, |to, weight| {
            let cell = cells.binary_search_by_key(&game.observation(to), |cell| game.observation(cell[0]));
            cell.into_iter().for_each(|cell| chances[cell] += weight);
        });
        chances
    }

    /// Hands each successor its share of the probability.
    fn spread(&self, game: &Game, action: Action, mut receive: impl FnMut(State, f64)) {
        for &(from, weight) in &self.0 {
            let branches = game.branches_under(from, action);
            match branches.clone().last() {
                Some(last) => {
                    let share = weight / f64::from(last.choice + 1);
                    branches.for_each(|branch| receive(branch.to, share * branch.probability()));
                }
                None => receive(State::SINK, weight),
            }
        }
    }

    /// A state that is possible keeps some weight, however long the evidence against it has piled up.
    fn scaled(knowledge: &[State], weights: Vec<f64>) -> Self {
        const LEAST: f64 = 1e-300;
        let total: f64 = weights.iter().map(|weight| weight.max(LEAST)).sum();
        Self(knowledge.iter().zip(weights).map(|(&state, weight)| (state, weight.max(LEAST) / total)).collect())
    }
}
