//! The nodes that expressions consist of.

use super::lexer::{Kind, Span};

/// A word of the text, by its place among the tree's words.
pub type Symbol = u32;

/// An expression, by the place of its last node. Nodes are in postfix order, so that walking them needs no recursion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Expr(pub u32);

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub form: Form,
    pub span: Span,
    /// The nodes of the expression that ends here, this one included.
    pub size: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// Stands for what could not be read.
    Broken,
    Bool(bool),
    Integer,
    Real,
    Name(Symbol),
    Label(Symbol),
    Brackets,
    Not,
    Negate,
    Binary(Kind),
    Conditional,
    /// A function, and how many arguments it has.
    Call(Symbol, u32),
    Temporal(Temporal),
    /// The same with a step bound, whose numbers are the operands before the last.
    Bounded(Temporal, Bound),
    /// The `eve` of `K[eve](b)`, which counts as the call's first argument.
    Observer(Symbol),
    /// An entry of an array, and how many indices it has. The array is the first operand.
    Index(u32),
    /// Values in braces, and how many.
    Braces(u32),
    /// The first node of a quantifier, by its place among the tree's quantifiers. The nodes of its loops' bounds follow, and
    /// then those of its body.
    Binder(u32),
    /// The last node of one.
    Quantified(Quantifier),
}

impl Form {
    pub fn temporal(self) -> Option<Temporal> {
        if let Self::Temporal(operator) | Self::Bounded(operator, _) = self { Some(operator) } else { None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    Forall,
    Exists,
    Count,
    Sum,
    Min,
    Max,
}

impl Quantifier {
    pub const ALL: [Self; 6] = [Self::Forall, Self::Exists, Self::Count, Self::Sum, Self::Min, Self::Max];

    pub fn name(self) -> &'static str {
        match self {
            Self::Forall => "forall",
            Self::Exists => "exists",
            Self::Count => "count",
            Self::Sum => "sum",
            Self::Min => "min",
            Self::Max => "max",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Temporal {
    Eventually,
    Always,
    Parity,
    Until,
    WeakUntil,
    Release,
    Next,
}

impl Temporal {
    pub fn is_infix(self) -> bool {
        matches!(self, Self::Until | Self::WeakUntil | Self::Release)
    }
}

/// `<=k`, `<k`, `>=k`, `>k`, `=k` and `[j,k]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    AtMost,
    Below,
    AtLeast,
    Above,
    Exactly,
    Between,
}

impl Bound {
    pub fn numbers(self) -> u32 {
        1 + u32::from(self == Self::Between)
    }
}
