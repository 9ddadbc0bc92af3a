//! What a language can say of a game beyond its states and moves. The later stages know a language only by this.

mod declarations;
mod facts;
mod interface;
mod typed;

pub use declarations::{Constant, Mark, Objective, Observable, Type, Variable};
pub use facts::{Fact, Knowledge};
pub(crate) use interface::open_state;
pub use interface::{Marker, Observer, Reward, Test, Vocabulary};
pub use typed::FactError;
