//! Advice where a formula is written in the notation of another tool or another logic.

use super::cursor::Parser;
use super::lexer::Kind;

impl Parser<'_, '_, '_> {
    /// For a token that is not expected, where `wanted` is.
    pub(super) fn notation_advice(&self, wanted: &str) -> Option<&'static str> {
        let (before, rest) = (self.tree.source(self.previous), &self.tree.text[self.token.span.range().start..]);
        // After a constant, or at the end of a line, a sign is more likely missing.
        let is_constant = || self.tree.constants.iter().any(|constant| self.tree.word(constant.name.symbol) == before);
        let is_operand =
            matches!(self.token.kind, Kind::Name | Kind::Text | Kind::Not) && !self.token.starts_line && !is_constant();
        let is_temporal = |letters: &str| !letters.is_empty() && letters.chars().all(|letter| "FGX".contains(letter));
        Some(match before {
            "K" | "knows" if is_operand => "knowledge takes brackets, as in `K(b)` and `knows(x)`",
            // Only a property holds back its slips.
            _ if self.held.is_none() => return None,
            _ if ["[]", "<>", "□", "◇", "◊", "○"].iter().any(|sign| rest.starts_with(sign)) => {
                "a model writes `G` for `[]` or `□`, `F` for `<>` or `◇`, and `X` for `○`"
            }
            _ if wanted == "`,`" && self.at(Kind::Dots) => "a range of moves has a comma, as in `F[2,3] b`",
            _ if !is_operand => return None,
            "Y" | "H" | "O" => "LTL has no operator for the past here; a variable can remember what has happened",
            _ if before.strip_prefix(['A', 'E']).is_some_and(is_temporal) => {
                "this is CTL; a formula of LTL has `G`, `F` and `X` alone, and speaks of every play"
            }
            _ if is_temporal(before) && before.len() > 1 => "put a blank between the operators, as in `X X b`",
            _ => return None,
        })
    }
}
