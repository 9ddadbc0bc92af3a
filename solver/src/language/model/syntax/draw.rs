//! `draw`, with the values in its text.

use std::ops::Range;

use super::cursor::{Parsed, Parser};
use super::lexer::Kind;
use super::tree::{Draw, Loop, Piece};

impl Parser<'_, '_, '_> {
    pub(super) fn draw(&mut self, loops: Vec<Loop>) -> Parsed<()> {
        if self.at(Kind::OpenSquare) {
            return Err(Box::new(
                self.unexpected("`draw`").help("a command belongs between `module NAME` and `endmodule`"),
            ));
        }
        if self.text() == "observable" {
            let help = "`for` repeats only commands, marks, requirements and rewards; keep the values in an array, and list that under `observables`";
            return Err(Box::new(self.unexpected("`draw`").help(help)));
        }
        if self.text() == "objective" {
            return Err(Box::new(
                self.unexpected("`guarantee`").help("a model has one objective, but may have many guarantees"),
            ));
        }
        let start = self.token.span;
        self.expect_keyword("draw")?;
        if !self.at(Kind::Text) {
            return Err(self.unexpected("the mark, in double quotes"));
        }
        let text = self.advance().range();
        let pieces = self.pieces(text.start + 1..text.end - 1);
        self.expect_keyword("at")?;
        self.expect(Kind::Open, "(")?;
        let x = self.expression()?;
        self.expect(Kind::Comma, ",")?;
        let y = self.expression()?;
        self.expect(Kind::Close, ")")?;
        let condition = if self.eat_keyword("if") { Some(self.expression()?) } else { None };
        let span = start.to(self.previous);
        self.end_loops(&loops);
        self.end_statement()?;
        self.tree.draws.push(Draw { loops, pieces, x, y, condition, span });
        Ok(())
    }

    /// The text of a mark. `{e}` is a value; `{{`, `}}` and a brace without a partner stand for a brace.
    fn pieces(&mut self, mut range: Range<usize>) -> Vec<Piece> {
        let (mut pieces, mut plain) = (Vec::new(), String::new());
        let last_close = self.tree.text[range.clone()].rfind('}').map_or(0, |at| range.start + at);
        while let Some(c) = self.tree.text[range.clone()].chars().next() {
            let rest = &self.tree.text[range.clone()];
            let is_doubled = rest.starts_with("{{") || rest.starts_with("}}");
            if c == '{'
                && !is_doubled
                && range.start < last_close
                && let Some(end) = rest.find('}')
            {
                pieces.push(Piece::Text(std::mem::take(&mut plain)));
                pieces.push(Piece::Value(self.expression_in(range.start + 1..range.start + end)));
                range.start += end + 1;
            } else {
                plain.push(c);
                range.start += c.len_utf8() + usize::from(is_doubled);
            }
        }
        pieces.push(Piece::Text(plain));
        pieces
    }
}
