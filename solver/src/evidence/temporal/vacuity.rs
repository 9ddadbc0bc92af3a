//! Whether a strategy wins by making an assumption false, and not by meeting the guarantees.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::lasso::play_with;
use super::plays::Plays;
use crate::evidence::explorer::KnowledgeGame;
use crate::game::{Action, Game, State};
use crate::objective::automata::{Buchi, Nondeterministic, Passage, Tableau};
use crate::objective::ltl::Ltl;
use crate::objective::{Requirements, Temporal};
use crate::support::Numbered;
use crate::support::budget::{Budget, Stop};
use crate::support::graphs::{components, reaching};

/// An assumption that is sure to be false from some point of a play on.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Vacuity {
    /// The place of the line that has it.
    pub line: usize,
    pub assumption: Arc<Ltl>,
    /// Whether that is her doing. Otherwise no play of the game meets it.
    pub is_her_doing: bool,
    /// The moves that she then keeps making for ever.
    pub moves: Vec<(State, Action)>,
}

/// Each assumption with its line and with what it is assumed for, and then all of them together. The left side of a
/// guarantee `a => b` counts too.
fn premises(requirements: &Requirements) -> Vec<(usize, Arc<Ltl>, Arc<Ltl>)> {
    let guaranteed = Arc::new(Ltl::And(requirements.guarantees().map(|(_, line)| line.formula.clone()).collect()));
    let mut all = Vec::new();
    for (at, line) in requirements.lines.iter().enumerate() {
        match &*line.formula {
            _ if line.is_assumption => all.push((at, line.formula.clone(), guaranteed.clone())),
            Ltl::Implies(premise, conclusion) if !premise.is_propositional() => {
                all.push((at, premise.clone(), conclusion.clone()))
            }
            _ => {}
        }
    }
    let assumed: Vec<_> = requirements.assumptions().map(|line| line.formula.clone()).collect();
    let first = requirements.lines.iter().position(|line| line.is_assumption).filter(|_| assumed.len() > 1);
    all.extend(first.map(|line| (line, Ltl::And(assumed).into(), guaranteed)));
    all
}

/// The first assumption that the plays of a winning strategy defeat, although some of them break what it is assumed for.
pub fn vacuity(
    game: &Game,
    temporal: &Temporal,
    graph: &KnowledgeGame,
    budget: &mut Budget<'_>,
) -> Result<Option<Vacuity>, Stop> {
    let (mut tableau, premises) = (Tableau::default(), premises(temporal.requirements()));
    if premises.is_empty() {
        return Ok(None);
    }
    let plays = &Plays::of(game, graph, budget)?;
    for (line, assumption, conclusion) in premises {
        let formula = tableau.forms.of(&assumption);
        let automaton = &Nondeterministic::of(&Buchi::of(formula, &mut tableau, budget)?, &temporal.alphabet, budget)?;
        let moves = |state: u32| game.stored_moves(State(state)).iter().map(|step| step.1.0).collect();
        let any = Runs { game, temporal, automaton, state: &State, successors: &moves };
        let moves = |node: u32| plays.steps[node as usize].iter().map(|step| step.1).collect();
        let hers = Runs { state: &|node| plays.state(node), successors: &moves, ..any };
        let possible = any.live(game.initial().iter().map(|state| state.0), budget)?;
        let left_open = hers.live(0..plays.initial as u32, budget)?;
        let mut points: Numbered<_> =
            (0..plays.initial as u32).map(|node| (node, hers.after(&automaton.starts, node))).collect();
        let (mut next, mut is_blocked) = (0, vec![false; plays.nodes.len()]);
        while let Some((node, runs)) = points.get_index(next).cloned() {
            is_blocked[node as usize] |= runs.iter().any(|&run| possible.contains(&(plays.state(node).0, run)))
                && runs.iter().all(|&run| !left_open.contains(&(node, run)));
            points.extend(moves(node).into_iter().map(|to| (to, hers.after(&runs, to))));
            budget.work(256 * (1 + plays.steps[node as usize].len()))?;
            budget.fits(points.len().saturating_mul(96))?;
            next += 1;
        }
        let is_her_doing = is_blocked.contains(&true);
        if (is_her_doing || possible.is_empty())
            && play_with(game, temporal, plays, &[(&conclusion, false)], budget)?.is_some()
        {
            return Ok(Some(Vacuity { line, assumption, is_her_doing, moves: last_moves(plays, &is_blocked) }));
        }
    }
    Ok(None)
}

