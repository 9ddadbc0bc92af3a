//! Terms: each distinct one is stored once, after its operands, and constants are folded as it is made.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::operator::{Fault, Operator};

/// A term, by its place among the [`Terms`]. The first ones are the variables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Term(pub u32);

impl Term {
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Form {
    Variable,
    /// The bits of an `f64`, in halves.
    Number(u32, u32),
    Fault(Fault),
    Apply(Operator, Term, Term),
    /// `|` if the flag is true, and `&` if it is false. The flag is also the value of an operand that decides the
    /// result.
    Junction(bool, Term, Term),
    If(Term, Term, Term),
}

impl Form {
    pub fn operands(self) -> impl Iterator<Item = Term> + Clone {
        let (operands, count) = match self {
            Self::Apply(_, a, b) | Self::Junction(_, a, b) => ([a, b, b], 1 + usize::from(a != b)),
            Self::If(a, b, c) => ([a, b, c], 3),
            _ => (Default::default(), 0),
        };
        operands.into_iter().take(count)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct Entry {
    form: Form,
    /// Its size as a tree, and how many terms have it as an operand. Both stop at their type's limit.
    size: u16,
    uses: u8,
    /// Whether evaluating it may end in a fault, other than an unlikely overflow.
    partial: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Terms {
    entries: Vec<Entry>,
    variables: usize,
    #[serde(skip)]
    known: FxHashMap<Form, Term>,
}

impl Terms {
    pub fn new(variables: usize) -> Self {
        let variable = Entry { form: Form::Variable, size: 1, uses: 0, partial: false };
        Self { entries: vec![variable; variables], variables, known: FxHashMap::default() }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn form(&self, term: Term) -> Form {
        self.entries[term.index()].form
    }

    pub fn is_partial(&self, term: Term) -> bool {
        self.entries[term.index()].partial
    }

    /// Whether several terms use it, and it has more than `size` terms itself.
    pub fn is_shared(&self, term: Term, size: u16) -> bool {
        let entry = self.entries[term.index()];
        entry.uses > 1 && entry.size > size
    }

    pub fn value(&self, term: Term) -> Option<f64> {
        let Form::Number(high, low) = self.form(term) else { return None };
        Some(f64::from_bits(u64::from(high) << 32 | u64::from(low)))
    }

    fn add(&mut self, form: Form) -> Term {
        let next = Term(self.entries.len() as u32);
        let term = *self.known.entry(form).or_insert(next);
        if term == next {
            let partial = match form {
                Form::Apply(Operator::Modulo, _, divisor) => self.value(divisor).is_none_or(|divisor| divisor == 0.0),
                Form::Apply(operator, ..) => operator.is_partial(),
                _ => matches!(form, Form::Fault(_)),
            };
            let mut entry = Entry { form, size: 1, uses: 0, partial };
            for operand in form.operands() {
                let operand = &mut self.entries[operand.index()];
                operand.uses = operand.uses.saturating_add(1);
                entry.size = entry.size.saturating_add(operand.size);
                entry.partial |= operand.partial;
            }
            self.entries.push(entry);
        }
        term
    }

    /// A new term that stands for any value. It is for a [`Search`](super::Search), and no machine may meet it.
    pub fn unknown(&mut self) -> Term {
        self.entries.push(Entry { form: Form::Variable, size: 1, uses: 0, partial: false });
        Term(self.entries.len() as u32 - 1)
    }

    pub fn fault(&mut self, fault: Fault) -> Term {
        self.add(Form::Fault(fault))
    }

    /// Counts a use from outside the terms, as by a guard.
    pub fn count_use(&mut self, term: Term) -> Term {
        let uses = &mut self.entries[term.index()].uses;
        *uses = uses.saturating_add(1);
        term
    }

    pub fn number(&mut self, value: f64) -> Term {
        self.add(Form::Number((value.to_bits() >> 32) as u32, value.to_bits() as u32))
    }

    pub fn apply(&mut self, operator: Operator, a: Term, b: Term) -> Term {
        match (self.value(a), self.value(b), self.form(a), self.form(b)) {
            (Some(a), Some(b), ..) => match operator.apply(a, b) {
                Ok(value) => self.number(value),
                Err(fault) => self.add(Form::Fault(fault)),
            },
            (.., Form::Fault(_), _) => a,
            (Some(_), .., Form::Fault(_)) => b,
            _ => self.add(Form::Apply(operator, a, b)),
        }
    }

    pub fn not(&mut self, a: Term) -> Term {
        self.apply(Operator::Not, a, a)
    }

    /// `a | b` if `is_or` is true, and otherwise `a & b`.
    pub fn junction(&mut self, is_or: bool, a: Term, b: Term) -> Term {
        let decides = |term| self.value(term).map(|value| (value != 0.0) == is_or);
        match (decides(a), decides(b)) {
            (Some(true), _) | (None, Some(false)) => a,
            (Some(false), _) => b,
            (None, Some(true)) if !self.is_partial(a) => b,
            _ if a == b || matches!(self.form(a), Form::Fault(_)) => a,
            _ => self.add(Form::Junction(is_or, a, b)),
        }
    }

    /// The disjunction of any number of terms if `is_or`, and otherwise their conjunction.
    pub fn join(&mut self, is_or: bool, terms: impl IntoIterator<Item = Term>) -> Term {
        let neutral = self.number(f64::from(!is_or));
        terms.into_iter().fold(neutral, |all, term| self.junction(is_or, all, term))
    }

    pub fn conditional(&mut self, condition: Term, then: Term, otherwise: Term) -> Term {
        match (self.value(condition), self.form(condition)) {
            (Some(0.0), _) => otherwise,
            (Some(_), _) => then,
            (_, Form::Fault(_)) => condition,
            _ => self.add(Form::If(condition, then, otherwise)),
        }
    }

    /// The option at `index`, where the first is at `low`. It halves the options, and takes the index to be in range.
    pub fn select(&mut self, index: Term, low: i64, options: &[Term]) -> Term {
        let (first, second) = options.split_at(options.len() / 2);
        if first.is_empty() {
            return second[0];
        }
        let middle = low + first.len() as i64;
        match (self.select(index, low, first), self.select(index, middle, second)) {
            (first, second) if first == second => first,
            (first, second) => {
                let middle = self.number(middle as f64);
                let is_first = self.apply(Operator::Less, index, middle);
                self.conditional(is_first, first, second)
            }
        }
    }

    /// The operands of a chain of `|` if `is_or`, or else of `&`, in order. A shared part of more than `size` terms
    /// stays whole.
    pub fn chain(&self, term: Term, is_or: bool, size: u16) -> Vec<Term> {
        let (mut operands, mut pending) = (Vec::new(), vec![term]);
        while let Some(part) = pending.pop() {
            match self.form(part) {
                Form::Junction(own, a, b) if own == is_or && (part == term || !self.is_shared(part, size)) => {
                    pending.extend([b, a]);
                }
                _ => operands.push(part),
            }
        }
        operands
    }

    /// The terms that these depend on, themselves included, each after its operands.
    pub fn below(&self, roots: impl IntoIterator<Item = Term>) -> Vec<Term> {
        let (mut found, mut pending) = (rustc_hash::FxHashSet::default(), Vec::from_iter(roots));
        while let Some(term) = pending.pop() {
            if found.insert(term.0) {
                pending.extend(self.form(term).operands());
            }
        }
        let mut found = Vec::from_iter(found);
        found.sort_unstable();
        found.into_iter().map(Term).collect()
    }

    /// A copy with only what the roots need. They are changed to their places in it.
    pub fn keeping(&self, roots: &mut [&mut Term]) -> Self {
        let (mut kept, mut places) = (Self::new(self.variables), vec![Term(0); self.len()]);
        for term in self.below(roots.iter().map(|root| **root)) {
            let place = |term: Term| places[term.index()];
            places[term.index()] = match self.form(term) {
                Form::Variable => term,
                Form::Apply(operator, a, b) => kept.add(Form::Apply(operator, place(a), place(b))),
                Form::Junction(is_or, a, b) => kept.add(Form::Junction(is_or, place(a), place(b))),
                Form::If(a, b, c) => kept.add(Form::If(place(a), place(b), place(c))),
                form => kept.add(form),
            };
        }
        roots.iter_mut().for_each(|root| **root = places[root.index()]);
        kept.seal();
        kept
    }

    /// Frees what is only needed to add terms.
    pub fn seal(&mut self) {
        self.known = FxHashMap::default();
    }
}
