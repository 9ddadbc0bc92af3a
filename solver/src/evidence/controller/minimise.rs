//! From the positions that a policy leads to, to a small machine that plays as it does.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::deterministic::Controller;
use super::merge;
use super::plan::Plan;
use crate::evidence::explorer::{KnowledgeGame, Position};
use crate::game::{Action, Game, Observation};
use crate::solution::machine::{Draw, RandomisedController};
use crate::support::budget::{Budget, Stop};
use crate::support::hopcroft;

/// A word's machine may have this many more edges than the one that it replaces.
const MOST_ADDED_EDGES: usize = 2_000_000;
/// A large machine for a value keeps its compatible states apart, if joining them would take more work than this.
const MOST_MERGING_WORK: u64 = 1 << 22;

impl RandomisedController {
    /// A small machine that plays as the graph does. With `draws` it draws among all moves of a position, and otherwise
    /// takes the first.
    pub(crate) fn minimised(
        game: &Game,
        graph: &KnowledgeGame,
        draws: bool,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let exact = Self::of_positions(game, graph, draws).without_equivalent_states(budget)?;
        // A word has its own machine. Merging could miss that one, or give one in which the word no longer shows.
        if let Some(plan) = exact.deterministic().and_then(|machine| machine.plan()) {
            return Ok(exact.spelling(&plan, budget)?.unwrap_or(exact));
        }
        // Merging that stops early may leave two classes that behave alike.
        exact.quotient(&merge::classes(&exact, budget)?).without_equivalent_states(budget)
    }

    /// A machine that plays as this one does, with its compatible states joined.
    pub(crate) fn smaller(&self, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        budget.work(self.states.iter().flatten().map(|draw| 64 + 16 * draw.next.len()).sum())?;
        let exact = self.clone().without_equivalent_states(budget)?;
        let merged = budget.attempt(MOST_MERGING_WORK, |budget| merge::classes(&exact, budget))?;
        merged.map_or(Ok(exact.clone()), |classes| exact.quotient(&classes).without_equivalent_states(budget))
    }

    fn of_positions(game: &Game, graph: &KnowledgeGame, draws: bool) -> Self {
        let edge = |place: usize| (game.observation(graph.positions[place].knowledge[0]), place);
        let draw = |(action, places): &(Action, Vec<usize>)| Draw {
            action: *action,
            next: places.iter().copied().map(edge).collect(),
        };
        let state = |position: &Position| {
            let mut state: Vec<_> = position.moves.iter().take(if draws { usize::MAX } else { 1 }).map(draw).collect();
            state.sort_unstable_by_key(|draw| draw.action);
            state
        };
        Self { start: (0..graph.initial).map(edge).collect(), states: graph.positions.iter().map(state).collect() }
    }

    /// Joins the states that expect the same observations and answer them alike.
    fn without_equivalent_states(self, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        let mut incoming = vec![Vec::new(); self.states.len()];
        for (from, draws) in self.states.iter().enumerate() {
            for Draw { action, next } in draws {
                for &(seen, to) in next {
                    incoming[to].push((u64::from(action.0) << 32 | u64::from(seen.0), from));
                }
                budget.work(32 + 8 * next.len())?;
            }
        }
        let actions = self.states.iter().map(|draws| draws.iter().map(|draw| draw.action).collect::<Vec<_>>());
        Ok(self.quotient(&hopcroft::classes(actions, &incoming, budget)?))
    }

    /// The machine with a state for each letter of this one's word, and one for a win.
    ///
    /// There is none if it is too large, or if the letter and the observation do not tell whether she has won.
    fn spelling(&self, plan: &Plan, budget: &mut Budget<'_>) -> Result<Option<Self>, Stop> {
        let word = [&plan.prefix[..], &plan.cycle].concat();
        let won = word.len();
        let mut edges = vec![BTreeMap::new(); word.len()];
        let mut left = MOST_ADDED_EDGES + self.states.iter().flatten().map(|draw| draw.next.len()).sum::<usize>();
        // Pairs of a state of this machine and the letter that it can be at.
        let mut todo: Vec<_> = self.start.iter().map(|edge| (edge.1, 0)).collect();
        let mut reached: FxHashSet<_> = todo.iter().copied().collect();
        let unless_won = |state: usize, letter| if self.states[state].is_empty() { won } else { letter };
        while let Some((state, letter)) = todo.pop() {
            let following = if letter + 1 < word.len() { letter + 1 } else { plan.prefix.len() };
            for &(seen, to) in self.states[state].iter().flat_map(|draw| &draw.next) {
                let next = unless_won(to, following);
                if left == 0 || *edges[letter].entry(seen).or_insert(next) != next {
                    return Ok(None);
                }
                todo.extend(reached.insert((to, next)).then_some((to, next)));
                left -= 1;
                budget.work(32)?;
            }
        }
        let state = |(action, next): (Action, BTreeMap<_, _>)| vec![Draw { action, next: Vec::from_iter(next) }];
        let machine = Self {
            start: self.start.iter().map(|&(seen, to)| (seen, unless_won(to, 0))).collect(),
            states: word.into_iter().zip(edges).map(state).chain([Vec::new()]).collect(),
        };
        Ok(Some(machine.quotient(&Vec::from_iter(0..=won))))
    }

    /// One state for each class that can be reached, numbered breadth first, with the edges of all its members.
    fn quotient(&self, classes: &[usize]) -> Self {
        let mut members = vec![Vec::new(); classes.len()];
        self.states.iter().zip(classes).for_each(|(state, &class)| members[class].push(state));
        let (mut numbers, mut order) = (vec![None; classes.len()], Vec::new());
        let mut renumbered = |mut edges: Vec<(Observation, usize)>, order: &mut Vec<usize>| {
            edges.sort_unstable();
            edges.dedup_by_key(|edge| edge.0);
            edges.shrink_to_fit();
            for (_, to) in &mut edges {
                let class = classes[*to];
                *to = *numbers[class].get_or_insert_with(|| {
                    order.push(class);
                    order.len() - 1
                });
            }
            edges
        };
        let (start, mut states) = (renumbered(self.start.clone(), &mut order), Vec::new());
        while let Some(members) = order.get(states.len()).map(|&class| &members[class]) {
            let draw = |(index, first): (usize, &Draw)| {
                let edges = members.iter().flat_map(|member| &member[index].next).copied().collect();
                Draw { action: first.action, next: renumbered(edges, &mut order) }
            };
            states.push(members[0].iter().enumerate().map(draw).collect());
        }
        Self { start, states }
    }
}

impl Controller {
    /// A small machine that takes the first move of each position.
    pub(crate) fn of_first_moves(game: &Game, graph: &KnowledgeGame, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        let machine = RandomisedController::minimised(game, graph, false, budget)?;
        Ok(machine.deterministic().expect("it has one move in each state"))
    }
}
