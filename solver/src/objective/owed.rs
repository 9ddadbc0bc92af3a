//! What the guarantees still ask for at some point of a play, by the progression of their formulas.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::automata::{Obligations, Tableau};
use super::ltl::{Id, Ltl, Steps};
use super::temporal::Temporal;
use crate::game::{Action, Game, State};
use crate::support::budget::{Budget, Stop};

/// A formula that is owed has about this many operators at most.
const MOST_OPERATORS: usize = 10_000;

/// A formula that must hold now, and speaks of later rounds alone.
pub struct Debt {
    /// The line of its guarantee.
    pub line: usize,
    pub formula: Arc<Ltl>,
    /// Whether it is owed in every play that fits what she has seen.
    pub is_certain: bool,
}

/// What is owed after these rounds, each of which is her knowledge and the action that led to it. What a guarantee asks
/// for in every round anyway is left out, but `G F b` is always owed.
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
        let is_standing = |tableau: &Tableau, id: Id| {
            let each_round = tableau.forms.under_always(id).filter(|_| start.contains(&id));
            each_round.is_some_and(|inner| tableau.forms.under_eventually(inner).is_none())
        };
        let mut cases = Vec::new();
        for (_, alternatives) in &left {
            let mut case = conjuncts(alternatives, &mut tableau);
            case.retain(|&id| !is_standing(&tableau, id));
            cases.push(case);
        }
        debts.extend(cases.iter().flatten().copied().collect::<BTreeSet<_>>().into_iter().map(|id| Debt {
            line,
            formula: next(&tableau.forms.written(id, &mut MOST_OPERATORS.clone())),
            is_certain: cases.iter().all(|case| case.contains(&id)),
        }));
    }
    Ok(debts)
}

/// `X formula`, with the `X` drawn into its step bounds where that can be done.
fn next(formula: &Arc<Ltl>) -> Arc<Ltl> {
    let shifted = |steps: &Steps| Steps { first: steps.first + 1, last: steps.last.map(|last| last + 1) };
    Arc::new(match &**formula {
        Ltl::Truth(_) => return formula.clone(),
        Ltl::Always(Steps::ALL, inner) if matches!(**inner, Ltl::Eventually(Steps::ALL, _)) => return formula.clone(),
        Ltl::Eventually(Steps::ALL, inner) if matches!(**inner, Ltl::Always(Steps::ALL, _)) => return formula.clone(),
        Ltl::Always(steps, inner) => Ltl::Always(shifted(steps), inner.clone()),
        Ltl::Eventually(steps, inner) => Ltl::Eventually(shifted(steps), inner.clone()),
        Ltl::And(all) if !formula.is_propositional() => Ltl::And(all.iter().map(next).collect()),
        Ltl::Or(all) if !formula.is_propositional() => Ltl::Or(all.iter().map(next).collect()),
        _ => Ltl::Next(formula.clone()),
    })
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
    let mut rests: Vec<_> = rests.collect();
    // `a | F a` is `F a`.
    let awaited: Vec<_> = rests.iter().filter_map(|&rest| tableau.forms.under_eventually(rest)).collect();
    rests.retain(|rest| !awaited.contains(rest));
    let choice = Some(tableau.forms.or(rests)).filter(|&choice| choice != Id::TRUE);
    alternatives.iter().take(1).flatten().copied().filter(is_shared).chain(choice).collect()
}
