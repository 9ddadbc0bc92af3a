//! Requirements in normal form, split into conjuncts that each get automata of their own.

use super::automata::Tableau;
use super::ltl::{Id, Node};
use super::requirements::{Knower, Requirements};

/// That the assumptions imply one conjunct of a guarantee.
#[derive(Clone, Copy)]
pub struct Conjunct {
    /// The guarantee's place among the lines.
    pub line: usize,
    pub guarantee: Id,
    /// The whole implication, and its negation.
    pub holds: Id,
    pub fails: Id,
}

pub struct Translation {
    pub tableau: Tableau,
    /// All assumptions.
    pub assumption: Id,
    pub conjuncts: Vec<Conjunct>,
}

impl Translation {
    pub fn of(requirements: &Requirements) -> Self {
        let (mut tableau, mut conjuncts) = (Tableau::default(), Vec::new());
        let forms = &mut tableau.forms;
        let assumed: Vec<_> = requirements.assumptions().map(|line| forms.of(&line.formula)).collect();
        let assumption = forms.and(assumed);
        for (line, requirement) in requirements.guarantees() {
            let whole = forms.of(&requirement.formula);
            for guarantee in forms.conjuncts(whole) {
                let (holds, denied) = (forms.implies(assumption, guarantee), forms.not(guarantee));
                conjuncts.push(Conjunct { line, guarantee, holds, fails: forms.and([assumption, denied]) });
            }
        }
        Self { tableau, assumption, conjuncts }
    }

    /// Whether every play that violates it is ended for that, as far as its operators tell.
    pub fn is_safety(&self) -> bool {
        self.conjuncts.iter().all(|conjunct| self.tableau.forms.is_safety(conjunct.holds))
    }

    /// The same for every play that satisfies it.
    pub fn is_cosafety(&self) -> bool {
        self.conjuncts.iter().all(|conjunct| self.tableau.forms.is_cosafety(conjunct.holds))
    }

    /// Whether it may ask her not to know something, so that seeing more can hurt her.
    pub fn negates_her_knowledge(&self, requirements: &Requirements) -> bool {
        let mut todo: Vec<_> = self.conjuncts.iter().map(|conjunct| conjunct.holds).collect();
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(id) = todo.pop() {
            let node = self.tableau.forms.node(id);
            if let Node::Literal(literal) = node
                && !literal.holds
                && requirements.atoms[literal.atom as usize].meaning.knower() == Some(&Knower::Player1)
            {
                return true;
            }
            todo.extend(node.operands().into_iter().filter(|&operand| seen.insert(operand)));
        }
        false
    }
}