/// The moves at the marked nodes that lead to no marked node outside their own component.
fn last_moves(plays: &Plays<'_>, is_marked: &[bool]) -> Vec<(State, Action)> {
    let marked = || plays.steps.iter().zip(0u32..).filter(|(_, from)| is_marked[*from as usize]);
    let arrows = || {
        marked()
            .flat_map(|(own, from)| own.iter().map(move |step| (from, step.1)))
            .filter(|arrow| is_marked[arrow.1 as usize])
    };
    let component = components(is_marked.len(), arrows());
    let own = |node: u32| component[node as usize];
    let left: FxHashSet<_> = arrows().filter(|&(from, to)| own(from) != own(to)).map(|arrow| own(arrow.0)).collect();
    let last = marked().filter(|(_, node)| !left.contains(&own(*node)));
    last.filter_map(|(steps, node)| Some((plays.state(node), steps.first()?.0.action))).collect()
}

/// The runs of an assumption's automaton over a graph of plays.
#[derive(Clone, Copy)]
struct Runs<'a> {
    game: &'a Game,
    temporal: &'a Temporal,
    automaton: &'a Nondeterministic,
    state: &'a dyn Fn(u32) -> State,
    successors: &'a dyn Fn(u32) -> Vec<u32>,
}

impl Runs<'_> {
    fn entering(&self, run: u32, node: u32) -> &[(u32, Passage)] {
        self.automaton.after(run, self.temporal.letter_index((self.state)(node)))
    }

    fn after(&self, runs: &[u32], node: u32) -> Vec<u32> {
        let mut next: Vec<_> = runs.iter().flat_map(|&run| self.entering(run, node)).map(|step| step.0).collect();
        next.sort_unstable();
        next.dedup();
        next
    }

    /// The pairs of a node and a state of the automaton from which a play can meet the assumption, or can end before
    /// it is false.
    fn live(&self, starts: impl Iterator<Item = u32>, budget: &mut Budget<'_>) -> Result<FxHashSet<(u32, u32)>, Stop> {
        let first = |node| self.after(&self.automaton.starts, node).into_iter().map(move |run| (node, run));
        let (mut pairs, mut edges, mut marked) = (Numbered::from_iter(starts.flat_map(first)), Vec::new(), Vec::new());
        while let Some(&(node, run)) = pairs.get_index(marked.len()) {
            let (from, before, has_ended) = (marked.len() as u32, edges.len(), !self.game.is_open((self.state)(node)));
            for to in if has_ended { Vec::new() } else { (self.successors)(node) } {
                let steps = self.entering(run, to).iter();
                edges.extend(steps.map(|&(run, passage)| (from, pairs.insert_full((to, run)).0 as u32, passage)));
            }
            marked.push(has_ended);
            budget.work(64 + 96 * (edges.len() - before)).and_then(|()| budget.fits(edges.len().saturating_mul(48)))?;
        }
        let arrows = || edges.iter().map(|edge| (edge.0, edge.1));
        let component = components(pairs.len(), arrows());
        for &(from, to, passage) in &edges {
            marked[from as usize] |=
                passage == Passage::Accepting && component[from as usize] == component[to as usize];
        }
        Ok(pairs.into_iter().zip(reaching(marked, arrows())).filter(|pair| pair.1).map(|pair| pair.0).collect())
    }
}
