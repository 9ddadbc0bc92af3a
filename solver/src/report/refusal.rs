//! Why something cannot be had of a game. The sentences name no flag or control: each front end adds its own.

use serde::{Deserialize, Serialize};

use crate::solution::Winning;
use crate::support::budget::Stop;

/// Why a question or an export is refused.
#[derive(Clone, Debug, PartialEq, thiserror::Error, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Refusal {
    /// No engine answers the question, or it is undecidable.
    #[error(transparent)]
    Unanswerable(Stop),
    /// The game has to be solved first.
    #[error("the game is not solved")]
    Unsolved,
    /// She does not win, so she has no strategy.
    #[error("the initial set is not winning, so there is no controller")]
    Lost,
    /// She does not win with probability 1, so there is no win for a shield to keep.
    #[error("Player 1 cannot win with probability 1, so there is no shield")]
    LostShield,
    /// The strategy names some winning actions, and not all that keep the win.
    #[error("a shield comes from a solve for winning with probability 1, and this one was for sure winning")]
    NoShield,
    /// No strategy allows all that keeps the win, or none is known.
    #[error("beyond Büchi objectives, drawing among all actions that keep the win may lose, so there is no shield")]
    BeyondBuchi,
    /// The game gives its objective as sets of states.
    #[error("only a model has a formula, and so an automaton")]
    NoFormula,
    /// The strategy is no table.
    #[error("the strategy remembers more than her knowledge, and is not listed as a table")]
    NoTable,
    /// The strategy has a choice of actions.
    #[error("the strategy draws its actions at random, so it has no one action for each step")]
    Draws,
    /// The strategy is no word.
    #[error("the strategy depends on the observations, so it is no word")]
    NoWord,
    /// Only the algorithm for sure winning records its steps.
    #[error("the steps are those of the paper's algorithm, which decides sure winning")]
    StepsAreSure,
    /// The algorithm does not run on a formula's game, but on one that is made from it.
    #[error("the steps are those of the paper's algorithm, which takes a simple objective and not any formula")]
    StepsOfFormula,
    /// The knowledge game decides only sure winning.
    #[error("a PGSolver game has no chance and no hidden state, so it tells only who wins surely")]
    KnowledgeGameIsSure,
    /// PGSolver's solutions are for sure winning.
    #[error("paritysol has one move for each vertex, and with probability 1 the strategy draws among several")]
    ParitysolIsSure,
    /// The game is not from a PGSolver file.
    #[error("paritysol is for a PGSolver game")]
    NotPgSolver,
    /// The game was solved from INIT only.
    #[error("paritysol needs every vertex solved")]
    FromInit,
    /// The game's language names nothing that she sees.
    #[error("sensors are found for a model, as only that names what she sees")]
    NoObservables,
    /// The export is made from the text, which a run does not keep.
    #[error("that export is made from the text alone, and not from its game")]
    NeedsText,
    /// The game's language has no formatter.
    #[error("a PGSolver game has no usual layout to give it")]
    NoFormatter,
    /// No export has this name.
    #[error("an export is one of {}, not “{name}”", known.join(", "))]
    #[non_exhaustive]
    NoSuchExport {
        /// What was asked for.
        name: String,
        /// The exports that there are.
        known: Vec<String>,
    },
    /// The game has no property that asks for a number.
    #[error("that is for a value, and nothing here asks for one, as `Pmax=? [ … ]` or `Rmin=? [ … ]` would")]
    NoValue,
    /// A value needs the probabilities of all that she does not choose.
    #[error("Player 2 has a choice in this game, so it has a value only if chance chooses for him")]
    ValueAgainstPlayer2,
    /// The probability of such a formula cannot be approximated in a POMDP.
    #[error(
        "where she does not see everything, a probability is computed only for a formula that a finite play meets or \
         breaks, such as `F b`, `a U b` or `G a`; for this one it is undecidable in general"
    )]
    ValueOfEndlessPlays,
    /// The value does not depend on her strategy.
    #[error("every strategy has the same value, so there is no controller to give")]
    StrategiesAreAlike,
    /// No controller has been found, or kept.
    #[error("there is no controller to give: none with a finite value was found in time, or it is too large to keep")]
    NoControllerYet,
    /// The chain alone would not tell which plays meet the formula.
    #[error("she meets this formula with probability 1, and the chain of her controller alone would not show that")]
    ChainOfFormula,
    /// The strategy wins with probability 1 and never draws, as when the search has found it.
    #[error("this strategy is one way to win, and does not list every action that keeps the win, so it is no shield")]
    OneStrategy,
    /// The property asks for a number alone.
    #[error("this property asks for a number, and not for who wins")]
    OnlyValue,
    /// A strategy for probability 1 or for a value need not win every play.
    #[error("a decision tree is for a sure win, and this question is about a probability or an expected reward")]
    TreeIsSure,
    /// She does not win, so she has no strategy to unfold.
    #[error("the initial set is not winning, so there is no decision tree")]
    LostTree,
    /// The strategy has a play that never ends.
    #[error("a play of this strategy can go on for ever, so it is no finite tree")]
    Endless,
    /// The strategy gives up in a play that is not won.
    #[error("the strategy has no action for some knowledge that it leads to")]
    NoAction,
    /// The model has no reward structure of this name or number.
    #[error("the model has no reward structure “{name}”; it has {}", if known.is_empty() { "none".into() } else { known.join(", ") })]
    #[non_exhaustive]
    NoSuchRewards {
        /// What was asked for.
        name: String,
        /// Those that it has.
        known: Vec<String>,
    },
    /// A reward cannot be computed, as after a division by 0.
    #[error("a reward in {state} has no finite value")]
    #[non_exhaustive]
    RewardWithoutValue {
        /// Where.
        state: String,
    },
}

