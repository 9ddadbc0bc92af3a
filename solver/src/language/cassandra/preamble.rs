//! The statements before the entries: the discount, the names, the start and the atoms.

use std::ops::Range;

use super::cursor::{Parsed, Parser, error};
use super::file::uniform;
use super::grammar::{Sort, is_statement};
use super::lexer::Kind;
use super::names::{ANY, Names};
use crate::game::MOST_STATES;
use crate::language::model::explicit::probability;
use crate::language::text::{Diagnostic, Nearest, quoted};

impl Parser<'_, '_> {
    pub fn discount(&mut self) -> Parsed<()> {
        let (discount, span) = self.number()?;
        if !(0.0..=1.0).contains(&discount) {
            return error(span, format!("a discount is from 0 to 1, but this is {discount}"), "0.95 is a usual one");
        }
        self.file.discount = Some((discount + 0.0, span));
        Ok(())
    }

    pub fn values(&mut self) -> Parsed<()> {
        if !matches!(self.token.text, "reward" | "cost") {
            let error = self.unexpected("`reward` or `cost`");
            let hint = |error| Nearest::to(self.token.text, ["reward", "cost"]).advise(error);
            return Err(Box::new(if self.at_end() { error } else { hint(error) }));
        }
        self.file.is_cost = Some(self.advance().text == "cost");
        Ok(())
    }

    /// Reads a count or a list of names.
    pub fn declaration(&mut self, sort: Sort, span: Range<usize>) -> Parsed<()> {
        let (mut names, noun) = (Names { span, ..Names::default() }, sort.name());
        if self.token.is_integer() {
            names.count = self.advance().text.parse().unwrap_or(usize::MAX);
            if !self.at_end() && !self.token.starts_line {
                let message = format!("{} follows the number of {noun}s", quoted(self.token.text));
                return error(
                    self.token.span(),
                    message,
                    "give their number or their names, which start with a letter",
                );
            }
        } else {
            while !self.at_end() {
                self.check_name()?;
                let name = self.advance();
                if names.numbers.insert(name.text, names.count as u32).is_some() {
                    let message = format!("there is already {} {}", sort.with_article(), quoted(name.text));
                    return error(name.span(), message, "rename one of the two");
                }
                if name.starts_line && is_statement(name.text) {
                    let message = format!("{} is read as {}", quoted(name.text), sort.with_article());
                    let warning = Diagnostic::warning(name.span(), message);
                    self.diagnostics.push(warning.help("if it is meant as a keyword, a `:` is missing"));
                }
                names.listed.push(name.text);
                names.count += 1;
            }
        }
        if names.count == 0 {
            return error(names.span, format!("the file has no {noun}"), "give their number, or their names");
        } else if names.count > MOST_STATES {
            let message = format!("the file has more {noun}s than the limit of 1,000,000");
            self.diagnostics.limit(|| Diagnostic::error(names.span, message));
            return Ok(());
        }
        self.file.names[sort as usize] = names;
        Ok(())
    }

    fn check_name(&self) -> Parsed<()> {
        let word = self.token.text;
        let is_part = |c: char| c.is_alphanumeric() || c == '_' || c == '-';
        if word.starts_with(|c: char| c.is_alphabetic() || c == '_') && word.chars().all(is_part) {
            return Ok(());
        }
        let help = match word.contains([',', ';']) {
            true => "blanks alone separate names",
            false => "a name starts with a letter, and goes on with letters, digits, `_` and `-`",
        };
        error(self.token.span(), format!("{} cannot be a name", quoted(word)), help)
    }

    /// Reads what follows `start:`.
    pub fn start(&mut self, head: Range<usize>) -> Parsed<()> {
        let states = self.file.names(Sort::State);
        let (count, is_state) = (states.count, states.numbers.contains_key(self.token.text));
        // One whole number is a state, unless it is the probability of the only state.
        let is_number = self.token.is_integer() && !self.peek().is_numeric() && (count > 1 || self.token.text == "0");
        let start = if self.token.text == "uniform" && !is_state || self.token.kind == Kind::Star {
            self.advance();
            uniform((0..count as u32).collect())
        } else if is_number || !self.token.is_numeric() {
            let state = self.field(Sort::State)?;
            if !self.at_end() && !self.token.starts_line {
                let error = Diagnostic::error(self.token.span(), "`start:` takes one state");
                let error = error.help("several that are equally likely follow `start include:`");
                return Err(Box::new(error.fix("Write `start include:`", head, "start include:")));
            }
            vec![(state, 1.0)]
        } else {
            let mut row = Vec::new();
            while self.token.is_numeric() {
                let (value, span) = self.number()?;
                row.push((row.len() as u32, probability(value, span)?));
            }
            if row.len() != count {
                let message = format!("`start:` needs {count} probabilities, and has {}", row.len());
                return error(head, message, "give one for each state");
            }
            row.retain(|cell| cell.1 > 0.0);
            row
        };
        self.file.start = Some((start, head));
        Ok(())
    }

    /// Reads what follows `start include:` or `start exclude:`.
    pub fn start_list(&mut self, includes: bool, head: Range<usize>) -> Parsed<()> {
        let listed = self.list(Sort::State)?;
        let is_all = listed.last() == Some(&ANY);
        let mut states: Vec<_> = self.file.names(Sort::State).matching(ANY).collect();
        states.retain(|state| (is_all || listed.binary_search(state).is_ok()) == includes);
        if states.is_empty() {
            return error(head, "this leaves no state to start in", "at least one must remain");
        }
        self.file.start = Some((uniform(states), head));
        Ok(())
    }

    /// Reads what follows `atom 0:`.
    pub fn atom(&mut self, number: &str) -> Parsed<()> {
        let digits = number.trim_start_matches('0');
        let observations = self.list(Sort::Observation)?;
        self.file.atoms.push((format!("p{}", if digits.is_empty() { "0" } else { digits }), observations));
        Ok(())
    }

    /// The rest of the statement, ascending.
    fn list(&mut self, sort: Sort) -> Parsed<Vec<u32>> {
        let mut listed = Vec::new();
        while !self.at_end() {
            listed.push(self.field(sort)?);
        }
        listed.sort_unstable();
        listed.dedup();
        Ok(listed)
    }
}
