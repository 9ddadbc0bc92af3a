//! Values of the wrong type. A fix is offered only where the text leaves no doubt about what was meant.

use super::resolver::Resolver;
use super::state::Value;
use crate::language::model::eval::MOST_INTEGER;
use crate::language::model::syntax::Span;
use crate::language::model::syntax::lexer::{Kind, Lexer, is_name_part};
use crate::language::model::syntax::tree::{Expr, Form};
use crate::language::text::{Diagnostic, quoted};
use crate::language::vocabulary::Type;

/// What a value is used for, which tells what one of the wrong type was meant to be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// An operand of a sum, a product or the like.
    Arithmetic,
    /// An operand of `^`, which other languages have for exclusive or.
    Power,
    /// The initial or the next value of a variable.
    Variable,
    /// The value of a constant, with where its type is or would be written.
    Constant(Span),
    Other,
}

impl Resolver<'_, '_, '_, '_> {
    /// Checks that the value has the `wanted` type. `what` names it in the error. Any number will do for a `double`,
    /// and a constant whole number for an `int`.
    pub fn typed(&mut self, value: Value, wanted: Type, what: &str, purpose: Purpose) -> Value {
        let source = self.tree.source(value.span);
        let constant = self.program.terms.value(value.term).filter(|_| !value.is_placeholder);
        let found = match (value.kind, wanted) {
            (None, _)
            | (Some(Type::Bool), Type::Bool)
            | (Some(Type::Int | Type::Double), Type::Double)
            | (Some(Type::Int), Type::Int) => {
                return value;
            }
            (Some(Type::Double), Type::Int) if value.is_placeholder => return Value { kind: Some(Type::Int), ..value },
            _ if self.report.is_full() => return self.placeholder(Some(wanted), value.span),
            (Some(Type::Double), Type::Int) => match constant {
                Some(number) if number.fract() == 0.0 && number.abs() <= MOST_INTEGER => {
                    return Value { size: value.size, ..self.number(number + 0.0, Type::Int, value.span) };
                }
                Some(number) if source.parse() != Ok(number) => number.to_string(),
                _ => "a `double`".to_owned(),
            },
            (Some(kind), _) => with_article(kind),
        };
        let wanted_words = if wanted == Type::Double { "a number".to_owned() } else { with_article(wanted) };
        let message = format!("{what} must be {wanted_words}, but {} is {found}", quoted(source));
        let error = Diagnostic::error(value.span.range(), message);
        self.error(match (value.kind, wanted) {
            (Some(Type::Bool), _) => advise_on_truth(error, source, purpose),
            (_, Type::Bool) => self.advise_on_number(error, value, purpose),
            _ => advise_on_fraction(error, source, constant, purpose),
        });
        // A truth that is counted is whole, so a later error must not call its sum a `double`.
        self.placeholder(Some(if wanted == Type::Double { Type::Int } else { wanted }), value.span)
    }

    /// For a number where a truth belongs. Comparing just any number with 0 would make `x = 1 | 2` true everywhere.
    fn advise_on_number(&self, error: Diagnostic, value: Value, purpose: Purpose) -> Diagnostic {
        let (source, variable) = (self.tree.source(value.span), self.program.variables.get(value.term.0 as usize));
        let is_flag =
            variable.is_some_and(|one| one.name == source && one.range == Some((0, 1)) && one.names.is_empty());
        match (source, purpose) {
            ("0" | "1", Purpose::Variable | Purpose::Constant(_)) => {
                error.help("a `bool` is `true` or `false`").replacing(if source == "1" { "true" } else { "false" })
            }
            _ if is_flag => {
                let text = format!("{source} = 1");
                error.help(format!("compare it, as in {}", quoted(&text))).replacing(&text)
            }
            _ => error.help("a number is neither true nor false until it is compared, with `=`, `<` or `>`"),
        }
    }

