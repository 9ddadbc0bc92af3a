//! From formulas to automata over infinite words.
//!
//! ```text
//! formula ─tableau─▶ Generalised ─degeneralise─▶ Buchi ─the game's letters─▶ Nondeterministic ─Safra─▶ Deterministic
//! ```
//!
//! The first two have conditions on their edges, and so speak of all letters. The last two are tables over the letters
//! that a game has.

mod buchi;
mod deterministic;
mod generalised;
mod nondeterministic;
mod safra;
mod tableau;

pub use buchi::Buchi;
pub use deterministic::Deterministic;
pub use nondeterministic::Nondeterministic;
pub use safra::{Passage, Place, SafraTree};
pub use tableau::{Obligations, Tableau};
