//! What a worker can be asked, and what it answers.
//!
//! A message has a small head, which is one of these types, and perhaps a [`Body`] for what grows with the game.

use alpaga::driver::compare::Summary;
use alpaga::driver::{Cutoff, Finding, Headway, Worth};
use alpaga::language::Format;
use alpaga::model::Outline;
use alpaga::report::board::Picture;
use alpaga::{Batch, Progress, Sensors};
use serde::{Deserialize, Serialize};

use super::failure::Failure;
use crate::content::AnyQuery;
use crate::content::download::Download;
use crate::content::length::Measured;
use crate::content::overview::Overview;
use crate::content::properties::PropertyLine;
use crate::content::recording::Recording;
use crate::content::value::Point;
use crate::settings::Settings;
use crate::utf16::Problem;

/// Bytes that the main thread hands on without looking into them or copying them.
pub type Body = js_sys::Uint8Array;

#[derive(Serialize, Deserialize)]
pub enum Request<'a> {
    Text {
        text: &'a str,
        settings: Settings,
        job: TextJob,
    },
    /// The body is the run.
    Run {
        timeout: Option<f64>,
        job: RunJob,
    },
    /// For the keeper of the run with that number.
    Kept {
        run: u32,
        errand: Errand,
    },
}

/// A job that starts from a text. Those of the JavaScript API end with their result as the body.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum TextJob {
    /// Only find the problems.
    Inspect,
    /// Solve, find the value and answer the other properties, say why, and then try the other way of winning
    /// or look for a shorter strategy.
    ///
    /// Where one property is picked, the others are answered only for a page that does not know their answers yet.
    Explain { with_report: bool, knows_properties: bool },
    /// Solve, and keep what a comparison shows.
    Summary,
    /// Draw the board as she knows it at the start.
    Thumbnail,
    /// Give the game as JSON.
    Parse,
    /// Give the result object.
    Report,
    /// The same with the constants.
    Instance,
    /// Give the solved run.
    Solve,
    /// Check the table in this JSON, and give the finding as JSON.
    Check(String),
    /// Give the export of that name.
    Export(String),
}

/// A job on a run that is solved.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum RunJob {
    Sensors,
    /// Check the table in this JSON.
    Check(String),
    /// Record the steps of the algorithm.
    Record,
    /// Play the strategy many times, from the winning cell at that index or from INIT.
    Batch {
        start: Option<usize>,
        plays: usize,
        seed: u64,
    },
    /// Tighten the bounds of its value, until they are precise or the time is up.
    Tighten {
        with_report: bool,
    },
    /// Check the controller behind its value, which a stopped tightening has left unchecked.
    CheckValue,
    /// Look for the shortest strategy, until the time is up.
    Shorten,
    /// Give the export of that name as a file.
    Export(String),
}

/// What a keeper does at once. It answers each with one [`Reply::Done`], in order.
#[derive(Serialize, Deserialize)]
pub enum Errand {
    /// The body is the run.
    Keep,
    /// The body is an [`Attachment`](crate::content::Attachment).
    Attach,
    Ask(AnyQuery),
    Download(Download),
    /// Give the run, for a job.
    Copy,
    Forget,
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    /// The worker has this many seconds from now, or with `None` as long as it takes.
    Deadline(Option<f64>),
    Progress(Progress, Option<Headway>),
    /// What a text with variables declares, ahead of building it; `None` for any other. Only the editor's jobs send it.
    Outline(Option<Box<Outline>>),
    /// What the reader made of the text.
    Read(Format, Vec<Problem>),
    /// The body is the result object of the run that follows.
    Report,
    /// The body is the run. An early one is solved from INIT, while all cells or the shield take long.
    Solved {
        is_early: bool,
    },
    /// The verdict for probability 1, while the value is still sought.
    Decided(String),
    /// The bounds of the value just now.
    Bounds(Point),
    /// The body is a run that a better one is to follow.
    Interim,
    /// The body is the run with a shorter strategy, whose evidence follows.
    Shortened,
    /// What the search for the shortest strategy has found out, where the run stays as it is.
    Measured(Measured),
    /// The text's properties, if it has several, with the answers that are known so far.
    Properties(Vec<PropertyLine>),
    /// The body is the evidence, to attach to the run. With the budget that ended the check, if one did.
    Explained(Finding, Option<Cutoff>),
    /// All that have been found so far.
    Sensors(Sensors),
    /// The same for what they are worth.
    Worth(Box<Worth>),
    Done(Box<Result<Answer, Failure>>),
}

#[derive(Serialize, Deserialize)]
pub enum Answer {
    /// The body holds all there is.
    Nothing,
    /// Whether she wins in the other way than was asked.
    OtherWay(bool),
    Summary(Box<Summary>),
    Thumbnail(Option<Picture>),
    /// Whether the table wins. The body is the evidence, to attach to the run.
    Checked(bool),
    /// The body is the trace, to attach to the run.
    Recorded(Recording),
    Batch(Batch),
    /// What a batch says of the value, in sentences.
    Estimate(Vec<String>, Box<Batch>),
    /// With some queries and their answers, each as it is sent.
    Kept(Box<Overview>, Vec<(Vec<u8>, Vec<u8>)>),
    /// The answer to a query.
    Content(Vec<u8>),
}

impl Answer {
    /// Whether its body is for the run's keeper.
    pub fn has_attachment(&self) -> bool {
        matches!(self, Self::Checked(_) | Self::Recorded(_))
    }
}

/// How a request ends in its worker, with the body of its last reply.
pub type Ending = Result<(Answer, Option<Vec<u8>>), Failure>;
/// Sends an earlier reply from a worker.
pub type Post<'a> = &'a dyn Fn(Reply, Option<Vec<u8>>);

pub fn decode<'a, T: Deserialize<'a>>(bytes: &'a [u8]) -> Result<T, Failure> {
    postcard::from_bytes(bytes).map_err(|error| Failure::Died(error.to_string()))
}
