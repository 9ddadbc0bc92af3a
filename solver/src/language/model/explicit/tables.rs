//! The states, moves and labels of an explicit model.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::choices::Choices;
use super::rewards::{RewardTable, RewardTables};
use crate::language::model::model_type::ModelType;
use crate::language::vocabulary::{Type, Variable};
use crate::support::lists::Lists;

/// The variable `state` or `observation`.
pub struct Column {
    pub variable: Variable,
    /// How many of its values come before the file's first. A formula counts as the file does, so those are negative.
    pub extra: i64,
    /// The values that have a name, as a formula counts them.
    pub numbers: FxHashMap<String, i64>,
}

impl Column {
    pub fn numbered(name: &str, range: (i64, i64), seen: bool) -> Self {
        let variable = Variable { name: name.to_owned(), kind: Type::Int, range: Some(range), names: Vec::new(), seen };
        Self { variable, extra: 0, numbers: FxHashMap::default() }
    }

    pub fn named(name: &str, names: Vec<String>, extra: i64, seen: bool) -> Self {
        let plain = Self::numbered(name, (0, names.len() as i64 - 1), seen).variable;
        Self { numbers: names.iter().cloned().zip(-extra..).collect(), variable: Variable { names, ..plain }, extra }
    }
}

/// A state of the game. In Cassandra's format one state of the file has a node for each observation made in it.
#[derive(Clone, Copy)]
pub struct Node {
    pub state: u32,
    pub observation: u32,
    /// Nodes of one class have the same labels.
    pub class: u32,
}

/// What the file asks when nothing else is asked.
pub enum Question {
    Property(String),
    /// Nothing, with the reason and its place.
    None(&'static str, Range<usize>),
}

pub struct ExplicitModel {
    pub kind: ModelType,
    /// `state`, and then `observation` unless she sees everything.
    pub columns: Vec<Column>,
    pub nodes: Vec<Node>,
    pub initial: Vec<u32>,
    /// The probability of each initial node, if the format has any.
    pub weights: Option<Vec<f64>>,
    pub actions: Vec<String>,
    pub choices: Choices,
    /// For each choice, nodes with their probabilities.
    pub successors: Lists<(u32, f64)>,
    /// Each with the classes in which it holds.
    pub labels: Vec<(String, Vec<u32>)>,
    pub rewards: Vec<RewardTable>,
    pub question: Question,
    /// Where the file's own syntax ends in the text.
    pub end: usize,
}

impl ExplicitModel {
    /// The variables that a valuation holds: the columns, and then the class, which is never shown.
    pub fn stored_variables(&self) -> Vec<Variable> {
        let last = self.nodes.iter().map(|node| node.class).max().unwrap_or(0);
        let class = Column::numbered("", (0, last.into()), false).variable;
        self.columns.iter().map(|column| column.variable.clone()).chain([class]).collect()
    }

    /// Their values in a node.
    pub fn values(&self, node: u32) -> impl Iterator<Item = i64> {
        let Node { state, observation, class } = self.nodes[node as usize];
        [state, observation].into_iter().take(self.columns.len()).chain([class]).map(i64::from)
    }

    pub fn reward_tables(&self) -> RewardTables {
        match self.rewards.is_empty() {
            true => RewardTables::default(),
            false => RewardTables {
                structures: self.rewards.clone(),
                actions: self.actions.clone(),
                choices: self.choices.clone(),
            },
        }
    }

    pub fn bytes(&self) -> usize {
        self.successors.bytes() + self.nodes.len() * 16 + self.choices.actions.len() * 4
    }
}
