//! A decision tree for Graphviz. Branches that lead to one situation meet in its node.

use super::dot::{HEAD, quoted, start_arrow, wrapped};
use crate::evidence::tree::DecisionTree;
use crate::game::Game;
use crate::report::phrases::put;
use crate::report::tell::branches::{Cue, branches, inferred};
use crate::report::tell::edges::OTHERWISE;
use crate::support::budget::{Budget, Stop};

/// A node shows her action, an edge what she sees, and a leaf what she knows when she has won.
pub fn tree_dot(game: &Game, tree: &DecisionTree, budget: &mut Budget<'_>) -> Result<String, Stop> {
    let mut out = format!("{HEAD}  ordering=out; node [shape=box, style=rounded]\n");
    for (id, node) in tree.nodes.iter().enumerate() {
        let label = match node.action.map(|action| game.action_name(action)) {
            Some(action) if node.next.is_empty() => quoted(&format!("{action}: won, as it has no successor")),
            Some(action) => quoted(action),
            None => match inferred(game, &node.knowledge) {
                known if known.is_empty() => quoted("won"),
                known => wrapped(game, &format!("won, and knows {known}")),
            },
        };
        let (class, rings) = if node.next.is_empty() { ("state target", 2) } else { ("state", 1) };
        put!(out, "  s{id} [id=s{id}, class=\"{class}\", peripheries={rings}, label={label}]\n");
        for branch in branches(game, tree, &node.next) {
            put!(out, "  s{id} -> s{} [label={}]\n", branch.node, wrapped(game, edge_label(&branch.cue)));
        }
        budget.work(256 * (1 + node.next.len()) + 16 * node.knowledge.len())?;
        budget.fits(out.len())?;
    }
    branches(game, tree, &tree.roots).iter().for_each(|root| start_arrow(&mut out, root.node, edge_label(&root.cue)));
    Ok(out + "}\n")
}

fn edge_label(cue: &Cue) -> &str {
    match cue {
        Cue::Always => "",
        Cue::Target => "at the target",
        Cue::Otherwise => OTHERWISE,
        Cue::Values(seen) | Cue::Sight(seen) => seen,
    }
}
