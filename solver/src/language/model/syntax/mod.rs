//! From the text to a [`Tree`]. The parser recovers at the next statement, and always gives a tree.

mod choice;
mod command;
mod cursor;
mod declarations;
mod declared;
mod draw;
mod explicit;
mod expression;
pub mod hidden;
pub mod lexer;
mod loops;
mod module;
mod node;
mod notation;
mod operator;
mod path;
mod precedence;
mod property;
mod refusals;
mod rewards;
mod slips;
mod temporal;
pub mod tree;
mod update;

pub use cursor::Parser;
pub use declarations::{DECLARATIONS, MODEL_TYPES};
pub use lexer::Span;
pub use refusals::OTHER_TYPES;
pub use tree::Tree;
