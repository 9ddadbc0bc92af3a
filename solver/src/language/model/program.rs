//! A model with its names resolved and its loops, formulas and renamings written out: what the explorer runs.

use std::ops::Range;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::eval::{Term, Terms};
use super::explicit::ExplicitModel;
use super::syntax::Span;
use crate::language::model::model_type::ModelType;
use crate::language::text::quoted;
use crate::language::vocabulary::{Array, Constant, Objective, Observable, Query, Type, Variable};
use crate::objective::{Formula, Measure, ObjectiveKind, Requirements};

#[derive(Clone)]
pub struct Command {
    /// Its place in [`Program::labels`].
    pub label: Option<u32>,
    pub module: u32,
    pub guard: Term,
    /// A stretch of [`Program::branches`].
    pub branches: Range<usize>,
    pub span: Span,
    /// The values of its loop variables, as in `h=3, step=-1`.
    pub bindings: Box<str>,
}

pub struct Branch {
    pub probability: Term,
    /// A stretch of [`Program::assignments`].
    pub assignments: Range<usize>,
    /// Whether two of them may set the same entry of an array, which is an error only where the branch is taken.
    pub may_repeat: bool,
}

pub struct Assignment {
    pub variable: u32,
    /// For an entry whose index depends on the state, how far it lies after `variable`.
    pub offset: Option<Term>,
    pub value: Term,
    pub span: Span,
}

/// An index that may be out of range.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Subscript {
    pub array: String,
    pub range: (i64, i64),
    pub term: Term,
    pub span: Span,
    /// The call of the formula with parameters that it stands in.
    pub call: Option<Span>,
}

impl Subscript {
    /// What is wrong when the index has that value.
    pub fn cause(&self, index: f64) -> String {
        let (low, high) = self.range;
        format!("the index {index} is outside the range {low}..{high} of {}", quoted(&self.array))
    }
}

/// An operation inside a formula with parameters that may have no value, such as `mod(6, n)`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct PartialOperation {
    pub term: Term,
    pub span: Span,
    pub call: Span,
}

/// A term, and where the text has it.
#[derive(Clone, Copy)]
pub struct SpannedTerm {
    pub term: Term,
    pub span: Span,
}

/// What a label of the arena makes of a term's value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum LabelKind {
    Truth,
    Priority,
    /// Only whether two are equal matters.
    Value,
}

pub enum Aim {
    Simple(Formula<SpannedTerm>),
    /// With the labels that its atoms speak of.
    Temporal(Requirements, Vec<(SpannedTerm, LabelKind)>),
}

impl Aim {
    /// The labels of a simple form, as [`Formula::numbered`] numbers them.
    pub fn labels_of(formula: &Formula<SpannedTerm>) -> Vec<(SpannedTerm, LabelKind)> {
        let goal = if formula.kind == ObjectiveKind::Parity { LabelKind::Priority } else { LabelKind::Truth };
        formula.safe.zip(Some(LabelKind::Truth)).into_iter().chain(formula.goal.zip(Some(goal))).collect()
    }
}

pub struct Goal {
    pub objective: Objective,
    pub aim: Aim,
    /// Where the text has what is to be reached or seen again, or else the whole objective.
    pub span: Span,
    /// Whether it is the negation of what the text has, since she minimises the probability of that.
    pub is_negated: bool,
}

/// The number that the property asks for.
pub struct AskedMeasure {
    pub measure: Measure,
    /// The place of its rewards among those of the text, and once they are resolved among [`Program::rewards`].
    pub structure: Option<usize>,
    /// Where the text has its operator.
    pub span: Span,
}

impl Goal {
    /// The same as a formula like any other, for when she does not see its priority.
    pub fn into_temporal(self) -> Self {
        let Aim::Simple(formula) = &self.aim else { return self };
        let aim = Aim::Temporal(self.objective.simple_requirements(self.span.range()), Aim::labels_of(formula));
        let objective = Objective { kind: ObjectiveKind::Temporal, safe: None, goal: None, ..self.objective };
        Self { objective, aim, ..self }
    }
}

/// A `rewards … endrewards` block.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Rewards {
    pub name: String,
    pub items: Vec<RewardItem>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct RewardItem {
    /// The label of the commands that it rewards. Without one, it rewards being in a state.
    pub action: Option<String>,
    pub guard: Term,
    pub value: Term,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Piece {
    Text(String),
    /// With its type, and its place in [`Program::enumerations`].
    Value(Term, Type, Option<u32>),
}

/// One `draw`, with its loop variables filled in.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Drawing {
    pub pieces: Vec<Piece>,
    pub x: Term,
    pub y: Term,
    pub condition: Term,
}

/// Where a variable may start.
pub struct Start {
    /// Its least and greatest initial value.
    pub range: (i64, i64),
    /// Where it is declared.
    pub span: Span,
}

#[derive(Default)]
pub struct Program {
    pub kind: ModelType,
    pub terms: Terms,
    pub constants: Vec<Constant>,
    pub enumerations: Vec<Vec<String>>,
    pub variables: Vec<Variable>,
    pub arrays: Vec<Array>,
    /// By the number in their [`Fault::Index`](super::eval::Fault::Index).
    pub subscripts: Vec<Subscript>,
    /// Each comes after those among its operands.
    pub partial_operations: Vec<PartialOperation>,
    /// One for each variable.
    pub starts: Vec<Start>,
    /// `init … endinit`.
    pub initial: Option<SpannedTerm>,
    /// It stands in place of the starts and the commands.
    pub explicit: Option<Rc<ExplicitModel>>,
    pub modules: Vec<String>,
    pub labels: Vec<String>,
    /// By module.
    pub commands: Vec<Command>,
    pub branches: Vec<Branch>,
    pub assignments: Vec<Assignment>,
    /// The commands as written that are expected to be enabled somewhere. Constants may switch one off on purpose.
    pub expected: Vec<Span>,
    pub observables: Vec<(Observable, SpannedTerm)>,
    /// The named observables that the text has as comments.
    pub hidden_observables: Vec<(String, Term)>,
    pub goal: Option<Goal>,
    pub measure: Option<AskedMeasure>,
    /// The property behind it, which an outline has also while a constant is missing.
    pub query: Option<Query>,
    /// The `label` lines whose constants all have values.
    pub state_labels: Vec<(String, Term)>,
    pub rewards: Vec<Rewards>,
    pub drawings: Vec<Drawing>,
    /// The end of the model's own text, where a fix can add a declaration.
    pub end: usize,
}
