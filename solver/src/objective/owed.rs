//! What the guarantees still ask for at some point of a play, by the progression of their formulas.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::automata::{Obligations, Tableau};
use super::ltl::{Id, Ltl};
use super::temporal::Temporal;
use crate::game::{Action, Game, State};
use crate::support::budget::{Budget, Stop};

/// A formula that is owed has about this many operators at most.
const MOST_OPERATORS: usize = 10_000;

/// A formula that must hold from the next round on.
pub struct Debt {
    /// The line of its guarantee.
    pub line: usize,
    pub formula: Arc<Ltl>,
    /// Whether it is owed in every play that fits what she has seen.
    pub is_certain: bool,
}

/// What is owed after these rounds, each of which is her knowledge and the action that led to it. What a guarantee asks
/// for in every round anyway is left out.
pub fn owed(
    game: &Game,
    temporal: &Temporal,
    rounds: &[(Option<Action>, &[State])],
    budget: &mut Budget<'_>,
) -> Result<Vec<Debt>, Stop> {
    let (mut tableau, mut debts) = (Tableau::default(), Vec::new());
    for (line, requirement) in temporal.requirements().guarantees() {
        let whole = tableau.forms.of(&requirement.formula);
        let start = tableau.forms.conjuncts(whole);
        // Each true state that she thinks possible, with what is left on some way to it.
        let mut left = BTreeSet::from([(State::SINK, vec![start.clone()])]);
        for &(action, knowledge) in rounds {
            for (from, alternatives) in std::mem::take(&mut left) {
                let next = action.map_or(knowledge.to_vec(), |action| game.successors(from, action).collect());
                for to in next.into_iter().filter(|to| *to != State::SINK && knowledge.binary_search(to).is_ok()) {
                    left.insert((to, tableau.after(&alternatives, temporal.letter(to), budget)?));
                }
            }
        }
        let is_standing = |tableau: &Tableau, id: Id| start.contains(&id) && tableau.forms.under_always(id).is_some();
        let mut cases = Vec::new();
        for (_, alternatives) in &left {
            let mut case = conjuncts(alternatives, &mut tableau);
            case.retain(|&id| !is_standing(&tableau, id));
            cases.push(case);
        }
        debts.extend(cases.iter().flatten().copied().collect::<BTreeSet<_>>().into_iter().map(|id| Debt {
            line,
            formula: tableau.forms.written(id, &mut MOST_OPERATORS.clone()),
            is_certain: cases.iter().all(|case| case.contains(&id)),
        }));
    }
    Ok(debts)
}

/// The index of the first of these states with which the guarantee on that line is false whatever follows, if its
/// progression shows that.
pub fn broken_at(
    temporal: &Temporal,
    line: usize,
    states: impl Iterator<Item = State>,
    budget: &mut Budget<'_>,
) -> Result<Option<usize>, Stop> {
    let mut tableau = Tableau::default();
    let whole = tableau.forms.of(&temporal.requirements().lines[line].formula);
    let mut left = vec![tableau.forms.conjuncts(whole)];
    for (index, state) in states.enumerate() {
        left = tableau.after(&left, temporal.letter(state), budget)?;
        if left.is_empty() {
            return Ok(Some(index));
        }
    }
    Ok(None)
}

/// The obligations that all alternatives share, and one more for the choice between their other ones.
fn conjuncts(alternatives: &[Obligations], tableau: &mut Tableau) -> Vec<Id> {
    let is_shared = |id: &Id| alternatives.iter().all(|other| other.contains(id));
    let rests = alternatives.iter().map(|own| tableau.forms.and(own.iter().copied().filter(|id| !is_shared(id))));
    let rests: Vec<_> = rests.collect();
    let choice = Some(tableau.forms.or(rests)).filter(|&choice| choice != Id::TRUE);
    alternatives.iter().take(1).flatten().copied().filter(is_shared).chain(choice).collect()
}
