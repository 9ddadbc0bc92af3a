//! Looks for a play that violates the requirements, in the product of a strategy's plays with the checker's own
//! obligations. A lasso that it finds is judged again by the definition of LTL.

use std::collections::hash_map::Entry;
use std::collections::{BTreeSet, VecDeque};

use rustc_hash::FxHashMap;

use super::obligations::{Obligation, Subformulas};
use super::plays::Plays;
use crate::evidence::explorer::{KnowledgeGame, Position};
use crate::evidence::play::{Defeat, Play, Turn};
use crate::game::{Action, Game, State};
use crate::objective::Temporal;
use crate::objective::ltl::{Lasso, Ltl};
use crate::support::Numbered;
use crate::support::budget::{Budget, Stop};
use crate::support::graphs::components;
use crate::support::lists::Lists;

/// The node for all that could come after a play has ended in TARGET. Any letters may follow there, so this also checks
/// that the formula was settled.
const BEYOND: u32 = u32::MAX;

#[derive(Clone, Copy, Default)]
struct Edge {
    to: u32,
    action: Action,
    /// By its place among the sets of obligations.
    deferred: u32,
}

/// The product. A node is one of the plays, with the obligations for its round.
struct Product {
    nodes: Numbered<(u32, u32)>,
    edges: Lists<Edge>,
    sets: Numbered<BTreeSet<Obligation>>,
}

/// A play that violates a guarantee and meets all assumptions.
pub fn lost_play(
    game: &Game,
    temporal: &Temporal,
    plays: &Plays<'_>,
    budget: &mut Budget<'_>,
) -> Result<Option<Play>, Stop> {
    let requirements = temporal.requirements();
    for (_, guarantee) in requirements.guarantees() {
        let assumed = requirements.assumptions().map(|line| (&*line.formula, true));
        let wanted: Vec<_> = assumed.chain([(&*guarantee.formula, false)]).collect();
        if let Some(play) = play_with(game, temporal, plays, &wanted, budget)? {
            return Ok(Some(play));
        }
    }
    Ok(None)
}

/// The same among the plays that fit these rounds, each with her knowledge and action, and then those from `start` on
/// for ever.
pub fn lost_loop(
    game: &Game,
    temporal: &Temporal,
    rounds: &[(&[State], Action)],
    start: usize,
    budget: &mut Budget<'_>,
) -> Result<Option<Play>, Stop> {
    let position = |(at, &(knowledge, action)): (usize, &(&[State], Action))| {
        let next = if at + 1 < rounds.len() { at + 1 } else { start };
        Position { knowledge: knowledge.to_vec(), left_safe: false, moves: vec![(action, vec![next])] }
    };
    let graph = KnowledgeGame { positions: rounds.iter().enumerate().map(position).collect(), initial: 1 };
    lost_play(game, temporal, &Plays::of(game, &graph, budget)?, budget)
}

/// The line of a guarantee that a lost play violates. For a lasso, that follows from the definition alone.
pub fn failed_guarantee(temporal: &Temporal, play: &Play) -> Option<usize> {
    let (last, earlier) = play.turns.split_last()?;
    let Defeat::OddLoop { start, .. } = play.defeat else { return temporal.broken(last.state) };
    let lasso = Lasso { letters: earlier.iter().map(|turn| temporal.letter(turn.state)).collect(), start };
    let requirements = temporal.requirements();
    requirements.guarantees().map(|(line, _)| line).find(|&line| !lasso.satisfies(&requirements.formula_of([line])))
}

/// A play on which each of some formulas has the truth that is given with it.
pub fn play_with(
    game: &Game,
    temporal: &Temporal,
    plays: &Plays<'_>,
    wanted: &[(&Ltl, bool)],
    budget: &mut Budget<'_>,
) -> Result<Option<Play>, Stop> {
    let product = Product::explore(game, temporal, plays, wanted, budget)?;
    let arrows = || product.edges.iter().zip(0..).flat_map(|(own, from)| own.iter().map(move |edge| (from, edge)));
    budget.work(64 * product.edges.items().len())?;
    let component = components(product.nodes.len(), arrows().map(|(from, edge)| (from, edge.to)));
    // For each component with a loop, what every one of its edges defers.
    let mut always_deferred = FxHashMap::<u32, BTreeSet<Obligation>>::default();
    for (from, edge) in arrows().filter(|(from, edge)| component[*from as usize] == component[edge.to as usize]) {
        let own = &product.sets[edge.deferred as usize];
        always_deferred.entry(component[from as usize]).or_insert_with(|| own.clone()).retain(|one| own.contains(one));
    }
    let accepts = |node: &u32| always_deferred.get(&component[*node as usize]).is_some_and(BTreeSet::is_empty);
    let Some(root) = (0..product.nodes.len() as u32).find(accepts) else { return Ok(None) };
    let starts = 0..plays.initial as u32;
    let mut way =
        if starts.contains(&root) { Vec::new() } else { product.path(starts, |_| true, |edge| edge.to == root) };
    let start = way.len();
    way.append(&mut product.cycle(root, |edge| component[edge.to as usize] == component[root as usize]));
    let rounds = way.iter().map(|&(from, edge)| (from, Some(edge.action))).chain([(root, None)]);
    let rounds =
        rounds.map(|(node, action)| (product.nodes[node as usize].0, action)).take_while(|round| round.0 != BEYOND);
    let mut turns: Vec<Turn> = rounds.map(|(node, action)| plays.turn(node, action)).collect();
    turns.last_mut().into_iter().for_each(|last| last.action = None);
    Ok(Some(if turns.len() > way.len() {
        shortest_lasso(turns, start)
    } else {
        Play { turns, defeat: Defeat::Unfinished }
    }))
}

