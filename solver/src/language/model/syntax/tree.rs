//! What the text says, before any name is looked up.

use rustc_hash::FxHashMap;

use super::lexer::{Kind, Lexer, Span};
pub use super::node::{Expr, Form, Node, Quantifier, Symbol, Temporal};
use crate::language::model::model_type::ModelType;
use crate::language::text::Diagnostic;
use crate::language::vocabulary::Type;
use crate::objective::ObjectiveKind;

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
    pub kind: ObjectiveKind,
    /// What must hold on the way, or for ever.
    pub safe: Option<Expr>,
    /// What is to be reached or seen again, or the priority.
    pub goal: Option<Expr>,
    pub span: Span,
}

/// An `objective`, or a property in PRISM's spelling.
pub struct Property {
    pub span: Span,
    /// Whether it starts with `objective`.
    pub has_keyword: bool,
    /// What follows `objective`, `sure` and `almost`, without the `;`.
    pub body: Span,
    /// `Some(true)` for `almost`, and `Some(false)` for `sure`.
    pub almost: Option<bool>,
    /// Whether it is inside `Pmax… [ ]`.
    pub probability: bool,
    /// Whether it would be recognised as a property outside a properties file.
    pub is_recognisable: bool,
    pub path_formula: Result<PathFormula, Box<Diagnostic>>,
    /// The errors after which it could still be read. They count only if it is the one to be answered.
    pub slips: Vec<Diagnostic>,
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
        self.one_line_without(span, &[])
    }

    /// A condition of an objective on one line, without the `F` and `G` that stand inside its quantifiers.
    pub fn condition_text(&self, expr: Expr) -> String {
        let temporal = self.nodes_of(expr).iter().filter(|node| matches!(node.form, Form::Temporal(_)));
        let starts: Vec<_> = temporal.map(|node| node.span.start).collect();
        self.one_line_without(self.span(self.unbracketed(expr)), &starts)
    }

    fn one_line_without(&self, span: Span, omitted: &[u32]) -> String {
        let (mut line, mut end) = (String::new(), span.start);
        for token in Lexer::new(self.text, span.range()) {
            if token.kind != Kind::Comment && !omitted.contains(&token.span.start) {
                line += if token.span.start > end { " " } else { "" };
                line += self.source(token.span);
                end = token.span.end;
            }
        }
        line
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

    /// The property that counts. One in a properties file, from byte `appended` on, comes before the model's own.
    /// Next is the `objective`, and then the first that can be answered. If none can, it is the first.
    pub fn chosen(&self, appended: Option<usize>) -> Option<&Property> {
        let from = appended.unwrap_or(0);
        let offered = || self.properties.iter().filter(move |property| property.span.start as usize >= from);
        let stated = offered().find(|property| property.has_keyword);
        stated.or_else(|| offered().find(|property| property.path_formula.is_ok())).or_else(|| offered().next())
    }
}
