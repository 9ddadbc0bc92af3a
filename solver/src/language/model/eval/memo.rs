//! Remembers the values of terms across states. Most terms read few variables, and so have few cases.

use super::term::{Term, Terms};

const SLOTS: usize = 1 << 13;
/// A term that reads more bits than this is not remembered.
const MOST_BITS: u32 = 20;
/// The bits that such a term is said to read.
const ALL: u64 = u64::MAX;

/// A term with the values of the variables that it reads, and its slot in the memo.
#[derive(Clone, Copy)]
pub struct Case {
    slot: usize,
    key: (Term, u64),
}

#[derive(Default)]
pub struct Memo {
    /// For each term, the bits that it depends on in the first word of a valuation.
    reads: Vec<u64>,
    /// Each slot keeps the last case that fell in it.
    slots: Vec<((Term, u64), f64)>,
}

impl Memo {
    /// `variables` has the bits of each variable, if it is in the first word.
    pub fn new(terms: &Terms, variables: impl Iterator<Item = Option<u64>>) -> Self {
        let mut reads: Vec<_> = variables.map(|bits| bits.unwrap_or(ALL)).collect();
        for term in (reads.len() as u32..terms.len() as u32).map(Term) {
            let bits = terms.form(term).operands().fold(0, |bits, operand| bits | reads[operand.index()]);
            reads.push(if bits.count_ones() > MOST_BITS { ALL } else { bits });
        }
        Self { reads, slots: vec![((Term(u32::MAX), 0), 0.0); SLOTS] }
    }

    /// The case of a term in the state whose first word this is, unless the term is not remembered.
    #[inline(always)]
    pub fn case(&self, term: Term, word: u64) -> Option<Case> {
        let bits = word & self.reads.get(term.index()).filter(|&&reads| reads != ALL)?;
        let hash = (bits ^ bits >> 32 ^ u64::from(term.0)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        Some(Case { slot: (hash >> (u64::BITS - SLOTS.ilog2())) as usize, key: (term, bits) })
    }

    #[inline(always)]
    pub fn get(&self, case: Case) -> Option<f64> {
        let (key, value) = self.slots[case.slot];
        (key == case.key).then_some(value)
    }

    pub fn set(&mut self, case: Case, value: f64) {
        self.slots[case.slot] = (case.key, value);
    }
}
