//! A decision tree as indented text, which grows with her situations and not with her plays.

use std::collections::VecDeque;

use crate::evidence::tree::{DecisionTree, Node};
use crate::game::Game;
use crate::report::phrases::{count, put};
use crate::report::tell::branches::{Branch, Cue, branches, inferred};
use crate::support::Numbered;
use crate::support::budget::{Budget, Stop};
use crate::support::escape::visible;

/// A subtree of up to this many nodes is quicker to read again than to look up.
const MOST_REPEATED: usize = 4;
/// A subtree that would be indented further than this is written after the rest, from the margin.
const MOST_LEVELS: usize = 16;

/// Her strategy as a program of `play` and `if`.
pub fn tree(game: &Game, tree: &DecisionTree, budget: &mut Budget<'_>) -> Result<String, Stop> {
    let mut parents = vec![0usize; tree.nodes.len()];
    tree.nodes.iter().flat_map(|node| &node.next).chain(&tree.roots).for_each(|&node| parents[node] += 1);
    let out = match tree.depth() {
        0 => "She has won before her first move.\n\n".to_owned(),
        moves => format!("She wins in {} at worst.\n\n", count(moves, "move")),
    };
    let (labels, todo, postponed) = Default::default();
    let mut writer = Writer { game, tree, parents, labels, todo, postponed, out };
    writer.fork(&tree.roots, 0);
    loop {
        let node = if let Some((branch, level)) = writer.todo.pop() {
            writer.branch(&branch, level);
            branch.node
        } else if let Some(node) = writer.postponed.pop_front() {
            writer.out.push('\n');
            writer.play(node, 0);
            node
        } else {
            return Ok(visible(writer.out).into_owned());
        };
        budget.work(256 + 16 * tree.nodes[node].knowledge.len())?;
        budget.fits(writer.out.len().saturating_mul(2))?;
    }
}

struct Writer<'a> {
    game: &'a Game,
    tree: &'a DecisionTree,
    /// For each node, how many branches lead to it.
    parents: Vec<usize>,
    /// The nodes that are referred to, in the order of their first mention.
    labels: Numbered<usize>,
    /// The branches that are still to write, the next one last, each with its indentation.
    todo: Vec<(Branch, usize)>,
    postponed: VecDeque<usize>,
    out: String,
}

impl Writer<'_> {
    fn fork(&mut self, siblings: &[usize], level: usize) {
        self.todo.extend(branches(self.game, self.tree, siblings).into_iter().rev().map(|branch| (branch, level)));
    }

    fn branch(&mut self, branch: &Branch, level: usize) {
        let node = &self.tree.nodes[branch.node];
        put!(self.out, "{}{}", "  ".repeat(level), opening(branch));
        if node.action.is_none() {
            put!(self.out, "{}\n", won(self.game, node));
            return;
        }
        let (is_large, nests) = (node.size > MOST_REPEATED, !branch.is_sequel);
        if is_large && nests && level >= MOST_LEVELS && self.labels.insert(branch.node) {
            self.postponed.push_back(branch.node);
        }
        if let Some(label) = self.labels.get_index_of(&branch.node) {
            put!(self.out, "go on as at [{}]\n", label + 1);
            return;
        }
        if is_large && self.parents[branch.node] > 1 {
            self.labels.insert(branch.node);
        }
        if nests {
            self.out.pop();
            put!(self.out, "\n{}", "  ".repeat(level + 1));
        }
        self.play(branch.node, level + usize::from(nests));
    }

    /// Ends the line with a node's action.
    fn play(&mut self, index: usize, level: usize) {
        let Node { action, next, .. } = &self.tree.nodes[index];
        put!(self.out, "play {}", action.map_or("", |action| self.game.action_name(action)));
        if let Some(label) = self.labels.get_index_of(&index) {
            put!(self.out, "  [{}]", label + 1);
        }
        self.out.push('\n');
        if next.is_empty() {
            put!(self.out, "{}she has won, as that action has no successor\n", "  ".repeat(level));
        }
        self.fork(next, level);
    }
}

/// How a branch's line begins.
fn opening(Branch { cue, is_sequel, .. }: &Branch) -> String {
    match cue {
        Cue::Always => String::new(),
        Cue::Target => "if she is at the target: ".into(),
        Cue::Otherwise => "otherwise: ".into(),
        Cue::Values(seen) | Cue::Sight(seen) if *is_sequel => format!("otherwise she sees {seen}: "),
        Cue::Values(values) => format!("if {values}: "),
        Cue::Sight(seen) => format!("if she sees {seen}: "),
    }
}

fn won(game: &Game, leaf: &Node) -> String {
    match inferred(game, &leaf.knowledge) {
        known if known.is_empty() => "she has won".into(),
        known => format!("she has won, and knows {known}"),
    }
}
