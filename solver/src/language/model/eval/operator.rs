//! Arithmetic. Every value is an `f64`: a truth is 0 or 1, and an integer is exact, or else an overflow.

use serde::{Deserialize, Serialize};

/// The greatest integer, 2^53 - 1.
pub const MOST_INTEGER: f64 = 9_007_199_254_740_991.0;

/// Why an expression has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Fault {
    Overflow,
    ModuloZero,
    NegativePower,
    NotFinite,
    /// `min` or `max` over no values.
    Empty,
    /// An index is out of range. The number tells which, to whoever made the term.
    Index(u32),
}

impl Fault {
    pub fn cause(self) -> &'static str {
        match self {
            Self::Overflow => "an integer overflows its limit of 2^53",
            Self::ModuloZero => "`mod` divides by 0",
            Self::NegativePower => "an integer is raised to a negative power",
            Self::NotFinite => "a value that is no finite number is rounded, as after a division by 0",
            Self::Empty => "`min` or `max` has no values to pick from",
            Self::Index(_) => "an index is out of range",
        }
    }
}

/// An operator that needs all its operands. One with a single operand is given it twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Operator {
    Not,
    Equal,
    Unequal,
    Less,
    AtMost,
    Add,
    Subtract,
    Multiply,
    Power,
    Modulo,
    Min,
    Max,
    Floor,
    Ceil,
    Round,
    RealAdd,
    RealSubtract,
    RealMultiply,
    RealPower,
    Divide,
    Log,
}

impl Operator {
    #[inline(always)]
    pub fn apply(self, a: f64, b: f64) -> Result<f64, Fault> {
        Ok(match self {
            Self::Not => 1.0 - a,
            Self::Equal => f64::from(a == b),
            Self::Unequal => f64::from(a != b),
            Self::Less => f64::from(a < b),
            Self::AtMost => f64::from(a <= b),
            Self::Add => integer(a + b)?,
            Self::Subtract => integer(a - b)?,
            Self::Multiply => integer(a * b)?,
            Self::Min => {
                if b < a || b.is_nan() {
                    b
                } else {
                    a
                }
            }
            Self::Max => {
                if b > a || b.is_nan() {
                    b
                } else {
                    a
                }
            }
            Self::RealAdd => sum(a, b),
            Self::RealSubtract => sum(a, -b),
            Self::RealMultiply => a * b,
            Self::Divide => a / b,
            _ => self.apply_rare(a, b)?,
        })
    }

    fn apply_rare(self, a: f64, b: f64) -> Result<f64, Fault> {
        match self {
            Self::Modulo => (a as i64).checked_rem_euclid(b as i64).map(|rest| rest as f64).ok_or(Fault::ModuloZero),
            Self::Power if b < 0.0 => Err(Fault::NegativePower),
            Self::Power => {
                // Past 64 only the exponent's parity matters: the base is -1, 0 or 1, or the result overflows.
                let exponent = if b > 64.0 { 64.0 + b % 2.0 } else { b };
                integer((a as i64).checked_pow(exponent as u32).ok_or(Fault::Overflow)? as f64)
            }
            Self::RealPower => Ok(a.powf(b)),
            Self::Log => {
                // The quotient for 8 or 1000 may miss the whole number by a last digit, which `floor` would blow up.
                let log = a.ln() / b.ln();
                Ok(if b.powf(log.round()) == a && log.is_finite() { log.round() } else { log })
            }
            _ if !a.is_finite() => Err(Fault::NotFinite),
            Self::Ceil => integer(a.ceil()),
            Self::Round => integer(a.floor() + f64::from(a - a.floor() >= 0.5)),
            _ => integer(a.floor()),
        }
    }

    /// Whether it can fault other than by an unlikely overflow. It then matters whether the operator is evaluated at
    /// all.
    pub fn is_partial(self) -> bool {
        matches!(self, Self::Modulo | Self::Power | Self::Floor | Self::Ceil | Self::Round)
    }
}

#[inline(always)]
pub fn integer(value: f64) -> Result<f64, Fault> {
    // Adding 0 turns -0 into 0.
    if value.abs() <= MOST_INTEGER { Ok(value + 0.0) } else { Err(Fault::Overflow) }
}

/// `1 - 0.7 - 0.3` must be 0, or a branch that does not exist would decide the game. So what is left of a
/// cancellation, and is as small as the rounding error of a probability, is 0.
#[inline(always)]
fn sum(a: f64, b: f64) -> f64 {
    let sum = a + b;
    if sum.abs() < 2e-15 && sum.abs() < 1e-9 * a.abs() { 0.0 } else { sum }
}
