//! Looks for a shorter strategy than the one that is shown.

use alpaga::driver::Run;
use alpaga::unstable::{has_formula, shorten};

use super::checking::send_evidence;
use super::clock;
use super::failure::Failure;
use super::protocol::{Post, Reply};
use crate::content::encode;
use crate::content::length::Measured;

/// Sends a model's shorter strategy, and checks it. A file of states keeps the paper's table, as the command does, and
/// so only its length is told.
pub fn search(mut run: Run, seconds: Option<f64>, post: Post<'_>) -> Result<(), Failure> {
    let monitor = &mut clock::start(seconds, post);
    clock::leave_time_to_finish(seconds, post);
    let is_shorter = shorten(&mut run, monitor)?;
    post(Reply::Deadline(None), None);
    if is_shorter && has_formula(run.format) {
        post(Reply::Shortened, Some(encode(&run)));
        send_evidence(&mut run, post)?;
    } else if let Some(measured) = Measured::of(&run) {
        post(Reply::Measured(measured), None);
    }
    Ok(())
}
