//! The types of PRISM's operators and functions.

use super::mismatch::Purpose;
use super::resolver::Resolver;
use super::scope::Meaning;
use super::state::Value;
use crate::language::model::eval::{Operator, Term};
use crate::language::model::syntax::Span;
use crate::language::model::syntax::lexer::Kind;
use crate::language::model::syntax::tree::{Form, Node, Quantifier, Symbol};
use crate::language::text::{Diagnostic, quoted};
use crate::language::vocabulary::Type;

/// The name of each function, and a line of help on it.
pub const FUNCTIONS: [(&str, &str); 9] = [
    ("min", "min(a, b, …): the least of the numbers"),
    ("max", "max(a, b, …): the greatest of the numbers"),
    ("abs", "abs(x): x without its sign"),
    ("floor", "floor(x): x rounded down to an integer"),
    ("ceil", "ceil(x): x rounded up to an integer"),
    ("round", "round(x): the nearest integer, and upwards from a half"),
    ("pow", "pow(x, y): x to the power of y"),
    ("mod", "mod(i, n): the remainder of i by n, never negative"),
    ("log", "log(x, b): the logarithm of x to the base b"),
];

impl Resolver<'_, '_, '_, '_> {
    /// The term and the type of an operator's result. An operand of the wrong type is reported, and replaced by a
    /// placeholder.
    pub fn operation(&mut self, node: Node, operands: &mut [Value]) -> Value {
        match (node.form, &mut *operands) {
            (Form::Not, _) => self.strict(Operator::Not, operands, Type::Bool, Type::Bool, "what follows `!`"),
            (Form::Negate, [operand]) => {
                let mut operands = [
                    self.number(0.0, Type::Int, node.span),
                    self.typed(*operand, Type::Double, "what follows `-`", Purpose::Other),
                ];
                let value =
                    self.arithmetic([Operator::Subtract, Operator::RealSubtract], &mut operands, "what follows `-`");
                Value { is_placeholder: operands[1].is_placeholder, ..value }
            }
            (Form::Binary(kind), _) => self.binary(kind, operands, node.span),
            (Form::Call(function, _), _) => self.call(function, operands, node.span),
            (Form::Index(_), [array, indices @ ..]) => self.entry(*array, indices, node.span),
            (Form::Braces(_), _) => {
                let error = Diagnostic::error(node.span.range(), "a single value belongs here, and no braces");
                self.error(
                    error
                        .help("braces give the entries of an array, as in `const array[1..3] of int FEE = {3, 1, 4};`"),
                );
                self.placeholder(None, node.span)
            }
            (Form::Conditional, [condition, then, otherwise]) => {
                *condition = self.typed(*condition, Type::Bool, "the condition of `? :`", Purpose::Other);
                let kind = self.common(*then, *otherwise, node.span, "the two sides of `? :` differ in type");
                let term = self.program.terms.conditional(condition.term, then.term, otherwise.term);
                let enumeration = match self.program.terms.value(condition.term) {
                    Some(truth) => {
                        if truth == 0.0 {
                            otherwise.enumeration
                        } else {
                            then.enumeration
                        }
                    }
                    None => then.enumeration.filter(|_| then.enumeration == otherwise.enumeration),
                };
                Value { enumeration, ..result(term, kind) }
            }
            _ => operands[0],
        }
    }

