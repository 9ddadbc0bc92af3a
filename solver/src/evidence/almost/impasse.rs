//! Why she cannot win with probability 1: where she gets stuck, and what each action risks there.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::pairs::{Pair, choices};
use super::refutation::Refutation;
use crate::evidence::play::{Play, Turn};
use crate::game::{Action, Game, State};

/// What speaks against an action.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Risk {
    /// It is not available in a state that she thinks possible, and so leads to SINK.
    Sink {
        /// That state.
        from: State,
    },
    /// It can lead out of SAFE, with no way left to win.
    Unsafe {
        /// A state that she thinks possible.
        from: State,
        /// Where it can lead.
        to: State,
    },
    /// It can lead to a state from which no play is won.
    DeadEnd {
        /// A state that she thinks possible.
        from: State,
        /// Where it can lead.
        to: State,
    },
    /// It can lead to a state from which she would not win even if she saw everything.
    Hopeless {
        /// A state that she thinks possible.
        from: State,
        /// Where it can lead.
        to: State,
    },
    /// It can leave her with knowledge that is not winning.
    Losing {
        /// That knowledge.
        knowledge: Vec<State>,
    },
    /// It keeps the win, but can leave her with knowledge from which TARGET is no longer reached with probability 1.
    ForgoesTarget {
        /// That knowledge.
        knowledge: Vec<State>,
    },
    /// It risks nothing, and in the true state it gets her no nearer to a win.
    NoProgress {
        /// Where it leads from the true state, if Player 2 answers well.
        to: Vec<State>,
    },
}

impl Risk {
    /// The risk of an action that can lead from the knowledge to a state that `is_lost`. It names an unsafe successor
    /// if there is one, and else the first in the order of `knowledge`. `otherwise` makes the risk for a safe
    /// successor.
    pub(crate) fn into_lost(
        game: &Game,
        knowledge: impl Iterator<Item = State>,
        action: Action,
        is_lost: impl Fn(State) -> bool,
        otherwise: fn(State, State) -> Self,
    ) -> Option<Self> {
        let steps = knowledge.flat_map(|from| game.successors(from, action).map(move |to| (from, to)));
        let (from, to) = steps.filter(|step| is_lost(step.1)).min_by_key(|step| game.is_safe(step.1))?;
        Some(match to {
            State::SINK => Self::Sink { from },
            _ if !game.is_safe(to) => Self::Unsafe { from, to },
            _ => otherwise(from, to),
        })
    }
}

/// The reasons why no strategy wins with probability 1.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Impasse {
    /// A play from INIT in which she holds out as long as she can. Its last turn is where she is stuck.
    pub way: Vec<Turn>,
    /// What each action risks there. It is empty if the game can start in a state from which no play is won.
    pub risks: Vec<(Action, Risk)>,
    /// Whether she would win if she saw the state. `None` if she does see it, or if that was not found out.
    pub wins_if_seeing: Option<bool>,
}

impl Impasse {
    /// The true state and the knowledge in which she is stuck.
    pub fn stuck(&self) -> &Turn {
        &self.way[self.way.len() - 1]
    }
}

impl Refutation {
    /// Among the moves that can lead to an earlier layer, the one whose worst successor was removed last, with that
    /// successor.
    fn best_risky_move(&self, here: usize) -> Option<(Action, usize)> {
        let successors =
            self.pairs.graph.positions[here].moves.iter().filter_map(|step| Some((step.0, self.worst(step)?)));
        successors
            .filter(|&(_, next)| self.layer[next] < self.layer[here])
            .rev()
            .max_by_key(|&(_, next)| self.layer[next])
    }

    /// A shortest path within a layer to a position where some action can lose. Moves that merely make no progress
    /// would explain little.
    fn path_to_risk(&self, game: &Game, start: usize) -> Vec<(Action, usize)> {
        let is_fatal = |state: &State| game.stored_moves(*state).iter().any(|step| self.is_doomed(step.1));
        let (mut queue, mut parents) = (VecDeque::from([start]), FxHashMap::default());
        while let Some(mut here) = queue.pop_front() {
            let position = &self.pairs.graph.positions[here];
            if self.best_risky_move(here).is_some() || position.knowledge.iter().any(is_fatal) {
                let mut way = Vec::new();
                while let Some(&(action, parent)) = parents.get(&here) {
                    way.push((action, std::mem::replace(&mut here, parent)));
                }
                way.reverse();
                return way;
            }
            for (action, places) in &position.moves {
                for &next in places.iter().filter(|&&next| next != start && self.layer[next] == self.layer[start]) {
                    parents.entry(next).or_insert_with(|| {
                        queue.push_back(next);
                        (*action, here)
                    });
                }
            }
        }
        Vec::new()
    }

    /// Follows the layers down, until each of her actions either can lead to a doomed state or makes no progress.
    pub fn impasse(&self, game: &Game) -> Option<Impasse> {
        let (graph, mut steps) = (&self.pairs.graph, Vec::new());
        let mut here = (0..graph.initial).min_by_key(|&place| self.layer[place])?;
        loop {
            for (action, next) in self.path_to_risk(game, here) {
                steps.push((graph.positions[here].knowledge.clone(), Some(action)));
                here = next;
            }
            let Some((action, next)) = self.best_risky_move(here) else { break };
            steps.push((graph.positions[here].knowledge.clone(), Some(action)));
            here = next;
        }
        let position = &graph.positions[here];
        let pair = self.pairs.at(here).min_by_key(|pair| (!self.is_doomed(pair.state), !self.stuck[pair.index]))?;
        let mut actions =
            if self.is_doomed(pair.state) { Vec::new() } else { game.distinct_actions(&position.knowledge) };
        if game.has_local_actions() && actions.len() > 1 {
            actions.retain(|&action| game.post(&position.knowledge, action) != [[State::SINK]]);
        }
        let mut successors = Vec::new();
        let risk = |action: Action| {
            let Ok(step) = position.moves.binary_search_by_key(&action, |step| step.0) else {
                let states = std::iter::once(pair.state).chain(position.knowledge.iter().copied());
                let dead_end = |from, to| Risk::DeadEnd { from, to };
                return Some((action, Risk::into_lost(game, states, action, |to| self.is_doomed(to), dead_end)?));
            };
            self.pairs.successors(game, pair, &position.moves[step], &mut successors);
            let is_trapped = |to: Pair| self.stuck[to.index] && self.layer[to.place] == self.layer[here];
            let idle = choices(&successors).find(|next| next.clone().all(is_trapped))?;
            Some((action, Risk::NoProgress { to: idle.map(|to| to.state).collect() }))
        };
        let risks = actions.into_iter().filter_map(risk).collect();
        steps.push((position.knowledge.clone(), None));
        Some(Impasse { way: Play::turns_to(game, steps, Some(pair.state)), risks, wins_if_seeing: None })
    }
}
