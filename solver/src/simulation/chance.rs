//! Random choices, which a seed fixes on every platform.

use fastrand::Rng;

use crate::game::{Action, Branch, Game, State};

/// A random item. It draws 32 bits, since `Rng::usize` would differ between platforms.
pub fn pick<T: Copy>(items: &[T], dice: &mut Rng) -> Option<T> {
    items.get(dice.u32(..items.len().max(1) as u32) as usize).copied()
}

/// One of a choice's successors, by their probabilities.
pub fn sample(branches: impl Iterator<Item = Branch> + Clone, dice: &mut Rng) -> Option<State> {
    let mut left = dice.f64() * branches.clone().map(Branch::probability).sum::<f64>();
    let is_hit = |branch: &Branch| {
        left -= branch.probability();
        left < 0.0
    };
    branches.clone().find(is_hit).or(branches.last()).map(|branch| branch.to)
}

/// A random next state, where Player 2's choices are equally likely. `None` if the action leads nowhere.
pub fn at_random(game: &Game, from: State, action: Action, dice: &mut Rng) -> Option<State> {
    // Each choice's probabilities add up to 1, so one sample picks both the choice and its successor.
    sample(game.branches_under(from, action), dice).or(game.is_totalized().then_some(State::SINK))
}

/// How likely a play is to start in a state of INIT, if the text says.
pub fn initial_weight(game: &Game, state: State) -> Option<f64> {
    Some(game.initial_weights()?[game.initial().binary_search(&state).ok()?])
}

/// Draws the state that a play starts in: by INIT's weights if all the states have one, and otherwise evenly.
pub struct FirstState<'a> {
    start: &'a [State],
    /// The running totals of the weights, unless the draw is even.
    totals: Option<Vec<f64>>,
}

impl<'a> FirstState<'a> {
    pub fn among(game: &Game, start: &'a [State]) -> Self {
        let weights: Option<Vec<_>> = start.iter().map(|&state| initial_weight(game, state)).collect();
        let mut totals = weights.filter(|weights| weights.iter().any(|&weight| weight != weights[0]));
        totals.iter_mut().for_each(|totals| (1..totals.len()).for_each(|at| totals[at] += totals[at - 1]));
        Self { start, totals }
    }

    pub fn draw(&self, dice: &mut Rng) -> Option<State> {
        let Some(totals) = &self.totals else { return pick(self.start, dice) };
        let point = dice.f64() * totals.last()?;
        self.start.get(totals.partition_point(|&total| total <= point)).or(self.start.last()).copied()
    }
}
