//! A strategy whose plays all end, as a decision tree.
//!
//! Unfolded, the tree can be exponentially larger than the graph of her situations. So it is kept as that graph.

use crate::game::{Action, Game, State};
use crate::objective::Standing;
use crate::policy::{Policy, Situation, Tracker};
use crate::support::Numbered;
use crate::support::budget::{Budget, Stop};

/// A situation that the strategy leads to.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Node {
    /// What she knows.
    pub knowledge: Vec<State>,
    /// What she plays; nothing once she has won.
    pub action: Option<Action>,
    /// A node for each observation that can follow. An action that leads nowhere has none, and wins.
    pub next: Vec<usize>,
    /// The most moves that she plays from here.
    pub moves_left: usize,
    /// How many nodes its subtree has when it is unfolded, up to `usize::MAX`.
    pub size: usize,
}

/// A decision tree in which the branches that lead to one situation share its subtree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DecisionTree {
    /// A node for each observation that a play can start with.
    pub roots: Vec<usize>,
    /// Each situation once.
    pub nodes: Vec<Node>,
}

/// Why a policy is no decision tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoTree {
    /// A play can come back to a situation.
    Endless,
    /// It allows no action in a situation that is not won.
    Stuck,
}

impl DecisionTree {
    /// Follows the first action that the policy allows, as its controller does, through about `most_cells` situations.
    pub(crate) fn of(
        game: &Game,
        policy: &dyn Policy,
        most_cells: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Result<Self, NoTree>, Stop> {
        budget.exploring(most_cells, |budget| Self::search(game, policy, budget))
    }

    /// Depth first, so that a strategy that loops is mostly found out long before all its situations are.
    fn search(game: &Game, policy: &dyn Policy, budget: &mut Budget<'_>) -> Result<Result<Self, NoTree>, Stop> {
        let tracker = Tracker::new(game, policy);
        let mut situations = Numbered::<Situation>::from_iter(tracker.starts(game.initial()));
        let (roots, mut nodes) = (Vec::from_iter(0..situations.len()), vec![Node::default(); situations.len()]);
        // A node is on the path from when it has an action until it has a size.
        let mut todo: Vec<_> = roots.iter().map(|&root| Visit::Enter(root)).collect();
        while let Some(visit) = todo.pop() {
            match visit {
                Visit::Enter(here) if nodes[here].size > 0 => {}
                Visit::Enter(here) if nodes[here].action.is_some() => return Ok(Err(NoTree::Endless)),
                Visit::Enter(here) if situations[here].standing(game) == Standing::Target => nodes[here].size = 1,
                Visit::Enter(here) => {
                    let at = &situations[here];
                    let is_open = at.standing(game) == Standing::Open;
                    let allowed = if is_open { policy.allowed(game, at, budget)? } else { Vec::new() };
                    let Some(&action) = allowed.first() else { return Ok(Err(NoTree::Stuck)) };
                    let successors = tracker.successors(at, action);
                    let states: usize = successors.iter().map(|next| next.knowledge.len()).sum();
                    budget.work(64 + 16 * (at.knowledge.len() + states))?;
                    let next: Vec<_> = successors.into_iter().map(|next| situations.insert_full(next).0).collect();
                    let added: usize = (nodes.len()..situations.len()).map(|new| situations[new].knowledge.len()).sum();
                    budget.store(situations.len(), 4 + next.len() + added)?;
                    nodes.resize(situations.len(), Node::default());
                    todo.push(Visit::Leave(here));
                    todo.extend(next.iter().map(|&next| Visit::Enter(next)));
                    (nodes[here].action, nodes[here].next) = (Some(action), next);
                }
                Visit::Leave(here) => {
                    let below = || nodes[here].next.iter().map(|&next| &nodes[next]);
                    let moves_left = 1 + below().map(|node| node.moves_left).max().unwrap_or(0);
                    let size = below().map(|node| node.size).fold(1, usize::saturating_add);
                    (nodes[here].moves_left, nodes[here].size) = (moves_left, size);
                }
            }
        }
        nodes.iter_mut().zip(situations).for_each(|(node, at)| node.knowledge = at.knowledge);
        Ok(Ok(Self { roots, nodes }))
    }

    /// The most moves that a play has.
    pub fn depth(&self) -> usize {
        self.roots.iter().map(|&root| self.nodes[root].moves_left).max().unwrap_or(0)
    }

    /// Among the roots or a node's children, the only one, or the one of two in which she plays on. It continues a run
    /// of moves, which reads as a list and needs no nesting.
    pub fn sequel(&self, siblings: &[usize]) -> Option<usize> {
        let mut onward = siblings.iter().filter(|&&node| siblings.len() == 1 || self.nodes[node].action.is_some());
        onward.next().copied().filter(|_| siblings.len() <= 2 && onward.next().is_none())
    }
}

enum Visit {
    Enter(usize),
    Leave(usize),
}
