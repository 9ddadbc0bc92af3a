//! Probabilities and rewards: decimals, fractions and placeholders.

use rustc_hash::FxHashMap;

use super::lexer::Piece;
use crate::language::model::explicit::number;
use crate::language::text::{Diagnostic, quoted};

/// An error ends the line.
pub type Parsed<T> = Result<T, Box<Diagnostic>>;

pub fn error<T>(piece: Piece<'_>, message: impl Into<String>, help: impl Into<String>) -> Parsed<T> {
    Err(Box::new(Diagnostic::error(piece.span(), message).help(help)))
}

/// The values of `$0` and the like.
pub type Placeholders<'a> = FxHashMap<&'a str, f64>;

pub fn value(piece: Piece<'_>, placeholders: &Placeholders<'_>) -> Parsed<f64> {
    if piece.text.starts_with('$') {
        return match placeholders.get(piece.text) {
            Some(&value) => Ok(value),
            None => {
                error(piece, format!("unknown placeholder {}", quoted(piece.text)), "define it under `@placeholders`")
            }
        };
    } else if piece.text.starts_with('[') {
        return error(piece, "Alpaga does not read intervals", "each probability must be one number");
    }
    let Some((above, below)) = piece.split('/') else { return number(bare(piece).text, piece.span()) };
    let (above, below) = (bare(above), bare(below));
    // Exact arithmetic can give integers that are too long for an `f64`, though their quotient is not.
    let shift = above.text.len().max(below.text.len()).saturating_sub(300);
    let read = |part: Piece<'_>| match shift {
        0 => number(part.text, part.span()),
        _ => number(&format!("{}e-{shift}", part.text), part.span()),
    };
    let quotient = read(above)? / read(below)?;
    if quotient.is_finite() { Ok(quotient) } else { error(piece, "this fraction has no value", "it divides by 0") }
}

/// Storm puts the parts of some fractions in brackets.
fn bare(piece: Piece<'_>) -> Piece<'_> {
    piece.between('(', ')').map_or(piece, Piece::trimmed)
}

pub fn whole_number(piece: Piece<'_>, what: &str) -> Parsed<u32> {
    piece.text.parse().map_err(|_| {
        let found = if piece.text.is_empty() { "nothing".to_owned() } else { quoted(piece.text) };
        let error = Diagnostic::error(piece.span(), format!("expected {what}, found {found}"));
        Box::new(error.help("that is a whole number from 0, and below 2^32"))
    })
}