    /// The type that two values share: both are truths, or both are numbers.
    pub fn common(&mut self, a: Value, b: Value, span: Span, complaint: &str) -> Option<Type> {
        let (first, second) = (a.kind?, b.kind?);
        if (first == Type::Bool) == (second == Type::Bool) {
            return Some(if first == second { first } else { Type::Double });
        }
        let [a_is, b_is] = [(a, first), (b, second)]
            .map(|(value, kind)| format!("{} is {}", quoted(self.tree.source(value.span)), with_article(kind)));
        let mut error = Diagnostic::error(span.range(), format!("{complaint}: {a_is}, and {b_is}"));
        if let (Type::Bool, number @ ("0" | "1")) = (first, self.tree.source(b.span)) {
            let truth = (number == "1").to_string();
            error = error.help("a `bool` is `true` or `false`").fix(format!("Write `{truth}`"), b.span.range(), truth);
        }
        self.error(error);
        None
    }

    /// Reports `x => 3`, with two numbers, and says whether it was that.
    pub fn report_reversed_at_least(&mut self, [left, right]: [Value; 2]) -> bool {
        let is_number = |value: Value| matches!(value.kind, Some(Type::Int | Type::Double));
        let between = left.span.end as usize..right.span.start as usize;
        let sign = (is_number(left) && is_number(right))
            .then(|| Lexer::new(self.tree.text, between).find(|token| token.kind == Kind::Implies));
        let Some(sign) = sign.flatten() else { return false };
        let error = Diagnostic::error(sign.span.range(), "`=>` is implication, but stands between two numbers");
        self.error(error.help("to compare them, write `>=`").replacing(">="));
        true
    }

    /// Whether the node compares the truth of a comparison with a number, as in `1 < p < 4`, which it then reports.
    /// The expression that it is part of ends at `last`.
    pub fn is_chain(&mut self, expr: Expr, last: u32, operands: &[Value]) -> bool {
        let (Some(sign), [.., left, right]) = (self.comparison(expr), operands) else { return false };
        if self.comparison(self.tree.operands(expr).0).is_none() {
            return false;
        } else if left.kind.is_none() {
            return true;
        } else if matches!(sign, "=" | "!=") && !matches!(right.kind, Some(Type::Int | Type::Double)) {
            return false;
        }
        let tree = self.tree;
        let parent = |expr: Expr| (expr.0 + 1..=last).map(Expr).find(|&later| tree.first(later) <= expr.0);
        let mut whole = expr;
        while let Some(next) = parent(whole).filter(|&next| self.comparison(next).is_some() && next.0 > whole.0 + 1) {
            whole = next;
        }
        let is_bound =
            parent(whole).is_some_and(|next| tree.node(next).form == Form::Not || self.comparison(next).is_some());
        self.error(self.chain_error(whole, is_bound));
        true
    }

    /// `is_bound` is whether an operator next to the chain binds tighter than `&`.
    fn chain_error(&self, whole: Expr, is_bound: bool) -> Diagnostic {
        let (tree, mut rest, mut signs, mut pairs) = (self.tree, whole, Vec::new(), Vec::new());
        let mut has_operation_inside = false;
        while let Some(sign) = self.comparison(rest) {
            let (left, right) = tree.operands(rest);
            let neighbour = if self.comparison(left).is_some() { tree.operands(left).1 } else { left };
            has_operation_inside |= neighbour != left && matches!(tree.node(neighbour).form, Form::Binary(_));
            pairs.push(format!("{} {sign} {}", tree.one_line(tree.span(neighbour)), tree.one_line(tree.span(right))));
            signs.push(sign);
            rest = left;
        }
        let error = Diagnostic::error(tree.span(whole).range(), "comparisons cannot be chained");
        if !["<", ">", "="].iter().any(|way| signs.iter().all(|sign| sign.starts_with(way))) {
            return error.help("write each comparison in full, and join them with `&` or `|`");
        }
        // Unlike `1 < x + y < 4`, `x > 0 + y > 0` may be a sum of two comparisons.
        let is_literal = |end: Expr| tree.source(tree.span(end)).parse::<f64>().is_ok();
        if has_operation_inside && !(pairs.len() == 2 && is_literal(rest) && is_literal(tree.operands(whole).1)) {
            return error
                .help("write each comparison in full, and join them with `&`; to count one, write `(… ? 1 : 0)`");
        }
        pairs.reverse();
        let text = if is_bound { format!("({})", pairs.join(" & ")) } else { pairs.join(" & ") };
        error.help(format!("write {}", quoted(&text))).replacing(&text)
    }

