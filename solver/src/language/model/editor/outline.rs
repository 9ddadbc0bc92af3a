//! What a model declares, without building it.

use serde::{Deserialize, Serialize};

use crate::language::model::explicit::{ExplicitModel, Question};
use crate::language::model::model_type::ModelType;
use crate::language::model::resolve::{analyse_for, parse, parse_trailer};
use crate::language::model::syntax::Tree;
use crate::language::model::syntax::hidden::hidden_observables;
use crate::language::text::Diagnostics;
use crate::language::vocabulary::{Array, Constant, Objective, Observable, Query, Variable};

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
    /// The property that the objective comes from, if that is in PRISM's spelling.
    #[serde(default)]
    pub query: Option<Query>,
    /// The names of its reward structures. One may be empty.
    #[serde(default)]
    pub rewards: Vec<String>,
    /// Whether the file lists every move, as `.pomdp` and DRN do. No edit can then change what she sees.
    #[serde(default)]
    pub is_explicit: bool,
    /// Whether it has a `draw`.
    pub has_board: bool,
    /// Whether the text has no mistake of syntax.
    pub is_well_formed: bool,
}

/// What a model declares. The time grows with the text, not with the game.
pub fn outline(text: &str) -> Outline {
    outline_for(text, None)
}

/// The same for the property of that name or number.
pub fn outline_for(text: &str, picked: Option<&str>) -> Outline {
    let mut diagnostics = Diagnostics::default();
    let tree = parse(text, &mut diagnostics);
    Outline {
        hidden_observables: hidden_observables(text).map(|one| one.0.to_owned()).collect(),
        ..of_tree(&tree, picked, &diagnostics)
    }
}

/// The same for a text that starts with that explicit model.
pub fn explicit_outline(text: &str, model: &ExplicitModel, picked: Option<&str>) -> Outline {
    let mut diagnostics = Diagnostics::default();
    let tree = parse_trailer(text, model, &mut diagnostics);
    let mut outline = match &model.question {
        Question::Property(own) if tree.properties.is_empty() => {
            let asking = format!("{text}\n{own}");
            of_tree(&parse_trailer(&asking, model, &mut Diagnostics::default()), None, &diagnostics)
        }
        _ => of_tree(&tree, picked, &diagnostics),
    };
    outline.labels.splice(..0, model.labels.iter().map(|label| label.0.clone()).filter(|name| name != "init"));
    outline
}

fn of_tree(tree: &Tree<'_>, picked: Option<&str>, diagnostics: &Diagnostics) -> Outline {
    let analysis = analyse_for(tree, picked);
    let program = analysis.program;
    Outline {
        kind: tree.model_type(),
        constants: program.constants,
        variables: program.variables,
        arrays: program.arrays,
        labels: analysis.labels,
        observables: program.observables.into_iter().map(|one| one.0).collect(),
        hidden_observables: Vec::new(),
        objective: program.goal.map(|goal| goal.objective),
        query: program.query,
        rewards: tree.rewards.iter().map(|structure| structure.name.clone()).collect(),
        is_explicit: tree.explicit.is_some(),
        has_board: !tree.draws.is_empty(),
        is_well_formed: !diagnostics.has_errors() && !tree.abandoned,
    }
}
