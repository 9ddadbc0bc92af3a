//! A Büchi automaton as a table over the letters of a game.

use std::hash::Hash;

use super::buchi::Buchi;
use super::safra::{Passage, SafraTree};
use crate::objective::ltl::Letter;
use crate::support::Numbered;
use crate::support::budget::{Budget, Stop};
use crate::support::graphs::{components, reaching};
use crate::support::lists::Lists;

/// Every state accepts some word over these letters.
#[derive(Default)]
pub struct Nondeterministic {
    pub starts: Vec<u32>,
    letters: usize,
    /// For each state, and in that for each letter.
    transitions: Lists<(u32, Passage)>,
}

impl Nondeterministic {
    pub fn of(automaton: &Buchi, alphabet: &[Letter], budget: &mut Budget<'_>) -> Result<Self, Stop> {
        budget.work(automaton.states.iter().map(Vec::len).sum::<usize>().saturating_mul(4 * alphabet.len()))?;
        let starts = (!automaton.states.is_empty()).then_some(0);
        let step = |&state: &u32, letter: usize| {
            let own = automaton.states[state as usize].iter();
            own.filter(move |one| one.guard.iter().all(|literal| literal.fits(&alphabet[letter])))
                .map(|one| (one.to, one.is_accepting))
        };
        Self::explore(starts, alphabet.len(), step, budget)
    }

    /// Accepts what any of them accepts.
    pub fn union(all: &[Self], letters: usize, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        let starts = all.iter().enumerate().flat_map(|(which, one)| one.starts.iter().map(move |&to| (which, to)));
        let step = |&(which, state): &(usize, u32), letter| {
            let own = all[which].after(state, letter).iter();
            own.map(move |&(to, passage)| ((which, to), passage == Passage::Accepting))
        };
        Self::explore(starts, letters, step, budget)
    }

    /// The automaton whose `step` gives the successors of a state on a letter, each with whether the way there accepts.
    pub(super) fn explore<S: Hash + Eq + Clone, I: IntoIterator<Item = (S, bool)>>(
        starts: impl IntoIterator<Item = S>,
        letters: usize,
        mut step: impl FnMut(&S, usize) -> I,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let (mut states, mut found) = (Numbered::from_iter(starts), Lists::default());
        let first = 0..states.len() as u32;
        while let Some(state) = states.get_index(found.len() / letters).cloned() {
            let before = found.items().len();
            for letter in 0..letters {
                let successors = step(&state, letter).into_iter();
                found.push(successors.map(|(to, accepts)| (states.insert_full(to).0 as u32, accepts)));
            }
            budget.work(16 * letters + 128 * (found.items().len() - before))?;
            budget.fits(found.bytes().saturating_mul(6))?;
        }
        let all = || found.iter().zip(0..).flat_map(|(own, at)| own.iter().map(move |to| ((at / letters) as u32, to)));
        let arrows = || all().map(|(from, to)| (from, to.0));
        let component = components(states.len(), arrows());
        let inside = |from: u32, to: u32| Some(component[from as usize]).filter(|&own| own == component[to as usize]);
        let mut accepts = vec![false; states.len()];
        for own in all().filter(|(_, to)| to.1).filter_map(|(from, to)| inside(from, to.0)) {
            accepts[own as usize] = true;
        }
        let is_live = reaching(component.iter().map(|&own| accepts[own as usize]).collect(), arrows());
        let mut transitions = Lists::default();
        for (own, at) in found.iter().zip(0..) {
            transitions.push(own.iter().filter(|to| is_live[to.0 as usize]).map(|&(to, is_accepting)| {
                match inside((at / letters) as u32, to).filter(|&own| accepts[own as usize]) {
                    Some(_) if is_accepting => (to, Passage::Accepting),
                    Some(_) => (to, Passage::Plain),
                    None if accepts[component[to as usize] as usize] => (to, Passage::Entering),
                    None => (to, Passage::Transient),
                }
            }));
        }
        Ok(Self { starts: first.filter(|&state| is_live[state as usize]).collect(), letters, transitions })
    }

    #[inline]
    pub fn after(&self, state: u32, letter: usize) -> &[(u32, Passage)] {
        &self.transitions[state as usize * self.letters + letter]
    }

    /// One step of Safra's construction, with its priority.
    pub fn tree_after(&self, tree: &SafraTree<u32>, letter: usize) -> (SafraTree<u32>, u32) {
        let mut successors = Vec::new();
        for (state, place) in tree.runs() {
            successors.extend(self.after(state, letter).iter().map(|&(to, passage)| (to, place(passage))));
        }
        successors.sort_unstable();
        tree.step(successors.into_iter())
    }
}
