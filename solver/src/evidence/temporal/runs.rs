//! The runs of a formula's automaton over a graph of plays, and where they can still be accepted.

use rustc_hash::FxHashSet;

use crate::game::{Branch, Game, State};
use crate::objective::Temporal;
use crate::objective::automata::{Deterministic, Nondeterministic, Passage};
use crate::policy::Opponent;
use crate::support::Numbered;
use crate::support::budget::{Budget, Stop};
use crate::support::graphs::{components, reaching};

/// It accepts if the least priority that recurs is even. It has no run on a play that can no longer be accepted.
pub enum Automaton {
    Buchi(Nondeterministic),
    /// For the negation of the formula. A run cannot guess how chance will fall, so against chance it must not guess.
    Negation(Deterministic),
}

impl Automaton {
    pub fn starts(&self) -> &[u32] {
        if let Self::Buchi(automaton) = self { &automaton.starts } else { &[0] }
    }

    /// Each next state, with the priority of the step.
    fn after(&self, state: u32, letter: usize, letters: usize) -> Vec<(u32, u32)> {
        match self {
            Self::Buchi(automaton) => {
                let steps = automaton.after(state, letter).iter();
                steps.map(|&(to, passage)| (to, u32::from(passage != Passage::Accepting))).collect()
            }
            Self::Negation(automaton) => {
                let (to, priority) = automaton.after(state, letter);
                let stays_false = |(next, priority): (u32, u32)| next == to && priority.is_multiple_of(2);
                let is_false = (0..letters).all(|letter| stays_false(automaton.after(to, letter)));
                Vec::from_iter((!is_false).then_some((to, priority.saturating_add(1))))
            }
        }
    }
}

#[derive(Clone, Copy)]
pub struct Runs<'a> {
    pub game: &'a Game,
    pub temporal: &'a Temporal,
    pub automaton: &'a Automaton,
    pub opponent: Opponent,
    /// The true state at a node.
    pub state: &'a dyn Fn(u32) -> State,
    /// Those of a node, by action and choice, each with the node that it leads to.
    pub branches: &'a dyn Fn(u32) -> Vec<(Branch, u32)>,
    /// Whether she draws among all actions of a node. Otherwise she may keep to some.
    pub draws_all: bool,
}

/// A branch from one pair of a node and a run to the next, if the run goes on.
#[derive(Clone, Copy)]
struct Step {
    from: u32,
    branch: Branch,
    to: Option<u32>,
    priority: u32,
}

fn arrows(steps: &[Step]) -> impl Iterator<Item = (u32, u32)> + Clone {
    steps.iter().filter_map(|step| Some((step.from, step.to?)))
}

impl Runs<'_> {
    fn entering(&self, run: u32, node: u32) -> Vec<(u32, u32)> {
        self.automaton.after(run, self.temporal.letter_index((self.state)(node)), self.temporal.alphabet.len())
    }

    /// The states of the automaton once those have read the node.
    pub fn after(&self, runs: &[u32], node: u32) -> Vec<u32> {
        let mut next: Vec<_> = runs.iter().flat_map(|&run| self.entering(run, node)).map(|step| step.0).collect();
        next.sort_unstable();
        next.dedup();
        next
    }

    /// The pairs of a node and a state of the automaton from which a play can be accepted, or can end while it still has
    /// a run. Against chance, plays of probability 0 do not count.
    pub fn live(
        &self,
        starts: impl Iterator<Item = u32>,
        budget: &mut Budget<'_>,
    ) -> Result<FxHashSet<(u32, u32)>, Stop> {
        let first = |node| self.after(self.automaton.starts(), node).into_iter().map(move |run| (node, run));
        let (mut pairs, mut steps, mut marked) = (Numbered::from_iter(starts.flat_map(first)), Vec::new(), Vec::new());
        while let Some(&(node, run)) = pairs.get_index(marked.len()) {
            let (from, before, has_ended) = (marked.len() as u32, steps.len(), !self.game.is_open((self.state)(node)));
            for (branch, next) in if has_ended { Vec::new() } else { (self.branches)(node) } {
                let (runs, dead) = (self.entering(run, next), Step { from, branch, to: None, priority: 1 });
                let mut step =
                    |&(run, priority)| Step { to: Some(pairs.insert_full((next, run)).0 as u32), priority, ..dead };
                steps.extend(runs.iter().map(&mut step).chain(runs.is_empty().then_some(dead)));
            }
            marked.push(has_ended);
            budget.work(64 + 96 * (steps.len() - before)).and_then(|()| budget.fits(steps.len().saturating_mul(96)))?;
        }
        let even = steps.iter().map(|step| step.priority).filter(|priority| priority.is_multiple_of(2));
        for least in Numbered::from_iter(even) {
            let allowed = steps.iter().map(|&step| Step { to: step.to.filter(|_| step.priority >= least), ..step });
            let lasting = self.end_components(pairs.len(), allowed.collect(), budget)?;
            lasting.iter().filter(|step| step.priority == least).for_each(|step| marked[step.from as usize] = true);
        }
        Ok(pairs.into_iter().zip(reaching(marked, arrows(&steps))).filter(|pair| pair.1).map(|pair| pair.0).collect())
    }

    /// The steps that a play can take again and again, although chance takes every branch that is open to it.
    fn end_components(&self, pairs: usize, mut steps: Vec<Step>, budget: &mut Budget<'_>) -> Result<Vec<Step>, Stop> {
        let same_action = |a: &Step, b: &Step| a.branch.action == b.branch.action;
        let same_draw = |a: &Step, b: &Step| match self.opponent {
            Opponent::Player2 => false,
            Opponent::Player2AndChance => same_action(a, b) && a.branch.choice == b.branch.choice,
            Opponent::Chance => same_action(a, b),
        };
        loop {
            budget.work(64 * (pairs + steps.len()))?;
            let component = components(pairs, arrows(&steps));
            let stays = |step: &Step| step.to.is_some_and(|to| component[step.from as usize] == component[to as usize]);
            let mut kept = Vec::new();
            for own in steps.chunk_by(|a, b| a.from == b.from) {
                let first = kept.len();
                kept.extend(own.chunk_by(same_draw).filter(|draw| draw.iter().all(stays)).flatten().copied());
                if self.draws_all && kept[first..].chunk_by(same_action).count() < own.chunk_by(same_action).count() {
                    kept.truncate(first);
                }
            }
            if kept.len() == steps.len() || self.opponent == Opponent::Player2 {
                return Ok(kept);
            }
            steps = kept;
        }
    }
}
