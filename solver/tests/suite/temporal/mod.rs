//! Formulas of LTL, assumptions and guarantees, and knowledge.

mod automata;
mod evidence;
mod exports;
mod formulas;
pub mod games;
mod language;
mod oracle;
mod solving;
