//! Results for people and for other tools: the result object, sentences and exports. English lives here.

pub mod board;
pub(crate) mod chance;
pub(crate) mod code;
mod cutoff;
pub(crate) mod data;
pub(crate) mod design;
mod english;
mod length;
mod machine;
mod names;
pub(crate) mod overview;
pub(crate) mod phrases;
pub(crate) mod refusal;
pub(crate) mod requirements;
mod result;
mod table;
pub mod tell;
pub(crate) mod value;
mod words;
mod worth;
pub mod write;

pub use names::{FORMAT, Named};
pub use result::{FullReport, Notice, Report, ReportRow};
pub use table::{TableError, read_question, read_table};
pub use value::{PropertyAnswer, ReportValue};
