//! The ways in which the command fails, each with its message and exit status.

use std::backtrace::Backtrace;
use std::fmt::Display;

use alpaga::Winning;
use alpaga::driver::{Advice, Cutoff, Refusal};
use alpaga::unstable::{Suggestion, suggestions};

pub struct Failure {
    pub status: u8,
    /// What to print; nothing if it has been said already.
    pub message: Option<String>,
    pub backtrace: Backtrace,
}

impl Failure {
    pub const BEATEN: u8 = 1;
    pub const INPUT: u8 = 2;
    pub const LIMIT: u8 = 3;

    pub fn silent(status: u8) -> Self {
        Self { status, message: None, backtrace: Backtrace::force_capture() }
    }

    pub fn input(message: impl Display) -> Self {
        Self { message: Some(message.to_string()), ..Self::silent(Self::INPUT) }
    }

    pub fn refused(refusal: &Refusal) -> Self {
        let words = |suggestion: &Suggestion| match suggestion {
            Suggestion::Win(Winning::Sure) => "add --win sure".to_owned(),
            Suggestion::Win(_) => "add --win almost".to_owned(),
            Suggestion::Why => "--why gives the reason".to_owned(),
            Suggestion::Export(name) => format!("see --output {name}"),
            Suggestion::RandomOpponent => "add --random-opponent".to_owned(),
            Suggestion::AllCells => "leave out --from-init".to_owned(),
        };
        match suggestions(refusal).iter().map(words).collect::<Vec<_>>().join(", or ") {
            ways if ways.is_empty() => Self::input(refusal),
            ways => Self::input(format!("{refusal}; {ways}")),
        }
    }

    pub fn stopped(cutoff: &Cutoff, advice: impl IntoIterator<Item = Advice>) -> Self {
        let words = |advice| match advice {
            Advice::FromInit => "--from-init, which skips knowledge that cannot arise, and answers this game",
            Advice::Enumerative => "--cpre enumerative",
            Advice::AnyEngine => "without --engine and --cpre, so that the engines take turns",
            Advice::MoreTime => "a longer --timeout",
            Advice::MoreMemory => "a larger --memory",
            Advice::SmallerConstants => "smaller values for the model's constants",
            _ => "a game with smaller observations",
        };
        let lead = |index| if index == 0 { "try" } else { "or " };
        let ideas =
            advice.into_iter().enumerate().map(|(index, advice)| format!("\n  {} {}", lead(index), words(advice)));
        Self { message: Some(format!("{cutoff}{}", ideas.collect::<String>())), ..Self::silent(Self::LIMIT) }
    }
}
