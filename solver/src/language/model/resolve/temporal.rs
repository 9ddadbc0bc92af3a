//! From expressions with temporal operators and knowledge to formulas of LTL. Each largest part that speaks of one state
//! alone is an atom.

use std::sync::Arc;

use super::mismatch::Purpose;
use super::resolver::Resolver;
use super::state::Value;
use crate::language::model::eval::{self, Operator};
use crate::language::model::limits::{MOST_FORMULA_DEPTH, MOST_FORMULA_SIZE, MOST_STEPS};
use crate::language::model::program::{LabelKind, SpannedTerm};
use crate::language::model::report::listed;
use crate::language::model::syntax::Span;
use crate::language::model::syntax::lexer::{Kind, Lexer};
use crate::language::model::syntax::tree::{Bound, Expr, Form, Name, Node, Symbol, Temporal};
use crate::language::text::{Diagnostic, quoted};
use crate::language::vocabulary::Type;
use crate::objective::ltl::{Ltl, Steps};
use crate::objective::{Knower, Meaning};

impl Resolver<'_, '_, '_, '_> {
    /// Whether a node with these operands gives a formula, and not a term.
    pub fn is_temporal(&self, node: Node, operands: &[Value]) -> bool {
        operands.iter().any(|operand| operand.formula.is_some())
            || node.form.temporal().is_some() && !self.formulas.skips_operators
    }

    pub fn temporal_operation(&mut self, node: Node, operands: &mut [Value]) -> Value {
        let (operator, bound) = match node.form {
            Form::Temporal(_) if self.formulas.skips_operators => return operands[0],
            Form::Brackets => return operands[0],
            Form::Temporal(operator) => (operator, None),
            Form::Bounded(operator, bound) => (operator, Some(bound)),
            Form::Not | Form::Binary(Kind::And | Kind::Or | Kind::Implies | Kind::Iff) | Form::Conditional => {
                return self.connective(node.form, operands, node.span);
            }
            _ => {
                operands.iter_mut().for_each(|operand| *operand = self.single(*operand));
                return self.placeholder(None, node.span);
            }
        };
        let (is_infix, last) = (operator.is_infix(), operands.len() - 1);
        let steps = bound.map_or(Steps::ALL, |bound| self.steps(bound, &operands[usize::from(is_infix)..last]));
        if operator == Temporal::Parity {
            let priority = self.single(operands[0]);
            let priority = self.typed(priority, Type::Int, "a priority", Purpose::Other);
            let (label, text) = (self.label_of(priority, LabelKind::Priority), self.shown(priority.span));
            let atom = self.formulas.atom(text, Meaning::Holds(label));
            return self.keep(Ltl::Parity(atom, Ltl::Truth(true).into()), &[], node.span);
        }
        let a = if is_infix { self.formula_of(&mut operands[0]) } else { Ltl::Truth(true).into() };
        let b = self.formula_of(&mut operands[last]);
        let formula = match operator {
            Temporal::Eventually => Ltl::Eventually(steps, b),
            Temporal::Always => Ltl::Always(steps, b),
            Temporal::Until => Ltl::Until(steps, a, b),
            Temporal::WeakUntil => Ltl::WeakUntil(steps, a, b),
            Temporal::Release => Ltl::Release(steps, a, b),
            Temporal::Next | Temporal::Parity => Ltl::Next(b),
        };
        self.keep(formula, operands, node.span)
    }

    /// A Boolean operator with a formula among its operands. A chain of `&`, or of `|`, becomes one level.
    pub fn connective(&mut self, form: Form, operands: &mut [Value], span: Span) -> Value {
        let all: Vec<_> = operands.iter_mut().map(|operand| self.formula_of(operand)).collect();
        let spread = |own: fn(&Ltl) -> Option<&[Arc<Ltl>]>| {
            all.iter().flat_map(|one| own(one).unwrap_or(std::slice::from_ref(one))).cloned().collect()
        };
        let nth = |at: usize| all[at].clone();
        let formula = match form {
            Form::Not => Ltl::Not(nth(0)),
            Form::Binary(Kind::And) => Ltl::And(spread(|one| if let Ltl::And(all) = one { Some(all) } else { None })),
            Form::Binary(Kind::Or) => Ltl::Or(spread(|one| if let Ltl::Or(all) = one { Some(all) } else { None })),
            Form::Binary(Kind::Implies) => Ltl::Implies(nth(0), nth(1)),
            Form::Binary(_) => Ltl::Iff(nth(0), nth(1)),
            _ => Ltl::And(vec![Ltl::Implies(nth(0), nth(1)).into(), Ltl::Or(vec![nth(0), nth(2)]).into()]),
        };
        self.keep(formula, operands, span)
    }