    fn comparison(&self, expr: Expr) -> Option<&'static str> {
        let Form::Binary(kind) = self.tree.node(expr).form else { return None };
        Some(match kind {
            Kind::Less => "<",
            Kind::AtMost => "<=",
            Kind::Greater => ">",
            Kind::AtLeast => ">=",
            Kind::Equal => "=",
            Kind::Unequal => "!=",
            _ => return None,
        })
    }
}

/// For a truth where a number belongs.
fn advise_on_truth(error: Diagnostic, source: &str, purpose: Purpose) -> Diagnostic {
    let is_single =
        source.trim_matches('"').chars().all(is_name_part) || source.starts_with('(') && source.ends_with(')');
    match (source, purpose) {
        (_, Purpose::Constant(place)) => declaring(error.help("declare it as `const bool`"), place, Type::Bool),
        ("true" | "false", Purpose::Variable) => error
            .help("write a number, or declare the variable as a `bool`")
            .replacing(if source == "true" { "1" } else { "0" }),
        (_, Purpose::Power) => error.help("`^` is a power; for an exclusive or, write `(a) != (b)`"),
        (_, Purpose::Arithmetic | Purpose::Variable) if is_single => {
            let (text, span) = (format!("({source} ? 1 : 0)"), error.span.clone());
            error.help(format!("to count it, write {}", quoted(&text))).fix("Count it as 1 or 0", span, text)
        }
        _ => error,
    }
}

/// For a `double` where an `int` belongs. Only a quotient such as `N / 2` is taken for one that was to be rounded: a
/// written fraction, or a value below 1, is more likely a probability.
fn advise_on_fraction(error: Diagnostic, source: &str, constant: Option<f64>, purpose: Purpose) -> Diagnostic {
    let has = |kind| Lexer::new(source, 0..source.len()).any(|token| token.kind == kind);
    let is_quotient = has(Kind::Slash) && !has(Kind::Real);
    let is_rounded = is_quotient && constant.is_none_or(|number| number.abs() > 1.0);
    let span = error.span.clone();
    match purpose {
        _ if is_rounded => {
            let other = if matches!(purpose, Purpose::Constant(_)) { ", or declare it as `const double`" } else { "" };
            let error = error.help(format!("`/` is real division; round it with `floor`{other}"));
            error.fix("Round down with `floor`", span, format!("floor({source})"))
        }
        // `N / 2` with a small `N` may be either.
        Purpose::Constant(_) if is_quotient && !source.starts_with(|c: char| c.is_ascii_digit()) => {
            error.help("`/` is real division; declare it as `const double`, or round it with `floor`")
        }
        Purpose::Constant(place) => declaring(error.help("declare it as `const double`"), place, Type::Double),
        Purpose::Variable => error.help("a variable holds whole numbers only; count in smaller units, or round"),
        _ => error,
    }
}

/// Adds the fix that gives a constant another type.
fn declaring(error: Diagnostic, place: Span, kind: Type) -> Diagnostic {
    let blank = if place.range().is_empty() { " " } else { "" };
    error.fix(format!("Make it {}", with_article(kind)), place.range(), format!("{}{blank}", kind.name()))
}

fn with_article(kind: Type) -> String {
    format!("{} `{}`", if kind == Type::Int { "an" } else { "a" }, kind.name())
}
