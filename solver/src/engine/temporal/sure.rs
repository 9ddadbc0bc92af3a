//! Sure winning. She must leave no accepting run of an automaton for the violations.

use std::ops::Range;

use super::local;
use super::products::{parity_product, sees_letters};
use super::reducer::{Reduced, Reducer};
use super::trees::Trees;
use crate::objective::automata::Nondeterministic;
use crate::objective::ltl::{Id, Node, NormalForms, Steps};
use crate::solution::basis::{Reduction, Strength};
use crate::solution::{Solution, Winning};
use crate::support::budget::{Budget, Stop};

/// The work of each way's first turn: about ten milliseconds. Each later turn has four times that of the one before.
const FIRST_TURN: u64 = 1 << 23;

/// A way to decide the game.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Way {
    /// The general one: the whole game of trees, over the runs of all conjuncts' automata side by side.
    General,
    /// The same, but if she sees the letters, the trees need not hold her knowledge.
    Union,
    /// Where each guarantee has a deterministic Büchi automaton, wait for each in turn. That spares the trees every
    /// order in which guarantees can come to be owed.
    InTurn,
    /// The same with each `G (a => F b)` made `G F b`. She then need not remember what was asked for.
    Recurrence,
    /// Only the conjuncts at these places among those that speak of liveness, and only as much of their game as it takes.
    Local(Range<usize>),
}

/// The ways take turns of work until one settles the game. Those that give smaller controllers and simpler reasons go
/// first: if one conjunct alone is lost, or two neighbours are, so is the whole.
pub fn solve(reducer: &mut Reducer<'_>, budget: &mut Budget<'_>) -> Result<Reduction<Solution>, Stop> {
    if let Some(reduced) = reducer.as_it_is() {
        return reducer.solve(reduced, Winning::Sure, Strength::Same, budget);
    }
    let count = reducer.liveness.len();
    let few = (1..count.min(3)).flat_map(|size| (size..=count).map(move |end| Way::Local(end - size..end)));
    let mut ways = match count {
        // A monitor spares the trees every set of step bounds that can be running at once.
        1 if reducer.translation.tableau.forms.is_safety(reducer.liveness[0].guarantee) => {
            vec![Way::Union, Way::InTurn, Way::Local(0..1)]
        }
        1 => vec![Way::Union, Way::Local(0..1)],
        _ => [Way::Recurrence].into_iter().chain(few).chain([Way::InTurn, Way::Union, Way::Local(0..count)]).collect(),
    };
    let (mut quota, mut limit) = (FIRST_TURN, None);
    while !ways.is_empty() {
        let turns = std::mem::take(&mut ways);
        for way in &turns {
            let share = match way {
                _ if turns.len() == 1 => u64::MAX,
                Way::Local(conjuncts) if conjuncts.len() < count => quota / count.div_ceil(2 * conjuncts.len()) as u64,
                _ => quota,
            };
            match budget.attempt(share, |budget| by(reducer, way, budget)) {
                Ok(Some(Some(found))) if found.strength.settles(found.solution.initial_winning()) => return Ok(found),
                Ok(Some(_)) => {}
                Ok(None) => ways.push(way.clone()),
                Err(stop @ (Stop::Memory { .. } | Stop::Automaton { .. })) => limit = Some(stop),
                Err(stop) => return Err(stop),
            }
        }
        quota = quota.saturating_mul(4);
    }
    Err(limit.expect("the union settles every game that it finishes"))
}

/// Solves the game that one way gives. `None` if the way does not apply, or if it has only shown that she can meet some of
/// the conjuncts.
pub fn by(reducer: &mut Reducer<'_>, way: &Way, budget: &mut Budget<'_>) -> Result<Option<Reduction<Solution>>, Stop> {
    let Some(violations) = violations(reducer, way, budget)? else { return Ok(None) };
    if let Way::Local(conjuncts) = way {
        return local::solve(reducer, &violations, conjuncts.len() == reducer.liveness.len(), budget);
    }
    let reduced = whole_game(reducer, way, &violations, budget)?;
    let strength = if *way == Way::Recurrence { Strength::Stronger } else { Strength::Same };
    reducer.solve(reduced, Winning::Sure, strength, budget).map(Some)
}

/// A game that she wins if and only if she wins the reducer's.
pub fn equivalent(reducer: &mut Reducer<'_>, budget: &mut Budget<'_>) -> Result<Reduced, Stop> {
    if let Some(same) = reducer.as_it_is() {
        return Ok(same);
    }
    let in_turn = if reducer.liveness.len() > 1 { violations(reducer, &Way::InTurn, budget)? } else { None };
    let violations = in_turn.map_or_else(|| reducer.violations(0..reducer.liveness.len(), budget), Ok)?;
    whole_game(reducer, &Way::Union, &violations, budget)
}

fn whole_game(
    reducer: &Reducer<'_>,
    way: &Way,
    violations: &Nondeterministic,
    budget: &mut Budget<'_>,
) -> Result<Reduced, Stop> {
    let (game, temporal) = (reducer.game, reducer.temporal);
    match *way != Way::General && sees_letters(game, temporal) {
        true => parity_product(game, temporal, violations, false, budget),
        false => Trees::new(game, temporal, violations, budget)?.into_game(budget),
    }
}

fn violations(reducer: &mut Reducer<'_>, way: &Way, budget: &mut Budget<'_>) -> Result<Option<Nondeterministic>, Stop> {
    let mut guarantees: Vec<_> = reducer.liveness.iter().map(|conjunct| conjunct.guarantee).collect();
    match way {
        Way::General | Way::Union => return reducer.violations(0..guarantees.len(), budget).map(Some),
        Way::Local(conjuncts) if conjuncts.end > guarantees.len() => return Ok(None),
        Way::Local(conjuncts) => return reducer.violations(conjuncts.clone(), budget).map(Some),
        Way::InTurn => {}
        Way::Recurrence => {
            let forms = &mut reducer.translation.tableau.forms;
            let stronger: Vec<_> = guarantees.iter().map(|&one| recurrence(one, forms).unwrap_or(one)).collect();
            if stronger == guarantees {
                return Ok(None);
            }
            guarantees = stronger;
        }
    }
    let Some(guaranteed) = reducer.buchi(&guarantees, budget)? else { return Ok(None) };
    guaranteed.rejected_among(&reducer.automaton(reducer.translation.assumption, budget)?, budget).map(Some)
}

/// `G F b`, for `G (a | F b)`.
fn recurrence(formula: Id, forms: &mut NormalForms) -> Option<Id> {
    let Node::Or(alternatives) = forms.node(forms.under_always(formula)?) else { return None };
    let eventually = alternatives.iter().copied().find(|&one| forms.under_eventually(one).is_some())?;
    Some(forms.release(Steps::ALL, Id::FALSE, eventually))
}