/// What a user can do about a [`Refusal`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Suggestion {
    /// Ask for this way of winning.
    Win(Winning),
    /// Look at the reason for the verdict.
    Why,
    /// Take the export of this name.
    Export(&'static str),
    /// Solve for all cells, and not only from INIT.
    AllCells,
    /// Let chance make Player 2's choices.
    RandomOpponent,
}

/// What may help, the best first.
pub fn suggestions(refusal: &Refusal) -> &'static [Suggestion] {
    match refusal {
        Refusal::Lost | Refusal::LostShield | Refusal::LostTree => &[Suggestion::Why],
        Refusal::NoShield => &[Suggestion::Win(Winning::Almost)],
        Refusal::Draws => &[Suggestion::Export("controller"), Suggestion::Win(Winning::Sure)],
        Refusal::NoWord | Refusal::NoTable | Refusal::BeyondBuchi | Refusal::Endless => {
            &[Suggestion::Export("controller")]
        }
        Refusal::StepsAreSure | Refusal::KnowledgeGameIsSure | Refusal::ParitysolIsSure | Refusal::TreeIsSure => {
            &[Suggestion::Win(Winning::Sure)]
        }
        Refusal::OnlyValue => &[Suggestion::Export("text")],
        Refusal::NotPgSolver => &[Suggestion::Export("knowledge")],
        Refusal::NoFormatter => &[Suggestion::Export("gii")],
        Refusal::FromInit => &[Suggestion::AllCells],
        Refusal::ValueAgainstPlayer2 => &[Suggestion::RandomOpponent],
        Refusal::ChainOfFormula => &[Suggestion::Why],
        _ => &[],
    }
}

/// What is wrong with a constant's range. Each sentence follows the range as it was written.
#[derive(Clone, Copy, Debug, thiserror::Error)]
pub enum RangeError {
    #[error("is no range; write numbers, as in 1..8, 1:8 or with a step 2:2:8, or false..true")]
    Malformed,
    #[error("has a step of 0")]
    ZeroStep,
    #[error("is empty, as it ends before it starts")]
    Empty,
    #[error("has more values than the limit of 100,000")]
    TooLong,
}

/// What is wrong with some options.
#[derive(Clone, Debug, thiserror::Error)]
pub enum OptionError<'a> {
    #[error("There is no option “{0}”.")]
    Unknown(&'a str),
    #[error("{name} is {expected}, not “{given}”.")]
    Value { name: &'a str, expected: String, given: &'a str },
    #[error("{name}={value} {cause}")]
    Range { name: &'a str, value: &'a str, cause: RangeError },
    #[error("the ranges have more combinations than the limit of 100,000")]
    TooManyCombinations,
}
