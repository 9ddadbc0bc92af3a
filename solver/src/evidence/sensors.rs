//! What she must see: the minimal sets of observables with which she still wins, or of hidden variables and observables
//! that would let her win.

use serde::{Deserialize, Serialize};

use super::sight::{Sight, common_refinement};
use crate::engine;
use crate::game::Game;
use crate::language::vocabulary::Vocabulary;
use crate::objective::{Temporal, Translation};
use crate::solution::Solution;
use crate::support::budget::{Budget, Stop};
use crate::support::monotone::{self, Set, is_subset};

/// The minimal sets of sensors with which Player 1 wins. She always remembers her own actions, and sees the end of
/// the play.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Sensors {
    /// Whether she loses the game as it is. The sets are then hidden variables and observables that she would need
    /// to see too. Otherwise they are the observables to keep.
    pub are_additions: bool,
    /// Each sorted, the shortest first. With one empty set she wins blind, and with none nothing helps.
    pub sets: Vec<Vec<String>>,
    /// Whether a set names an array. That counts as one sensor, so some of its entries may be enough.
    #[serde(default)]
    pub has_arrays: bool,
    /// Whether she is asked not to know something, so that seeing more can hurt her.
    #[serde(default)]
    pub sight_can_hurt: bool,
    /// The budget that ended the search early. Each set is minimal even so, but there may be more.
    pub stop: Option<Stop>,
}

/// A set of sensors whose game has been solved.
struct SolvedSet {
    set: Set,
    observations: usize,
    won: bool,
}

/// Searches the sensors of a model whose game has that solution, and shows `found` the list each time it grows.
pub fn sensors(
    solved: &Game,
    model: &dyn Vocabulary,
    solution: &Solution,
    found: &mut dyn FnMut(&Sensors),
    budget: &mut Budget<'_>,
) -> Sensors {
    let (wins, temporal) = (solution.initial_winning(), Temporal::of(solved));
    let sight @ Sight { graph: game, model, .. } = &Sight::of(solved, model);
    let is_monotone =
        temporal.map(Temporal::requirements).is_none_or(|all| !Translation::of(all).negates_her_knowledge(all));
    let (base, views) = if wins { (sight.blind(), sight.seen()) } else { (sight.own(), sight.hidden()) };

    let mut known =
        vec![SolvedSet { set: vec![wins; views.len()], observations: game.observations().len(), won: wins }];
    let passes = |set: &[bool], budget: &mut Budget<'_>| {
        let chosen = views.values().zip(set).filter(|pair| *pair.1);
        let (view, count) =
            chosen.fold(common_refinement(&base, &base), |(view, _), (sensor, _)| common_refinement(&view, sensor));
        budget.work(8 * (view.len() * set.len() + game.stored_count()))?;
        // Sensors that split no observation change nothing. Seeing more never hurts, unless she is asked not to know.
        let settles = |SolvedSet { set: other, observations: size, won }: &&SolvedSet| {
            is_subset(other, set) && (is_monotone && *won || *size == count)
                || is_subset(set, other) && (is_monotone && !won || *size == count)
        };
        if let Some(settled) = known.iter().find(settles) {
            return Ok(settled.won);
        }
        let won = budget.part(|budget| match sight.seeing(&view, count, budget)? {
            Some(seeing) => engine::wins(&seeing, solution.question(), budget),
            None => Ok(false),
        })?;
        known.push(SolvedSet { set: set.to_vec(), observations: count, won });
        Ok(won)
    };

    let mut sensors =
        Sensors { are_additions: !wins, sets: Vec::new(), has_arrays: false, sight_can_hurt: !is_monotone, stop: None };
    let list = |set: &[bool]| {
        let names: Vec<_> = views.keys().zip(set).filter(|pair| *pair.1).map(|pair| (*pair.0).to_owned()).collect();
        sensors.has_arrays |= model.arrays().iter().any(|array| names.contains(&array.name));
        sensors.sets.push(names);
        sensors.sets.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        found(&sensors);
    };

    let searched = budget.part(|budget| match is_monotone {
        true => monotone::minimal_sets(views.len(), budget, passes, list),
        false => monotone::minimal_sets_by_size(views.len(), budget, passes, list),
    });
    Sensors { stop: searched.err(), ..sensors }
}
