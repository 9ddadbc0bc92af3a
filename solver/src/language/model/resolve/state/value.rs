//! What an expression comes to.

use crate::language::model::eval::Term;
use crate::language::model::syntax::Span;
use crate::language::vocabulary::Type;

/// A term with its type, or an array with the type of its entries.
#[derive(Clone, Copy)]
pub struct Value {
    pub term: Term,
    /// `None` after an error.
    pub kind: Option<Type>,
    /// The enumeration by whose names it is shown.
    pub enumeration: Option<u32>,
    /// For an array, its place among the [`Arrays`](super::Arrays).
    pub array: Option<u32>,
    /// If it has a temporal operator or speaks of knowledge, its place among the [`Formulas`](super::Formulas). It then
    /// has no term.
    pub formula: Option<u32>,
    /// Whether the term means nothing, because it depends on an error or on a constant that has no value. It then
    /// causes no further errors.
    pub is_placeholder: bool,
    /// How many terms it has, with formulas written out.
    pub size: u32,
    pub span: Span,
}

impl Value {
    /// The first of some values, with what they all share.
    pub fn shared(values: &[Self]) -> Self {
        let enumeration =
            values[0].enumeration.filter(|_| values.iter().all(|one| one.enumeration == values[0].enumeration));
        Self { enumeration, is_placeholder: values.iter().any(|one| one.is_placeholder), size: 1, ..values[0] }
    }
}
