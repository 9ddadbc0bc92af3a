//! The views that the `view` attribute names, and the kinds of answer that each serves.

use alpaga::unstable::{AnswerKind, Requirement};

use crate::work::Failure;

/// What a workbench shows under its verdict.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum View {
    Tabs,
    All,
    Solution,
    Play,
    Board,
    Graph,
    Exercise,
    Why,
    Controller,
    Check,
    Algorithm,
    Compare,
}

impl View {
    /// Each with its attribute value and a description. The first is the default.
    pub const NAMES: [(Self, &str, &str); 12] = [
        (Self::Tabs, "tabs", "The three tabs"),
        (Self::All, "all", "The tabs and the editor"),
        (Self::Solution, "solution", "The winning cells and the strategy"),
        (Self::Play, "play", "A play against the strategy"),
        (Self::Board, "board", "The board, with a play to watch"),
        (Self::Graph, "graph", "The graph"),
        (Self::Exercise, "exercise", "An exercise: play as Player 1"),
        (Self::Why, "why", "The reason for the verdict"),
        (Self::Controller, "controller", "The strategy as a machine"),
        (Self::Check, "check", "A box to check your own table"),
        (Self::Algorithm, "algorithm", "The steps of the algorithm"),
        (Self::Compare, "compare", "The verdicts for a range of constants"),
    ];

    /// The kinds of answer that it serves.
    fn requires(self) -> &'static [Requirement] {
        match self {
            Self::Controller => const { &[Requirement::WIN] },
            Self::Algorithm => const { &[Requirement::STEPS, Requirement::NO_MEMORY] },
            Self::Solution | Self::Check => const { &[Requirement::TABLE] },
            Self::Tabs
            | Self::All
            | Self::Play
            | Self::Board
            | Self::Graph
            | Self::Exercise
            | Self::Why
            | Self::Compare => &[],
        }
    }

    /// Whether it serves every kind of answer, and is about the answer, so that it can offer another question.
    pub fn offers_questions(self) -> bool {
        matches!(self, Self::Tabs | Self::All | Self::Solution | Self::Why)
    }

    /// Whether all that it shows tells who wins.
    pub fn tells_verdict(self) -> bool {
        match self {
            Self::Solution | Self::Why | Self::Controller | Self::Algorithm | Self::Compare => true,
            Self::Tabs | Self::All | Self::Play | Self::Board | Self::Graph | Self::Exercise | Self::Check => false,
        }
    }

    /// Why it does not serve that kind of answer. On its own it then says so, and as a part of a tab it is left out.
    pub fn refusal(self, kind: &AnswerKind) -> Option<Failure> {
        let shows_value = self == Self::Solution && kind.has_value;
        kind.meets(self.requires()).err().filter(|_| !shows_value).map(Failure::Unavailable)
    }

    pub fn read(name: Option<String>) -> Result<Self, String> {
        let Some(name) = name.filter(|name| !name.is_empty()) else { return Ok(Self::Tabs) };
        let found = Self::NAMES.into_iter().find(|entry| entry.1.eq_ignore_ascii_case(&name));
        found
            .map(|entry| entry.0)
            .ok_or_else(|| format!("view is one of {}, not “{name}”.", Self::NAMES.map(|entry| entry.1).join(", ")))
    }
}
