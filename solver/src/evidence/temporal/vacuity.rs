//! Whether a strategy wins by making an assumption false, and not by meeting the guarantees.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::lasso::play_with;
use super::plays::Plays;
use super::runs::{Automaton, Runs};
use crate::evidence::explorer::KnowledgeGame;
use crate::game::{Action, Game, State};
use crate::objective::automata::{Buchi, Deterministic, Nondeterministic, Tableau};
use crate::objective::ltl::{Lasso, Ltl};
use crate::objective::{Requirements, Temporal};
use crate::policy::Opponent;
use crate::support::Numbered;
use crate::support::budget::{Budget, Stop};
use crate::support::graphs::components;

/// An assumption that is sure to be false from some point of a play on.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Vacuity {
    /// The place of the line that has it.
    pub line: usize,
    pub assumption: Arc<Ltl>,
    /// Whether that is her doing. Otherwise no play of the game meets it.
    pub is_her_doing: bool,
    /// Whether plays of probability 0 were left out.
    pub is_almost: bool,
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

/// The first line `a => f` whose condition `a` is false at the start, with `a`. It says nothing, so a `G` may be missing.
pub fn vacuous_line<'a>(game: &Game, temporal: &'a Temporal) -> Option<(usize, &'a Ltl)> {
    let holds = |formula: &Ltl, state| Lasso { letters: vec![temporal.letter(state)], start: 0 }.satisfies(formula);
    let is_false =
        |premise: &Ltl| premise.is_propositional() && !game.initial().iter().any(|&state| holds(premise, state));
    temporal.requirements().lines.iter().enumerate().find_map(|(at, line)| match &*line.formula {
        Ltl::Implies(premise, _) if is_false(premise) && !line.formula.is_propositional() => Some((at, &**premise)),
        _ => None,
    })
}

/// The first assumption that the plays of a winning strategy defeat, although some of them break what it is assumed for.
pub fn vacuity(
    game: &Game,
    temporal: &Temporal,
    graph: &KnowledgeGame,
    opponent: Opponent,
    budget: &mut Budget<'_>,
) -> Result<Option<Vacuity>, Stop> {
    let (mut tableau, premises) = (Tableau::default(), premises(temporal.requirements()));
    if premises.is_empty() {
        return Ok(None);
    }
    let plays = &Plays::of(game, graph, budget)?;
    let is_almost = opponent != Opponent::Player2;
    for (line, assumption, conclusion) in premises {
        let formula = tableau.forms.of(&assumption);
        let buchi = Nondeterministic::of(&Buchi::of(formula, &mut tableau, budget)?, &temporal.alphabet, budget)?;
        let automaton = &match is_almost {
            true => Automaton::Negation(Deterministic::complement_of(&buchi, temporal.alphabet.len(), budget)?),
            false => Automaton::Buchi(buchi),
        };
        let branches = |state| {
            let own = game.branches(State(state)).filter(|branch| branch.to != State::SINK);
            own.map(|branch| (branch, branch.to.0)).collect()
        };
        let any = Runs { game, temporal, automaton, opponent, state: &State, branches: &branches, draws_all: false };
        let branches = |node: u32| plays.steps[node as usize].to_vec();
        let hers = Runs { state: &|node| plays.state(node), branches: &branches, draws_all: is_almost, ..any };
        let possible = any.live(game.initial().iter().map(|state| state.0), budget)?;
        let left_open = hers.live(0..plays.initial as u32, budget)?;
        let mut points: Numbered<_> =
            (0..plays.initial as u32).map(|node| (node, hers.after(automaton.starts(), node))).collect();
        let (mut next, mut is_blocked) = (0, vec![false; plays.nodes.len()]);
        while let Some((node, runs)) = points.get_index(next).cloned() {
            is_blocked[node as usize] |= runs.iter().any(|&run| possible.contains(&(plays.state(node).0, run)))
                && runs.iter().all(|&run| !left_open.contains(&(node, run)));
            points.extend(branches(node).into_iter().map(|(_, to)| (to, hers.after(&runs, to))));
            budget.work(256 * (1 + plays.steps[node as usize].len()))?;
            budget.fits(points.len().saturating_mul(96))?;
            next += 1;
        }
        let is_her_doing = is_blocked.contains(&true);
        if (is_her_doing || possible.is_empty())
            && play_with(game, temporal, plays, &[(&conclusion, false)], budget)?.is_some()
        {
            return Ok(Some(Vacuity {
                line,
                assumption,
                is_her_doing,
                is_almost,
                moves: last_moves(plays, &is_blocked),
            }));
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
