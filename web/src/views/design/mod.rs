//! The designer's two questions about a model: for which values does she win, and with which sensors?

mod axes;
mod compare;
mod plot;
mod scale;
mod sensors;
mod verdicts;
mod worth;

pub use compare::Compare;
pub use sensors::Sensors;
