//! The values of loop variables and parameters.

use super::value::Value;
use crate::language::model::syntax::tree::Symbol;

#[derive(Clone, Copy)]
struct Local {
    value: Value,
    /// How many definitions were open when it was bound. One that is opened later does not see it.
    depth: usize,
}

/// The loop variables and parameters that are bound.
pub struct Locals {
    by_symbol: Vec<Option<Local>>,
    /// For each binding in turn, what it hides.
    hidden: Vec<(Symbol, Option<Local>)>,
}

impl Locals {
    pub fn new(symbols: usize) -> Self {
        Self { by_symbol: vec![None; symbols], hidden: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.hidden.len()
    }

    /// Gives a name a value, with so many definitions open.
    pub fn bind(&mut self, symbol: Symbol, value: Value, depth: usize) {
        let hidden = self.by_symbol[symbol as usize].replace(Local { value, depth });
        self.hidden.push((symbol, hidden));
    }

    /// The value of a name, with so many definitions open.
    pub fn get(&self, symbol: Symbol, depth: usize) -> Option<Value> {
        self.by_symbol[symbol as usize].filter(|local| local.depth == depth).map(|local| local.value)
    }

    /// Whether the name is bound at any depth.
    pub fn has(&self, symbol: Symbol) -> bool {
        self.by_symbol[symbol as usize].is_some()
    }

    /// Undoes all bindings but the first `len`.
    pub fn truncate(&mut self, len: usize) {
        for (symbol, hidden) in self.hidden.drain(len.min(self.len())..).rev() {
            self.by_symbol[symbol as usize] = hidden;
        }
    }
}
