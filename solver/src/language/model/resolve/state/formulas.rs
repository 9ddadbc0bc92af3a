//! The formulas of LTL that values stand for, with their atoms.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::value::Value;
use crate::language::model::eval::Term;
use crate::language::model::program::{LabelKind, SpannedTerm};
use crate::language::model::syntax::tree::Symbol;
use crate::objective::ltl::Ltl;
use crate::objective::{Meaning, Requirements};

pub struct Measured {
    pub formula: Arc<Ltl>,
    pub depth: usize,
    /// Its operators and atoms.
    pub size: usize,
}

#[derive(Default)]
pub struct Formulas {
    pub all: Vec<Measured>,
    /// It has the atoms so far.
    pub requirements: Requirements,
    /// What the atoms need to know of each state.
    pub labels: Vec<(SpannedTerm, LabelKind)>,
    /// What each observer sees.
    pub observers: FxHashMap<Symbol, Vec<Value>>,
    /// Set for the conditions of an objective in a simple form, whose operators are already accounted for.
    pub skips_operators: bool,
    label_places: FxHashMap<(Term, LabelKind), usize>,
    atom_places: FxHashMap<Meaning, u32>,
}

impl Formulas {
    pub fn add(&mut self, formula: Ltl, depth: usize, size: usize) -> u32 {
        self.all.push(Measured { formula: formula.into(), depth, size });
        self.all.len() as u32 - 1
    }

    pub fn label(&mut self, term: SpannedTerm, kind: LabelKind) -> usize {
        *self.label_places.entry((term.term, kind)).or_insert_with(|| {
            self.labels.push((term, kind));
            self.labels.len() - 1
        })
    }

    pub fn atom(&mut self, text: String, meaning: Meaning) -> u32 {
        *self.atom_places.entry(meaning).or_insert_with_key(|meaning| self.requirements.add_atom(text, meaning.clone()))
    }
}