    #[cold]
    pub fn misplaced_formula(&mut self, value: Value) -> Value {
        let source = quoted(self.tree.source(value.span));
        let error =
            Diagnostic::error(value.span.range(), format!("{source} speaks of the play, and has no value in a state"));
        self.error(error.help(
            "temporal operators and knowledge belong in an objective, an `assume` or a `guarantee`, and are joined only \
             by Boolean operators, `forall` and `exists`",
        ));
        self.placeholder(None, value.span)
    }

    /// `K` or `knows`, unless the text gives that name to a formula with parameters.
    pub fn is_knowledge(&self, function: Symbol) -> bool {
        matches!(self.tree.word(function), "K" | "knows")
    }

    /// A call of `K` or `knows`. With an observer, that is its first argument.
    pub fn knowledge(&mut self, call: Expr, function: Symbol, arguments: &mut [Value]) -> Value {
        let (span, first) =
            (self.tree.span(call), self.tree.node(self.tree.arguments(call, arguments.len() as u32)[0]));
        let (knower, arguments) = match first.form {
            Form::Observer(symbol) => {
                arguments[0].is_placeholder = false;
                (self.observer(Name { symbol, span: first.span }), &mut arguments[1..])
            }
            _ => (Some(Knower::Player1), arguments),
        };
        if let Some(inner) = arguments.iter().find(|argument| argument.formula.is_some()) {
            let message = "knowledge is of the present state, so no temporal operator and no `K` may stand inside it";
            self.error(Diagnostic::error(inner.span.range(), message).help("put it outside, as in `F K(b)`"));
            return self.placeholder(None, span);
        }
        let Some(knower) = knower else { return self.placeholder(None, span) };
        let meaning = match (self.tree.word(function), &mut *arguments) {
            ("K", [condition]) if condition.kind.is_none_or(|kind| kind == Type::Bool) && condition.array.is_none() => {
                Meaning::Known(knower, self.label_of(*condition, LabelKind::Truth))
            }
            ("K", _) => {
                let error = Diagnostic::error(span.range(), "`K` takes one condition");
                self.error(error.help(
                    "`K(x = 1)` says that she knows this to be true, and `knows(x, y)` that she knows these values",
                ));
                return self.placeholder(None, span);
            }
            _ => Meaning::KnownValues(knower, self.value_labels(arguments)),
        };
        let text = self.shown(span);
        let atom = self.formulas.atom(text, meaning);
        self.keep(Ltl::Atom(atom), &[], span)
    }

    /// Checks the `observer` lines, and notes what each sees.
    pub fn observers(&mut self) {
        for observer in &self.tree.observers {
            let mut seen = Vec::new();
            for &expr in &observer.seen {
                let value = self.lower_any(expr);
                seen.push(if value.formula.is_some() { self.single(value) } else { value });
            }
            if self.formulas.observers.insert(observer.name.symbol, seen).is_some() {
                let message = format!("there already is an observer {}", quoted(self.tree.word(observer.name.symbol)));
                self.error(Diagnostic::error(observer.name.span.range(), message));
            }
        }
    }

    fn observer(&mut self, name: Name) -> Option<Knower> {
        if let Some(seen) = self.formulas.observers.get(&name.symbol).cloned() {
            return Some(Knower::Observer(self.value_labels(&seen)));
        }
        let (tree, word) = (self.tree, self.tree.word(name.symbol));
        let names = || tree.observers.iter().map(|observer| tree.word(observer.name.symbol));
        let help = match tree.observers.is_empty() {
            true => format!("declare one, as in {}", quoted(&format!("observer {word} sees x, y;"))),
            false => format!("the model has {}", listed(names())),
        };
        let error = Diagnostic::error(name.span.range(), format!("unknown observer {}", quoted(word))).help(help);
        let error = self.report.suggesting(error, word, &mut names());
        self.error(error);
        None
    }

    fn steps(&mut self, bound: Bound, numbers: &[Value]) -> Steps {
        let mut number = |value: &Value| {
            let value = self.single(*value);
            let value = self.typed(value, Type::Int, "a step bound", Purpose::Other);
            self.constant_number(value, "a step bound")
        };
        let Some(all) = numbers.iter().map(&mut number).collect::<Option<Vec<_>>>() else { return Steps::ALL };
        let (first, last) = match bound {
            Bound::AtMost => (0.0, Some(all[0])),
            Bound::Below => (0.0, Some(all[0] - 1.0)),
            Bound::AtLeast => (all[0], None),
            Bound::Above => (all[0] + 1.0, None),
            Bound::Exactly | Bound::Between => (all[0], all.last().copied()),
        };
        let span = numbers[0].span.to(numbers[numbers.len() - 1].span);
        if first < 0.0 || last.is_some_and(|last| last < first) {
            let error = Diagnostic::error(span.range(), "no number of moves fits this step bound");
            self.error(error.help("moves are counted from 0, which is now"));
        } else if last.unwrap_or(first) > MOST_STEPS as f64 {
            self.limit(span, "this bound has more steps", MOST_STEPS);
        } else {
            return Steps { first: first as u32, last: last.map(|last| last as u32) };
        }
        Steps::ALL
    }

