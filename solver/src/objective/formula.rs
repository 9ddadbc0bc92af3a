//! What she is to achieve, over conditions that a language supplies.

use serde::{Deserialize, Serialize};

/// The form of an objective. `a` is what must hold on the way, and `b` is its goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum ObjectiveKind {
    /// `F b`, or `a U b`.
    Reach,
    /// `a W b`.
    WeakUntil,
    /// `G a`.
    Safe,
    /// `G F b`, or `(G a) & G F b`.
    Buchi,
    /// `F G b`, or `(G a) & F G b`.
    CoBuchi,
    /// `parity b`, or `(G a) & parity b`.
    Parity,
    /// Any other formula of LTL, or assumptions and guarantees. One of the forms above counts as this too if she does
    /// not see its priority.
    Temporal,
}

/// An objective whose atoms, of type `A`, have a value in each state: 0 or 1 for a condition, or a priority.
#[derive(Clone, Copy, Debug)]
pub struct Formula<A> {
    pub kind: ObjectiveKind,
    /// What must hold on the way, or for ever.
    pub safe: Option<A>,
    /// What is to be reached or seen again, or the priority.
    pub goal: Option<A>,
}

/// What a formula makes of one state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Judgement {
    /// The play ends there, and is won.
    Target,
    /// The play ends there, and is lost.
    Unsafe,
    /// The play goes on, and sees this priority.
    Priority(u32),
}

impl<A> Formula<A> {
    /// The same formula over labels that are numbered from 0, and the atom that each stands for.
    pub fn numbered(self) -> (Formula<usize>, Vec<A>) {
        let mut atoms = Vec::new();
        let mut number = |atom: A| {
            atoms.push(atom);
            atoms.len() - 1
        };
        (Formula { kind: self.kind, safe: self.safe.map(&mut number), goal: self.goal.map(&mut number) }, atoms)
    }

    /// Whether the play ends where the goal holds.
    pub fn has_target(&self) -> bool {
        matches!(self.kind, ObjectiveKind::Reach | ObjectiveKind::WeakUntil)
    }

    /// Judges a state. It asks for no `value` that it does not need, since an atom may have none once the play is over.
    #[inline]
    pub fn judge<E>(&self, mut value: impl FnMut(&A) -> Result<u32, E>) -> Result<Judgement, E> {
        let mut value = |atom: &Option<A>, otherwise| atom.as_ref().map_or(Ok(otherwise), &mut value);
        if self.has_target() && value(&self.goal, 0)? != 0 {
            return Ok(Judgement::Target);
        } else if value(&self.safe, 1)? == 0 {
            return Ok(Judgement::Unsafe);
        }
        Ok(Judgement::Priority(match self.kind {
            ObjectiveKind::Reach => 1,
            ObjectiveKind::WeakUntil | ObjectiveKind::Safe => 0,
            ObjectiveKind::Buchi => u32::from(value(&self.goal, 0)? == 0),
            ObjectiveKind::CoBuchi => 1 + u32::from(value(&self.goal, 0)? != 0),
            ObjectiveKind::Parity | ObjectiveKind::Temporal => value(&self.goal, 0)?,
        }))
    }

    /// The priority of the states in which the play has ended. It decides nothing, but exports show it.
    pub(super) fn end_priority(&self) -> u32 {
        u32::from(!matches!(self.kind, ObjectiveKind::WeakUntil | ObjectiveKind::Safe))
    }
}
