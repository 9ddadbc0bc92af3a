//! What every front end shares: the options, the order of the stages, and the exports, each declared once.

mod advice;
mod answers;
pub mod compare;

pub(crate) mod environment;
mod exports;
mod failure;
pub(crate) mod kind;
mod memory;
pub(crate) mod outlook;
mod overview;
mod properties;
mod run;
mod settings;
mod shortest;
mod stages;
mod sweep;
mod value;
pub(crate) mod values;
mod worth;
mod writing;

pub use advice::Advice;

pub use exports::{EXPORTS, Export, Needs};
pub use failure::Failure;
pub use run::{Bounds, Run};
pub use settings::{SETTINGS, Setting, Settings};
pub use sweep::{Axis, MOST_INSTANCES, Sweep};
pub use value::{Constants, Kind, switch};

pub use crate::evidence::valuation::Value;
pub use crate::evidence::verdict::{Evidence, Finding};
pub use crate::evidence::worth::{SensorWorth, Worth};
pub use crate::report::refusal::Refusal;
pub use crate::simulation::agent::StepError;
pub use crate::solution::value::Interval;
pub use crate::support::budget::{Cutoff, Headway, Stage};
