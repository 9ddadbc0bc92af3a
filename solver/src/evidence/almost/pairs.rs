//! The product of a knowledge game with the true state.

use std::collections::VecDeque;

use crate::evidence::explorer::KnowledgeGame;
use crate::game::{Action, Game, Observation, State};
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;

/// A position and one of its states.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pair {
    /// The index of the position in the knowledge game.
    pub place: usize,
    pub state: State,
    /// Numbers all pairs from 0.
    pub index: usize,
}

/// The pairs that an action can lead to, each with the choice of Player 2 that it belongs to.
pub type Successors = Vec<(u32, Pair)>;

/// The successors of each of Player 2's choices. There is no choice where the action leads nowhere.
pub fn choices(successors: &Successors) -> impl Iterator<Item = impl Iterator<Item = Pair> + Clone> {
    successors.chunk_by(|a, b| a.0 == b.0).map(|choice| choice.iter().map(|successor| successor.1))
}

#[derive(Debug)]
pub struct Pairs {
    pub graph: KnowledgeGame,
    random_opponent: bool,
    /// For each position, its observation and the index of its first pair.
    heads: Vec<(Observation, usize)>,
    pub count: usize,
    /// For each position, the positions that lead to it, each with the index of the move that does.
    pub entering: Lists<(u32, u32)>,
    /// For each state, the actions and states that lead to it, in order.
    sources: Lists<(Action, State)>,
}

impl Pairs {
    pub fn new(game: &Game, graph: KnowledgeGame, random_opponent: bool) -> Self {
        let (mut heads, mut count) = (Vec::new(), 0);
        for position in &graph.positions {
            heads.push((game.observation(position.knowledge[0]), count));
            count += position.knowledge.len();
        }
        let arrows = graph.positions.iter().zip(0..).flat_map(|(position, from)| {
            let moves = position.moves.iter().zip(0..);
            moves.flat_map(move |(step, index)| step.1.iter().map(move |&to| (to, (from, index))))
        });
        let moves = |from| game.stored_moves(from).iter().map(move |&(action, to)| (to.index(), (action, from)));
        let sources = Lists::grouped(game.states().len(), game.states().flat_map(moves)).into_sets();
        Self { entering: Lists::grouped(heads.len(), arrows), sources, graph, random_opponent, heads, count }
    }

    pub fn places(&self) -> std::ops::Range<usize> {
        0..self.heads.len()
    }

    /// The pairs of a position.
    pub fn at(&self, place: usize) -> impl Iterator<Item = Pair> + Clone {
        let states = self.graph.positions[place].knowledge.iter();
        states.zip(self.heads[place].1..).map(move |(&state, index)| Pair { place, state, index })
    }

    /// Fills `out` with what can follow one of the moves of the pair's position.
    pub fn successors(&self, game: &Game, from: Pair, (action, places): &(Action, Vec<usize>), out: &mut Successors) {
        let pair = |state: State| {
            let seen = game.observation(state);
            let place = places[places.partition_point(|&place| self.heads[place].0 < seen)];
            let offset = self.graph.positions[place].knowledge.partition_point(|&other| other < state);
            Pair { place, state, index: self.heads[place].1 + offset }
        };
        out.clear();
        game.branches_under(from.state, *action).for_each(|branch| {
            out.push((if self.random_opponent { 0 } else { branch.choice }, pair(branch.to)));
        });
        if out.is_empty() && game.is_totalized() {
            out.push((0, pair(State::SINK)));
        }
    }

    /// Fills `out` with the pairs of a position from which an action can lead to one of the `states`, or with all its
    /// pairs if that is quicker.
    fn predecessors(&self, game: &Game, place: usize, action: Action, states: &[State], out: &mut Vec<Pair>) {
        let (knowledge, first) = (&self.graph.positions[place].knowledge, self.heads[place].1);
        let sources = states.iter().flat_map(|&to| {
            let all = &self.sources[to.index()];
            let own = all[all.partition_point(|step| step.0 < action)..].iter().take_while(|step| step.0 == action);
            own.map(|step| step.1).chain(game.is_idle(to).then_some(to))
        });
        out.clear();
        if states.len() >= knowledge.len() || sources.clone().nth(knowledge.len()).is_some() {
            return out.extend(self.at(place));
        }
        let pair = |state| Some(Pair { place, state, index: first + knowledge.binary_search(&state).ok()? });
        out.extend(sources.filter_map(pair));
        out.sort_unstable_by_key(|pair| pair.index);
        out.dedup();
    }

    /// A least fixpoint: it marks each pair that has a `usable` move whose successors `suffice`, given the marks so
    /// far.
    pub fn propagate(
        &self,
        game: &Game,
        marked: &mut [bool],
        usable: impl Fn(Pair, usize) -> bool,
        suffice: impl Fn(&Successors, &[bool]) -> bool,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        // After a first look at every move, a pair is looked at again only once a successor has gained a mark.
        let (mut fresh, mut queue) = (vec![Vec::new(); self.heads.len()], VecDeque::new());
        let (mut unseen, mut gained) = (self.places(), Vec::new());
        let (mut due, mut pairs, mut successors) = (Vec::new(), Vec::new(), Vec::new());
        loop {
            due.clear();
            if let Some(place) = unseen.next_back() {
                due.extend((0..self.graph.positions[place].moves.len()).map(|index| (place, index)));
            } else if let Some(place) = queue.pop_front() {
                gained = std::mem::take(&mut fresh[place]);
                due.extend(self.entering[place].iter().map(|&(from, index)| (from as usize, index as usize)));
            } else {
                return Ok(());
            }
            for &(place, index) in &due {
                let step = &self.graph.positions[place].moves[index];
                if gained.is_empty() {
                    pairs.clear();
                    pairs.extend(self.at(place));
                } else {
                    self.predecessors(game, place, step.0, &gained, &mut pairs);
                }
                let mut work = 4 + pairs.len() + gained.len().min(self.graph.positions[place].knowledge.len());
                for &pair in &pairs {
                    if !marked[pair.index] && usable(pair, index) {
                        self.successors(game, pair, step, &mut successors);
                        work += 4 * (1 + successors.len());
                        if suffice(&successors, marked) {
                            marked[pair.index] = true;
                            queue.extend(fresh[place].is_empty().then_some(place));
                            fresh[place].push(pair.state);
                        }
                    }
                }
                budget.work(work)?;
            }
        }
    }

    /// Extends `marked` to its positive attractor: the pairs from which usable moves reach it with positive
    /// probability, whatever Player 2 does.
    pub fn positive_attractor(
        &self,
        game: &Game,
        marked: &mut [bool],
        usable: impl Fn(Pair, usize) -> bool,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        let suffice = |successors: &Successors, marked: &[bool]| {
            choices(successors).all(|mut next| next.any(|to| marked[to.index]))
        };
        self.propagate(game, marked, usable, suffice, budget)
    }
}
