//! All plays of a strategy, as a graph over her positions and the true states.

use crate::evidence::explorer::KnowledgeGame;
use crate::evidence::play::Turn;
use crate::game::{Action, Branch, Game, State};
use crate::support::Numbered;
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;

pub struct Plays<'a> {
    graph: &'a KnowledgeGame,
    /// A position and one of its states.
    pub nodes: Numbered<(usize, State)>,
    /// Plays start in that many of the first nodes.
    pub initial: usize,
    /// For each node, each branch that her moves allow, with the node that it leads to.
    pub steps: Lists<(Branch, u32)>,
}

impl<'a> Plays<'a> {
    /// Branches to an observation that the graph does not follow are left out.
    pub fn of(game: &Game, graph: &'a KnowledgeGame, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        let starts = graph.positions[..graph.initial].iter().enumerate();
        let mut nodes: Numbered<_> =
            starts.flat_map(|(place, at)| at.knowledge.iter().map(move |&state| (place, state))).collect();
        let (initial, mut steps, mut own) = (nodes.len(), Lists::default(), Vec::new());
        let seen = |place: &usize| game.observation(graph.positions[*place].knowledge[0]);
        while let Some(&(place, state)) = nodes.get_index(steps.len()) {
            for (action, places) in &graph.positions[place].moves {
                for branch in game.branches_under(state, *action) {
                    let next = places.binary_search_by_key(&game.observation(branch.to), seen);
                    own.extend(next.map(|at| (branch, nodes.insert_full((places[at], branch.to)).0 as u32)));
                }
            }
            budget.work(32 + 32 * own.len())?;
            steps.push(own.drain(..));
            budget.fits(steps.bytes().saturating_add(nodes.len().saturating_mul(48)))?;
        }
        Ok(Self { graph, nodes, initial, steps })
    }

    pub fn state(&self, node: u32) -> State {
        self.nodes[node as usize].1
    }

    pub fn turn(&self, node: u32, action: Option<Action>) -> Turn {
        let (place, state) = self.nodes[node as usize];
        Turn { knowledge: self.graph.positions[place].knowledge.clone(), state, action }
    }
}
