//! Work that runs off the main thread.
//!
//! A job may take long, and is stopped by ending its worker, so jobs run in a pool of workers that hold nothing. A
//! solved run goes on to a keeper: a worker that holds it, and answers the views' queries through a [`Handle`]. A job on
//! a solved run gets a copy from the keeper, and so neither reads nor solves again.

mod checking;
mod clock;
mod connection;
mod explaining;
mod failure;
mod handle;
mod jobs;
mod keeper;
mod pool;
mod protocol;
mod series;
mod shortening;
mod tightening;
mod worker;

pub use failure::Failure;
pub use handle::Handle;
pub use pool::{Ticket, submit};
pub use protocol::*;
pub use series::Series;
pub use worker::serve;

/// Ends the workers that have nothing to do or to keep.
pub fn release_idle() {
    pool::release_idle();
    handle::release_idle();
}
