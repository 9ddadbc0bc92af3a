//! A controller as a fixed sequence of actions, if it does not depend on what she sees.

use rustc_hash::FxHashMap;

use super::deterministic::Controller;
use crate::game::Action;

/// The search for a word may go through each edge of the machine once, and through this many more.
const MOST_WORK: usize = 2_000_000;

/// A strategy that needs no observation: a word, and then perhaps another one for ever.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plan {
    /// Played once.
    pub prefix: Vec<Action>,
    /// Repeated; empty if the prefix wins.
    pub cycle: Vec<Action>,
}

impl Controller {
    /// The plan as a word, if nothing that she sees changes what she plays.
    pub fn plan(&self) -> Option<Plan> {
        let most_work = MOST_WORK + self.states.iter().map(|state| state.next.len()).sum::<usize>();
        // The machine may be in several states at a step, as long as they agree on the action.
        let (mut prefix, mut places, mut work) = (Vec::new(), FxHashMap::default(), 0);
        let mut states: Vec<_> = self.start.iter().map(|edge| edge.1).collect();
        let start = loop {
            states.retain(|&state| self.states[state].action.is_some());
            states.sort_unstable();
            states.dedup();
            let Some(&first) = states.first() else { return Some(Plan { prefix, cycle: Vec::new() }) };
            let action = self.states[first].action?;
            if work > most_work || states.iter().any(|&state| self.states[state].action != Some(action)) {
                return None;
            } else if let Some(start) = places.insert(states.clone(), prefix.len()) {
                break start;
            }
            prefix.push(action);
            states = states.iter().flat_map(|&state| &self.states[state].next).map(|edge| edge.1).collect();
            work += states.len();
        };
        let plan = Plan { cycle: prefix.split_off(start), prefix };
        // If the machine is in one state at each step, the word is left with a letter for each state, to match the
        // machine's picture.
        Some(if places.keys().all(|states| states.len() == 1) { plan } else { plan.shortest() })
    }
}

impl Plan {
    /// The same infinite word in the fewest letters.
    pub(crate) fn shortest(self) -> Self {
        let Self { mut prefix, mut cycle } = self;
        let is_period = |&period: &usize| cycle.len() % period == 0 && cycle[period..] == cycle[..cycle.len() - period];
        cycle.truncate((1..=cycle.len()).find(is_period).unwrap_or(0));
        while !cycle.is_empty() && prefix.last() == cycle.last() {
            prefix.pop();
            cycle.rotate_right(1);
        }
        Self { prefix, cycle }
    }
}
