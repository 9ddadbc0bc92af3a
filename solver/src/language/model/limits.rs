//! How large a model may be. `docs/reference/limits.md` lists the same numbers.

/// Brackets inside one another.
pub const MOST_NESTING: usize = 50_000;
/// Loops inside one another's bounds or filters, loops over updates inside one another, and tables made from tables.
pub const MOST_LOOP_NESTING: usize = 32;
/// Terms in the text, in one expression with its formulas written out, and in all that loops and renaming make.
pub const MOST_TERMS: usize = 20_000_000;
/// Operators of LTL inside one another. A chain of `&`, or of `|`, counts as one.
pub const MOST_FORMULA_DEPTH: usize = 100;
/// Operators and conditions in the objective, or in all assumptions and guarantees together.
pub const MOST_FORMULA_SIZE: usize = 4_000;
/// The number in a step bound.
pub const MOST_STEPS: usize = 100_000;
/// Commands, variables and marks, after `for`, `[*]` and renaming.
pub const MOST_COPIES: usize = 1_000_000;
/// Entries of one array, and of all arrays of variables together.
pub const MOST_ENTRIES: usize = 100_000;
/// Indices of one array.
pub const MOST_DIMENSIONS: usize = 8;
/// Steps in the search for the states that `init … endinit` allows, and for the arrays that filters allow.
pub const MOST_SEARCH: usize = 200_000_000;
/// Successors, summed over all choices in all states.
pub const MOST_TRANSITIONS: usize = 40_000_000;
/// Bytes in the names of all states.
pub const MOST_NAME_BYTES: usize = 1 << 30;

/// A number with commas between its thousands.
pub fn grouped(number: usize) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}
