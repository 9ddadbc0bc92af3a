//! Safra's trees, in the compact form of Piterman, *From Nondeterministic Büchi and Streett Automata to Deterministic
//! Parity Automata*, LICS 2006. One tree follows all runs of a Büchi automaton at once.

/// What a transition means for the run that takes it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Passage {
    Accepting,
    /// It stays in a component that has an accepting transition.
    Plain,
    /// It comes into such a component. Its run gets a node at once, which makes for fewer trees than waiting until it
    /// accepts.
    Entering,
    /// Any other. An accepting run takes only finitely many of these and the entering ones.
    #[default]
    Transient,
}

/// The runs' present states, of type `S`, grouped by their common past.
///
/// A node holds the runs that have all accepted since its parent was last green. Nodes are numbered by age, from the
/// root. The priorities of its steps are *even for no accepting run*: the least one that recurs is odd if and only if
/// some run accepts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SafraTree<S> {
    /// Of each node. The root is its own.
    parents: Box<[u32]>,
    /// Sorted, each with the deepest node that holds it.
    members: Box<[(S, u32)]>,
}

/// Where a step takes a run. The runs that meet in one state keep the least of these.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    /// In post-order, with older siblings first.
    rank: u32,
    /// A node, or past the last one a new child of a node.
    node: u32,
}

impl<S: Ord + Copy> SafraTree<S> {
    /// `states` are sorted.
    pub fn new(states: impl IntoIterator<Item = S>) -> Self {
        Self { parents: [0].into(), members: states.into_iter().map(|state| (state, 0)).collect() }
    }

    pub fn bytes(&self) -> usize {
        64 + size_of_val(&*self.parents) + size_of_val(&*self.members)
    }

    /// Each state, with where a transition of each kind takes its run.
    pub fn runs(&self) -> impl Iterator<Item = (S, impl Fn(Passage) -> Place + Copy + use<S>)> {
        let nodes = self.parents.len();
        let mut sizes = vec![1; nodes];
        (1..nodes).rev().for_each(|node| sizes[self.parents[node] as usize] += sizes[node]);
        // `free` is the next rank to give out in each node's subtree, in which the node itself comes last.
        let (mut ranks, mut free) = (vec![sizes[0] - 1; nodes], vec![0; nodes]);
        for node in 1..nodes {
            let parent = self.parents[node] as usize;
            (free[node], ranks[node]) = (free[parent], free[parent] + sizes[node] - 1);
            free[parent] += sizes[node];
        }
        self.members.iter().map(move |&(state, node)| {
            let rank = 2 * ranks[node as usize];
            (state, move |passage| match passage {
                Passage::Accepting => Place { rank, node: nodes as u32 + node },
                Passage::Plain => Place { rank: rank + 1, node },
                Passage::Entering => Place { rank: 2 * nodes as u32 - 2, node: nodes as u32 },
                Passage::Transient => Place { rank: 2 * nodes as u32 - 1, node: 0 },
            })
        })
    }

    /// The next tree and the priority of the step, given the successors of all [`Self::runs`] in sorted order.
    pub fn step(&self, successors: impl Iterator<Item = (S, Place)>) -> (Self, u32) {
        let old = self.parents.len();
        let parent = |node: usize| if node < old { self.parents[node] as usize } else { node - old };
        let mut members: Vec<_> = successors.map(|(state, place)| (state, place.node)).collect();
        members.dedup_by_key(|member| member.0);
        let mut nodes = vec![Node::default(); 2 * old];
        members.iter().for_each(|member| nodes[member.1 as usize].has_own = true);
        for node in (0..2 * old).rev() {
            nodes[node].has_any |= nodes[node].has_own;
            nodes[parent(node)].has_any |= nodes[node].has_any;
        }
        let (mut parents, mut priority) = (Vec::new(), 2 * old);
        for node in 0..2 * old {
            let above = nodes[parent(node)];
            let own = &mut nodes[node];
            if node > 0 && (above.is_green || !own.has_any) {
                // It is gone, and its runs go to the green node above it.
                (own.is_green, own.number) = (above.is_green, above.number);
                priority = priority.min(2 * node);
            } else {
                (own.is_green, own.number) = (own.has_any && !own.has_own, parents.len() as u32);
                parents.push(above.number);
                priority = priority.min(if own.is_green { 2 * node + 1 } else { usize::MAX });
            }
        }
        members.iter_mut().for_each(|member| member.1 = nodes[member.1 as usize].number);
        (Self { parents: parents.into(), members: members.into() }, priority as u32)
    }
}

#[derive(Clone, Copy, Default)]
struct Node {
    /// Whether it is the deepest node of some run.
    has_own: bool,
    has_any: bool,
    /// Whether all its runs have gone on to its children, or those of a node above it have.
    is_green: bool,
    /// In the next tree.
    number: u32,
}
