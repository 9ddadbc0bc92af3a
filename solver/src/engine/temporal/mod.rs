//! Games whose objective is a formula. Each is reduced to a game with the paper's objective, in the cheapest way that
//! settles it, and the other engines solve that.
//!
//! For sure winning, the violations of the formula become a Büchi automaton. If she sees which conditions hold, that is
//! determinised and put in product with the game. Otherwise she plays the game of Safra trees in `trees.rs`. That game
//! can be huge, so these cheaper ones take turns with it:
//!
//! | Way | Settles | Why it is cheaper |
//! | --- | --- | --- |
//! | Each `G (a => F b)` made `G F b` | A win | She need not remember what was asked for |
//! | One guarantee, or two neighbours | A loss | The other guarantees are left out |
//! | Deterministic Büchi guarantees, awaited in turn | Both | The trees omit the order in which they are owed |
//! | Player 2 gets his answers only as they are needed | Both | Only a part of the game is built |
//!
//! With probability 1, she may not see which steps the automaton accepts. So each accepting step is made to lead, with
//! some probability, to an added target. She reaches that with probability 1 exactly if such steps keep coming.

mod almost;
mod local;
mod products;
mod reducer;
mod sure;
mod trees;

pub use sure::Way;

use crate::game::{Game, State};
use crate::objective::Temporal;
use crate::solution::basis::Basis;
use crate::solution::{Question, Solution, Winning};
use crate::support::budget::{Budget, Stage, Stop};
use reducer::Reducer;

/// It is always solved from INIT, since what is owed depends on the past.
pub fn answer(
    game: &Game,
    temporal: &Temporal,
    question: &Question,
    budget: &mut Budget<'_>,
) -> Result<Solution, Stop> {
    budget.begin(Stage::Solving);
    let (started, mut reducer) = (budget.now_ms(), Reducer::new(game, temporal, question));
    let reduction = match question.winning {
        Winning::Sure => sure::solve(&mut reducer, budget)?,
        Winning::Almost => almost::solve(&mut reducer, budget)?,
    };
    let (engine, wins) = (reduction.solution.engine(), reduction.solution.initial_winning());
    let mut solution = Solution::without_cells(game, reducer.question, engine, wins);
    solution.times.solve = budget.now_ms() - started;
    Ok(Solution { basis: Basis::Reduced(reduction), ..solution })
}

/// A game with the paper's objective that she wins surely if and only if she so wins this one.
pub fn equivalent(game: &Game, temporal: &Temporal, budget: &mut Budget<'_>) -> Result<Game, Stop> {
    Ok(sure::equivalent(&mut Reducer::new(game, temporal, &Question::default()), budget)?.0)
}

/// The game in product with a parity automaton of its formula, for a Player 1 who sees everything. Each of its states
/// comes with the one that it is a copy of.
pub fn with_automaton(game: &Game, temporal: &Temporal, budget: &mut Budget<'_>) -> Result<(Game, Vec<State>), Stop> {
    let mut reducer = Reducer::new(game, temporal, &Question::default());
    let violations = reducer.violations(0..reducer.liveness.len(), budget)?;
    products::parity_product(game, temporal, &violations, true, budget)
}

/// Whether she wins surely, if that one way settles it.
pub fn wins_by(game: &Game, temporal: &Temporal, way: &Way, budget: &mut Budget<'_>) -> Result<Option<bool>, Stop> {
    let found = sure::by(&mut Reducer::new(game, temporal, &Question::default()), way, budget)?;
    Ok(found.and_then(|found| Some(found.solution.initial_winning()).filter(|&wins| found.strength.settles(wins))))
}
