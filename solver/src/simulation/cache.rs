//! The situations that plays of a policy have met, so that a round mostly costs one look-up.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::hint::Visit;
use super::outcome::Outcome;
use crate::game::{Action, Game, Observation, State};
use crate::policy::{Policy, Situation, Tracker};
use crate::support::budget::{Budget, Stop};

/// How many states and moves a cache may hold before [`Cache::trim`] empties it.
const MOST_CACHED: usize = 2_000_000;

/// A situation, and what she does in it.
#[derive(Debug)]
pub struct Node {
    /// No other node of its cache has had this number.
    number: u64,
    pub situation: Situation,
    pub outcome: Option<Outcome>,
    /// What the policy allows, the preferred action first.
    pub actions: Vec<Action>,
    /// Whether the policy allows nothing here, so that `actions` are all the playable ones.
    pub is_guess: bool,
    pub visit: OnceLock<Visit>,
}

/// It serves one game and one policy.
#[derive(Debug, Default)]
pub struct Cache {
    nodes: FxHashMap<Situation, Arc<Node>>,
    next: FxHashMap<(u64, Action, Observation), Arc<Node>>,
    made: u64,
    size: usize,
}

impl Cache {
    /// Empties it if it has grown large. The nodes that it has given out stay good.
    pub fn trim(&mut self) {
        if self.size > MOST_CACHED {
            *self = Self { made: self.made, ..Self::default() };
        }
    }

    pub fn node(
        &mut self,
        game: &Game,
        policy: &dyn Policy,
        at: Situation,
        budget: &mut Budget<'_>,
    ) -> Result<Arc<Node>, Stop> {
        if let Some(node) = self.nodes.get(&at) {
            return Ok(node.clone());
        }
        let mut actions = policy.allowed(game, &at, budget)?;
        let is_guess = actions.is_empty();
        if is_guess {
            actions = playable_actions(game, &at.knowledge);
        }
        self.size += 16 + 2 * at.knowledge.len() + actions.len();
        budget.work(16 * at.knowledge.len())?;
        budget.hold(self.size * 8)?;
        self.made += 1;
        let (number, outcome) = (self.made, Outcome::at(game, policy, &at));
        let node = Node { number, outcome, situation: at.clone(), actions, is_guess, visit: OnceLock::new() };
        Ok(self.nodes.entry(at).or_insert(Arc::new(node)).clone())
    }

    /// Where an action leads if she then sees this; `None` if she cannot.
    pub fn after(
        &mut self,
        game: &Game,
        policy: &dyn Policy,
        (from, action, seen): (&Node, Action, Observation),
        budget: &mut Budget<'_>,
    ) -> Result<Option<Arc<Node>>, Stop> {
        if let Some(next) = self.next.get(&(from.number, action, seen)) {
            return Ok(Some(next.clone()));
        }
        budget.work(64 * from.situation.knowledge.len())?;
        let Some(next) = Tracker::new(game, policy).if_seen(&from.situation, action, seen) else { return Ok(None) };
        let next = self.node(game, policy, next, budget)?;
        self.size += 4;
        self.next.insert((from.number, action, seen), next.clone());
        Ok(Some(next))
    }
}

/// The actions that cannot lead to SINK, or all actions if there is no such one.
fn playable_actions(game: &Game, knowledge: &[State]) -> Vec<Action> {
    let all = game.distinct_actions(knowledge);
    let has_move = |&action: &Action| knowledge.iter().all(|&state| !game.successors(state, action).eq([State::SINK]));
    Some(all.iter().copied().filter(has_move).collect::<Vec<_>>()).filter(|some| !some.is_empty()).unwrap_or(all)
}
