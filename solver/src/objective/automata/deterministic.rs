//! A deterministic parity automaton as a table over the letters of a game.

use std::hash::Hash;

use super::generalised::Generalised;
use super::nondeterministic::Nondeterministic;
use super::safra::{Passage, SafraTree};
use super::tableau::Tableau;
use crate::objective::ltl::{Id, Letter};
use crate::support::budget::{Budget, Stop};
use crate::support::graphs::components;
use crate::support::{Numbered, hopcroft};

/// It starts in state 0, and accepts if the least priority that recurs is even. With only the priorities 0 and 1 it is
/// a Büchi automaton.
#[derive(Clone, PartialEq, Eq)]
pub struct Deterministic {
    letters: usize,
    /// The successor and the priority for each state, and in that for each letter.
    transitions: Vec<(u32, u32)>,
}

impl Deterministic {
    /// The next state, and the priority of the step.
    #[inline]
    pub fn after(&self, state: u32, letter: usize) -> (u32, u32) {
        self.transitions[state as usize * self.letters + letter]
    }

    /// Whether some step has priority 1.
    pub fn can_reject(&self) -> bool {
        self.transitions.iter().any(|step| step.1 == 1)
    }

    /// The subset construction. A step has priority 1 if no word that starts so satisfies the formula, and otherwise 0.
    pub fn monitor(
        formula: Id,
        tableau: &mut Tableau,
        alphabet: &[Letter],
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let automaton = Generalised::of(formula, tableau, budget)?;
        let start = Vec::from_iter((!automaton.states.is_empty()).then_some(0));
        let implies = |a: u32, b: u32| tableau.implies(&automaton.states[a as usize], &automaton.states[b as usize]);
        let step = |states: &Vec<u32>, letter: usize, budget: &mut Budget<'_>| {
            let edges = states.iter().flat_map(|&state| &automaton.edges[state as usize]);
            let taken = edges.clone().filter(|edge| edge.guard.iter().all(|one| one.fits(&alphabet[letter])));
            let mut next: Vec<_> = taken.map(|edge| edge.to).collect();
            next.sort_unstable();
            next.dedup();
            budget.work(4 * edges.count() + 8 * next.len() * next.len())?;
            let is_needed = |&a: &u32| !next.iter().any(|&b| b != a && implies(a, b));
            Ok((next.iter().copied().filter(is_needed).collect(), u32::from(next.is_empty())))
        };
        Self::explore(start, alphabet.len(), step, budget)
    }

    /// The same Büchi automaton, if it never has a choice.
    pub fn of(automaton: &Nondeterministic, letters: usize, budget: &mut Budget<'_>) -> Result<Option<Self>, Stop> {
        let mut has_choice = automaton.starts.len() > 1;
        let step = |state: &Option<u32>, letter, _: &mut Budget<'_>| {
            let next = state.map_or(&[][..], |state| automaton.after(state, letter));
            has_choice |= next.iter().any(|other| other.0 != next[0].0);
            Ok((next.first().map(|step| step.0), u32::from(next.iter().all(|step| step.1 != Passage::Accepting))))
        };
        let same = Self::explore(automaton.starts.first().copied(), letters, step, budget)?;
        Ok((!has_choice).then_some(same))
    }

    /// Accepts the words that the other automaton does not, by Safra's construction.
    pub fn complement_of(automaton: &Nondeterministic, letters: usize, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        let step = |tree: &SafraTree<u32>, letter, budget: &mut Budget<'_>| {
            budget.work(16 * tree.bytes()).map(|()| automaton.tree_after(tree, letter))
        };
        Self::explore(SafraTree::new(automaton.starts.iter().copied()), letters, step, budget)
    }

    /// The Büchi automaton that accepts what all of some others do. It waits for each of them in turn.
    pub fn all_of(all: &[Self], letters: usize, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        let step = |(states, turn): &(Vec<u32>, usize), letter, budget: &mut Budget<'_>| {
            let steps: Vec<_> = all.iter().zip(states).map(|(one, &state)| one.after(state, letter)).collect();
            let waiting = (*turn..all.len()).find(|&turn| steps[turn].1 != 0);
            let next = (steps.iter().map(|step| step.0).collect(), waiting.unwrap_or(0));
            budget.work(8 * all.len()).map(|()| (next, u32::from(waiting.is_some())))
        };
        Self::explore((vec![0; all.len()], 0), letters, step, budget)
    }

    /// Swaps the priorities 0 and 1. That complements a monitor, whose priority never goes back.
    pub fn swapped(mut self) -> Self {
        self.transitions.iter_mut().for_each(|step| step.1 ^= 1);
        self
    }

    /// A Büchi automaton for the same words, if there is a deterministic one.
    ///
    /// There then is one with these very transitions, in which those accept that lie on no rejecting cycle (Krishnan,
    /// Puri and Brayton, ISAAC 1994).
    pub fn as_buchi(&self, budget: &mut Budget<'_>) -> Result<Option<Self>, Stop> {
        let mut priorities: Vec<_> = self.transitions.iter().map(|step| step.1).collect();
        priorities.sort_unstable();
        priorities.dedup();
        budget.work(64 * priorities.len() * self.transitions.len())?;
        let (even, odd): (Vec<u32>, Vec<u32>) = priorities.iter().partition(|&priority| priority % 2 == 0);
        let mut rejects = vec![false; self.transitions.len()];
        odd.into_iter().flat_map(|least| self.on_cycles(least, |_| true)).for_each(|at| rejects[at] = true);
        if even.into_iter().any(|least| !self.on_cycles(least, |at| rejects[at]).is_empty()) {
            return Ok(None);
        }
        let step = |&state: &u32, letter, _: &mut Budget<'_>| {
            Ok((self.after(state, letter).0, u32::from(rejects[state as usize * self.letters + letter])))
        };
        Self::explore(0, self.letters, step, budget).map(Some)
    }

    /// The transitions on those cycles of `usable` ones whose least priority is `least`.
    fn on_cycles(&self, least: u32, usable: impl Fn(usize) -> bool) -> Vec<usize> {
        let arrow = |at: usize| ((at / self.letters) as u32, self.transitions[at].0);
        let mut kept: Vec<_> =
            (0..self.transitions.len()).filter(|&at| self.transitions[at].1 >= least && usable(at)).collect();
        let component = components(self.transitions.len() / self.letters, kept.iter().copied().map(arrow));
        let own = |at: usize| component[arrow(at).0 as usize] as usize;
        kept.retain(|&at| own(at) == component[arrow(at).1 as usize] as usize);
        let mut has_least = vec![false; component.len()];
        kept.iter().filter(|&&at| self.transitions[at].1 == least).for_each(|&at| has_least[own(at)] = true);
        kept.retain(|&at| has_least[own(at)]);
        kept
    }

    /// The words that `others` accepts and this Büchi automaton does not. A run guesses when its last accepting step has
    /// passed.
    pub fn rejected_among(&self, others: &Nondeterministic, budget: &mut Budget<'_>) -> Result<Nondeterministic, Stop> {
        let step = |&(other, own, has_passed): &(u32, u32, bool), letter| {
            let (own, priority) = self.after(own, letter);
            others.after(other, letter).iter().flat_map(move |&(other, passage)| {
                let waiting = (!has_passed).then_some(((other, own, false), false));
                waiting
                    .into_iter()
                    .chain((priority != 0).then_some(((other, own, true), passage == Passage::Accepting)))
            })
        };
        Nondeterministic::explore(others.starts.iter().map(|&other| (other, 0, false)), self.letters, step, budget)
    }

    /// The states that `step` leads to, with those joined that give the same priorities on every word.
    fn explore<S: Hash + Eq + Clone>(
        start: S,
        letters: usize,
        mut step: impl FnMut(&S, usize, &mut Budget<'_>) -> Result<(S, u32), Stop>,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let (mut states, mut transitions) = (Numbered::from_iter([start]), Vec::new());
        while let Some(state) = states.get_index(transitions.len() / letters).cloned() {
            for letter in 0..letters {
                let (to, priority) = step(&state, letter, budget)?;
                transitions.push((states.insert_full(to).0 as u32, priority));
            }
            budget.work(64 * letters)?;
            budget.fits(states.len().saturating_mul(256 + 48 * letters))?;
        }
        let mut incoming = vec![Vec::new(); states.len()];
        for (at, step) in transitions.iter().enumerate() {
            incoming[step.0 as usize].push(((at % letters) as u64, at / letters));
        }
        let outputs = transitions.chunks(letters).map(|row| row.iter().map(|step| step.1).collect::<Vec<_>>());
        let classes = hopcroft::classes(outputs, &incoming, budget)?;
        let mut numbers = Numbered::default();
        let firsts: Vec<_> = (0..states.len()).filter(|&state| numbers.insert(classes[state])).collect();
        let rows = firsts.into_iter().flat_map(|state| &transitions[state * letters..][..letters]);
        let joined = rows.map(|&(to, priority)| (numbers.insert_full(classes[to as usize]).0 as u32, priority));
        Ok(Self { letters, transitions: joined.collect() })
    }
}
