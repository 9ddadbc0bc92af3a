//! Formulas in negation normal form. Each is simplified as it is made, and stored once.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::formula::{Ltl, Steps};
use crate::support::Numbered;

/// A formula, by its place among the [`NormalForms`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Id(u32);

impl Id {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);
}

/// An atom or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Literal {
    pub atom: u32,
    pub holds: bool,
}

impl Literal {
    pub fn negated(self) -> Self {
        Self { holds: !self.holds, ..self }
    }

    pub fn fits(self, letter: &[bool]) -> bool {
        letter[self.atom as usize] == self.holds
    }
}

/// `F b` is `true U b`, and `G b` is `false R b`. The operands of `And` and `Or` are sorted, and `true` is the `And` of
/// none.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Literal(Literal),
    And(Vec<Id>),
    Or(Vec<Id>),
    Next(Id),
    Until(Steps, Id, Id),
    Release(Steps, Id, Id),
}

impl Node {
    pub fn operands(&self) -> Vec<Id> {
        match self {
            Self::Literal(_) => Vec::new(),
            Self::And(all) | Self::Or(all) => all.clone(),
            Self::Next(a) => vec![*a],
            Self::Until(_, a, b) | Self::Release(_, a, b) => vec![*a, *b],
        }
    }
}

/// Which operators without an end a formula has.
#[derive(Clone, Copy)]
struct Unbounded {
    until: bool,
    release: bool,
}

pub struct NormalForms {
    nodes: Numbered<Node>,
    unbounded: Vec<Unbounded>,
    negations: FxHashMap<Id, Id>,
}

impl Default for NormalForms {
    fn default() -> Self {
        let mut forms = Self { nodes: Numbered::default(), unbounded: Vec::new(), negations: FxHashMap::default() };
        forms.add(Node::And(Vec::new()));
        forms.add(Node::Or(Vec::new()));
        forms
    }
}

impl NormalForms {
    pub fn node(&self, id: Id) -> &Node {
        &self.nodes[id.0 as usize]
    }

    /// Whether every word that violates it has a prefix that shows so, as far as its operators tell.
    pub fn is_safety(&self, id: Id) -> bool {
        !self.unbounded[id.0 as usize].until
    }

    /// The same for every word that satisfies it.
    pub fn is_cosafety(&self, id: Id) -> bool {
        !self.unbounded[id.0 as usize].release
    }

    /// The formulas whose `&` it is.
    pub fn conjuncts(&self, id: Id) -> Vec<Id> {
        if let Node::And(all) = self.node(id) { all.clone() } else { vec![id] }
    }

    /// `b`, if it is `F b`.
    pub fn under_eventually(&self, id: Id) -> Option<Id> {
        if let Node::Until(Steps::ALL, Id::TRUE, b) = *self.node(id) { Some(b) } else { None }
    }

    /// `b`, if it is `G b`.
    pub fn under_always(&self, id: Id) -> Option<Id> {
        if let Node::Release(Steps::ALL, Id::FALSE, b) = *self.node(id) { Some(b) } else { None }
    }

    pub fn literal(&self, id: Id) -> Option<Literal> {
        if let Node::Literal(literal) = *self.node(id) { Some(literal) } else { None }
    }

    /// Whether the two differ at most in their last step, and the first implies the second.
    pub fn is_as_tight(&self, tight: Id, loose: Id) -> bool {
        let last = |steps: &Steps| steps.last.unwrap_or(u32::MAX);
        match (self.node(tight), self.node(loose)) {
            (Node::Until(s, a, b), Node::Until(t, c, d)) => (s.first, a, b) == (t.first, c, d) && last(s) <= last(t),
            (Node::Release(s, a, b), Node::Release(t, c, d)) => {
                (s.first, a, b) == (t.first, c, d) && last(s) >= last(t)
            }
            _ => tight == loose,
        }
    }

    pub fn of(&mut self, formula: &Ltl) -> Id {
        let all: Vec<_> = formula.operands().into_iter().map(|operand| self.of(operand)).collect();
        match *formula {
            Ltl::Truth(truth) => [Id::FALSE, Id::TRUE][usize::from(truth)],
            Ltl::Atom(atom) => self.add(Node::Literal(Literal { atom, holds: true })),
            Ltl::Not(_) => self.not(all[0]),
            Ltl::And(_) | Ltl::Parity(..) => self.and(all),
            Ltl::Or(_) => self.or(all),
            Ltl::Implies(..) => self.implies(all[0], all[1]),
            Ltl::Iff(..) => {
                let both = [self.implies(all[0], all[1]), self.implies(all[1], all[0])];
                self.and(both)
            }
            Ltl::Next(_) => self.next(all[0]),
            Ltl::Eventually(steps, _) => self.until(steps, Id::TRUE, all[0]),
            Ltl::Always(steps, _) => self.release(steps, Id::FALSE, all[0]),
            Ltl::Until(steps, ..) => self.until(steps, all[0], all[1]),
            Ltl::Release(steps, ..) => self.release(steps, all[0], all[1]),
            Ltl::WeakUntil(steps, ..) => {
                let released = if steps.first == 0 { all[1] } else { self.implies(all[0], all[1]) };
                let either = self.or(all);
                self.release(steps, released, either)
            }
        }
    }

