//! The branches and the leaves of a decision tree, in a game's own words.

use serde::{Deserialize, Serialize};

use super::names::{differences, observation};
use crate::evidence::tree::DecisionTree;
use crate::game::{Game, State};
use crate::language::vocabulary;
use crate::language::vocabulary::{Knowledge, parts};
use crate::report::phrases::set;

/// A set of states is told by this many of their names.
const MOST_NAMES: usize = 4;

/// What tells a branch from its siblings.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Cue {
    /// It has none.
    Always,
    /// She sees that the play has reached a model's target, and no more.
    Target,
    /// She sees that it has not, and what else she sees was certain.
    Otherwise,
    /// The values in which its observation differs from theirs.
    Values(String),
    /// Its observation, which has no values.
    Sight(String),
}

/// One observation that can follow a move, or start a play.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Branch {
    /// How she knows that she is in it.
    pub cue: Cue,
    /// Where it leads.
    pub node: usize,
    /// Whether it is the [`DecisionTree::sequel`].
    pub is_sequel: bool,
}

/// The branches to the roots or to a node's children, in reading order: the target, then by rising values, and the
/// sequel last.
pub fn branches(game: &Game, tree: &DecisionTree, siblings: &[usize]) -> Vec<Branch> {
    if let [node] = *siblings {
        return vec![Branch { cue: Cue::Always, node, is_sequel: true }];
    }
    let seen: Vec<_> = siblings.iter().map(|&node| game.observation(tree.nodes[node].knowledge[0])).collect();
    let (sequel, is_model) = (tree.sequel(siblings), vocabulary(game).is_some());
    let branch = |((difference, &seen), &node): ((Option<String>, _), &usize)| {
        let cue = match difference {
            Some(values) if values.is_empty() => Cue::Otherwise,
            Some(values) => Cue::Values(values),
            None if is_model && tree.nodes[node].action.is_none() => Cue::Target,
            None => Cue::Sight(observation(game, seen, MOST_NAMES)),
        };
        Branch { cue, node, is_sequel: sequel == Some(node) }
    };
    let mut branches: Vec<_> = differences(game, &seen).into_iter().zip(&seen).zip(siblings).map(branch).collect();
    branches.sort_by_cached_key(|branch| (branch.is_sequel, branch.cue != Cue::Target, order(&branch.cue)));
    branches
}

/// Puts `x = 9` before `x = 10`. A model numbers its observations as it finds them, which is no order to look one up in.
fn order(cue: &Cue) -> Vec<Result<i64, String>> {
    let Cue::Values(values) = cue else { return Vec::new() };
    values.split([' ', ',']).map(|word| word.parse().map_err(|_| word.to_owned())).collect()
}

/// What she knows and does not see, as in `hole ∈ {2, 4}`, or the states of a game that has no variables. It may be
/// empty.
pub fn inferred(game: &Game, states: &[State]) -> String {
    let Some(model) = vocabulary(game) else { return format!("that she is in {}", set(game, states, MOST_NAMES)) };
    // At the target she sees no variable, but those that she saw all along would only lengthen the line.
    let variables = model.variables();
    let unseen = parts(variables.len(), model.arrays()).filter(|part| part.0.clone().any(|at| !variables[at].seen));
    let names: Vec<&str> =
        unseen.map(|(places, array)| array.map_or(&*variables[places.start].name, |array| &array.name)).collect();
    let mut facts = model.knowledge(game, states).hidden;
    facts.retain(|fact| !fact.is_open && names.contains(&&*fact.name));
    Knowledge::line(&facts)
}
