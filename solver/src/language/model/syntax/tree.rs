//! What the text says, before any name is looked up.

use rustc_hash::FxHashMap;

use super::lexer::{Kind, Lexer, Span, Token};
pub use super::node::{Bound, Expr, Form, Node, Quantifier, Symbol, Temporal};
use crate::language::model::explicit::ExplicitModel;
use crate::language::model::model_type::ModelType;
use crate::language::text::Diagnostic;
use crate::language::vocabulary::Type;
use crate::objective::{Comparison, ObjectiveKind};

#[derive(Clone, Copy, Debug)]
pub struct Name {
    pub symbol: Symbol,
    pub span: Span,
}

/// What a quantifier has before its `:`.
pub struct Binder {
    pub loops: Vec<Loop>,
    /// The place of the body's first node.
    pub body: u32,
}

/// The least and the greatest index of each dimension of an array. A single value has none.
pub type Dimensions = Vec<(Expr, Expr)>;

pub struct Constant {
    pub name: Name,
    pub dimensions: Dimensions,
    pub kind: Type,
    /// The type as written, or the empty place for one before the name.
    pub kind_span: Span,
    pub value: Option<Expr>,
    /// The value as written, or the empty place for one after the name.
    pub written: Span,
}

/// A formula, a label or a named observable.
pub struct Definition {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub value: Expr,
    pub span: Span,
}

pub enum Domain {
    Broken,
    Bool,
    Unbounded,
    Range(Expr, Expr),
    Enumeration(Vec<Name>),
}

pub struct Variable {
    pub name: Name,
    pub dimensions: Dimensions,
    pub domain: Domain,
    pub initial: Option<Expr>,
    /// `init` and its value.
    pub initial_span: Span,
}

pub enum Values {
    Range(Expr, Expr),
    List(Vec<Expr>),
    /// `false` and `true`.
    Bool,
}

/// One variable of a `for` or a quantifier.
pub struct Loop {
    pub name: Name,
    /// With any, it takes every array of the `values`.
    pub dimensions: Dimensions,
    pub values: Values,
    /// The condition after `if`, where that follows this variable.
    pub filter: Option<Expr>,
    pub span: Span,
}

/// A loop variable or a parameter, for the editor.
pub struct Local {
    pub name: Name,
    /// Where it can be used.
    pub scope: Span,
    /// The loop as written. A parameter has none.
    pub declaration: Option<Span>,
}

/// A variable, an array or one of its entries, as on the left of an update.
pub struct Place {
    pub name: Name,
    pub indices: Vec<Expr>,
    pub span: Span,
}

/// An item, or a copy of some for each combination of values: `forall` over updates, or `sum` over branches.
pub enum Repeated<T> {
    One(T),
    Each(Vec<Loop>, Vec<Repeated<T>>),
}

pub enum Label {
    None,
    Every,
    Named(Name, Vec<Expr>),
}

pub struct Branch {
    pub probability: Option<Expr>,
    pub assignments: Vec<Repeated<(Place, Expr)>>,
}

pub struct Command {
    pub loops: Vec<Loop>,
    pub label: Label,
    pub guard: Expr,
    pub branches: Vec<Repeated<Branch>>,
    /// From the label to the last update.
    pub span: Span,
}

pub struct Module {
    pub name: Name,
    pub variables: Vec<Variable>,
    pub commands: Vec<Command>,
    /// The module that it copies, and the names that it swaps.
    pub copy: Option<(Name, Vec<(Name, Name)>)>,
    pub span: Span,
}

pub enum Piece {
    Text(String),
    Value(Expr),
}

pub struct Draw {
    pub loops: Vec<Loop>,
    pub pieces: Vec<Piece>,
    pub x: Expr,
    pub y: Expr,
    pub condition: Option<Expr>,
    pub span: Span,
}

/// `rewards … endrewards`.
pub struct Rewards {
    pub name: String,
    pub items: Vec<RewardItem>,
    /// Why it could not be read. That counts only if a property asks for it.
    pub error: Option<Box<Diagnostic>>,
}

pub struct RewardItem {
    pub loops: Vec<Loop>,
    /// The label in square brackets, if there are any.
    pub action: Option<Label>,
    pub guard: Expr,
    pub value: Expr,
}

/// An objective that can be answered.
#[derive(Clone, Copy)]
pub struct PathFormula {
    pub expr: Expr,
    pub simple: Option<SimpleForm>,
    pub span: Span,
}

