//! A controller as a fixed sequence of actions, if it does not depend on what she sees.

use std::iter::successors;

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashSet;

use super::deterministic::Controller;
use crate::game::{Action, Observation};

/// The search for a word may compare a pair of states for each edge of the machine, and this many more.
const MOST_PAIRS: usize = 2_000_000;
/// The length of a run that never ends.
const ENDLESS: usize = usize::MAX;

/// A strategy that needs no observation: a word, and then perhaps another one for ever.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plan {
    /// Played once.
    pub prefix: Vec<Action>,
    /// Repeated; empty if the prefix wins.
    pub cycle: Vec<Action>,
}

impl Controller {
    /// The plan as a word in the fewest letters, if nothing that she sees changes what she plays.
    pub fn plan(&self) -> Option<Plan> {
        // If there is a word, a longest run spells it, and every other run spells a prefix of it.
        let lengths = self.longest_runs();
        let longest = |edges: &[(Observation, usize)]| {
            edges.iter().map(|edge| edge.1).filter(|&to| lengths[to] > 0).max_by_key(|&to| lengths[to])
        };
        let onward: Vec<_> = self.states.iter().map(|state| longest(&state.next)).collect();
        if !self.runs_agree(&lengths, &onward) {
            return None;
        }
        let (mut prefix, mut letters) = (Vec::new(), vec![None; self.states.len()]);
        for state in successors(longest(&self.start), |&state| onward[state]) {
            if let Some(letter) = letters[state].replace(prefix.len()) {
                return Some(Plan { cycle: prefix.split_off(letter), prefix }.shortest());
            }
            prefix.extend(self.states[state].action);
        }
        Some(Plan { prefix, cycle: Vec::new() })
    }

    /// For each state, the most actions that the machine can play from there.
    fn longest_runs(&self) -> Vec<usize> {
        let mut sources = vec![Vec::new(); self.states.len()];
        for (from, state) in self.states.iter().enumerate() {
            state.next.iter().for_each(|edge| sources[edge.1].push(from));
        }
        let mut unmeasured: Vec<_> = self.states.iter().map(|state| state.next.len()).collect();
        let mut ready: Vec<_> = (0..self.states.len()).filter(|&state| unmeasured[state] == 0).collect();
        let mut lengths = vec![ENDLESS; self.states.len()];
        while let Some(state) = ready.pop() {
            let rest = self.states[state].next.iter().map(|edge| lengths[edge.1]).max().unwrap_or(0);
            lengths[state] = self.states[state].action.map_or(0, |_| rest + 1);
            for &from in &sources[state] {
                unmeasured[from] -= 1;
                ready.extend((unmeasured[from] == 0).then_some(from));
            }
        }
        lengths
    }

    /// Whether, of any two states that an observation chooses between, one's longest run is a prefix of the other's.
    fn runs_agree(&self, lengths: &[usize], onward: &[Option<usize>]) -> bool {
        let choices = || self.states.iter().map(|state| &state.next).chain([&self.start]);
        let most_pairs = MOST_PAIRS + choices().map(Vec::len).sum::<usize>();
        // Runs of one length must be equal, which is transitive. So only the other pairs are remembered one by one.
        let (mut equal, mut prefixes) = (UnionFind::new(self.states.len()), FxHashSet::default());
        let mut is_prefix = |short: usize, long: usize| {
            for (short, long) in successors(Some((short, long)), |&(short, long)| onward[short].zip(onward[long])) {
                if self.states[short].action != self.states[long].action || prefixes.len() > most_pairs {
                    return false;
                }
                let is_new = match lengths[short] == lengths[long] {
                    true => equal.union(short, long),
                    false => prefixes.insert((equal.find_mut(short), equal.find_mut(long))),
                };
                if !is_new {
                    break;
                }
            }
            true
        };
        choices().all(|edges| {
            let mut playing: Vec<_> = edges.iter().map(|edge| edge.1).filter(|&to| lengths[to] > 0).collect();
            playing.sort_unstable_by_key(|&to| (lengths[to], to));
            playing.windows(2).all(|pair| is_prefix(pair[0], pair[1]))
        })
    }
}

impl Plan {
    /// The same infinite word in the fewest letters.
    fn shortest(self) -> Self {
        let Self { mut prefix, mut cycle } = self;
        let is_period = |&period: &usize| cycle.len() % period == 0 && cycle[period..] == cycle[..cycle.len() - period];
        cycle.truncate((1..=cycle.len()).find(is_period).unwrap_or(0));
        let shared = prefix.iter().rev().zip(cycle.iter().rev().cycle()).take_while(|(a, b)| a == b).count();
        prefix.truncate(prefix.len() - shared);
        let turns = shared.checked_rem(cycle.len()).unwrap_or(0);
        cycle.rotate_right(turns);
        Self { prefix, cycle }
    }
}
