//! The marks of `draw`, with `for` written out.

use super::resolver::Resolver;
use crate::language::model::limits::MOST_COPIES;
use crate::language::model::program::{Drawing, Piece};
use crate::language::model::syntax::tree;
use crate::language::vocabulary::Type;

impl Resolver<'_, '_, '_, '_> {
    pub fn drawings(&mut self) {
        for draw in &self.tree.draws {
            self.for_each_combination(&draw.loops, &mut |resolver, is_real| resolver.drawing(draw, is_real));
        }
    }

    fn drawing(&mut self, draw: &tree::Draw, is_real: bool) {
        let mut pieces = Vec::new();
        for piece in &draw.pieces {
            match piece {
                tree::Piece::Text(text) => {
                    self.spend(text.len() / 8, draw.span);
                    pieces.push(Piece::Text(text.clone()));
                }
                // An array shows its entries, with blanks between them.
                tree::Piece::Value(expr) => {
                    let value = self.lower_any(*expr);
                    for (at, entry) in self.entries(value).into_iter().enumerate() {
                        pieces.extend((at > 0).then(|| Piece::Text(" ".into())));
                        pieces.push(Piece::Value(entry.term, entry.kind.unwrap_or(Type::Int), entry.enumeration));
                        self.spend(4 * usize::from(at > 0), draw.span);
                    }
                }
            }
        }
        let [x, y] = [draw.x, draw.y].map(|place| self.lower_as(place, Type::Int, "a place on the board").term);
        let condition = match draw.condition {
            Some(condition) => self.lower_as(condition, Type::Bool, "the condition of a mark").term,
            None => self.program.terms.number(1.0),
        };
        self.program.drawings.extend(is_real.then_some(Drawing { pieces, x, y, condition }));
        if self.program.drawings.len() > MOST_COPIES {
            self.limit(draw.span, "the model has more marks", MOST_COPIES);
        }
    }
}
