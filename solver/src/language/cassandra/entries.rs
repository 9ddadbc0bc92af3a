//! The entries `T`, `O` and `R`: a number, a row or a matrix, as their fields leave open.

use std::ops::Range;

use super::cursor::{Parsed, Parser, error};
use super::grammar::{Sort, fields};
use super::lexer::Token;
use super::matrix::Content;
use super::names::ANY;
use super::rewards::Pattern;
use crate::language::model::explicit::probability;
use crate::language::text::{Nearest, quoted};

/// An entry up to its numbers.
struct Head<'a> {
    keyword: &'a str,
    /// [`ANY`] where there is no field.
    fields: Pattern,
    /// What the numbers range over: nothing, the columns, or the rows and the columns.
    open: &'static [Sort],
    span: Range<usize>,
}

impl<'a> Parser<'a, '_> {
    /// Reads what follows `T:`, `O:` or `R:`.
    pub fn entry(&mut self, keyword: Token<'a>) -> Parsed<()> {
        let head = self.head(keyword)?;
        if head.keyword != "R" && !self.token.is_numeric() && !head.open.is_empty() && !self.at_end() {
            let content = self.keyword(&head)?;
            let span = head.span.start..self.advance().end();
            self.set(&head, head.fields[1], content, span);
            return Ok(());
        }
        let count = |sort: Option<&Sort>| sort.map_or(1, |&sort| self.file.names(sort).count);
        let (width, height) = (count(head.open.last()), count(head.open.iter().rev().nth(1)));
        let mut cells = Vec::new();
        for row in 0..height {
            let start = if head.open.len() == 2 { self.token.start } else { head.span.start };
            cells.clear();
            for column in 0..width {
                if self.at_end() {
                    return self.miscounted(&head, (height, width), row * width + column);
                }
                let (value, span) = self.number()?;
                cells.push((column as u32, if head.keyword == "R" { value } else { probability(value, span)? }));
            }
            self.add_row(&head, row as u32, &mut cells, start..self.previous.end);
        }
        let mut surplus = 0;
        while self.token.is_numeric() {
            surplus += usize::from(!matches!(self.advance().text, "+" | "-"));
        }
        if surplus > 0 { self.miscounted(&head, (height, width), height * width + surplus) } else { Ok(()) }
    }

    fn head(&mut self, keyword: Token<'a>) -> Parsed<Head<'a>> {
        let (sorts, mut given, mut count) = (fields(keyword.text), [ANY; 4], 0);
        while count == 0 || self.eat_colon() {
            let Some(&sort) = sorts.get(count) else {
                let message = format!("`{}:` has at most {} fields", keyword.text, sorts.len());
                return error(self.previous.clone(), message, "no `:` comes before the number");
            };
            given[count] = self.field(sort)?;
            count += 1;
        }
        let (open, span) = (&sorts[count..], keyword.start..self.previous.end);
        if open.len() > 2 {
            return error(
                span,
                "`R:` needs a state after its action",
                "`R: action : state : * : * 5` is the usual form",
            );
        }
        Ok(Head { keyword: keyword.text, fields: given, open, span })
    }

    /// What `uniform`, `identity` or `reset` stands for.
    fn keyword(&self, head: &Head<'_>) -> Parsed<Content> {
        let (width, span) = (self.file.names(head.open[head.open.len() - 1]).count, self.token.span());
        let is_square = head.open.len() == 2 && width == self.file.names(Sort::State).count;
        match self.token.text {
            "uniform" => Ok(Content::Constant(1.0 / width as f64)),
            "identity" if is_square => Ok(Content::Identity),
            "reset" if head.open == [Sort::State] => Ok(Content::Reset),
            "identity" => error(span, "`identity` stands only for a square matrix", "as in `T: action identity`"),
            "reset" => error(span, "`reset` stands only for a row of `T`", "as in `T: action : state reset`"),
            word if self.file.names(head.open[0]).numbers.contains_key(word) => {
                let error = self.unexpected("`:` or probabilities");
                Err(Box::new(error.fix("Add `:`", span.start..span.start, ": ")))
            }
            word => {
                let error = self.unexpected("probabilities");
                Err(Box::new(Nearest::to(word, ["uniform", "identity", "reset"]).advise(error)))
            }
        }
    }

    fn add_row(&mut self, head: &Head<'_>, row: u32, cells: &mut Vec<(u32, f64)>, span: Range<usize>) {
        let [action, state, third, fourth] = head.fields;
        if head.keyword == "R" {
            let next = if head.open.len() == 2 { row } else { third };
            for &(column, value) in &*cells {
                self.file.rewards.set([action, state, next, if head.open.is_empty() { fourth } else { column }], value);
            }
        } else if head.open.is_empty() {
            let value = cells[0].1;
            self.set(
                head,
                state,
                if third == ANY { Content::Constant(value) } else { Content::Cell(third, value) },
                span,
            );
        } else {
            cells.retain(|cell| cell.1 > 0.0);
            self.set(head, if head.open.len() == 2 { row } else { state }, Content::Row(cells[..].into()), span);
        }
    }

    fn set(&mut self, head: &Head<'_>, state: u32, content: Content, span: Range<usize>) {
        let matrix = if head.keyword == "T" { &mut self.file.transitions } else { &mut self.file.observations };
        matrix.set(head.fields[0], state, content, span);
    }

    fn miscounted(&self, head: &Head<'_>, (height, width): (usize, usize), found: usize) -> Parsed<()> {
        let (wanted, help) = match head.open {
            [] => ("one number".to_owned(), "a row or a matrix follows fewer fields".to_owned()),
            [columns] => (format!("a row of {width}"), format!("give a number for each {}", columns.name())),
            [_, columns, ..] => (
                format!("{height} rows of {width}"),
                format!("give a row for each state, with a number for each {}", columns.name()),
            ),
        };
        let found = if found == 1 { "one number".to_owned() } else { format!("{found} numbers") };
        let message = format!("this entry of {} needs {wanted}, and has {found}", quoted(head.keyword));
        error(head.span.clone(), message, help)
    }
}