    fn binary(&mut self, kind: Kind, operands: &mut [Value], span: Span) -> Value {
        const COMPARED: &str = "each side of a comparison";
        match kind {
            Kind::Implies if self.report_reversed_at_least([operands[0], operands[1]]) => self.placeholder(None, span),
            Kind::And | Kind::Or | Kind::Implies => {
                let what = match kind {
                    Kind::And => "each side of `&`",
                    Kind::Or => "each side of `|`",
                    _ => "each side of `=>`",
                };
                self.all_typed(operands, Type::Bool, what, Purpose::Other);
                let (terms, left) = (&mut self.program.terms, operands[0].term);
                let left = if kind == Kind::Implies { terms.not(left) } else { left };
                result(terms.junction(kind != Kind::And, left, operands[1].term), Some(Type::Bool))
            }
            Kind::Iff => self.strict(Operator::Equal, operands, Type::Bool, Type::Bool, "each side of `<=>`"),
            Kind::Equal | Kind::Unequal => {
                let is_placeholder = self.common(operands[0], operands[1], span, "these cannot be compared").is_none();
                let operator = if kind == Kind::Equal { Operator::Equal } else { Operator::Unequal };
                Value { is_placeholder, ..result(self.fold(operator, operands), Some(Type::Bool)) }
            }
            Kind::Less | Kind::AtMost | Kind::Greater | Kind::AtLeast => {
                if matches!(kind, Kind::Greater | Kind::AtLeast) {
                    operands.swap(0, 1);
                }
                let operator =
                    if matches!(kind, Kind::Less | Kind::Greater) { Operator::Less } else { Operator::AtMost };
                self.strict(operator, operands, Type::Double, Type::Bool, COMPARED)
            }
            Kind::Plus => self.arithmetic([Operator::Add, Operator::RealAdd], operands, "each side of `+`"),
            Kind::Minus => self.arithmetic([Operator::Subtract, Operator::RealSubtract], operands, "each side of `-`"),
            Kind::Star => self.arithmetic([Operator::Multiply, Operator::RealMultiply], operands, "each side of `*`"),
            Kind::Caret => {
                self.all_typed(operands, Type::Double, "each side of `^`", Purpose::Power);
                self.arithmetic([Operator::Power, Operator::RealPower], operands, "each side of `^`")
            }
            Kind::Percent => self.strict(Operator::Modulo, operands, Type::Int, Type::Int, "each side of `%`"),
            _ => self.strict(Operator::Divide, operands, Type::Double, Type::Double, "each side of `/`"),
        }
    }

    fn call(&mut self, function: Symbol, operands: &mut [Value], span: Span) -> Value {
        let (name, what) = (self.tree.word(self.renamed(function, self.copy)), "an argument of this function");
        let error = match (name, operands.len()) {
            ("min", _) => return self.arithmetic([Operator::Min; 2], operands, what),
            ("max", _) => return self.arithmetic([Operator::Max; 2], operands, what),
            ("abs", 1) => {
                self.all_typed(operands, Type::Double, what, Purpose::Other);
                let pair = &mut [self.number(0.0, Type::Int, span), operands[0]];
                let negated = self.arithmetic([Operator::Subtract, Operator::RealSubtract], pair, what);
                return self.arithmetic([Operator::Max; 2], &mut [operands[0], negated], what);
            }
            ("pow", 2) => return self.arithmetic([Operator::Power, Operator::RealPower], operands, what),
            ("mod", 2) => return self.strict(Operator::Modulo, operands, Type::Int, Type::Int, "an argument of `mod`"),
            ("log", 2) => return self.strict(Operator::Log, operands, Type::Double, Type::Double, what),
            ("floor" | "ceil" | "round", 1) if operands[0].kind == Some(Type::Int) => return operands[0],
            ("floor", 1) => return self.strict(Operator::Floor, operands, Type::Double, Type::Int, what),
            ("ceil", 1) => return self.strict(Operator::Ceil, operands, Type::Double, Type::Int, what),
            ("round", 1) => return self.strict(Operator::Round, operands, Type::Double, Type::Int, what),
            (_, count) => match FUNCTIONS.iter().find(|known| known.0 == name) {
                Some((_, usage)) => {
                    let wanted = if matches!(name, "pow" | "mod" | "log") { "2 arguments" } else { "1 argument" };
                    Diagnostic::error(span.range(), format!("{} takes {wanted}, not {count}", quoted(name)))
                        .help(*usage)
                }
                None => self.unknown_function(function, span),
            },
        };
        self.error(error);
        self.placeholder(None, span)
    }

