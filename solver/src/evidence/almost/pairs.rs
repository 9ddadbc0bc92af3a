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
        Self { entering: Lists::grouped(heads.len(), arrows), graph, random_opponent, heads, count }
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
        game.branches(from.state).filter(|branch| branch.action == *action).for_each(|branch| {
            out.push((if self.random_opponent { 0 } else { branch.choice }, pair(branch.to)));
        });
        if out.is_empty() && game.is_totalized() {
            out.push((0, pair(State::SINK)));
        }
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
        // A move is looked at again only once a position that it leads to has gained a mark.
        let mut due: Vec<Vec<bool>> = self.graph.positions.iter().map(|at| vec![true; at.moves.len()]).collect();
        let (mut queue, mut queued) = (self.places().rev().collect::<VecDeque<_>>(), vec![true; self.heads.len()]);
        let mut successors = Vec::new();
        while let Some(place) = queue.pop_front() {
            let (mut gained, mut work) = (false, 1);
            queued[place] = false;
            for (index, step) in self.graph.positions[place].moves.iter().enumerate() {
                if !std::mem::take(&mut due[place][index]) {
                    continue;
                }
                for pair in self.at(place) {
                    if !marked[pair.index] && usable(pair, index) {
                        self.successors(game, pair, step, &mut successors);
                        marked[pair.index] = suffice(&successors, marked);
                        (gained, work) = (gained || marked[pair.index], work + 4 * (1 + successors.len()));
                    }
                }
            }
            for &(from, index) in if gained { &self.entering[place] } else { &[] } {
                due[from as usize][index as usize] = true;
                if !std::mem::replace(&mut queued[from as usize], true) {
                    queue.push_back(from as usize);
                }
            }
            budget.work(work)?;
        }
        Ok(())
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
