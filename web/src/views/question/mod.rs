//! The question: the one place that shows and changes it, and the next one that an answer offers.

mod asking;
mod bar;
mod choice;
mod goal;
mod next;
mod scope;

pub use bar::QuestionBar;
pub use next::next_question;
pub use scope::Scope;
