//! What a model declares, without building it.

use serde::{Deserialize, Serialize};

use crate::language::model::model_type::ModelType;
use crate::language::model::resolve::{analyse, parse};
use crate::language::model::syntax::hidden::hidden_observables;
use crate::language::text::Diagnostics;
use crate::language::vocabulary::{Array, Constant, Objective, Observable, Variable};

/// What a model declares. It has whatever could be read, also where constants or the objective are missing.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outline {
    /// Its type.
    pub kind: ModelType,
    /// Its constants. [`Constant::missing`] marks those to ask for.
    pub constants: Vec<Constant>,
    /// Its variables.
    pub variables: Vec<Variable>,
    /// Its arrays, whose entries are among the variables.
    #[serde(default)]
    pub arrays: Vec<Array>,
    /// What an objective can use in double quotes: the labels, and then the named observables that are truths.
    pub labels: Vec<String>,
    /// What she sees.
    pub observables: Vec<Observable>,
    /// The named observables that [`edit::set_observable_seen`](super::edit::set_observable_seen) has hidden.
    pub hidden_observables: Vec<String>,
    /// The objective, if there is one that can be answered.
    pub objective: Option<Objective>,
    /// Whether it has a `draw`.
    pub has_board: bool,
    /// Whether the text has no mistake of syntax.
    pub is_well_formed: bool,
}

/// What a model declares. The time grows with the text, not with the game.
pub fn outline(text: &str) -> Outline {
    let mut diagnostics = Diagnostics::default();
    let tree = parse(text, &mut diagnostics);
    let analysis = analyse(&tree);
    let program = analysis.program;
    Outline {
        kind: tree.model_type(),
        constants: program.constants,
        variables: program.variables,
        arrays: program.arrays,
        labels: analysis.labels,
        observables: program.observables.into_iter().map(|one| one.0).collect(),
        hidden_observables: hidden_observables(text).map(|one| one.0.to_owned()).collect(),
        objective: program.goal.map(|goal| goal.objective),
        has_board: !tree.draws.is_empty(),
        is_well_formed: !diagnostics.has_errors() && !tree.abandoned,
    }
}