/// One of the forms of objective that need no automaton, unless its conditions speak of knowledge.
#[derive(Clone, Copy)]
pub struct SimpleForm {
    pub kind: ObjectiveKind,
    /// What must hold on the way, or for ever.
    pub safe: Option<Expr>,
    /// What is to be reached or seen again, or the priority.
    pub goal: Option<Expr>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keyword {
    Objective,
    Assume,
    Guarantee,
}

/// `observer eve sees e1, e2;`.
pub struct Observer {
    pub name: Name,
    pub seen: Vec<Expr>,
}

/// The reward structure that an `R` counts.
#[derive(Clone, Copy)]
pub enum RewardName {
    First,
    /// The name in its quotes.
    Named(Span),
    /// From 1.
    Numbered(Expr),
}

/// `C<=k` or `Cdiscount=d`.
#[derive(Clone, Copy)]
pub enum Horizon {
    Steps,
    Discount,
}

/// What stands before the square brackets of a property, as in `Pmax=?` or `R{"time"}<=10`.
#[derive(Clone, Copy)]
pub struct Operator {
    pub span: Span,
    pub maximises: bool,
    pub threshold: Option<(Comparison, Expr)>,
    /// `None` for a probability.
    pub rewards: Option<RewardName>,
    /// With one, the brackets hold its number and no formula.
    pub horizon: Option<Horizon>,
}

/// An `objective`, an `assume`, a `guarantee`, or a property in PRISM's spelling.
pub struct Property {
    pub span: Span,
    pub loops: Vec<Loop>,
    /// A property in PRISM's spelling has none.
    pub keyword: Option<Keyword>,
    /// What follows the keyword, `sure` and `almost`, without the `;`.
    pub body: Span,
    /// `Some(true)` for `almost`, and `Some(false)` for `sure`.
    pub almost: Option<bool>,
    /// Where that word stands with the blank after it, or could stand.
    pub way: Span,
    /// The name before its colon, in its quotes.
    pub name: Option<Span>,
    /// Whether it is in PRISM's spelling, as in `Pmax=? [ … ]`.
    pub probability: bool,
    /// That spelling's operator, if it could be read.
    pub operator: Option<Operator>,
    /// Whether it would be recognised as a property outside a properties file.
    pub is_recognisable: bool,
    pub path_formula: Result<PathFormula, Box<Diagnostic>>,
    /// The errors after which it could still be read. They count only if it is the one to be answered.
    pub slips: Vec<Diagnostic>,
}

impl Property {
    /// Whether it is one of the lines that stand together in place of an objective.
    pub fn is_requirement(&self) -> bool {
        matches!(self.keyword, Some(Keyword::Assume | Keyword::Guarantee))
    }
}

/// `observables … endobservables`.
pub struct Observables {
    pub places: Vec<Place>,
    pub span: Span,
}

pub struct Statement {
    /// The offset of its first token.
    pub start: u32,
    pub in_block: bool,
}

#[derive(Default)]
pub struct Tree<'a> {
    pub text: &'a str,
    /// The model that the text starts with, if that is in another format.
    pub explicit: Option<&'a ExplicitModel>,
    pub words: Vec<&'a str>,
    pub symbols: FxHashMap<&'a str, Symbol>,
    pub nodes: Vec<Node>,
    pub quantifiers: Vec<Binder>,
    pub kind: Option<(ModelType, Span)>,
    pub constants: Vec<Constant>,
    pub formulas: Vec<Definition>,
    pub labels: Vec<Definition>,
    pub observables: Vec<Definition>,
    /// Those that are comments, each with its name. Only a model that is being built has them.
    pub hidden_observables: Vec<(&'a str, Expr)>,
    pub seen: Vec<Observables>,
    pub observers: Vec<Observer>,
    pub globals: Vec<Variable>,
    pub modules: Vec<Module>,
    pub initial: Option<Expr>,
    pub properties: Vec<Property>,
    pub draws: Vec<Draw>,
    pub rewards: Vec<Rewards>,
    /// The words that are keywords where they stand.
    pub keywords: Vec<Span>,
    /// The names of functions, quantifiers and formulas, where a bracket follows them.
    pub calls: Vec<Span>,
    /// The offset of each `[` that opens indices or dimensions.
    pub indices: Vec<u32>,
    /// The step bounds, which the formatter keeps as they are.
    pub bounds: Vec<Span>,
    pub locals: Vec<Local>,
    /// The action labels.
    pub actions: Vec<Span>,
    /// For the formatter.
    pub statements: Vec<Statement>,
    /// Whether there is no use in looking further: the model is of a type that is refused, or past a limit.
    pub abandoned: bool,
}

impl<'a> Tree<'a> {
    pub fn node(&self, expr: Expr) -> Node {
        self.nodes[expr.0 as usize]
    }

