//! The usual layout of a model. Only blanks and line ends change, and lines break where the writer broke them.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::language::model::resolve::parse;
use crate::language::model::syntax::lexer::{Kind, Lexer, Span, Token};
use crate::language::text::{Diagnostics, ParseError, is_blank, is_line_end};

const INDENT: &str = "  ";

pub fn tidy(text: &str) -> Result<String, ParseError> {
    let mut diagnostics = Diagnostics::default();
    let tree = parse(text, &mut diagnostics);
    let (tree, _) = diagnostics.conclude(text, Some(tree))?;
    let statements: FxHashMap<_, _> = tree.statements.iter().map(|one| (one.start, one.in_block)).collect();
    let keywords: FxHashSet<_> = tree.keywords.iter().map(|span| span.start).collect();
    let line_end = if text.contains("\r\n") { "\r\n" } else { "\n" };
    let (indices, brackets) = (tree.indices.iter().copied().collect(), Vec::new());
    let (steps, operand_ends) = (&tree.bounds[..], [false; 2]);
    let mut writer =
        Writer { text, keywords, indices, steps, last: None, operand_ends, head: "", in_bound: false, brackets };
    let (mut tidy, mut lexer, mut depth, mut end) = (String::new(), Lexer::new(text, 0..text.len()), 0, 0);
    // The depth of the next statement, for the comments above it.
    let mut coming = None;
    while let Some(token) = lexer.next() {
        let (word, gap) = (tree.source(token.span), &text[end..token.span.start as usize]);
        let starts = statements.get(&token.span.start).map(|&is_inner| usize::from(is_inner));
        if let Some(own) = starts {
            (depth, writer.head, writer.in_bound) = (own, word, false);
            writer.brackets.clear();
        }
        let indent = match token.kind {
            Kind::Comment if word.starts_with(['`', '~']) => 0,
            Kind::Comment => *coming.get_or_insert_with(|| {
                let next = lexer.clone().significant();
                let is_end = tree.source(next.span).starts_with("end");
                statements
                    .get(&next.span.start)
                    .map_or(if next.kind == Kind::End { 0 } else { depth + 1 }, |&is_inner| {
                        usize::from(is_inner || is_end)
                    })
            }),
            _ => starts.unwrap_or(depth + 1),
        };
        if end > 0 && (token.starts_line || starts.is_some() && token.kind != Kind::Stray) {
            let breaks = gap.chars().filter(|&c| is_line_end(c)).count() - gap.matches("\r\n").count();
            tidy.extend([line_end, if breaks > 1 { line_end } else { "" }, &INDENT.repeat(indent)]);
        } else if end > 0 && (token.kind == Kind::Comment || tidy.ends_with("*/") || writer.wants_blank(token)) {
            tidy.push(' ');
        }
        tidy += if token.kind == Kind::Comment { word.trim_end_matches(is_blank) } else { word };
        end = token.span.end as usize;
        if token.kind != Kind::Comment {
            coming = None;
            writer.pass(token);
        }
    }
    Ok(if tidy.is_empty() { tidy } else { tidy + line_end })
}

/// Knows enough of the tokens so far to tell where a blank goes.
struct Writer<'a> {
    text: &'a str,
    keywords: FxHashSet<u32>,
    /// The offset of each `[` that opens indices.
    indices: FxHashSet<u32>,
    /// The step bounds, in order.
    steps: &'a [Span],
    last: Option<Token>,
    /// Whether the token before the last ends an operand, and whether the last does.
    operand_ends: [bool; 2],
    /// The first word of the statement.
    head: &'a str,
    /// Whether this is the `=?` or `>=1` after `Pmax`, or a `<<*>>` before it.
    in_bound: bool,
    brackets: Vec<Square>,
}

/// What an open `[` belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Square {
    /// It has blanks inside.
    Property,
    Index,
    Other,
}

impl Writer<'_> {
    fn word(&self, token: Token) -> &str {
        &self.text[token.span.range()]
    }

    fn is_keyword(&self, token: Token) -> bool {
        self.keywords.contains(&token.span.start) && self.word(token) != "true"
    }

    fn pass(&mut self, token: Token) {
        let ends_operand = match token.kind {
            Kind::Name => !self.is_keyword(token),
            Kind::CloseSquare => self.brackets.last() == Some(&Square::Index),
            kind => matches!(kind, Kind::Integer | Kind::Real | Kind::Text | Kind::Close),
        };
        match token.kind {
            Kind::OpenSquare if self.indices.contains(&token.span.start) => self.brackets.push(Square::Index),
            Kind::OpenSquare if std::mem::take(&mut self.in_bound) => self.brackets.push(Square::Property),
            Kind::OpenSquare => self.brackets.push(Square::Other),
            Kind::CloseSquare => _ = self.brackets.pop(),
            Kind::Name if self.is_keyword(token) && self.word(token).starts_with('P') => self.in_bound = true,
            // After an operand it is the release operator.
            Kind::Name if self.is_keyword(token) && self.word(token).starts_with('R') && !self.operand_ends[1] => {
                self.in_bound = true;
            }
            Kind::Less if self.is_keyword(token) => self.in_bound = true,
            _ => {}
        }
        (self.operand_ends, self.last) = ([self.operand_ends[1], ends_operand], Some(token));
    }

    fn wants_blank(&self, token: Token) -> bool {
        let Some(last) = self.last else { return true };
        let is_spaced = token.span.start > last.span.end;
        let steps = self.steps[..self.steps.partition_point(|bound| bound.start <= token.span.start)].last();
        match (last.kind, token.kind) {
            _ if steps.is_some_and(|bound| token.span.start < bound.end) => is_spaced,
            _ if steps.is_some_and(|bound| last.span.end == bound.end) => true,
            (Kind::CloseSquare, Kind::Open) if self.operand_ends[1] => false,
            (_, Kind::OpenSquare) if self.indices.contains(&token.span.start) => false,
            (_, Kind::OpenSquare) if self.in_bound => true,
            // What is not understood stays as it is, and so does what would be one token without its blank.
            (Kind::Stray, _) | (_, Kind::Stray) | (Kind::Real, Kind::Dots) | (Kind::Dots, Kind::Real | Kind::Dots) => {
                is_spaced
            }
            _ if self.in_bound => is_spaced,
            (Kind::OpenSquare, _) | (_, Kind::CloseSquare) => self.brackets.last() == Some(&Square::Property),
            (_, Kind::Comma | Kind::Semicolon | Kind::Close | Kind::CloseCurly | Kind::Prime | Kind::Dots) => false,
            (Kind::Open | Kind::OpenCurly | Kind::Dots, _) => false,
            (Kind::Not, next) => matches!(next, Kind::Equal | Kind::Implies),
            (Kind::Minus, next) => self.operand_ends[0] || matches!(next, Kind::Greater | Kind::AtLeast),
            (Kind::Name, Kind::Open) => self.is_keyword(last),
            (Kind::Text, Kind::Colon) => !self.head.starts_with('"'),
            _ => true,
        }
    }
}
