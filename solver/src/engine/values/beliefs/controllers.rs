//! Between controllers and α-vectors: the first vectors, loops that the search only unrolls, and the final controller.

use std::collections::VecDeque;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::graph::Graph;
use super::lower::{LowerBound, Plans};
use super::pomdp::{NONE, Pomdp};
use crate::engine::values::finite::{LOWER, Limits, Mdp, Quotient};
use crate::game::Observation;
use crate::solution::machine::{Draw, RandomisedController};
use crate::support::budget::{Budget, Stop};

/// How closely and for how long some plans are evaluated. Their vectors are true either way.
#[derive(Clone, Copy)]
pub struct Accuracy {
    pub tolerance: f64,
    pub sweeps: u64,
}

/// Gives vectors to the newest plans, as one Markov chain. They may lead to each other, and to plans that have vectors.
pub fn evaluate(
    pomdp: &Pomdp,
    lower: &mut LowerBound,
    first: u32,
    (limits, accuracy): (Limits, Accuracy),
    budget: &mut Budget<'_>,
) -> Result<(), Stop> {
    let (plans, mut chain, mut starts) = (first..lower.plans.len() as u32, Mdp::default(), vec![0]);
    for plan in plans.clone() {
        starts.push(starts[starts.len() - 1] + pomdp.blocks[lower.plans.block(plan)].states.len());
    }
    let states = |plan: u32| -> Range<usize> { starts[(plan - first) as usize]..starts[(plan - first) as usize + 1] };
    for plan in plans.clone() {
        let (draws, size) = (lower.plans.draws(pomdp, plan), chain.size());
        let share = 1.0 / draws.clone().count() as f64;
        for place in 0..states(plan).len() {
            let (mut reward, mut exit) = (0.0, 0.0);
            for (step, next) in draws.clone() {
                let row = pomdp.moves[step].rows.start + place;
                (reward, exit) = (reward + share * pomdp.rewards[row], exit + share * pomdp.exits[row]);
                for transition in &pomdp.transitions[row] {
                    let (to, chance) = (next[transition.outcome as usize], share * transition.probability);
                    if to >= first {
                        chain.edge(states(to).start as u32 + transition.to, chance);
                    } else {
                        let known =
                            lower.vector(pomdp, to).map_or(f64::NEG_INFINITY, |vector| vector.at(transition.to));
                        (reward, exit) = (reward + chance * known, exit + chance);
                    }
                }
            }
            chain.end_choice(reward, exit);
            chain.end_state();
        }
        budget.work(12 * (chain.size() - size))?;
        budget.fits(4 * chain.bytes())?;
    }
    let mut quotient = Quotient::new(&chain, limits, budget)?;
    let quota = accuracy.sweeps.saturating_mul(4 * chain.size() as u64).max(1 << 22);
    if budget.attempt(quota, |budget| quotient.tighten(accuracy.tolerance, budget))?.is_none() {
        quotient.propagate();
    }
    for plan in plans {
        lower.insert(plan, &Vec::from_iter(states(plan).map(|state| quotient.bounds_of(state)[LOWER])));
    }
    Ok(())
}

/// Adds a plan for each block, which draws among those moves of it whatever she has seen before.
pub fn add_memoryless(pomdp: &Pomdp, plans: &mut Plans, moves: impl Fn(usize) -> Vec<usize>) {
    let first = plans.len() as u32;
    for block in 0..pomdp.blocks.len() {
        let words =
            |step: usize| [step as u32].into_iter().chain(pomdp.outcomes_of(step).iter().map(|one| first + one.block));
        plans.push(block, moves(block).into_iter().flat_map(words));
    }
}

/// Adds a plan for each state of a controller that draws, given the block that the state is for.
pub fn add_controller(
    pomdp: &Pomdp,
    lower: &mut LowerBound,
    machine: &RandomisedController,
    blocks: &[(usize, usize)],
) {
    let first = lower.plans.len() as u32;
    let numbers: FxHashMap<_, _> = blocks.iter().copied().zip(first..).collect();
    for &(state, block) in blocks {
        let mut words = Vec::new();
        for draw in &machine.states[state] {
            let Some(step) = pomdp.move_of(block, draw.action) else { continue };
            words.push(step as u32);
            words.extend(pomdp.outcomes_of(step).iter().map(|outcome| {
                let (to, block) = (draw.next.iter().find(|edge| edge.0 == outcome.observation), outcome.block as usize);
                to.and_then(|to| numbers.get(&(to.1, block)).copied()).unwrap_or(lower.fallback(block))
            }));
        }
        if words.is_empty() {
            let usual = lower.plans.draws(pomdp, lower.fallback(block));
            words.extend(usual.flat_map(|(step, next)| [step as u32].into_iter().chain(next.iter().copied())));
        }
        lower.plans.push(block, words);
    }
}