    pub fn is_function(&self, function: Symbol) -> bool {
        let name = self.tree.word(self.renamed(function, self.copy));
        FUNCTIONS.iter().any(|known| known.0 == name)
    }

    fn unknown_function(&mut self, function: Symbol, span: Span) -> Diagnostic {
        let symbol = self.renamed(function, self.copy);
        let (name, meaning) = (self.tree.word(symbol), self.scope.meanings[symbol as usize]);
        let place = self.tree.source(span).find(name).map(|at| span.start as usize + at);
        let place = place.map_or(span.range(), |at| at..at + name.len());
        let is_array = match meaning {
            _ if self.local(function).is_some() => self.local(function).is_some_and(|value| value.array.is_some()),
            Some(Meaning::Variable(index)) => self.variable(index, span).array.is_some(),
            Some(Meaning::Definition(index)) => {
                self.tree.constants.get(index as usize).is_some_and(|one| !one.dimensions.is_empty())
            }
            _ => false,
        };
        if is_array {
            let error = Diagnostic::error(place, format!("{} is an array, and no function", quoted(name)));
            return error.help(format!("its index goes into square brackets, as in {}", quoted(&format!("{name}[i]"))));
        } else if self.formula(function).is_some() {
            return Diagnostic::error(place, format!("the formula {} takes no arguments", quoted(name)));
        } else if Quantifier::ALL.iter().any(|quantifier| quantifier.name() == name) {
            let example = quoted(&format!("{name}(i in 1..N : a[i])"));
            return Diagnostic::error(place, format!("{} needs a loop", quoted(name)))
                .help(format!("write it as in {example}"));
        }
        let error = Diagnostic::error(place, format!("unknown function {}", quoted(name)));
        if name == "sqrt" {
            return error.help("write `pow(x, 0.5)`");
        }
        let error = error.help("there are `min`, `max`, `abs`, `floor`, `ceil`, `round`, `pow`, `mod` and `log`");
        let formulas = self.tree.formulas.iter().filter(|formula| !formula.parameters.is_empty());
        let formulas = formulas.map(|formula| self.tree.word(formula.name.symbol));
        // The sine is no typo of `min`.
        let functions = FUNCTIONS.iter().map(|known| known.0).filter(|_| name != "sin");
        self.report.suggesting(error, name, &mut functions.chain(formulas))
    }

    fn all_typed(&mut self, operands: &mut [Value], wanted: Type, what: &str, purpose: Purpose) {
        operands.iter_mut().for_each(|operand| *operand = self.typed(*operand, wanted, what, purpose));
    }

    fn fold(&mut self, operator: Operator, operands: &[Value]) -> Term {
        let (terms, first) = (&mut self.program.terms, operands[0].term);
        match operands {
            [_] => terms.apply(operator, first, first),
            _ => operands[1..].iter().fold(first, |all, operand| terms.apply(operator, all, operand.term)),
        }
    }

    fn strict(&mut self, operator: Operator, operands: &mut [Value], wanted: Type, gives: Type, what: &str) -> Value {
        self.all_typed(operands, wanted, what, Purpose::Other);
        result(self.fold(operator, operands), Some(gives))
    }

    /// An operator that gives an integer for integers, and else a real number.
    pub fn arithmetic(&mut self, [whole, real]: [Operator; 2], operands: &mut [Value], what: &str) -> Value {
        self.all_typed(operands, Type::Double, what, Purpose::Arithmetic);
        let is_real = operands.iter().any(|operand| operand.kind == Some(Type::Double));
        result(
            self.fold(if is_real { real } else { whole }, operands),
            Some(if is_real { Type::Double } else { Type::Int }),
        )
    }
}

/// The caller fills in the size and the span.
fn result(term: Term, kind: Option<Type>) -> Value {
    Value {
        term,
        kind,
        enumeration: None,
        array: None,
        formula: None,
        is_placeholder: kind.is_none(),
        size: 0,
        span: Span::default(),
    }
}