    /// The formula for a reader. It is cut short where it would be very long.
    pub fn written(&self, id: Id, room: &mut usize) -> Arc<Ltl> {
        *room = room.saturating_sub(1);
        let is_full = *room == 0;
        let mut of = |id| self.written(id, room);
        Arc::new(match *self.node(id) {
            _ if is_full || id == Id::TRUE || id == Id::FALSE => Ltl::Truth(id != Id::FALSE),
            Node::Literal(Literal { atom, holds: true }) => Ltl::Atom(atom),
            Node::Literal(Literal { atom, holds: false }) => Ltl::Not(Ltl::Atom(atom).into()),
            Node::And(ref all) => Ltl::And(all.iter().copied().map(of).collect()),
            Node::Or(ref all) => Ltl::Or(all.iter().copied().map(of).collect()),
            Node::Next(a) => Ltl::Next(of(a)),
            Node::Until(steps, Id::TRUE, b) => Ltl::Eventually(steps, of(b)),
            Node::Release(steps, Id::FALSE, b) => Ltl::Always(steps, of(b)),
            Node::Until(steps, a, b) => Ltl::Until(steps, of(a), of(b)),
            Node::Release(steps, a, b) => match self.node(b) {
                Node::Or(two) if steps.first == 0 && two.len() == 2 && two.contains(&a) => {
                    Ltl::WeakUntil(steps, of(two[usize::from(two[0] == a)]), of(a))
                }
                _ => Ltl::Release(steps, of(a), of(b)),
            },
        })
    }

    pub fn not(&mut self, id: Id) -> Id {
        if let Some(&known) = self.negations.get(&id) {
            return known;
        }
        let node = self.node(id).clone();
        let all: Vec<_> = node.operands().into_iter().map(|operand| self.not(operand)).collect();
        let negation = match node {
            Node::Literal(literal) => self.add(Node::Literal(literal.negated())),
            Node::And(_) => self.or(all),
            Node::Or(_) => self.and(all),
            Node::Next(_) => self.next(all[0]),
            Node::Until(steps, ..) => self.release(steps, all[0], all[1]),
            Node::Release(steps, ..) => self.until(steps, all[0], all[1]),
        };
        self.negations.insert(id, negation);
        negation
    }

    pub fn and(&mut self, operands: impl IntoIterator<Item = Id>) -> Id {
        self.junction(operands, Id::FALSE, Node::And)
    }

    pub fn or(&mut self, operands: impl IntoIterator<Item = Id>) -> Id {
        self.junction(operands, Id::TRUE, Node::Or)
    }

    pub fn implies(&mut self, premise: Id, conclusion: Id) -> Id {
        let denied = self.not(premise);
        self.or([denied, conclusion])
    }

    fn junction(&mut self, operands: impl IntoIterator<Item = Id>, deciding: Id, make: fn(Vec<Id>) -> Node) -> Id {
        let mut all = Vec::new();
        for operand in operands {
            match (self.node(operand), deciding) {
                _ if operand == deciding => return deciding,
                (Node::And(inner), Id::FALSE) | (Node::Or(inner), Id::TRUE) => all.extend(inner),
                _ => all.push(operand),
            }
        }
        all.sort_unstable();
        all.dedup();
        if let [only] = all[..] { only } else { self.add(make(all)) }
    }

    fn next(&mut self, a: Id) -> Id {
        if a == Id::TRUE || a == Id::FALSE { a } else { self.add(Node::Next(a)) }
    }

    pub fn until(&mut self, steps: Steps, a: Id, b: Id) -> Id {
        let is_now = steps.first == 0 && (steps.last == Some(0) || b == Id::TRUE || a == Id::FALSE || a == b);
        // `F F b` is `F b`, and `F G F b` is `G F b`.
        let is_repeated =
            (steps, a) == (Steps::ALL, Id::TRUE) && self.under_eventually(self.under_always(b).unwrap_or(b)).is_some();
        if b == Id::FALSE || is_now || is_repeated { b } else { self.add(Node::Until(steps, a, b)) }
    }

    pub fn release(&mut self, steps: Steps, a: Id, b: Id) -> Id {
        let is_now = steps.first == 0 && (steps.last == Some(0) || b == Id::FALSE || a == Id::TRUE || a == b);
        let is_repeated =
            (steps, a) == (Steps::ALL, Id::FALSE) && self.under_always(self.under_eventually(b).unwrap_or(b)).is_some();
        match self.node(b).clone() {
            _ if b == Id::TRUE || is_now || is_repeated => b,
            // So that a conjunction under `G` is split like any other.
            Node::And(all) if a == Id::FALSE => {
                let each: Vec<_> = all.into_iter().map(|one| self.release(steps, a, one)).collect();
                self.and(each)
            }
            _ => self.add(Node::Release(steps, a, b)),
        }
    }

    fn add(&mut self, node: Node) -> Id {
        let mut unbounded = Unbounded {
            until: matches!(node, Node::Until(Steps { last: None, .. }, ..)),
            release: matches!(node, Node::Release(Steps { last: None, .. }, ..)),
        };
        for Unbounded { until, release } in node.operands().into_iter().map(|id| self.unbounded[id.0 as usize]) {
            unbounded = Unbounded { until: unbounded.until || until, release: unbounded.release || release };
        }
        let (place, is_new) = self.nodes.insert_full(node);
        self.unbounded.extend(is_new.then_some(unbounded));
        Id(place as u32)
    }
}
