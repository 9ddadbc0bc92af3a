//! What PRISM's relatives have and a model here has not. Each is refused by name, with what to write in its place.

use super::cursor::{Parsed, Parser};
use super::lexer::Kind;
use crate::language::text::{Diagnostic, quoted};

/// The type alone must not change: she would pick the labels of the other players, and see nothing.
const TURNS_AS_GAME: &str = "in a `game` she picks the label, and Player 2 a command with it, so the labels must change \
     with the type: give each of her commands a label of its own, and all the other players' commands one label, such \
     as `[]`. Then drop the `player` blocks, list what she sees under `observables`, and ask with `almost`";

/// The types that are refused, each with the reason.
pub const OTHER_TYPES: [(&[&str], &str); 6] = [
    (
        &["dtmc", "probabilistic", "idtmc"],
        "a Markov chain leaves her nothing to choose; as an `mdp` it is the same only if no state enables two commands",
    ),
    (&["ctmc", "stochastic", "ctmdp", "ma"], "it runs in continuous time, and a game here goes in rounds"),
    (&["pta", "popta", "tptg", "tsg"], "it has clocks, and a game here goes in rounds"),
    (&["smg", "stpg", "posmg"], TURNS_AS_GAME),
    (
        &["csg", "posg"],
        "its players move at the same time, while in a `game` Player 2 knows her action when he answers",
    ),
    (&["lts", "imdp", "ipomdp"], "only `game`, `pomdp` and `mdp` are"),
];

impl Parser<'_, '_, '_> {
    /// Refuses the declaration at hand, if it is of a kind that is not supported.
    pub(super) fn refused_declaration(&mut self) -> Option<Parsed<()>> {
        let (word, span) = (self.text(), self.token.span.range());
        let block = match word {
            "system" => {
                Some(("endsystem", "modules always run side by side, and move together on the labels that they share"))
            }
            "player" => Some(("endplayer", TURNS_AS_GAME)),
            _ => None,
        };
        if let Some((end, help)) = block {
            self.report.push(Diagnostic::error(span, format!("`{word} … {end}` is not supported")).help(help));
            return Some(self.skip_block(end));
        }
        let error = self.hole().or_else(|| {
            let (_, reason) = OTHER_TYPES.iter().find(|other| other.0.contains(&word))?;
            Some(Diagnostic::error(span, format!("a model of type {} is not supported", quoted(word))).help(*reason))
        })?;
        // The rest is written for another tool too, and would only draw more errors.
        self.report.push(error);
        self.tree.abandoned = true;
        Some(Ok(()))
    }

    /// The error for PAYNT's `hole int NAME in {…};`.
    fn hole(&self) -> Option<Diagnostic> {
        let tokens = self.lexer.clone().take(if self.text() == "hole" { 3 } else { 0 });
        let names = tokens.take_while(|token| token.kind == Kind::Name);
        let (kind, name) = match names.map(|token| self.tree.source(token.span)).collect::<Vec<_>>()[..] {
            [kind, name, "in" | "either"] => (kind, name),
            [name, "in" | "either", ..] => ("int", name),
            _ => return None,
        };
        let error =
            Diagnostic::error(self.token.span.range(), "a `hole` makes this a PAYNT sketch, which is not supported");
        Some(error.help(format!(
            "write each as a constant, as in {}, and try its values with {}",
            quoted(&format!("const {kind} {name};")),
            quoted(&format!("--const {name}=…"))
        )))
    }
}
