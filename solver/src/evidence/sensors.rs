//! What she must see: the minimal sets of observables with which she still wins, or of hidden variables and observables
//! that would let her win.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::engine::answer;
use crate::game::Game;
use crate::language::vocabulary;
use crate::language::vocabulary::{Vocabulary, sensor_names};
use crate::objective::{Problem, ReductionError, Temporal, Translation};
use crate::solution::{Question, Solution};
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

/// For each state a number, the same for two states that look alike.
type View = Vec<u32>;

/// A set of sensors whose game has been solved.
struct SolvedSet {
    set: Set,
    observations: usize,
    won: bool,
}

/// The common refinement of two views, and the number of its classes.
fn common_refinement(first: &[u32], second: &[u32]) -> (View, usize) {
    let mut numbers = FxHashMap::default();
    let number = |pair| {
        let next = numbers.len() as u32;
        *numbers.entry(pair).or_insert(next)
    };
    let view = first.iter().copied().zip(second.iter().copied()).map(number).collect();
    (view, numbers.len())
}

/// Whether she wins if she sees this of each state: of the game or, under a formula, of its arena.
fn wins_seeing(
    game: &Game,
    view: &[u32],
    classes: usize,
    question: &Question,
    budget: &mut Budget<'_>,
) -> Result<bool, Stop> {
    let problem = match Temporal::of(game) {
        Some(temporal) => temporal.problem.seeing(view),
        None => match game.with_view(|state| view[state.index()]) {
            seeing if seeing.observations().len() == classes => {
                return Ok(answer(&seeing, question, budget)?.initial_winning());
            }
            // That game has more observations because it shows her the priority.
            _ => Problem::of_parity(game).seeing(view),
        },
    };
    budget.part(|budget| match problem.into_game(budget) {
        Ok(seeing) => Ok(answer(&seeing, question, budget)?.initial_winning()),
        // With these sensors the model has an error.
        Err(ReductionError::Undefined(_)) => Ok(false),
        Err(ReductionError::Stopped(stop)) => Err(stop),
    })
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
    let game = temporal.map_or(solved, |temporal| &temporal.problem.arena.graph);
    let model = vocabulary(game).unwrap_or(model);
    let is_monotone =
        temporal.map(Temporal::requirements).is_none_or(|all| !Translation::of(all).negates_her_knowledge(all));
    let is_over = |state| game.is_target(state) || !game.is_safe(state);
    let kept = |state| if wins && !is_over(state) { u32::MAX } else { game.observation(state).0 };
    let base: View = game.states().map(kept).collect();

    let names = sensor_names(model.variables(), model.arrays());
    let offered: Box<dyn Iterator<Item = (&str, View)>> = match wins {
        true => {
            let places =
                model.sensors().into_iter().flat_map(|(name, places)| places.into_iter().map(move |at| (name, at)));
            Box::new(places.map(|(name, at)| (name, model.observable_classes(at))))
        }
        false => {
            let hidden = (0..names.len()).filter(|&at| !model.variables()[at].seen);
            let hidden = hidden.map(|at| (names[at], model.variable_classes(game.states(), at)));
            Box::new(hidden.chain(model.hidden_observable_classes(game)))
        }
    };
    // The entries of an array are one sensor. So are an observable and a variable that share a name.
    let mut views = BTreeMap::new();
    for (name, mut view) in offered {
        game.states().filter(|&state| is_over(state)).for_each(|state| view[state.index()] = 0);
        views.entry(name).and_modify(|other: &mut View| *other = common_refinement(other, &view).0).or_insert(view);
    }

    let question = solution.question().verdict_only();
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
        let won = wins_seeing(solved, &view, count, &question, budget)?;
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
