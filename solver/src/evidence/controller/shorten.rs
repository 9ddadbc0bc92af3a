//! Makes a controller for a formula smaller by changing what it does.
//!
//! A parity game's solution wins, but may idle on the way: nothing asks it to hurry. So each state of the machine is
//! replaced by another, if the machine then still wins. Its successors are tried first, which skips a needless move.

use crate::game::{Game, Observation, State};
use crate::objective::automata::{Buchi, Nondeterministic, Passage};
use crate::objective::{Temporal, Translation};
use crate::solution::machine::{Draw, RandomisedController};
use crate::support::Numbered;
use crate::support::budget::{Budget, Stop};
use crate::support::graphs::components;

/// The work for the search: some tens of milliseconds. It is fixed, so that the machine is the same everywhere.
const MOST_WORK: u64 = 1 << 24;

/// For a machine that surely wins and never draws. The result may have states that it cannot reach.
pub fn shortened(
    game: &Game,
    temporal: &Temporal,
    mut machine: RandomisedController,
    budget: &mut Budget<'_>,
) -> Result<RandomisedController, Stop> {
    let search = |budget: &mut Budget<'_>| {
        let Translation { mut tableau, conjuncts, .. } = Translation::of(temporal.requirements());
        let mut violations = Vec::new();
        for conjunct in conjuncts {
            if !tableau.forms.is_safety(conjunct.holds) {
                let automaton = Buchi::of(conjunct.fails, &mut tableau, budget)?;
                violations.push(Nondeterministic::of(&automaton, &temporal.alphabet, budget)?);
            }
        }
        let judge = Judge { game, temporal, violations, representatives: game.representatives() };
        // Nothing is smaller than one action for ever.
        for action in game.actions() {
            let always = vec![(Observation::SINK, 0)];
            let states = vec![vec![Draw { action, next: always.clone() }], Vec::new()];
            if let Some(constant) =
                judge.if_winning(&RandomisedController { start: always, states }, |to| to, budget)?
            {
                machine = constant;
                return Ok(());
            }
        }
        for only_successors in [true, false] {
            while judge.replace_states(&mut machine, only_successors, budget)? {}
        }
        Ok(())
    };
    budget.attempt(MOST_WORK, search)?;
    Ok(machine)
}

struct Judge<'a> {
    game: &'a Game,
    temporal: &'a Temporal,
    /// Of each conjunct that a play which never ends can violate.
    violations: Vec<Nondeterministic>,
    representatives: Vec<State>,
}

/// Where a machine goes on an observation. Edges that all lead to one state stand for any observation.
fn follow(edges: &[(Observation, usize)], seen: Observation) -> Option<usize> {
    let only = || edges.first().map(|edge| edge.1).filter(|&to| edges.iter().all(|edge| edge.1 == to));
    edges.binary_search_by_key(&seen, |edge| edge.0).ok().map(|at| edges[at].1).or_else(only)
}

/// A machine's plays. The first node is the start, and the others are pairs of the machine's state and the game's. Each
/// has its steps to other nodes, with the letter that is read.
type Steps = Vec<Vec<(u32, usize)>>;

impl Judge<'_> {
    /// One pass over the states. Says whether it has replaced any.
    fn replace_states(
        &self,
        machine: &mut RandomisedController,
        only_successors: bool,
        budget: &mut Budget<'_>,
    ) -> Result<bool, Stop> {
        let mut has_replaced = false;
        for old in (0..machine.states.len()).rev() {
            let mut candidates: Vec<_> = match only_successors {
                true => machine.states[old].iter().flat_map(|draw| &draw.next).map(|edge| edge.1).collect(),
                false => (0..machine.states.len()).collect(),
            };
            candidates.sort_unstable();
            candidates.dedup();
            candidates.retain(|&new| new != old && !machine.states[old].is_empty() && !machine.states[new].is_empty());
            for new in candidates {
                if let Some(better) = self.if_winning(machine, |to| if to == old { new } else { to }, budget)? {
                    (*machine, has_replaced) = (better, true);
                    break;
                }
            }
        }
        Ok(has_replaced)
    }

    /// The machine with its edges redirected, if it wins. It has just the edges that its plays take.
    fn if_winning(
        &self,
        machine: &RandomisedController,
        redirect: impl Fn(usize) -> usize,
        budget: &mut Budget<'_>,
    ) -> Result<Option<RandomisedController>, Stop> {
        let (game, won) = (self.game, machine.states.iter().position(Vec::is_empty));
        let (mut pairs, mut steps, mut taken) = (Numbered::<(usize, State)>::default(), Steps::new(), Vec::new());
        // The start is entered first, as the state past the machine's last.
        let (mut memory, mut next, mut edges) = (machine.states.len(), game.initial().to_vec(), &machine.start);
        loop {
            budget.work(64 + 48 * next.len())?;
            let mut own = Vec::new();
            for to in next {
                let (seen, is_target) = (game.observation(to), game.is_target(to));
                let after = if is_target { won } else { follow(edges, seen).map(&redirect) };
                let Some(after) =
                    after.filter(|&after| game.is_safe(to) && is_target == machine.states[after].is_empty())
                else {
                    return Ok(None);
                };
                taken.push((memory, seen, after));
                if !is_target {
                    let pair = pairs.insert_full((after, self.representatives[to.index()])).0 as u32;
                    own.push((pair + 1, self.temporal.letter_index(to)));
                }
            }
            steps.push(own);
            let Some(&(at, state)) = pairs.get_index(steps.len() - 1) else { break };
            let draw = &machine.states[at][0];
            (memory, next, edges) = (at, game.successors(state, draw.action).collect(), &draw.next);
        }
        for violations in &self.violations {
            if accepts(violations, &steps, budget)? {
                return Ok(None);
            }
        }
        taken.sort_unstable();
        taken.dedup();
        let edges_of = |memory| {
            let own = &taken[taken.partition_point(|edge| edge.0 < memory)..];
            Vec::from_iter(own.iter().take_while(|edge| edge.0 == memory).map(|edge| (edge.1, edge.2)))
        };
        let mut better = RandomisedController { start: edges_of(machine.states.len()), states: machine.states.clone() };
        for (memory, draws) in better.states.iter_mut().enumerate() {
            draws.iter_mut().for_each(|draw| draw.next = edges_of(memory));
            draws.retain(|draw| !draw.next.is_empty());
        }
        budget.work(32 * taken.len()).map(|()| Some(better))
    }
}

/// Whether the automaton accepts some play.
fn accepts(automaton: &Nondeterministic, steps: &Steps, budget: &mut Budget<'_>) -> Result<bool, Stop> {
    let mut nodes: Numbered<_> = automaton.starts.iter().map(|&run| (0, run)).collect();
    let (mut edges, mut from) = (Vec::new(), 0);
    while let Some(&(pair, run)) = nodes.get_index(from) {
        for &(to, letter) in &steps[pair as usize] {
            for &(run, passage) in automaton.after(run, letter) {
                let to = nodes.insert_full((to, run)).0 as u32;
                edges.extend(matches!(passage, Passage::Accepting | Passage::Plain).then_some((
                    from as u32,
                    to,
                    passage,
                )));
            }
        }
        from += 1;
        budget.work(64 + 48 * steps[pair as usize].len())?;
    }
    let component = components(nodes.len(), edges.iter().map(|edge| (edge.0, edge.1)));
    Ok(edges.iter().any(|&(from, to, passage)| {
        passage == Passage::Accepting && component[from as usize] == component[to as usize]
    }))
}
