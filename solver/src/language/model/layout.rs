//! A valuation as a few words. The first variable has the highest bits, so that words sort as valuations do.

use serde::{Deserialize, Serialize};

use super::eval::{Machine, Memo, Terms};
use crate::language::vocabulary::Variable;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Field {
    pub word: u32,
    pub shift: u32,
    pub mask: u64,
    pub low: i64,
    pub high: i64,
}

impl Field {
    #[inline(always)]
    pub fn get(&self, words: &[u64]) -> i64 {
        (words[self.word as usize] >> self.shift & self.mask) as i64 + self.low
    }

    /// The bits of a value within its word.
    #[inline(always)]
    pub fn bits(&self, value: i64) -> u64 {
        ((value - self.low) as u64) << self.shift
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Layout {
    pub fields: Vec<Field>,
    /// The words of one valuation: at least 1.
    pub width: usize,
}

impl Layout {
    pub fn of(variables: &[Variable]) -> Self {
        let (mut word, mut free) = (0, u64::BITS);
        let field = |variable: &Variable| {
            let (low, high) = variable.range.unwrap_or_default();
            let bits = (u64::BITS - high.abs_diff(low).leading_zeros()).max(1);
            if bits > free {
                (word, free) = (word + 1, u64::BITS);
            }
            free -= bits;
            Field { word, shift: free, mask: (1 << bits) - 1, low, high }
        };
        let fields = variables.iter().map(field).collect();
        Self { fields, width: word as usize + 1 }
    }

    /// How many of its highest bits a valuation uses, if it is one word.
    pub fn bits(&self) -> Option<u32> {
        (self.width == 1).then(|| self.fields.last().map_or(1, |last| u64::BITS - last.shift))
    }

    /// What a machine needs to remember values across the states of this layout.
    pub fn memo(&self, terms: &Terms) -> Memo {
        Memo::new(terms, self.fields.iter().map(|field| (field.word == 0).then_some(field.mask << field.shift)))
    }

    /// Moves a machine to the state with this valuation.
    #[inline]
    pub fn enter(&self, words: &[u64], machine: &mut Machine<'_>) {
        for (field, value) in self.fields.iter().zip(machine.enter(words[0])) {
            *value = field.get(words) as f64;
        }
    }
}
