//! The JavaScript API. `web/ts/api.ts` is its typed face, and `docs/reference/javascript.md` its manual.

mod compare;

mod error;
mod functions;
mod options;
mod request;
mod shield;
mod simulator;

pub(crate) use error::error;
pub use simulator::{PlayOptions, Simulator};
