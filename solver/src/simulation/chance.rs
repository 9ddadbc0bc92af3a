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
