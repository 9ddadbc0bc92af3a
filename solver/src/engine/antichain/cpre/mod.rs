//! The controllable predecessor operator: the paper's equation (2), within a domain of states.

mod bdd;
mod bounded;
mod enumerative;
mod moves;
mod query;

use crate::game::{Action, Game, State};
use crate::sets::antichain::Antichain;
use crate::sets::cell;
use crate::solution::Variant;
use crate::support::budget::{Budget, DEFAULT_MEMORY_MIB, Stop};
pub(crate) use moves::Moves;
pub(crate) use query::{Cpre, Found, Fresh, Query};

/// Makes the chosen implementation of CPre. `states` is the size of the largest domain that it will be asked about.
pub(crate) fn build(variant: Variant, game: &Game, moves: &Moves, states: usize) -> Result<Box<dyn Cpre>, Stop> {
    Ok(match variant {
        Variant::Enumerative => Box::new(enumerative::Enumerative::new(moves)),
        Variant::Bdd => Box::new(bdd::Symbolic::new(game, moves, states)?),
    })
}

/// A maximal set of [`cpre`], with the actions that achieve it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Predecessor {
    /// The set.
    pub states: Vec<State>,
    /// After each of these, the knowledge lies in a set of `q` whatever is observed. Of the actions with no move
    /// from the domain, only the first is listed.
    pub actions: Vec<Action>,
}

/// The maximal subsets of `domain` from which one action forces the next knowledge into a set of `q`.
///
/// With all states as the domain, this is the paper's equation (2).
///
/// # Errors
/// If the default memory budget or the BDD library's variables do not suffice.
pub fn cpre(game: &Game, variant: Variant, domain: &[State], q: &[Vec<State>]) -> Result<Vec<Predecessor>, Stop> {
    let mut domain: Vec<_> = domain.iter().copied().filter(|&state| state != State::SINK).collect();
    domain.sort_unstable();
    domain.dedup();
    if domain.is_empty() {
        return Ok(Vec::new());
    }
    let budget = &mut Budget::unwatched(DEFAULT_MEMORY_MIB);
    let moves = Moves::new(game, [&domain[..]].into_iter(), budget)?;
    let (known, mut within, mut whole) = (Antichain::new(domain.len()), Antichain::new(domain.len()), Vec::new());
    cell::fill(&mut whole, domain.len());
    within.push(&whole);
    let q = downward_closure(game, q);
    let query = Query { moves: &moves, domain: 0, q: &q, within: &within, known: &known, fresh: None };
    let mut found = Found::default();
    found.reset(domain.len(), true);
    build(variant, game, &moves, domain.len())?.cpre(&query, &mut found, budget)?;

    let mut pairs: Vec<(Vec<State>, Action)> =
        found.moves().map(|(action, cell)| (cell::states(cell, &domain).collect(), action)).collect();
    pairs.sort_unstable();
    pairs.dedup();
    let predecessor = |same: &[(Vec<State>, Action)]| Predecessor {
        states: same[0].0.clone(),
        actions: same.iter().map(|pair| pair.1).collect(),
    };
    Ok(pairs.chunk_by(|a, b| a.0 == b.0).map(predecessor).collect())
}

/// The cells inside some of the sets, as one antichain for each observation.
pub(crate) fn downward_closure(game: &Game, sets: &[Vec<State>]) -> Vec<Antichain> {
    let mut closure: Vec<_> = game.observations().map(|seen| Antichain::new(game.members(seen).len())).collect();
    for part in sets.iter().flat_map(|set| game.split(set.iter().copied().filter(|&state| state != State::SINK))) {
        let (observation, cell) = cell::of(game, &part);
        closure[observation.index()].insert(&cell);
    }
    closure
}
