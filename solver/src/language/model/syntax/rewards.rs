//! `rewards … endrewards`.

use super::cursor::{Parsed, Parser};
use super::lexer::Kind;
use super::tree::{RewardItem, Rewards};

impl Parser<'_, '_, '_> {
    /// A block that cannot be read keeps its error, since the game may not depend on it.
    pub(super) fn rewards(&mut self) -> Parsed<()> {
        let start = self.token.span.range().end;
        self.skip_block("endrewards")?;
        let (keywords, was_abandoned) = (self.tree.keywords.len(), self.tree.abandoned);
        self.report.is_muted = true;
        let read = self.within(start..self.previous.range().start.max(start), Self::reward_structure);
        self.report.is_muted = false;
        if read.error.is_some() {
            self.tree.keywords.truncate(keywords);
        }
        self.tree.abandoned = was_abandoned;
        self.tree.rewards.push(read);
        Ok(())
    }

    fn reward_structure(&mut self) -> Rewards {
        // A label may also begin the first guard, and then an operator or a colon follows it.
        let starts_item = [Kind::End, Kind::Name, Kind::OpenSquare, Kind::Open, Kind::Not, Kind::Text, Kind::Integer];
        let is_named = self.at(Kind::Text) && starts_item.contains(&self.peek().kind);
        let name = if is_named { self.text().trim_matches('"').to_owned() } else { String::new() };
        if is_named {
            self.advance();
        }
        let mut items = Vec::new();
        while !self.at(Kind::End) {
            match self.reward_item() {
                Ok(item) => items.push(item),
                Err(error) => return Rewards { name, items: Vec::new(), error: Some(error) },
            }
        }
        Rewards { name, items, error: None }
    }

    fn reward_item(&mut self) -> Parsed<RewardItem> {
        // A variable may be called `for`.
        let is_loop = self.text() == "for" && self.peek().kind == Kind::Name;
        let (loops, mut action) = (if is_loop { self.loops()? } else { Vec::new() }, None);
        if self.eat(Kind::OpenSquare) {
            action = Some(self.label()?);
            self.expect(Kind::CloseSquare, "]")?;
        }
        let guard = self.expression()?;
        self.expect(Kind::Colon, ":")?;
        let value = self.expression()?;
        self.end_loops(&loops);
        self.bound.clear();
        self.expect(Kind::Semicolon, ";")?;
        Ok(RewardItem { loops, action, guard, value })
    }
}
