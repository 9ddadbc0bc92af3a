//! What a text declares: its constants, variables and observables, its objective, and the marks of its board.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::objective::{Formula, ObjectiveKind, Requirements};

/// A set lists this many values or runs of values, and then only its last.
const MOST_SHOWN: usize = 12;

/// The type of a value. The values of an enumeration are integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Type {
    /// `true` or `false`, which count as 1 and 0.
    Bool,
    /// An integer.
    Int,
    /// A real number.
    Double,
}

impl Type {
    /// Its keyword.
    pub fn name(self) -> &'static str {
        match self {
            Self::Bool => "bool",
            Self::Int => "int",
            Self::Double => "double",
        }
    }

    /// A value of this type as a model writes it, by name if `names` has one for it.
    pub(crate) fn show(self, value: f64, names: &[String]) -> String {
        match self {
            Self::Bool => (value != 0.0).to_string(),
            Self::Int => names
                .get(value as usize)
                .filter(|_| value >= 0.0)
                .cloned()
                .unwrap_or_else(|| (value as i64).to_string()),
            Self::Double => value.to_string(),
        }
    }
}

/// A constant of a model.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Constant {
    /// Its name.
    pub name: String,
    /// Its type.
    pub kind: Type,
    /// Its value, as a model would write it. `None` if it has none, or depends on a constant that has none.
    pub value: Option<String>,
    /// Whether it is a table or is computed from other names, so that a front end should not offer to change it.
    pub derived: bool,
    /// Whether the model cannot be built until it is given a value.
    pub missing: bool,
}

/// A variable of a model, or an entry of an array.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Variable {
    /// Its name.
    pub name: String,
    /// [`Type::Bool`] or [`Type::Int`].
    pub kind: Type,
    /// Its least and greatest value. `None` only in an outline, while they depend on a constant that has no value.
    pub range: Option<(i64, i64)>,
    /// For an enumeration, the names of its values from 0.
    pub names: Vec<String>,
    /// Whether she sees it.
    pub seen: bool,
}

impl Variable {
    /// One of its values as the model writes it: `3`, `true` or `open`.
    pub fn show(&self, value: i64) -> String {
        self.kind.show(value as f64, &self.names)
    }

    /// Some of its values, ascending, in short: `3`, `{2, 4}` or `{1..5, 9}`.
    pub(super) fn show_all(&self, values: &[i64]) -> String {
        let is_number = self.kind == Type::Int && self.names.is_empty();
        let mut parts = Vec::new();
        for run in values.chunk_by(|a, b| a + 1 == *b) {
            match run {
                [first, _, _, .., last] if is_number => parts.push(format!("{first}..{last}")),
                _ => parts.extend(run.iter().map(|&value| self.show(value))),
            }
        }
        if parts.len() > MOST_SHOWN + 2 {
            parts.splice(MOST_SHOWN..parts.len() - 1, ["…".to_owned()]);
        }
        if values.len() == 1 { parts.concat() } else { format!("{{{}}}", parts.join(", ")) }
    }

    /// Whether some values are all that it can have, and more than one.
    pub(super) fn has_all(&self, values: &[i64]) -> bool {
        values.len() > 1 && self.range.is_some_and(|(low, high)| high - low + 1 == values.len() as i64)
    }
}

/// Something that she sees: a variable, or an `observable "name" = …;`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Observable {
    /// Its name, without quotes.
    pub name: String,
    /// Its type.
    pub kind: Type,
    /// If its values are those of an enumeration, their names from 0.
    pub names: Vec<String>,
    /// The variable that it is, by its place among the variables. `None` for a named observable.
    pub variable: Option<usize>,
}

/// What she is to achieve.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Objective {
    /// Its form.
    pub kind: ObjectiveKind,
    /// All of it as written, without `sure`, `almost` or `Pmax=? [ ]`. Assumptions and guarantees are joined into one
    /// formula, or stand as they are where a `for` before one has not been run, as in an outline.
    pub text: String,
    /// The condition that must hold on the way, or for ever, as written.
    pub safe: Option<String>,
    /// The condition to reach or to see again, or the priority, as written.
    pub goal: Option<String>,
    /// Whether the text asks for winning with probability 1, and not surely.
    pub almost: bool,
    /// Whether it is in PRISM's spelling, `Pmax=? [ … ]`. The answer says whether some strategy achieves
    /// probability 1, and a "no" does not show that the supremum is below 1.
    pub probability: bool,
}

impl Objective {
    /// One in a simple form as requirements, which the text has at `span`.
    pub(crate) fn simple_requirements(&self, span: Range<usize>) -> Requirements {
        Requirements::of_simple(
            Formula { kind: self.kind, safe: self.safe.as_deref(), goal: self.goal.as_deref() },
            span,
        )
    }

    /// The objective in words, with the model's own text in backticks: "She must reach a state where `caught` holds."
    /// It leaves out the way of winning, which an option may replace.
    pub fn sentence(&self) -> String {
        let [a, b] = [&self.safe, &self.goal].map(|part| format!("`{}`", part.as_deref().unwrap_or("true")));
        let aim = match self.kind {
            ObjectiveKind::Temporal => return format!("She must meet `{}`.", self.text),
            ObjectiveKind::Reach if self.safe.is_none() => return format!("She must reach a state where {b} holds."),
            ObjectiveKind::Reach => {
                return format!("She must reach a state where {b} holds, and keep {a} true until then.");
            }
            ObjectiveKind::WeakUntil => return format!("She must keep {a} true for ever, or until {b} holds."),
            ObjectiveKind::Safe => return format!("She must keep {a} true for ever."),
            ObjectiveKind::Buchi => format!("make {b} true again and again"),
            ObjectiveKind::CoBuchi => format!("make {b} true for good from some point on"),
            _ => format!("see to it that the least value of {b} that comes again and again is even"),
        };
        match self.safe {
            Some(_) => format!("She must keep {a} true for ever, and {aim}."),
            None => format!("She must {aim}."),
        }
    }
}

/// A property in PRISM's spelling, in the parts that a form can change.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Query {
    /// All of it, as written.
    pub text: String,
    /// What stands before the square brackets, as in `R{"time"}min=?`.
    pub operator: String,
    /// Whether she wants the value large.
    pub maximises: bool,
    /// Whether the value is compared with a bound.
    pub has_threshold: bool,
    /// Whether it counts rewards, and is no probability.
    pub counts_rewards: bool,
    /// The place of those among the text's reward structures, if that is known.
    pub structure: Option<usize>,
    /// The `k` of `C<=k`, as written.
    pub steps: Option<String>,
    /// The `d` of `Cdiscount=d`, as written.
    pub discount: Option<String>,
    /// Otherwise the formula between the brackets. It is not negated where she minimises its probability.
    pub formula: Option<Objective>,
}

/// A text at a place on the board.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Mark {
    /// The text, with its values filled in.
    pub text: String,
    /// The column.
    pub x: i64,
    /// The row, growing downwards.
    pub y: i64,
    /// Whether it is there in every one of the states, and not just in some.
    pub solid: bool,
}
