//! Slips whose meaning is plain, such as `==` for `=`. Each is reported with its fix, and then read as it was meant,
//! so that the rest of its statement is checked as it will be after the fix.

use super::cursor::Parser;
use super::lexer::{Kind, Span, Token, is_name_part};
use super::tree::{Expr, Form, Temporal};
use crate::language::text::{Diagnostic, MOST_ERRORS, quoted};

/// What word processors and other languages have for our signs.
const LOOKALIKES: [(&[&str], &str, Kind); 13] = [
    (&["=="], "=", Kind::Equal),
    (&["&&", "∧"], "&", Kind::And),
    (&["||", "∨"], "|", Kind::Or),
    (&["<->"], "<=>", Kind::Iff),
    (&["¬"], "!", Kind::Not),
    (&["’", "′", "´"], "'", Kind::Prime),
    (&["−", "–"], "-", Kind::Minus),
    (&["×"], "*", Kind::Star),
    (&["→"], "->", Kind::Arrow),
    (&["≤"], "<=", Kind::AtMost),
    (&["≥"], ">=", Kind::AtLeast),
    (&["≠"], "!=", Kind::Unequal),
    (&["...", "…"], "..", Kind::Dots),
];

/// Words for operators. Each is an ordinary name in a model that declares it.
const WORDS: [(&str, &str, Kind); 4] =
    [("and", "&", Kind::And), ("or", "|", Kind::Or), ("not", "!", Kind::Not), ("implies", "=>", Kind::Implies)];
const TEMPORAL_WORDS: [(&str, &str, Temporal); 5] = [
    ("until", "U", Temporal::Until),
    ("eventually", "F", Temporal::Eventually),
    ("finally", "F", Temporal::Eventually),
    ("always", "G", Temporal::Always),
    ("globally", "G", Temporal::Always),
];

impl Parser<'_, '_, '_> {
    /// Reports an error after which the statement goes on.
    pub(super) fn slip(&mut self, error: Diagnostic) {
        match &mut self.held {
            Some(held) if held.len() > MOST_ERRORS => {}
            Some(held) => held.push(error),
            None => self.report.push(error),
        }
    }

    fn lookalike(&self, token: Token) -> Option<(&'static str, Kind)> {
        let text = (token.kind == Kind::Stray).then(|| self.tree.source(token.span))?;
        LOOKALIKES.iter().find(|entry| entry.0.contains(&text)).map(|entry| (entry.1, entry.2))
    }

    /// The kind of a token ahead, or of the sign that it looks like.
    pub(super) fn meant(&self, token: Token) -> Kind {
        self.lookalike(token).map_or(token.kind, |sign| sign.1)
    }

    /// If the token at hand stands for a sign that is wanted here, reports that and makes it the sign.
    #[inline]
    pub(super) fn take_as_meant(&mut self, is_wanted: impl Fn(Kind) -> bool) {
        let meant = match self.token.kind {
            Kind::Stray => self.lookalike(self.token).filter(|sign| is_wanted(sign.1)),
            Kind::Name => WORDS
                .iter()
                .find(|word| is_wanted(word.2) && self.at_operator_word(word.0))
                .map(|word| (word.1, word.2)),
            _ => None,
        };
        if let Some((sign, kind)) = meant {
            self.report_spelling(sign);
            self.token.kind = kind;
        }
    }

    /// The same for a word such as `until` in an objective.
    pub(super) fn temporal_word(&mut self, is_infix: bool) -> Option<Temporal> {
        let fits = |operator| (operator == Temporal::Until) == is_infix;
        let &(_, letter, operator) =
            TEMPORAL_WORDS.iter().find(|word| fits(word.2) && self.at_operator_word(word.0))?;
        self.report_spelling(letter);
        Some(operator)
    }

    fn at_operator_word(&mut self, word: &str) -> bool {
        let operands = [Kind::Name, Kind::Integer, Kind::Real, Kind::Text, Kind::Open, Kind::Not];
        self.text().eq_ignore_ascii_case(word) && operands.contains(&self.peek().kind) && !self.declares(self.text())
    }

    fn report_spelling(&mut self, sign: &str) {
        let what = if self.at(Kind::Name) { "operator" } else { "sign" };
        let error = Diagnostic::error(self.token.span.range(), format!("unknown {what} {}", quoted(self.text())));
        self.slip(error.help(format!("a model writes {}", quoted(sign))).replacing(sign));
    }

    /// Adds the fix that writes a word in place of the sign at hand, with blanks where it would touch a name.
    pub(super) fn replacing_by_word(&self, error: Diagnostic, word: &str) -> Diagnostic {
        let (text, span) = (self.tree.text, self.token.span.range());
        let blank = |touches: bool| if touches { " " } else { "" };
        let before = blank(!text[..span.start].ends_with(char::is_whitespace));
        let after = blank(text[span.end..].starts_with(is_name_part));
        error.fix(format!("Write {}", quoted(word)), span, format!("{before}{word}{after}"))
    }

    /// Whether a `)` that is missing after this expression could not be meant to stand inside it. In `(a | b & c` it
    /// could, and the value would be another. `opened` is what it would close: brackets, a call, or else an update.
    pub(super) fn closes_only_at_end(&self, expr: Expr, opened: Option<Form>) -> bool {
        let tree = &self.tree;
        let is_operation = |expr| {
            matches!(tree.node(expr).form, Form::Binary(_) | Form::Conditional | Form::Temporal(_) | Form::Bounded(..))
        };
        let is_whole = |opened, inside: Expr| match (opened, tree.node(inside).form) {
            (Form::Brackets, Form::Binary(_)) => {
                !<[Expr; 2]>::from(tree.operands(inside)).into_iter().any(is_operation)
            }
            (Form::Brackets | Form::Call(..) | Form::Index(_) | Form::Quantified(_), _) => !is_operation(inside),
            (Form::Braces(_), _) => false,
            _ => true,
        };
        // An inner `(` may have taken the `)` of the outer one.
        let is_inner_whole = |at: u32| is_whole(tree.node(Expr(at + 1)).form, Expr(at));
        opened.is_none_or(|opened| is_whole(opened, expr)) && (tree.first(expr)..expr.0).all(is_inner_whole)
    }

    /// Warns of an operation that other readers group in another way. `right` is its right operand.
    pub(super) fn warn_of_grouping(&mut self, operator: Kind, right: Expr, span: Span) {
        let message = match (operator, self.tree.node(right).form) {
            (Kind::Caret, Form::Binary(Kind::Caret)) => {
                "`^` groups to the right, as in PRISM's parser, though PRISM's manual says to the left"
            }
            (Kind::Star | Kind::Slash, Form::Binary(Kind::Percent)) => {
                "`%` binds tighter than `*` and `/`, as in Storm"
            }
            (Kind::Implies, Form::Binary(Kind::Implies)) => {
                "`=>` groups to the right, as in PRISM, though Storm groups it to the left"
            }
            _ => return,
        };
        let (tree, place) = (&self.tree, self.tree.span(right));
        self.report.warn_of(message, || {
            let bracketed = format!("({})", tree.source(place));
            let whole = format!("{}{bracketed}", tree.source(Span { end: place.start, ..span }));
            Diagnostic::warning(span.range(), message)
                .help(format!("this is read as {}; brackets settle it", quoted(&whole)))
                .fix("Add these brackets", place.range(), bracketed)
        });
    }
}