/// Adds a copy of each plan that is best somewhere on her way, which goes on with the best of these copies. This is a
/// step of policy iteration (Hansen, UAI 1998): it closes at once the loops that Bellman steps only unroll.
pub fn add_loops(graph: &mut Graph<'_>, roots: impl Iterator<Item = u32>) {
    let (pomdp, first) = (graph.pomdp, graph.lower.plans.len() as u32);
    let mut witnesses = FxHashMap::default();
    for at in 0..graph.expanded.len() {
        let node = graph.expanded[at];
        witnesses.entry(graph.live_plan(node)).or_insert(node);
    }
    let (mut copies, mut queue) = (FxHashMap::default(), VecDeque::new());
    // The copy of a node's plan, with the choice by which it goes on. A plan that has none stays as it is.
    let mut copy = |graph: &mut Graph<'_>, node: u32, queue: &mut VecDeque<(u32, usize)>| {
        let plan = graph.live_plan(node);
        let number = first + copies.len() as u32;
        let mut draws = graph.lower.plans.draws(pomdp, plan);
        let step = draws.next().filter(|_| draws.next().is_none()).map(|draw| draw.0);
        let witness = if graph.nodes[node as usize].point != NONE { Some(node) } else { witnesses.get(&plan).copied() };
        let choice = witness.and_then(|node| graph.choices_of(node).find(|&at| Some(graph.choices[at].step) == step));
        match (copies.get(&plan), choice) {
            (Some(&known), _) => known,
            (None, None) => plan,
            (None, Some(choice)) => {
                queue.push_back((plan, choice));
                *copies.entry(plan).or_insert(number)
            }
        }
    };
    roots.for_each(|root| _ = copy(graph, root, &mut queue));
    while let Some((plan, choice)) = queue.pop_front() {
        let Some((step, next)) = graph.lower.plans.draws(pomdp, plan).next() else { continue };
        let live = |(&plan, outcome): (&u32, &super::pomdp::Outcome)| {
            if graph.lower.vector(pomdp, plan).is_some() { plan } else { graph.lower.fallback(outcome.block as usize) }
        };
        let mut next: Vec<_> = next.iter().zip(pomdp.outcomes_of(step)).map(live).collect();
        for edge in graph.choices[choice].edges.clone() {
            let edge = graph.edges[edge];
            next[edge.outcome as usize] = copy(graph, edge.node, &mut queue);
        }
        graph.work += 256 + 128 * next.len();
        graph.lower.plans.push(graph.lower.plans.block(plan), [step as u32].into_iter().chain(next));
    }
}

/// A first observation, the plan that she follows after it, and the places of the states that she may then be in.
pub type Start = (Observation, u32, Vec<u32>);

/// The plans that plays can come to, as a controller with only the edges that they can take. Its first state has no
/// move, and is for when the play has ended.
pub fn extract(pomdp: &Pomdp, plans: &Plans, starts: &[Start]) -> RandomisedController {
    // For each plan that is met, its state. For each state, its plan and which places have been met there.
    let (mut numbers, mut met, mut todo) = (vec![NONE; plans.len()], Vec::<(u32, Vec<bool>)>::new(), Vec::new());
    let mut meet = |plan: u32, place: u32, todo: &mut Vec<(u32, usize, u32)>| {
        if numbers[plan as usize] == NONE {
            numbers[plan as usize] = met.len() as u32;
            met.push((plan, vec![false; pomdp.blocks[plans.block(plan)].states.len()]));
        }
        let state = numbers[plan as usize] as usize;
        if !std::mem::replace(&mut met[state].1[place as usize], true) {
            todo.push((plan, state, place));
        }
        state + 1
    };
    let mut start = Vec::new();
    for (observation, plan, places) in starts {
        start.extend(places.iter().map(|&place| (*observation, meet(*plan, place, &mut todo))).last());
    }
    // For each state, the next state for each outcome of each move in turn, or 0 if that cannot come.
    let mut edges = Vec::<Vec<usize>>::new();
    while let Some((plan, state, place)) = todo.pop() {
        edges.resize(edges.len().max(state + 1), Vec::new());
        let (own, mut first) = (&mut edges[state], 0);
        for (step, next) in plans.draws(pomdp, plan) {
            own.resize(own.len().max(first + next.len()), 0);
            for transition in &pomdp.transitions[pomdp.moves[step].rows.start + place as usize] {
                let outcome = transition.outcome as usize;
                own[first + outcome] = meet(next[outcome], transition.to, &mut todo);
            }
            first += next.len();
        }
    }
    let states = met.iter().zip(edges).map(|(&(plan, _), edges)| {
        let mut edges = edges.into_iter();
        let draw = |(step, _): (usize, _)| {
            let going_on = pomdp.outcomes_of(step).iter().zip(&mut edges).filter(|pair| pair.1 > 0);
            let mut next: Vec<_> = going_on.map(|(outcome, to)| (outcome.observation, to)).collect();
            next.extend(pomdp.endings[step].iter().map(|&observation| (observation, 0)));
            next.sort_unstable();
            Draw { action: pomdp.moves[step].action, next }
        };
        plans.draws(pomdp, plan).map(draw).collect()
    });
    RandomisedController { start, states: [Vec::new()].into_iter().chain(states).collect() }
}
