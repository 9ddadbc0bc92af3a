//! The ways in which a computation stops early.

use serde::{Deserialize, Serialize};

/// Why a solve ended without an answer.
#[derive(Clone, Debug, PartialEq, thiserror::Error, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Stop {
    /// The monitor asked for it.
    #[error("the solve was cancelled")]
    Cancelled,
    /// The time limit passed.
    #[error("the solve reached its time limit of {seconds} s")]
    Time {
        /// The limit.
        seconds: f64,
    },
    /// The solver's own estimate of its memory passed the budget.
    #[error("the solve reached its memory budget of {mib} MiB")]
    Memory {
        /// The budget.
        mib: u32,
    },
    /// An observation has more states than the BDD library has variables.
    #[error("the BDD variant needs {needed} variables for this game, and its library has {available}")]
    Variables {
        /// One for each state of the largest observation, and a few for the encodings.
        needed: usize,
        /// The most that the library takes.
        available: usize,
    },
    /// A single diagram grew too large to build without a pause in which to stop.
    #[error("a diagram of the BDD variant passed its limit of {limit} nodes")]
    Nodes {
        /// The limit.
        limit: usize,
    },
    /// An explicit exploration of the knowledge outgrew its budget.
    #[error("there is too much knowledge to explore: the budget is {cells} cells")]
    Knowledge {
        /// The budget.
        cells: usize,
    },
    /// The question names an engine that cannot answer it.
    #[error("the chosen engine does not answer this question")]
    NoEngine,
    /// The question names the search, and its objective is neither reachability nor safety.
    #[error("the search decides only reachability and safety, and this objective is neither")]
    BeyondSearch,
    /// The question names the search, and asks for probability 1 where she does not win surely.
    #[error("the search finds no strategy that wins surely, so it cannot decide probability 1; another engine can")]
    NoSureWin,
    /// Winning with probability 1 was asked of an objective beyond reachability, safety and Büchi, and neither sure
    /// winning nor the game with full sight settles it.
    #[error(
        "winning with probability 1 is undecidable for this kind of objective: the odd priority of {odd} outranks the \
         even priority of {even}, so she must see it only finitely often (co-Büchi). Here she does not win surely, \
         and would win with probability 1 if she saw everything, so the question stays open"
    )]
    Undecidable {
        /// A state whose odd priority outranks that of `even`.
        odd: String,
        /// A state with an even priority.
        even: String,
    },
    /// The same for a formula that no deterministic Büchi automaton can follow.
    #[error(
        "winning with probability 1 is undecidable in general for this kind of objective, which no deterministic Büchi \
         automaton can follow. Here she does not win surely, but someone who saw everything could meet the objective \
         with probability 1 in her place, so the question stays open"
    )]
    UndecidableFormula,
    /// A formula's automaton is too large.
    #[error("the automaton of the formula has more than {limit} edges, which is the limit")]
    #[non_exhaustive]
    Automaton {
        /// The limit.
        limit: usize,
    },
    /// A model has too many states once they are paired with what its formula must remember.
    #[error(
        "with the knowledge and the past that the formula speaks of, the game has more states than the limit of {limit}"
    )]
    #[non_exhaustive]
    Product {
        /// The limit.
        limit: usize,
    },
    /// A part of the work has used up its quota. Whoever set the quota handles this, so no public function returns it.
    #[doc(hidden)]
    #[error("a part of the work used up its quota")]
    Quota,
}
