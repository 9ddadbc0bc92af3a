//! Results for people and for other tools: the result object, sentences and exports. English lives here.

pub mod board;
mod chance;
mod cutoff;
pub(crate) mod design;
pub(crate) mod phrases;
pub(crate) mod refusal;
mod result;
mod table;
pub mod tell;
mod words;
pub mod write;

pub use result::{FORMAT, FullReport, Named, Notice, Report, ReportRow};
pub use table::{TableError, read_question, read_table};