/// The same infinite play with the shortest loop and the earliest start. The last turn repeats the one at `start`.
fn shortest_lasso(mut turns: Vec<Turn>, mut start: usize) -> Play {
    turns.pop();
    let cycle = &turns[start..];
    let is_period =
        |&period: &usize| cycle.len().is_multiple_of(period) && cycle[period..] == cycle[..cycle.len() - period];
    turns.truncate(start + (1..cycle.len()).find(is_period).unwrap_or(cycle.len()));
    while start > 0 && turns.last() == Some(&turns[start - 1]) {
        (start, _) = (start - 1, turns.pop());
    }
    turns.push(Turn { action: None, ..turns[start].clone() });
    Play { turns, defeat: Defeat::OddLoop { start, priority: 1 } }
}

impl Product {
    fn explore(
        game: &Game,
        temporal: &Temporal,
        plays: &Plays<'_>,
        wanted: &[(&Ltl, bool)],
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let mut formulas = Subformulas::default();
        let first = wanted.iter().map(|&(formula, holds)| formulas.add(formula, holds)).collect();
        let mut sets = Numbered::from_iter([first]);
        let mut nodes: Numbered<_> = (0..plays.initial as u32).map(|node| (node, 0)).collect();
        let (mut edges, mut own, mut known) = (Lists::default(), Vec::new(), FxHashMap::default());
        while let Some(&(node, set)) = nodes.get_index(edges.len()) {
            let state = (node != BEYOND).then(|| plays.state(node));
            let key = (set, state.map(|state| temporal.letter_index(state)));
            if let Entry::Vacant(entry) = known.entry(key) {
                let ways =
                    formulas.continuations(&sets[set as usize], state.map(|state| temporal.letter(state)), budget)?;
                let mut number = |set| sets.insert_full(set).0 as u32;
                entry.insert(Vec::from_iter(ways.into_iter().map(|way| (number(way.next), number(way.deferred)))));
            }
            for &(next, deferred) in &known[&key] {
                let mut add =
                    |to, action| own.push(Edge { to: nodes.insert_full((to, next)).0 as u32, action, deferred });
                match state.filter(|&state| !game.is_target(state)) {
                    Some(_) => plays.steps[node as usize].iter().for_each(|&(branch, to)| add(to, branch.action)),
                    None => add(BEYOND, Action::default()),
                }
            }
            budget.work(32 + 32 * own.len())?;
            edges.push(own.drain(..));
            budget.fits(
                edges.bytes().saturating_mul(3).saturating_add((nodes.len() + 4 * sets.len()).saturating_mul(64)),
            )?;
        }
        Ok(Self { nodes, edges, sets })
    }

    /// A shortest way along `usable` edges that ends with a `wanted` one, as edges with their sources. There must be one.
    fn path(
        &self,
        starts: impl Iterator<Item = u32>,
        usable: impl Fn(&Edge) -> bool,
        wanted: impl Fn(&Edge) -> bool,
    ) -> Vec<(u32, Edge)> {
        let mut queue: VecDeque<_> = starts.collect();
        let mut parents: FxHashMap<_, _> = queue.iter().map(|&start| (start, None)).collect();
        while let Some(from) = queue.pop_front() {
            for &edge in self.edges[from as usize].iter().filter(|edge| usable(edge)) {
                if wanted(&edge) {
                    let mut way: Vec<_> = std::iter::successors(Some((from, edge)), |step| parents[&step.0]).collect();
                    way.reverse();
                    return way;
                }
                parents.entry(edge.to).or_insert_with(|| {
                    queue.push_back(edge.to);
                    Some((from, edge))
                });
            }
        }
        unreachable!("the component is reachable and strongly connected")
    }

    /// A way from the root back to it, on which nothing is deferred all along.
    fn cycle(&self, root: u32, is_inside: impl Fn(&Edge) -> bool + Copy) -> Vec<(u32, Edge)> {
        let defers = |edge: &Edge, one: &Obligation| self.sets[edge.deferred as usize].contains(one);
        let (mut way, mut here) = (Vec::<(u32, Edge)>::new(), root);
        loop {
            let mut candidates = way.first().into_iter().flat_map(|step| &self.sets[step.1.deferred as usize]);
            let leg = match candidates.find(|one| way.iter().all(|step| defers(&step.1, one))) {
                Some(one) => self.path([here].into_iter(), is_inside, |edge| !defers(edge, one)),
                None if here == root && !way.is_empty() => return way,
                None => self.path([here].into_iter(), is_inside, |edge| edge.to == root),
            };
            here = leg[leg.len() - 1].1.to;
            way.extend(leg);
        }
    }
}
