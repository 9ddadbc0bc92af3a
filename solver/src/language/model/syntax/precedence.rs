//! How tightly operators bind, and where an expression ends.

use super::lexer::Kind;

pub const UNTIL: u8 = 1;
pub const TEMPORAL: u8 = 2;
pub const CONDITIONAL: u8 = 3;
pub const IMPLIES: u8 = 4;
pub const NOT: u8 = 8;
pub const SUM: u8 = 11;
pub const NEGATE: u8 = 15;

/// Where an expression stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Context {
    Plain,
    /// The operators of LTL and `parity` are operators here.
    Objective,
    /// It is a step bound, so it is arithmetic, and a `(` after a name opens the operator's operand.
    Bound,
    /// It ends at a `=>` that stands for the command's `->`.
    Guard,
    /// It ends at a `&` before another assignment.
    Update,
    /// It ends a `for`, so a `[` after it may open the command's label.
    BeforeLabel,
    /// It may be the values of an array, in braces.
    Table,
}

/// How tightly a binary operator binds: as in PRISM, and for `%`, which PRISM lacks, as in Storm.
pub fn precedence(kind: Kind) -> Option<u8> {
    Some(match kind {
        Kind::Implies => IMPLIES,
        Kind::Iff => 5,
        Kind::Or => 6,
        Kind::And => 7,
        Kind::Equal | Kind::Unequal => 9,
        Kind::Less | Kind::AtMost | Kind::Greater | Kind::AtLeast => 10,
        Kind::Plus | Kind::Minus => SUM,
        Kind::Star | Kind::Slash => 12,
        Kind::Percent => 13,
        Kind::Caret => 14,
        _ => return None,
    })
}
