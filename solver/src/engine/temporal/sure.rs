//! Sure winning. She must leave no accepting run of an automaton for the violations.

use super::products::{parity_product, sees_letters};
use super::reducer::{Reduced, Reducer};
use super::trees::game_of_trees;
use crate::objective::ltl::{Id, Node, NormalForms, Steps};
use crate::solution::basis::{Reduction, Strength};
use crate::solution::{Solution, Winning};
use crate::support::budget::{Budget, Stop};

/// The work of each way's first turn: a few milliseconds. Each later turn has four times that of the one before.
const FIRST_TURN: u64 = 1 << 23;

/// A way to follow the violations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    /// All runs of the automata for all conjuncts, side by side.
    Union,
    /// The same with her knowledge always in the trees, even if she sees the letters. The others are tested against it.
    General,
    /// Where each guarantee has a deterministic Büchi automaton, wait for each in turn. That spares the trees every
    /// order in which guarantees can come to be owed.
    InTurn,
    /// The same with each `G (a => F b)` made `G F b`. She then need not remember what was asked for.
    Recurrence,
    /// Only the conjunct at this place among those that speak of liveness.
    Alone(usize),
}

impl Way {
    fn strength(self) -> Strength {
        match self {
            Self::Union | Self::General | Self::InTurn => Strength::Same,
            Self::Recurrence => Strength::Stronger,
            Self::Alone(_) => Strength::Weaker,
        }
    }
}

/// The ways take turns of work until one settles the game. Those that give smaller controllers and simpler reasons go
/// first.
pub fn solve(reducer: &mut Reducer<'_>, budget: &mut Budget<'_>) -> Result<Reduction<Solution>, Stop> {
    if let Some(reduced) = reducer.as_it_is() {
        return reducer.solve(reduced, Winning::Sure, Strength::Same, budget);
    }
    let mut ways = match reducer.liveness.len() {
        1 => vec![Way::Union, Way::InTurn],
        count => {
            [Way::Recurrence].into_iter().chain((0..count).map(Way::Alone)).chain([Way::InTurn, Way::Union]).collect()
        }
    };
    let (mut quota, mut limit) = (FIRST_TURN, None);
    while !ways.is_empty() {
        let turns = std::mem::take(&mut ways);
        let alone = turns.iter().filter(|way| matches!(way, Way::Alone(_))).count() as u64;
        for &way in &turns {
            let share = match way {
                _ if turns.len() == 1 => u64::MAX,
                Way::Alone(_) => FIRST_TURN.max(quota / alone),
                _ => quota,
            };
            let turn = |budget: &mut Budget<'_>| {
                let reduced = reduce(reducer, way, budget)?;
                reduced.map(|reduced| reducer.solve(reduced, Winning::Sure, way.strength(), budget)).transpose()
            };
            match budget.attempt(share, turn) {
                Ok(Some(Some(found))) if found.strength.settles(found.solution.initial_winning()) => return Ok(found),
                Ok(Some(_)) => {}
                Ok(None) => ways.push(way),
                Err(stop @ (Stop::Memory { .. } | Stop::Automaton { .. })) => limit = Some(stop),
                Err(stop) => return Err(stop),
            }
        }
        quota = quota.saturating_mul(4);
    }
    Err(limit.expect("the general way settles every game that it finishes"))
}

/// The reduction that takes no short cut.
pub fn general(reducer: &mut Reducer<'_>, budget: &mut Budget<'_>) -> Result<Reduced, Stop> {
    game_of_trees(reducer.game, reducer.temporal, &reducer.violations(budget)?, budget)
}

/// `None` if the way does not apply.
pub fn reduce(reducer: &mut Reducer<'_>, way: Way, budget: &mut Budget<'_>) -> Result<Option<Reduced>, Stop> {
    let violations = match way {
        Way::General => return general(reducer, budget).map(Some),
        Way::Union => reducer.violations(budget)?,
        Way::Alone(at) => match reducer.liveness.get(at) {
            Some(conjunct) => reducer.automaton(conjunct.fails, budget)?,
            None => return Ok(None),
        },
        Way::InTurn | Way::Recurrence => {
            let (written, forms) =
                (reducer.liveness.iter().map(|one| one.guarantee), &mut reducer.translation.tableau.forms);
            let guarantees: Vec<_> = written
                .clone()
                .map(|one| if way == Way::InTurn { one } else { recurrence(one, forms).unwrap_or(one) })
                .collect();
            if way == Way::Recurrence && written.eq(guarantees.iter().copied()) {
                return Ok(None);
            }
            let Some(guaranteed) = reducer.buchi(&guarantees, budget)? else { return Ok(None) };
            guaranteed.rejected_among(&reducer.automaton(reducer.translation.assumption, budget)?, budget)?
        }
    };
    let (game, temporal) = (reducer.game, reducer.temporal);
    let reduced = match sees_letters(game, temporal) {
        true => parity_product(game, temporal, &violations, false, budget),
        false => game_of_trees(game, temporal, &violations, budget),
    };
    reduced.map(Some)
}

/// `G F b`, for `G (a | F b)`.
fn recurrence(formula: Id, forms: &mut NormalForms) -> Option<Id> {
    let Node::Or(alternatives) = forms.node(forms.under_always(formula)?) else { return None };
    let eventually = alternatives.iter().copied().find(|&one| forms.under_eventually(one).is_some())?;
    Some(forms.release(Steps::ALL, Id::FALSE, eventually))
}