    /// An operand as a formula. A term must be a condition, and becomes an atom.
    pub fn formula_of(&mut self, operand: &mut Value) -> Arc<Ltl> {
        if let Some(formula) = operand.formula {
            return self.formulas.all[formula as usize].formula.clone();
        }
        *operand = self.single(*operand);
        *operand = self.typed(*operand, Type::Bool, "a condition of an objective", Purpose::Other);
        if let Some(number) = self.program.terms.value(operand.term) {
            return Ltl::Truth(number != 0.0).into();
        }
        // `b` and `!b` are one atom, so that automata know that they exclude each other.
        let (term, span, is_negated) = match (self.program.terms.form(operand.term), self.under_not(operand.span)) {
            (eval::Form::Apply(Operator::Not, inner, _), Some(rest)) => (inner, rest, true),
            _ => (operand.term, operand.span, false),
        };
        let (label, text) = (self.label_of(Value { term, ..*operand }, LabelKind::Truth), self.shown(span));
        let atom = Ltl::Atom(self.formulas.atom(text, Meaning::Holds(label))).into();
        if is_negated { Ltl::Not(atom).into() } else { atom }
    }

    /// Makes a value of a formula whose operands are among these.
    pub fn keep(&mut self, formula: Ltl, operands: &[Value], span: Span) -> Value {
        let is_chain = |inner: &Ltl| matches!((inner, &formula), (Ltl::And(_), Ltl::And(_)) | (Ltl::Or(_), Ltl::Or(_)));
        let (mut depth, mut size) = (1, 1 + operands.len());
        for inner in operands.iter().filter_map(|operand| operand.formula).map(|at| &self.formulas.all[at as usize]) {
            (depth, size) = (depth.max(inner.depth + usize::from(!is_chain(&inner.formula))), size + inner.size - 1);
        }
        if depth > MOST_FORMULA_DEPTH {
            self.limit(span, "the operators of this formula are nested deeper", MOST_FORMULA_DEPTH);
        } else if size > MOST_FORMULA_SIZE {
            self.limit(span, "this formula has more operators and conditions", MOST_FORMULA_SIZE);
        }
        self.spend(formula.operands().len().div_ceil(16), span);
        Value { formula: Some(self.formulas.add(formula, depth, size)), ..self.number(0.0, Type::Bool, span) }
    }

    fn label_of(&mut self, value: Value, kind: LabelKind) -> usize {
        self.formulas.label(SpannedTerm { term: self.program.terms.count_use(value.term), span: value.span }, kind)
    }

    /// A label for each of some values, or for each entry of those that are arrays.
    fn value_labels(&mut self, values: &[Value]) -> Vec<usize> {
        let entries: Vec<_> = values.iter().flat_map(|&value| self.entries(value)).collect();
        entries.into_iter().map(|entry| self.label_of(entry, LabelKind::Value)).collect()
    }

    /// What follows the `!` of a text that is one negation.
    fn under_not(&self, span: Span) -> Option<Span> {
        let mut tokens = self.tree.tokens(self.tree.without_brackets(span));
        tokens.next().filter(|token| token.kind == Kind::Not)?;
        let (rest, mut depth) =
            (Span { start: tokens.clone().next()?.span.start, ..self.tree.without_brackets(span) }, 0);
        let binds_less = tokens.any(|token| {
            depth += i32::from(token.kind == Kind::Open) - i32::from(token.kind == Kind::Close);
            depth == 0
                && matches!(
                    token.kind,
                    Kind::And | Kind::Or | Kind::Implies | Kind::Iff | Kind::Question | Kind::Stray | Kind::Arrow
                )
        });
        (!binds_less).then_some(rest)
    }

    /// A stretch of the text on one line, with the values of the loop variables and parameters that are bound.
    fn shown(&self, span: Span) -> String {
        let (tree, span) = (self.tree, self.tree.without_brackets(span));
        let words: Vec<_> = Lexer::new(tree.text, span.range()).map(|token| tree.source(token.span)).collect();
        let own: Vec<_> = words.windows(2).filter(|pair| pair[1] == "in").map(|pair| pair[0]).collect();
        tree.one_line_with(span, |word, _| {
            let value = self.local(*tree.symbols.get(word)?).filter(|_| !own.contains(&word))?;
            let is_name = tree.tokens(value.span).count() == 1;
            let written =
                || if is_name { tree.one_line(value.span) } else { format!("({})", tree.one_line(value.span)) };
            Some(self.show(value).unwrap_or_else(written))
        })
    }
}
