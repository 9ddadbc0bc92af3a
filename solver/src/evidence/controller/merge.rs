//! Merges the states of a machine that differ only in which observations they can meet.
//!
//! A state may answer an observation that cannot follow it in any way. The best use of that freedom is NP-hard to find,
//! so each state just joins the first class that it is compatible with.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, VecDeque};

use rustc_hash::FxHashMap;

use crate::game::Observation;
use crate::solution::machine::{Draw, RandomisedController};
use crate::support::budget::{Budget, Stop};

/// Attempts that fail may compare this many pairs of states in all. It is fixed, so that the machine is the same
/// everywhere.
const MOST_WASTED: usize = 1_000_000;

/// The class of each state. Those of a class draw from the same actions, and move to one class on an observation.
pub fn classes(machine: &RandomisedController, budget: &mut Budget<'_>) -> Result<Vec<usize>, Stop> {
    let mut partition = Partition::new(machine);
    // The first state of each class, by the actions that it draws from.
    let mut founders = vec![Vec::new(); machine.states.len()];
    let mut wasted = 0;
    'states: for state in 0..machine.states.len() {
        if partition.classes[partition.root(state)].first < state {
            continue;
        }
        let alike = &mut founders[partition.classes[state].actions];
        for &founder in &*alike {
            let (is_joined, compared) = partition.try_join(founder, state);
            budget.work(32 * compared)?;
            if is_joined {
                continue 'states;
            }
            wasted += compared;
            if wasted > MOST_WASTED {
                break 'states;
            }
        }
        alike.push(state);
    }
    Ok((0..machine.states.len()).map(|state| partition.root(state)).collect())
}

/// Where a class goes after one of its actions.
#[derive(Default)]
struct Step {
    /// Set if a member goes there whatever she sees. The whole class then must, so that a merge never makes a step
    /// depend on an observation: that would save a state, and be harder to read.
    always: Option<usize>,
    on: BTreeMap<Observation, usize>,
}

impl Step {
    fn of(Draw { next, .. }: &Draw) -> Self {
        match next[..] {
            [(_, to), ..] if next.iter().all(|edge| edge.1 == to) => Self { always: Some(to), ..Self::default() },
            _ => Self { always: None, on: next.iter().copied().collect() },
        }
    }
}

/// A node of a union-find forest. Only a root's `size`, `first` and `steps` are up to date.
struct Class {
    parent: usize,
    /// The number of its list of actions.
    actions: usize,
    /// Its members and their edges.
    size: usize,
    first: usize,
    steps: Vec<Step>,
}

/// What a failed attempt has to take back.
enum Change {
    Joined { child: usize, first: usize },
    Always { root: usize, step: usize },
    On { root: usize, step: usize, seen: Observation },
}

struct Partition {
    classes: Vec<Class>,
    changes: Vec<Change>,
    /// The pairs of states that the present attempt has yet to join.
    pairs: VecDeque<(usize, usize)>,
}

impl Partition {
    fn new(machine: &RandomisedController) -> Self {
        let mut numbers = FxHashMap::default();
        let class = |(state, draws): (usize, &Vec<Draw>)| Class {
            parent: state,
            actions: *numbers.entry(draws.iter().map(|draw| draw.action).collect::<Vec<_>>()).or_insert(state),
            size: 1 + draws.iter().map(|draw| draw.next.len()).sum::<usize>(),
            first: state,
            steps: draws.iter().map(Step::of).collect(),
        };
        let classes = machine.states.iter().enumerate().map(class).collect();
        Self { classes, changes: Vec::new(), pairs: VecDeque::new() }
    }

    /// Paths are not compressed, so that a join can be taken back.
    fn root(&self, mut state: usize) -> usize {
        while self.classes[state].parent != state {
            state = self.classes[state].parent;
        }
        state
    }

    /// Joins two states and all that must follow, or else changes nothing. Also says how much it compared.
    fn try_join(&mut self, a: usize, b: usize) -> (bool, usize) {
        self.changes.clear();
        self.pairs.push_back((a, b));
        let mut compared = 0;
        while let Some((a, b)) = self.pairs.pop_front() {
            compared += 1;
            let (a, b) = (self.root(a), self.root(b));
            if self.classes[a].actions != self.classes[b].actions {
                compared += self.pairs.len() + self.changes.len();
                self.take_back();
                return (false, compared);
            } else if a != b {
                let (root, child) = if self.classes[a].size < self.classes[b].size { (b, a) } else { (a, b) };
                self.join(root, child);
            }
        }
        (true, compared)
    }

    fn join(&mut self, root: usize, child: usize) {
        let Self { classes, changes, pairs } = self;
        let [large, small] = classes.get_disjoint_mut([root, child]).expect("they are two classes");
        changes.push(Change::Joined { child, first: large.first });
        (small.parent, large.size, large.first) = (root, large.size + small.size, large.first.min(small.first));
        for (step, (kept, added)) in large.steps.iter_mut().zip(&small.steps).enumerate() {
            match (kept.always, added.always) {
                (Some(to), Some(other)) => pairs.push_back((to, other)),
                (Some(to), None) => pairs.extend(added.on.values().map(|&other| (to, other))),
                (None, Some(to)) => {
                    kept.always = Some(to);
                    changes.push(Change::Always { root, step });
                    pairs.extend(kept.on.values().map(|&other| (to, other)));
                }
                (None, None) => {
                    for (&seen, &to) in &added.on {
                        match kept.on.entry(seen) {
                            Entry::Occupied(other) => pairs.push_back((to, *other.get())),
                            Entry::Vacant(free) => {
                                free.insert(to);
                                changes.push(Change::On { root, step, seen });
                            }
                        }
                    }
                }
            }
        }
    }

    fn take_back(&mut self) {
        self.pairs.clear();
        while let Some(change) = self.changes.pop() {
            match change {
                Change::Joined { child, first } => {
                    let root = std::mem::replace(&mut self.classes[child].parent, child);
                    self.classes[root].size -= self.classes[child].size;
                    self.classes[root].first = first;
                }
                Change::Always { root, step } => self.classes[root].steps[step].always = None,
                Change::On { root, step, seen } => _ = self.classes[root].steps[step].on.remove(&seen),
            }
        }
    }
}
