//! What the graph of an MDP tells: its components, its end components, and where a play can be made to end.
//!
//! Each function looks only at the choices that are `alive`.

use super::mdp::Mdp;
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;

pub const NONE: u32 = u32::MAX;

pub struct Graph<'a> {
    mdp: &'a Mdp,
    /// The state of each choice.
    pub owners: Vec<u32>,
    /// For each state, the choices that may lead to it.
    sources: Lists<u32>,
}

/// Strongly connected components, numbered so that no edge leads to a later one.
pub struct Components {
    pub of: Vec<u32>,
    /// The states, by rising component.
    pub order: Vec<u32>,
}

impl<'a> Graph<'a> {
    pub fn new(mdp: &'a Mdp) -> Self {
        let owners = (0..mdp.states()).flat_map(|state| mdp.choices(state).map(move |_| state as u32)).collect();
        let edges = |choice: usize| mdp.successors(choice).iter().map(move |&to| (to as usize, choice as u32));
        Self { mdp, owners, sources: Lists::grouped(mdp.states(), (0..mdp.rewards.len()).flat_map(edges)) }
    }

    /// Tarjan's algorithm, with its stack on the heap.
    pub fn components(&self, alive: &[bool]) -> Components {
        let (mdp, states) = (self.mdp, self.mdp.states());
        let (mut of, mut lows, mut order) = (vec![NONE; states], vec![NONE; states], Vec::with_capacity(states));
        // A frame is a state, its own number, the choice at hand and the next edge.
        let (mut open, mut frames, mut count) = (Vec::new(), Vec::<(usize, u32, usize, usize)>::new(), 0);
        for root in 0..states {
            let mut entered = (lows[root] == NONE).then_some(root);
            loop {
                if let Some(state) = entered.take() {
                    let choices = mdp.choices(state);
                    lows[state] = open.len() as u32;
                    frames.push((state, lows[state], choices.start, mdp.edge_range(choices).start));
                    open.push(state as u32);
                }
                let Some((state, number, choice, edge)) = frames.last_mut() else { break };
                'choices: while *choice < mdp.choices(*state).end {
                    let end = mdp.edge_range(*choice..*choice + 1).end;
                    while alive[*choice] && *edge < end {
                        let to = mdp.targets[*edge] as usize;
                        if lows[to] == NONE {
                            entered = Some(to);
                            break 'choices;
                        } else if of[to] == NONE {
                            lows[*state] = lows[*state].min(lows[to]);
                        }
                        *edge += 1;
                    }
                    (*choice, *edge) = (*choice + 1, end);
                }
                if entered.is_none() {
                    if lows[*state] == *number {
                        let members = open.drain(*number as usize..).rev();
                        order.extend(members.inspect(|&member| of[member as usize] = count));
                        count += 1;
                    }
                    frames.pop();
                }
            }
        }
        Components { of, order }
    }

    pub fn has_choice(&self, state: usize, alive: &[bool]) -> bool {
        alive[self.mdp.choices(state)].contains(&true)
    }

    /// Removes each choice that may lead to a state with no choice left, until there is none.
    pub fn avoid_dead_ends(&self, alive: &mut [bool]) {
        let count = |state| alive[self.mdp.choices(state)].iter().filter(|&&is_alive| is_alive).count() as u32;
        let mut left: Vec<_> = (0..self.mdp.states()).map(count).collect();
        let mut dead: Vec<_> = (0..left.len()).filter(|&state| left[state] == 0).collect();
        while let Some(state) = dead.pop() {
            for &choice in self.sources[state].iter().filter(|&&at| std::mem::take(&mut alive[at as usize])) {
                let owner = self.owners[choice as usize] as usize;
                left[owner] -= 1;
                dead.extend((left[owner] == 0).then_some(owner));
            }
        }
    }

    /// For each state from which one of the `goals` can be taken, a choice on a shortest way there, and else [`NONE`].
    pub fn ways_to(&self, goals: impl Iterator<Item = usize>, alive: &[bool]) -> Vec<u32> {
        let (mut ways, mut found) = (vec![NONE; self.mdp.states()], Vec::new());
        let mut take = |choice: usize, found: &mut Vec<u32>| {
            let owner = self.owners[choice];
            if ways[owner as usize] == NONE {
                ways[owner as usize] = choice as u32;
                found.push(owner);
            }
        };
        goals.for_each(|choice| take(choice, &mut found));
        let mut next = 0;
        while let Some(&state) = found.get(next) {
            let sources = self.sources[state as usize].iter().map(|&choice| choice as usize);
            sources.filter(|&choice| alive[choice]).for_each(|choice| take(choice, &mut found));
            next += 1;
        }
        ways
    }

    /// Keeps the choices after which the play can still be made to end with probability 1.
    pub fn keep_ending(&self, alive: &mut [bool], budget: &mut Budget<'_>) -> Result<(), Stop> {
        loop {
            self.avoid_dead_ends(alive);
            let ways = self.ways_to((0..alive.len()).filter(|&at| alive[at] && self.mdp.exits[at] > 0.0), alive);
            budget.work(8 * self.mdp.size())?;
            if !remove(alive, |choice| ways[self.owners[choice] as usize] == NONE) {
                return Ok(());
            }
        }
    }

    /// Keeps the choices inside maximal end components. Two states that still have a choice lie in the same one if
    /// they get the same number.
    pub fn keep_end_components(&self, alive: &mut [bool], budget: &mut Budget<'_>) -> Result<Vec<u32>, Stop> {
        remove(alive, |choice| self.mdp.exits[choice] > 0.0);
        loop {
            self.avoid_dead_ends(alive);
            if !alive.contains(&true) {
                return Ok(Vec::new());
            }
            let of = self.components(alive).of;
            budget.work(12 * self.mdp.size())?;
            let leaves = |choice: usize| {
                self.mdp.successors(choice).iter().any(|&to| of[to as usize] != of[self.owners[choice] as usize])
            };
            if !remove(alive, leaves) {
                return Ok(of);
            }
        }
    }
}

/// Tells whether it removed any.
pub fn remove(alive: &mut [bool], goes: impl Fn(usize) -> bool) -> bool {
    let gone = alive.iter_mut().enumerate().filter(|(choice, is_alive)| **is_alive && goes(*choice));
    gone.map(|(_, is_alive)| *is_alive = false).count() > 0
}