    pub fn span(&self, expr: Expr) -> Span {
        self.node(expr).span
    }

    pub fn source(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    /// A stretch of the text without its comments and line ends.
    pub fn one_line(&self, span: Span) -> String {
        self.one_line_with(span, |_, _| None)
    }

    /// A condition of an objective on one line, without the `F` and `G` that stand inside its quantifiers.
    pub fn condition_text(&self, expr: Expr) -> String {
        let temporal = self.nodes_of(expr).iter().filter(|node| matches!(node.form, Form::Temporal(_)));
        let starts: Vec<_> = temporal.map(|node| node.span.start).collect();
        self.one_line_with(self.span(self.unbracketed(expr)), |_, start| starts.contains(&start).then(String::new))
    }

    /// The same, with what `replace` gives for a token, given its text and its offset. An empty text drops it.
    pub fn one_line_with(&self, span: Span, replace: impl Fn(&str, u32) -> Option<String>) -> String {
        let (mut line, mut end) = (String::new(), span.start);
        for token in self.tokens(span) {
            let other = replace(self.source(token.span), token.span.start);
            if other.as_deref() != Some("") {
                line += if token.span.start > end { " " } else { "" };
                line += other.as_deref().unwrap_or(self.source(token.span));
                end = token.span.end;
            }
        }
        line
    }

    pub fn tokens(&self, span: Span) -> impl Iterator<Item = Token> + Clone {
        Lexer::new(self.text, span.range()).filter(|token| token.kind != Kind::Comment)
    }

    /// The text of an expression without the brackets round all of it.
    pub fn without_brackets(&self, span: Span) -> Span {
        let tokens: Vec<_> = self.tokens(span).collect();
        let count =
            |kind, tokens: &mut dyn Iterator<Item = &Token>| tokens.take_while(|token| token.kind == kind).count();
        let (opening, closing) = (count(Kind::Open, &mut tokens.iter()), count(Kind::Close, &mut tokens.iter().rev()));
        let depths = tokens[opening..tokens.len() - closing].iter().scan(opening, |depth, token| {
            *depth =
                (*depth + usize::from(token.kind == Kind::Open)).saturating_sub((token.kind == Kind::Close).into());
            Some(*depth)
        });
        let outer = depths.min().map_or(0, |least| least.min(opening));
        tokens.get(outer).map_or(span, |first| first.span.to(tokens[tokens.len() - 1 - outer].span))
    }

    pub fn is_temporal(&self, expr: Expr) -> bool {
        self.nodes_of(expr).iter().any(|node| node.form.temporal().is_some())
    }

    pub fn word(&self, symbol: Symbol) -> &'a str {
        self.words[symbol as usize]
    }

    pub fn symbol(&mut self, word: &'a str) -> Symbol {
        *self.symbols.entry(word).or_insert_with(|| {
            self.words.push(word);
            self.words.len() as Symbol - 1
        })
    }

    /// The place of the expression's first node.
    pub fn first(&self, expr: Expr) -> u32 {
        expr.0 + 1 - self.node(expr).size
    }

    pub fn nodes_of(&self, expr: Expr) -> &[Node] {
        &self.nodes[self.first(expr) as usize..=expr.0 as usize]
    }

    /// The operands of a binary operator.
    pub fn operands(&self, expr: Expr) -> (Expr, Expr) {
        let right = Expr(expr.0 - 1);
        (Expr(self.first(right) - 1), right)
    }

    /// The last `count` operands of an expression, in order.
    pub fn arguments(&self, expr: Expr, count: u32) -> Vec<Expr> {
        let before = |argument: &Expr| self.first(*argument).checked_sub(1).map(Expr);
        let mut arguments: Vec<_> =
            std::iter::successors(Some(Expr(expr.0 - 1)), before).take(count as usize).collect();
        arguments.reverse();
        arguments
    }

    pub fn unbracketed(&self, mut expr: Expr) -> Expr {
        while self.node(expr).form == Form::Brackets {
            expr.0 -= 1;
        }
        expr
    }

    /// The name that an expression consists of.
    pub fn bare_name(&self, expr: Expr) -> Option<Name> {
        let Node { form: Form::Name(symbol), span, .. } = self.node(expr) else { return None };
        Some(Name { symbol, span })
    }

    /// Without a type, a model with observables is a POMDP, as in PRISM.
    pub fn model_type(&self) -> ModelType {
        match self.kind {
            Some((kind, _)) => kind,
            None if self.seen.is_empty() && self.observables.is_empty() => ModelType::Mdp,
            None => ModelType::Pomdp,
        }
    }
}
