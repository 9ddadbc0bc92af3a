//! The initial vertex, on which the tools that write PGSolver's format do not agree.

use std::ops::Range;

use crate::language::text::{Diagnostic, quoted};

/// The name that older versions of Spot give the initial vertex.
pub const INIT: &str = "INIT";

/// A place where the text speaks of a vertex.
#[derive(Clone)]
pub struct Mention {
    pub id: u64,
    pub span: Range<usize>,
}

/// The vertex that `--start` asks for, by its number or else by its name. `named` has the vertices with that name.
pub fn asked(wanted: &str, named: &[Mention], is_defined: impl Fn(u64) -> bool) -> Result<u64, Box<Diagnostic>> {
    match (wanted.parse().ok().filter(|&id| is_defined(id)), named) {
        (Some(id), _) | (None, &[Mention { id, .. }]) => Ok(id),
        (None, []) => {
            let message = format!("the start vertex {} is not in the game", quoted(wanted));
            let error = Diagnostic::error(0..0, message).help("give the number or the name of a vertex");
            Err(error.in_option(&format!("--start {wanted}")).into())
        }
        (None, [first, second, ..]) => {
            let message = format!("vertices {} and {} are both named {}", first.id, second.id, quoted(wanted));
            Err(Diagnostic::error(second.span.clone(), message).help("give the start vertex by its number").into())
        }
    }
}

/// Warns where another tool would not start from the least vertex.
pub fn convention_warnings(
    least: u64,
    first: Mention,
    named_init: Option<&Mention>,
    header_end: usize,
) -> Vec<Diagnostic> {
    // Without a header the line goes before a vertex, since prose may stand above the game.
    let place = if header_end == 0 { first.span.start } else { header_end };
    let warning = |Mention { id, span }: Mention, convention: &str| {
        let message = format!("the play starts at the least vertex, {least}, but vertex {id} is {convention}");
        let help = format!("to start there, give --start {id} or write `start {id};` under the header");
        let fix = format!("Start at vertex {id}");
        let line = if header_end == 0 { format!("start {id};\n") } else { format!("\nstart {id};") };
        (id != least).then(|| Diagnostic::warning(span, message).help(help).fix(fix, place..place, line))
    };
    let named = named_init.cloned().and_then(|place| warning(place, "named INIT, as older Spot marks the initial one"));
    named.into_iter().chain(warning(first, "listed first, as mCRL2 marks the initial one")).collect()
}
