//! Explicit models, whose files list every move: what the readers of `.pomdp` and DRN hand over.
//!
//! From there on they are models like any other. Their properties go through the same parser and resolver, and the
//! explorer looks up their moves where it would run commands.

mod choices;
mod distribution;
mod rewards;
mod tables;
mod trailer;

pub use choices::Choices;
pub use distribution::{Sums, number, probability};
pub use rewards::{RewardTable, RewardTables};
pub use tables::{Column, ExplicitModel, Node, Question};
pub use trailer::trailer_start;

use crate::language::text::Diagnostics;
use crate::support::budget::{Budget, Stop};

/// Reads a file without its trailer. It gives `None` once the diagnostics hold an error.
pub type Reader = fn(&str, &mut Diagnostics, &mut Budget<'_>) -> Result<Option<ExplicitModel>, Stop>;
