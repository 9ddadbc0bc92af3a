//! The truth of atoms. One that speaks of knowledge is a label on the product with the knower's knowledge.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::ltl::Letter;
use super::product::{Pair, Product, Role};
use super::reduction::{Arena, Gap};
use super::requirements::{Atom, Knower, Meaning};
use crate::game::{Action, Game, MOST_STATES, State};
use crate::support::Numbered;
use crate::support::budget::{Budget, Stop};

/// An arena in each of whose states every atom is true or false.
pub struct Lettered<'a> {
    pub graph: Cow<'a, Game>,
    pub alphabet: Vec<Letter>,
    pub states: Vec<LetteredState>,
}

#[derive(Clone, Copy)]
pub struct LetteredState {
    /// The arena's state.
    pub origin: State,
    /// By its place in the alphabet.
    pub letter: u32,
    /// The worst gap in what it rests on, and the arena's state that has it.
    pub gap: Option<(Gap, State)>,
}

/// A set by its number, and the action if the knower sees it.
type KnownMove = (u32, Option<Action>);

/// The subset construction for one knower. It goes on past the end of the play, which tells nobody anything.
struct Subsets<'a> {
    graph: &'a Game,
    knower: &'a Knower,
    /// For each state a number, the same for two that look alike.
    view: Vec<u32>,
    sets: Numbered<Vec<State>>,
    /// What can follow a set and an action that the knower knows of, or start a play, by rising view.
    successors: FxHashMap<Option<KnownMove>, Vec<(u32, u32)>>,
}

impl<'a> Subsets<'a> {
    fn new(arena: &'a Arena, knower: &'a Knower) -> Self {
        let (graph, mut views) = (&arena.graph, Numbered::default());
        let view = graph.states().map(|state| match knower {
            Knower::Player1 => graph.observation(state).0,
            Knower::Observer(labels) => {
                let seen: Vec<_> = labels.iter().map(|&label| arena.labels[label][state.index()]).collect();
                views.insert_full(seen).0 as u32
            }
        });
        Self { graph, knower, view: view.collect(), sets: Numbered::default(), successors: FxHashMap::default() }
    }

    /// The knowledge on coming to a state, after a set and an action or else at the start.
    fn enter(&mut self, before: Option<(u32, Action)>, state: State, budget: &mut Budget<'_>) -> Result<u32, Stop> {
        let key = before.map(|(set, action)| (set, (*self.knower == Knower::Player1).then_some(action)));
        if !self.successors.contains_key(&key) {
            let mut all = if key.is_none() { self.graph.initial().to_vec() } else { Vec::new() };
            for from in key.iter().flat_map(|key| &self.sets[key.0 as usize]) {
                match key.and_then(|key| key.1) {
                    Some(action) => all.extend(self.graph.successors(*from, action).filter(|&to| to != State::SINK)),
                    None => all.extend(self.graph.stored_moves(*from).iter().map(|step| step.1)),
                }
            }
            budget.work(64 + 32 * all.len())?;
            let view = |state: &State| self.view[state.index()];
            all.sort_unstable_by_key(|state| (view(state), *state));
            all.dedup();
            let parts = all.chunk_by(|a, b| view(a) == view(b));
            let parts: Vec<_> =
                parts.map(|part| (view(&part[0]), self.sets.insert_full(part.to_vec()).0 as u32)).collect();
            budget.hold(budget.progress.bytes.saturating_add(64 + 8 * parts.len()))?;
            self.successors.insert(key, parts);
        }
        let parts = &self.successors[&key];
        Ok(parts[parts.partition_point(|part| part.0 < self.view[state.index()])].1)
    }
}

/// Whether an atom holds where the knower, if it has one, thinks these states possible.
fn holds(meaning: &Meaning, labels: &[Vec<u32>], states: &[State]) -> bool {
    let value = |label: usize, state: &State| labels[label][state.index()];
    states.iter().all(|state| match meaning {
        Meaning::Holds(label) | Meaning::Known(_, label) => value(*label, state) != 0,
        Meaning::Within(label, range) => range.contains(&value(*label, state).into()),
        Meaning::KnownValues(_, all) => all.iter().all(|&label| value(label, state) == value(label, &states[0])),
    })
}

/// What the knowledge of all knowers together comes to.
struct Judged {
    /// For each atom, whether it holds if it speaks of knowledge.
    known: Letter,
    gap: Option<(Gap, State)>,
}

pub fn lettered<'a>(arena: &'a Arena, atoms: &'a [Atom], budget: &mut Budget<'_>) -> Result<Lettered<'a>, Stop> {
    let knowers: Numbered<_> = atoms.iter().filter_map(|atom| atom.meaning.knower()).collect();
    let mut subsets: Vec<_> = knowers.iter().map(|knower| Subsets::new(arena, knower)).collect();
    let gap_at = |state: &State| arena.gaps.get(state).map(|&gap| (gap, *state));
    let (mut memories, mut judged) = (Numbered::<Vec<u32>>::default(), Vec::<Judged>::new());
    let enter = |before: Option<(u32, Action)>, state, budget: &mut Budget<'_>| {
        let mut sets = Vec::with_capacity(subsets.len());
        for (at, own) in subsets.iter_mut().enumerate() {
            sets.push(own.enter(
                before.map(|(memory, action)| (memories[memory as usize][at], action)),
                state,
                budget,
            )?);
        }
        let (memory, is_new) = memories.insert_full(sets);
        if is_new {
            let set = |at: usize| &subsets[at].sets[memories[memory][at] as usize];
            let possible = |atom: &Atom| knowers.get_index_of(&atom.meaning.knower()?).map(set);
            budget.work(atoms.iter().filter_map(possible).map(|states| 4 * states.len()).sum())?;
            let known =
                atoms.iter().map(|atom| possible(atom).is_some_and(|all| holds(&atom.meaning, &arena.labels, all)));
            judged.push(Judged {
                known: known.collect(),
                gap: (0..subsets.len()).flat_map(set).filter_map(gap_at).max(),
            });
        }
        Ok::<_, Stop>(Pair { state, memory: memory as u32, goes_on: judged[memory].gap.is_none() })
    };
    let (graph, pairs) = if knowers.is_empty() {
        let pairs = arena.graph.states().map(|state| Pair { state, memory: 0, goes_on: true });
        (Cow::Borrowed(&arena.graph), pairs.collect())
    } else {
        let role = |pair: Pair| Role {
            view: arena.graph.observation(pair.state),
            priority: 0,
            is_safe: true,
            is_target: false,
        };
        let (graph, pairs) = Product::explore(&arena.graph, MOST_STATES, enter, budget)?.into_game(role, budget)?;
        (Cow::Owned(graph), pairs)
    };
    let (mut alphabet, mut states) = (Numbered::default(), Vec::with_capacity(pairs.len()));
    for Pair { state, memory, .. } in pairs {
        let known = judged.get(memory as usize);
        let truth = |(at, atom): (usize, &Atom)| match atom.meaning.knower().and(known) {
            Some(judged) => judged.known[at],
            None => holds(&atom.meaning, &arena.labels, &[state]),
        };
        let letter = alphabet.insert_full(atoms.iter().enumerate().map(truth).collect::<Letter>()).0 as u32;
        states.push(LetteredState {
            origin: state,
            letter,
            gap: known.map_or_else(|| gap_at(&state), |known| known.gap),
        });
        budget
            .work(32 + 4 * atoms.len())
            .and_then(|()| budget.fits(alphabet.len().saturating_mul(64 + atoms.len())))?;
    }
    Ok(Lettered { graph, alphabet: alphabet.into_iter().collect(), states })
}
