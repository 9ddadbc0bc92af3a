//! A Büchi automaton with acceptance on its edges, made from a generalised one by waiting for its conditions in turn.

use super::generalised::{Edge, Generalised};
use super::tableau::{Tableau, check_edges};
use crate::objective::ltl::{Id, Literal};
use crate::support::Numbered;
use crate::support::budget::{Budget, Stop};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Transition {
    pub to: u32,
    pub is_accepting: bool,
    /// They must all fit the letter.
    pub guard: Vec<Literal>,
}

/// A run accepts if it takes accepting transitions infinitely often.
pub struct Buchi {
    /// The transitions of each state. The first is the start, and there is none if no word is accepted.
    pub states: Vec<Vec<Transition>>,
}

impl Buchi {
    pub fn of(formula: Id, tableau: &mut Tableau, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        let automaton = Generalised::of(formula, tableau, budget)?;
        // A state of that automaton, and how many conditions have been met since the last accepting transition.
        let mut pairs = Numbered::from_iter((!automaton.states.is_empty()).then_some((0, 0)));
        let (mut states, mut count) = (Vec::new(), 0);
        while let Some(&(state, level)) = pairs.get_index(states.len()) {
            let mut own = Vec::new();
            for edge in &automaton.edges[state as usize] {
                for (guard, level) in advance(&automaton, state, level, edge) {
                    budget.work(64 + 8 * guard.len())?;
                    let to = pairs.insert_full((edge.to, level.unwrap_or(0))).0 as u32;
                    own.push(Transition { to, is_accepting: level.is_none(), guard });
                }
            }
            count += own.len();
            check_edges(count)?;
            own.sort_unstable();
            own.dedup();
            states.push(own);
        }
        Ok(Self { states })
    }
}

/// The guards under which an edge leads to each level, where `None` is past the last condition.
fn advance(automaton: &Generalised, from: u32, level: usize, edge: &Edge) -> Vec<(Vec<Literal>, Option<usize>)> {
    let component = automaton.components[from as usize];
    let stays = automaton.components[edge.to as usize] == component;
    let Some(promised) = automaton.promised[component as usize].as_ref().filter(|_| stays) else {
        return vec![(edge.guard.clone(), Some(0))];
    };
    let all = promised.len() + automaton.fair.len();
    let first_unmet = |from: usize, guard: &[Literal]| {
        (from..all).find(|&level| match promised.get(level) {
            Some(promise) => edge.promises.contains(promise),
            None => !guard.contains(&automaton.fair[level - promised.len()]),
        })
    };
    let unmet = first_unmet(level, &edge.guard);
    let awaited = unmet.and_then(|level| level.checked_sub(promised.len())).map(|place| automaton.fair[place]);
    let Some((level, fair)) = unmet.zip(awaited).filter(|(_, fair)| !edge.guard.contains(&fair.negated())) else {
        return vec![(edge.guard.clone(), unmet)];
    };
    let [met, missed] = [fair, fair.negated()].map(|literal| [&edge.guard[..], &[literal]].concat());
    let next = first_unmet(level, &met);
    vec![(met, next), (missed, Some(level))]
}
