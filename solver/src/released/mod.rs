//! The other names at the root of the crate: what a [`Run`](crate::Run)'s results are made of, and its stages as single
//! functions.
//!
//! Each is also exported from the root, as it was when it was released, and keeps working. A new program seldom needs
//! more of them than [`GameBuilder`], [`Timer`] and the indices [`State`], [`Action`] and [`Observation`].

mod checks;
mod plays;
pub mod read;
mod run;
mod shield;
mod solves;

pub use checks::{AlmostCheck, Check, check, check_almost, explain, refute, refute_with};
#[allow(deprecated, reason = "it is only exported here")]
pub use read::parse_with;
pub use shield::{Shield, ShieldError};
pub use solves::{answer, answer_with_preview, solve, trace};

pub use crate::engine::antichain::cpre::{Predecessor, cpre};
pub use crate::engine::antichain::{Partial, reach_and_safe, reach_or_safe};
pub use crate::evidence::almost::impasse::{Impasse, Risk};
pub use crate::evidence::controller::{Controller, ControllerState, Draw, Plan, RandomisedController};
pub use crate::evidence::explain::{Cause, Loss, MissingMove, Remedy};
pub use crate::evidence::explorer::{KnowledgeGame, Position};
pub use crate::evidence::play::{Defeat, Play, Turn};
pub use crate::evidence::sensors::Sensors;
pub use crate::evidence::shortfall::Shortfall;
pub use crate::game::{Action, Branch, BuildError, Extra, GameBuilder, Observation, SINK_NAME, State};
pub use crate::language::text::link;
pub use crate::language::{Diagnostic, ParseError, Parsed, Vertex, model, parse};
pub use crate::report::write;
pub use crate::simulation::batch::{Bar, Batch, Histogram};
pub use crate::simulation::{IllegalMove, Loop, Outcome, Role, Round, Simulator};
pub use crate::solution::strategy::{Row, Strategy};
pub use crate::solution::{EngineKind, Options, Question, Solution, Times, Variant, Winning, trace};
pub use crate::support::budget::{DEFAULT_MEMORY_MIB, Progress, Stop, Timer};
pub use crate::support::lists::Lists;
