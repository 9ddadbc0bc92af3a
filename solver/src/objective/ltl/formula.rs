//! A formula as it is written.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

/// A formula is written out up to about this many bytes.
const MOST_WRITTEN: usize = 4000;

/// The moves from now that an operator speaks of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Steps {
    pub first: u32,
    /// `None` is for ever.
    pub last: Option<u32>,
}

impl Steps {
    pub const ALL: Self = Self { first: 0, last: None };

    /// The same moves as seen one move later, if any is left.
    pub fn later(self) -> Option<Self> {
        let last = self.last.map_or(Some(None), |last| last.checked_sub(1).map(Some))?;
        Some(Self { first: self.first.saturating_sub(1), last })
    }

    /// As it follows an operator.
    fn spelling(self) -> String {
        match (self.first, self.last) {
            (0, None) => String::new(),
            (0, Some(last)) => format!("<={last}"),
            (first, None) => format!(">={first}"),
            (first, Some(last)) => format!("[{first},{last}]"),
        }
    }
}

/// Languages limit its depth, so it may be walked by recursion.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Ltl {
    Truth(bool),
    Atom(u32),
    Not(Arc<Ltl>),
    And(Vec<Arc<Ltl>>),
    Or(Vec<Arc<Ltl>>),
    Implies(Arc<Ltl>, Arc<Ltl>),
    Iff(Arc<Ltl>, Arc<Ltl>),
    Next(Arc<Ltl>),
    Eventually(Steps, Arc<Ltl>),
    Always(Steps, Arc<Ltl>),
    Until(Steps, Arc<Ltl>, Arc<Ltl>),
    WeakUntil(Steps, Arc<Ltl>, Arc<Ltl>),
    Release(Steps, Arc<Ltl>, Arc<Ltl>),
    /// The atom that gives the priority, and the same condition in the other operators. That depends on the priorities
    /// that occur, so it is filled in once the arena is known.
    Parity(u32, Arc<Ltl>),
}

impl Ltl {
    /// `G F` before it.
    pub fn infinitely_often(self) -> Self {
        Self::Always(Steps::ALL, Self::Eventually(Steps::ALL, self.into()).into())
    }

    pub fn operands(&self) -> Vec<&Arc<Self>> {
        match self {
            Self::Truth(_) | Self::Atom(_) => Vec::new(),
            Self::And(all) | Self::Or(all) => all.iter().collect(),
            Self::Not(a) | Self::Next(a) | Self::Eventually(_, a) | Self::Always(_, a) | Self::Parity(_, a) => vec![a],
            Self::Implies(a, b) | Self::Iff(a, b) => vec![a, b],
            Self::Until(_, a, b) | Self::WeakUntil(_, a, b) | Self::Release(_, a, b) => vec![a, b],
        }
    }

    /// Whether it speaks of the present round alone.
    pub fn is_propositional(&self) -> bool {
        let is_boolean = matches!(self, Self::Not(_) | Self::And(_) | Self::Or(_) | Self::Implies(..) | Self::Iff(..));
        matches!(self, Self::Truth(_) | Self::Atom(_))
            || is_boolean && self.operands().iter().all(|operand| operand.is_propositional())
    }

    /// Gives each `parity` the meaning that belongs to its atom.
    pub fn define_parity(&mut self, meaning: &mut dyn FnMut(u32) -> Self) {
        let operands = match self {
            Self::Parity(priority, own) => return *own = meaning(*priority).into(),
            Self::Truth(_) | Self::Atom(_) => Vec::new(),
            Self::And(all) | Self::Or(all) => all.iter_mut().collect(),
            Self::Not(a) | Self::Next(a) | Self::Eventually(_, a) | Self::Always(_, a) => vec![a],
            Self::Implies(a, b) | Self::Iff(a, b) => vec![a, b],
            Self::Until(_, a, b) | Self::WeakUntil(_, a, b) | Self::Release(_, a, b) => vec![a, b],
        };
        operands.into_iter().for_each(|operand| Arc::make_mut(operand).define_parity(meaning));
    }

    /// With brackets round every operand that could be read in another way.
    pub fn bracketed<'a>(&self, atom: &dyn Fn(u32) -> &'a str) -> String {
        let mut out = String::new();
        self.write(atom, &mut out);
        out
    }

    fn write<'a>(&self, atom: &dyn Fn(u32) -> &'a str, out: &mut String) {
        let (sign, is_prefix) = match self {
            _ if out.len() > MOST_WRITTEN => return out.extend((!out.ends_with('…')).then_some('…')),
            Self::Truth(truth) => return *out += &truth.to_string(),
            Self::Atom(number) => return *out += atom(*number),
            Self::Parity(number, _) => {
                *out += "parity ";
                return Self::Atom(*number).write_operand(false, atom, out);
            }
            Self::Not(_) => ("!".to_owned(), true),
            Self::Next(_) => ("X ".to_owned(), true),
            Self::Eventually(steps, _) => (format!("F{} ", steps.spelling()), true),
            Self::Always(steps, _) => (format!("G{} ", steps.spelling()), true),
            Self::And(_) => (" & ".to_owned(), false),
            Self::Or(_) => (" | ".to_owned(), false),
            Self::Implies(..) => (" => ".to_owned(), false),
            Self::Iff(..) => (" <=> ".to_owned(), false),
            Self::Until(steps, ..) => (format!(" U{} ", steps.spelling()), false),
            Self::WeakUntil(steps, ..) => (format!(" W{} ", steps.spelling()), false),
            Self::Release(steps, ..) => (format!(" R{} ", steps.spelling()), false),
        };
        for (at, operand) in self.operands().into_iter().enumerate() {
            *out += if is_prefix || at > 0 { &sign } else { "" };
            operand.write_operand(is_prefix && !matches!(self, Self::Not(_)), atom, out);
            if out.len() > MOST_WRITTEN && out.contains('…') {
                break;
            }
        }
    }

    /// After `F`, `G` or `X`, another of them needs no brackets.
    fn write_operand<'a>(&self, follows_temporal: bool, atom: &dyn Fn(u32) -> &'a str, out: &mut String) {
        let is_bare = match self {
            Self::Truth(_) | Self::Not(_) => true,
            Self::Atom(number) => is_one_piece(atom(*number)),
            Self::Next(_) | Self::Eventually(..) | Self::Always(..) => follows_temporal,
            _ => false,
        };
        *out += if is_bare { "" } else { "(" };
        self.write(atom, out);
        *out += if is_bare { "" } else { ")" };
    }
}

/// Whether a text is a name, a label or a call, with no operator outside its brackets.
fn is_one_piece(text: &str) -> bool {
    let (mut depth, mut is_quoted) = (0, false);
    text.chars().all(|c| {
        is_quoted ^= c == '"';
        depth += if is_quoted { 0 } else { i32::from("([".contains(c)) - i32::from(")]".contains(c)) };
        is_quoted || depth > 0 || c.is_alphanumeric() || "_\")]".contains(c)
    })
}
