//! Which budget ended some work, and how far it had got.

use std::fmt;

use super::phrases::count;
use crate::support::budget::{Cutoff, Headway, Stage, Stop};

impl Headway {
    /// What has been done, as in `1,200 knowledge sets`.
    pub fn amount(&self) -> String {
        match self.stage {
            Stage::Reading => count(self.steps, "state"),
            Stage::Solving if self.rows == 0 => count(self.steps, "step"),
            Stage::Solving => format!("{} and {}", count(self.steps, "step"), count(self.rows, "row")),
            Stage::Exploring => count(self.steps, "knowledge set"),
            Stage::Explaining => count(self.steps, "round"),
            Stage::Playing => count(self.steps, "play"),
        }
    }

    fn phrase(&self) -> String {
        match (self.stage, self.steps) {
            (Stage::Reading, 0) => "while reading the game".to_owned(),
            (Stage::Reading, _) => format!("while building the game, after {}", self.amount()),
            (Stage::Playing, 0) => "during the first play".to_owned(),
            (_, 0) => "while setting up".to_owned(),
            _ => format!("after {}", self.amount()),
        }
    }
}

impl Cutoff {
    /// What happened to the work, without a subject: `reached its time limit of 3 s, after 20 plays`.
    pub fn predicate(&self) -> String {
        let what = match &self.stop {
            Stop::Cancelled => "was cancelled".to_owned(),
            Stop::Time { seconds } => format!("reached its time limit of {seconds} s"),
            Stop::Memory { mib } => format!("reached its memory budget of {mib} MiB"),
            Stop::Knowledge { cells } => {
                format!("reached its budget of {} or the room and work for them", count(*cells, "knowledge set"))
            }
            stop => format!("stopped, as {stop}"),
        };
        what + &self.how_far()
    }

    fn how_far(&self) -> String {
        self.headway.map(|headway| format!(", {}", headway.phrase())).unwrap_or_default()
    }

    /// As the sentence for a check of a win, or else of a loss, that it ended.
    pub fn unchecked(&self, is_win: bool) -> String {
        let finding = match self.stop {
            Stop::Cancelled => "is not checked",
            Stop::Time { .. } => "is too large to check in the time left",
            _ => "is too large to check",
        };
        format!("The {} {finding}: the check {}.", if is_win { "strategy" } else { "loss" }, self.predicate())
    }

    /// As the sentence for an explanation that it cut short.
    pub fn unexplained(&self) -> String {
        format!("The explanation is incomplete: it {}.", self.predicate())
    }
}

impl fmt::Display for Cutoff {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.stop, self.how_far())
    }
}
