//! Winning with probability 1, as far as that is decidable.

use super::products::{buchi_product, parity_product};
use super::reducer::Reducer;
use super::sure;
use crate::engine::stochastic::always_knows_state;
use crate::objective::automata::Deterministic;
use crate::solution::basis::{Reduction, Strength};
use crate::solution::{Solution, Winning};
use crate::support::budget::{Budget, Stop};

pub fn solve(reducer: &mut Reducer<'_>, budget: &mut Budget<'_>) -> Result<Reduction<Solution>, Stop> {
    if let Some(reduced) = reducer.as_it_is() {
        return reducer.solve(reduced, Winning::Almost, Strength::Same, budget);
    }
    let (game, temporal) = (reducer.game, reducer.temporal);
    let conjuncts: Vec<_> = reducer.liveness.iter().map(|conjunct| conjunct.holds).collect();
    let sees_all = always_knows_state(game, |seen| !game.is_open(game.members(seen)[0]));
    let mut buchi = reducer.buchi(&conjuncts, budget)?;
    // A conjunction may have such an automaton although its conjuncts have none.
    if buchi.is_none() && conjuncts.len() > 1 && !sees_all {
        buchi =
            Deterministic::complement_of(&reducer.violations(0..conjuncts.len(), budget)?, reducer.letters(), budget)?
                .as_buchi(budget)?;
    }
    if let Some(buchi) = buchi {
        return reducer.solve(buchi_product(game, temporal, &buchi, budget)?, Winning::Almost, Strength::Same, budget);
    }
    let product = parity_product(game, temporal, &reducer.violations(0..conjuncts.len(), budget)?, true, budget)?;
    let full_sight =
        reducer.solve(product, Winning::Almost, if sees_all { Strength::Same } else { Strength::Weaker }, budget)?;
    if full_sight.strength.settles(full_sight.solution.initial_winning()) {
        return Ok(full_sight);
    }
    drop(full_sight);
    let sure = Some(sure::solve(reducer, budget)?).filter(|sure| sure.solution.initial_winning());
    sure.map(|sure| Reduction { strength: Strength::Stronger, ..sure }).ok_or(Stop::UndecidableFormula)
}
