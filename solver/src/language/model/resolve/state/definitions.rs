//! The definitions that have a value, and those that are being worked out.

use rustc_hash::{FxHashMap, FxHashSet};

use super::value::Value;
use crate::language::model::program::PartialOperation;
use crate::language::model::syntax::Span;

/// A definition that is being worked out.
#[derive(Clone, Copy)]
pub struct Use {
    pub index: u32,
    pub copy: Option<u32>,
    pub span: Span,
    /// How many locals were bound before its parameters.
    pub locals: usize,
    /// The first of the open ones that is a call, with its place in the text.
    pub call: Option<(u32, Span)>,
    /// Whether it is a formula with parameters that is checked without a call, or is called by one.
    pub is_only_checked: bool,
}

#[derive(Default)]
pub struct Definitions {
    /// Under each renaming. For a formula with parameters, it is what its last call gave.
    pub values: FxHashMap<(u32, Option<u32>), Value>,
    /// Each is used by the one before.
    pub open: Vec<Use>,
    pub is_open: FxHashSet<(u32, Option<u32>)>,
    /// The starts of the errors for which a call has been shown.
    pub traced: FxHashSet<usize>,
    /// The partial operations that the program has.
    pub noted: FxHashSet<PartialOperation>,
}

impl Definitions {
    /// How many are being worked out.
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// The outermost call that is being written out.
    pub fn call(&self) -> Option<Span> {
        Some(self.open.last()?.call?.1)
    }
}
