//! Reduces a formula over an arena to SAFE, TARGET and priorities.

use std::convert::Infallible;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::formula::{Formula, Judgement};
use crate::game::{Game, Observation, State};
use crate::support::budget::{Budget, Stop};

/// States, moves and observations with labels, and no objective yet.
///
/// For a [`Formula`], a language need not explore beyond a state in which it ends the play, nor say what she sees there.
/// Among the other states, those that look alike must have the same priority.
#[derive(Serialize, Deserialize)]
pub struct Arena {
    /// Its SAFE, TARGET and priorities mean nothing.
    pub graph: Game,
    /// For each label, its value in each state.
    pub labels: Vec<Vec<u32>>,
    /// For requirements in LTL, a language explores without knowing where plays end. A fault that it meets counts only
    /// if a play gets there.
    pub gaps: FxHashMap<State, Gap>,
}

/// What a text leaves undefined in a state, as by a division by 0.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Gap {
    /// Its moves or its observation. A play may still end there.
    Moves,
    /// Some label.
    Labels,
}

/// The game has the arena's states. She sees that the play has ended and how, and no more: all targets are one
/// observation, and all unsafe states another.
pub fn reduce(
    Arena { graph, labels, .. }: Arena,
    formula: &Formula<usize>,
    budget: &mut Budget<'_>,
) -> Result<Game, Stop> {
    let (states, observations) = (graph.states().len(), graph.observations().len());
    budget.fits(states.saturating_mul(24))?;
    // The new number of each old observation, and then of the two ends.
    let mut numbers = vec![None; observations + 2];
    let (mut observation_of, mut priorities) = (Vec::with_capacity(states), Vec::new());
    let (mut safe, mut target) = (Vec::with_capacity(states), Vec::with_capacity(states));
    for state in graph.states() {
        let Ok(judgement) = formula.judge(|&label| Ok::<_, Infallible>(labels[label][state.index()]));
        let (old, priority) = match judgement {
            Judgement::Priority(priority) => (graph.observation(state).index(), priority),
            Judgement::Target => (observations, formula.end_priority()),
            Judgement::Unsafe => (observations + 1, formula.end_priority()),
        };
        let observation = *numbers[old].get_or_insert_with(|| {
            priorities.push(priority);
            Observation(priorities.len() as u32 - 1)
        });
        debug_assert_eq!(priorities[observation.index()], priority, "she sees the priority");
        observation_of.push(observation);
        safe.push(judgement != Judgement::Unsafe);
        target.push(judgement == Judgement::Target);
        budget.work(8)?;
    }
    Ok(graph.with_objective(&observation_of, priorities, safe, target))
}
