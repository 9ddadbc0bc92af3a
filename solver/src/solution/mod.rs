//! What every engine takes and gives: a [`Question`], and a [`Solution`] with both players' strategies.

mod answer;
pub mod basis;
pub mod coverage;
mod length;
pub mod machine;
mod question;
pub mod simplify;
pub mod spoiler;
pub mod strategy;
pub mod trace;
pub mod value;

pub use answer::{Solution, Times, Verdict};
pub use length::Length;
pub use question::{EngineKind, Options, Question, Variant, Winning};
