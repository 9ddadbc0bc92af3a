//! What a language can say of a game beyond its states and moves. The later stages know a language only by this.

mod arrays;
mod declarations;
mod facts;
mod grid;
mod interface;
mod typed;

pub use arrays::{Array, sensor_names};
pub(crate) use arrays::{entry_count, parts};
pub use declarations::{Constant, Mark, Objective, Observable, Query, Type, Variable};
pub use facts::{Fact, Knowledge};
pub use grid::{Entry, Grid, Row};
pub(crate) use interface::open_state;
pub use interface::{Marker, Observer, Reward, Test, Vocabulary};
pub use typed::FactError;
