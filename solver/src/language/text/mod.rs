//! What all languages share: encodings, blanks and line ends, and diagnostics.

mod chars;
mod common;
mod decode;
mod diagnostic;
pub mod link;
mod spelling;

pub use chars::{head, is_blank, is_fence, is_line_end, line_end};
pub use common::{priority, skipped_prose, too_many_states};
pub use decode::{MOST_BYTES, check_size, decode};
pub(crate) use diagnostic::placed;
pub use diagnostic::{
    Diagnostic, Diagnostics, Fix, MOST_ALIKE, MOST_ERRORS, ParseError, Severity, is_about_option, quoted,
};
pub use spelling::Nearest;
