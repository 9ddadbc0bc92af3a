//! An answer in short, as plain text.

use crate::report::board::shortened;
use crate::report::overview::{Excerpt, Overview, Presence};
use crate::report::phrases::{put, wrapped};
use crate::support::escape::visible;

/// The lines that a strategy may take, so that all fits on about one screen.
pub const SCREEN_LINES: usize = 16;
/// A sentence is broken into lines of this width, and cut after this many.
const WIDTH: usize = 80;
const MOST_LINES: usize = 5;

/// The overview, and last the flags that show more.
pub fn summary(Overview { headline, setting, findings, excerpts, strategy }: &Overview) -> String {
    let mut out = String::new();
    for sentence in [headline].into_iter().chain(setting).chain(findings) {
        let sentence = shortened(sentence, MOST_LINES * WIDTH);
        wrapped(sentence.split_whitespace(), WIDTH).iter().for_each(|line| put!(out, "{line}\n"));
    }
    for Excerpt { heading, lines, rest, export } in excerpts {
        put!(out, "\n{heading}:\n");
        lines.iter().for_each(|line| put!(out, "{}\n", format!("  {line}").trim_end()));
        rest.iter().for_each(|rest| put!(out, "  … and {rest}: see -o {export}\n"));
    }
    out.push_str(match strategy {
        Presence::Lost => "\n--why shows how she loses, and -o text prints the whole answer.\n",
        Presence::Absent => "\n-o text prints the whole answer.\n",
        Presence::Shown => "\n-o text prints the whole answer. -o c and -o python write her strategy as code.\n",
        Presence::TooLarge => "\nHer strategy is too large to show here: see -o text or -o controller.\n",
    });
    visible(out).into_owned()
}
