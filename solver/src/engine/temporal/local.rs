//! Solves the game of trees without building all of it.
//!
//! Player 2 starts with one answer to each action, the one with the smallest tree. If she loses even so, she loses. Otherwise he gets all his answers to
//! the moves that her strategy makes, and the game is solved again. Once that adds nothing, her strategy wins.

use rustc_hash::FxHashSet;

use super::reducer::Reducer;
use super::trees::Trees;
use crate::objective::automata::Nondeterministic;
use crate::solution::basis::{Reduction, Strength};
use crate::solution::{Solution, Winning};
use crate::support::budget::{Budget, Stop};

/// Where only a loss is of use, the search ends after this many solves. A loss mostly shows in a few, and a win may take
/// hundreds.
const MOST_SOLVES: usize = 12;

/// A loss comes as a weaker game, and a win as a stronger one. Unless it `wants_win`, there is `None` for a win and for a
/// loss that does not show soon.
pub fn solve(
    reducer: &Reducer<'_>,
    violations: &Nondeterministic,
    wants_win: bool,
    budget: &mut Budget<'_>,
) -> Result<Option<Reduction<Solution>>, Stop> {
    let (mut trees, mut answered) =
        (Trees::new(reducer.game, reducer.temporal, violations, budget)?, FxHashSet::default());
    let mut solves = 0;
    let wins = loop {
        let (part, tree_of) =
            trees.game(|tree, action, all| if answered.contains(&(tree, action)) { all } else { 1 }, false, budget)?;
        let found = reducer.solve(part, Winning::Sure, Strength::Weaker, budget)?;
        if !found.solution.initial_winning() {
            break false;
        }
        let (game, before) = (&*found.game, answered.len());
        let (mut actions, mut todo) = (found.solution.strategy().action_in_each(game), game.initial().to_vec());
        while let Some(state) = todo.pop() {
            if let Some((tree, action)) = tree_of[state.index()].zip(actions[state.index()].take()) {
                answered.insert((tree, action));
                todo.extend(game.successors(state, action));
            }
        }
        solves += 1;
        if !wants_win && (answered.len() == before || solves == MOST_SOLVES) {
            return Ok(None);
        } else if answered.len() == before {
            break true;
        }
    };
    let (otherwise, strength) = if wins { (0, Strength::Stronger) } else { (1, Strength::Weaker) };
    let (part, _) = trees.game(
        |tree, action, all| if answered.contains(&(tree, action)) { all } else { otherwise },
        true,
        budget,
    )?;
    reducer.solve(part, Winning::Sure, strength, budget).map(Some)
}
