//! The first release's names for what is now in [`crate::language`].

pub use crate::game::MOST_STATES;
use crate::language::{self, Format, Reading};
pub use crate::language::{Diagnostic, Fix, MOST_BYTES, ParseError, Parsed, Severity, check_size, decode, parse};

/// Like [`parse`]. Unless `totalize` is set, a missing move in a `.gii` file leads nowhere.
///
/// # Errors
/// With every error in the text.
#[deprecated(note = "use `language::read` with `Reading::totalize`")]
pub fn parse_with(text: &str, totalize: bool) -> Result<Parsed, ParseError> {
    language::read(text, &Reading { totalize, ..Reading::default() })
}

/// Whether the text would be read as a PGSolver game.
#[deprecated(note = "use `Format::of`")]
pub fn is_pgsolver(text: &str) -> bool {
    Format::of(text) == Format::PgSolver
}

/// [`Format::tidy`], in the language that the text is.
///
/// # Errors
/// If the text has errors, or its language has no formatter.
#[deprecated(note = "use `Format::tidy`")]
pub fn format(text: &str) -> Result<String, ParseError> {
    Format::of(text).tidy(text)
}

/// The editor's services, in the language that the text is.
pub mod editor {
    use std::ops::Range;

    use crate::language::Format;
    pub use crate::language::{Class, Completions};

    /// [`Format::highlight`].
    #[deprecated(note = "use `Format::highlight`")]
    pub fn highlight(text: &str) -> Vec<(Range<usize>, Class)> {
        Format::of(text).highlight(text)
    }

    /// [`Format::complete`].
    #[deprecated(note = "use `Format::complete`")]
    pub fn complete(text: &str, offset: usize) -> Completions {
        Format::of(text).complete(text, offset)
    }
}
