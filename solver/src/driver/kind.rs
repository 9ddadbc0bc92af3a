//! The kind of an answer, by which each export and each view decides whether it serves it.

use serde::{Deserialize, Serialize};

use crate::language::Format;
use crate::policy::PolicyKind;
use crate::report::refusal::Refusal;
use crate::solution::Verdict;

/// What an answer can do. Exports and views ask for these abilities, and never for the question that was put.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct AnswerKind {
    /// From INIT. It is unknown until the game is solved.
    pub verdict: Verdict,
    /// How her strategy is played.
    pub policy: PolicyKind,
    /// How that of the verdict is. It differs where her strategy is the controller behind a value.
    pub of_verdict: PolicyKind,
    /// Whether the property asks for a number, and gets one.
    pub has_value: bool,
    /// Whether the verdict and its table are a part of what was asked, as they are of `Pmax=?` and not of `Rmin=?`.
    pub asks_for_verdict: bool,
    /// Whether the verdict comes with a table.
    pub has_table: bool,
    /// Whether the objective is a formula under which knowledge alone may not be memory enough.
    pub has_memory: bool,
    /// Whether only the knowledge that can arise from INIT is solved.
    pub is_from_init: bool,
    /// The language of the game.
    pub format: Format,
}

/// Something that an export or a view needs of an answer, and why it is refused otherwise.
#[derive(Clone, Debug)]
pub struct Requirement {
    holds: fn(&AnswerKind) -> bool,
    refusal: Refusal,
}

fn may_win(kind: &AnswerKind) -> bool {
    kind.verdict != Verdict::Lost
}

impl Requirement {
    /// She has a strategy to give: she may still win, or has a value.
    pub const WIN: Self = Self { holds: |kind| may_win(kind) || kind.has_value, refusal: Refusal::Lost };
    /// The answer is a number.
    pub const VALUE: Self = Self { holds: |kind| kind.has_value, refusal: Refusal::NoValue };
    /// She may still win, and so have a shield.
    pub const WIN_TO_KEEP: Self = Self { holds: may_win, refusal: Refusal::LostShield };
    /// She may still win, and so have a decision tree.
    pub const WIN_TO_UNFOLD: Self = Self { holds: may_win, refusal: Refusal::LostTree };
    /// The strategy allows all that keeps the win.
    pub const SHIELD: Self = Self { holds: |kind| kind.of_verdict.is_shield, refusal: Refusal::NoShield };
    /// A strategy that draws is also a shield. Put it before [`Self::SHIELD`], for the better reason.
    pub const BUCHI: Self =
        Self { holds: |kind| kind.of_verdict.is_shield || !kind.of_verdict.draws, refusal: Refusal::BeyondBuchi };
    /// For probability 1, the strategy is not just the one that a search has found. Put it before [`Self::SHIELD`] too.
    pub const ALL_ACTIONS: Self =
        Self { holds: |kind| kind.of_verdict.draws || kind.of_verdict.is_sure(), refusal: Refusal::OneStrategy };
    /// All that it takes to have a shield.
    pub const OF_SHIELD: &[Self] = &[Self::BUCHI, Self::ALL_ACTIONS, Self::SHIELD, Self::WIN_TO_KEEP];
    /// Who wins is a part of what was asked.
    pub const VERDICT: Self = Self { holds: |kind| kind.asks_for_verdict, refusal: Refusal::OnlyValue };
    /// The strategy is a table.
    pub const TABLE: Self = Self { holds: |kind| kind.has_table, refusal: Refusal::NoTable };
    /// The paper's algorithm gives this answer.
    pub const STEPS: Self = Self::sure(Refusal::StepsAreSure);
    /// The engine works on the game as it is shown.
    pub const NO_MEMORY: Self = Self { holds: |kind| !kind.has_memory, refusal: Refusal::StepsOfFormula };
    /// Every cell is solved.
    pub const ALL_CELLS: Self = Self { holds: |kind| !kind.is_from_init, refusal: Refusal::FromInit };
    /// The objective is a formula.
    pub const FORMULA: Self =
        Self { holds: |kind| Format::WITH_FORMULA.contains(&kind.format), refusal: Refusal::NoFormula };
    /// The game has vertices.
    pub const PGSOLVER: Self = Self { holds: |kind| kind.format == Format::PgSolver, refusal: Refusal::NotPgSolver };
    /// The language has a formatter.
    pub const FORMATTER: Self = Self { holds: |kind| kind.format != Format::PgSolver, refusal: Refusal::NoFormatter };

    /// The answer is about every play, and not about chance.
    pub const fn sure(refusal: Refusal) -> Self {
        Self { holds: |kind| kind.policy.is_sure(), refusal }
    }
}

impl AnswerKind {
    /// Whether it meets them all.
    ///
    /// # Errors
    /// With the refusal of the first that it does not meet.
    pub fn meets(&self, requirements: &[Requirement]) -> Result<(), Refusal> {
        let unmet = requirements.iter().find(|requirement| !(requirement.holds)(self));
        unmet.map_or(Ok(()), |requirement| Err(requirement.refusal.clone()))
    }
}
