//! The independent check of a run that has been sent on.

use alpaga::driver::Run;

use super::clock::{self, UNASKED_SECONDS};
use super::failure::Failure;
use super::protocol::{Post, Reply};
use crate::content::{Attachment, encode};

/// Gives whether she wins in the other way than was asked, if the check has found that out.
pub fn send_evidence(run: &mut Run, post: Post<'_>) -> Result<Option<bool>, Failure> {
    let evidence = run.evidence(&mut clock::start(Some(UNASKED_SECONDS), post))?;
    let other_way = evidence.wins_other_way;
    let explained = Reply::Explained(evidence.finding, evidence.cutoff.clone());
    post(explained, Some(encode(&Attachment::Evidence(evidence))));
    Ok(other_way)
}
