//! The product of a game with something that follows the play, such as an automaton or someone's knowledge.

use std::hash::Hash;

use crate::game::{Action, Game, GameBuilder, Observation, OrderedMoves, State};
use crate::support::Numbered;
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;

/// A state of the game, and the follower's memory once it has taken that state in.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Pair {
    pub state: State,
    pub memory: u32,
    /// Otherwise it stays as it is under every action.
    pub goes_on: bool,
}

/// What a pair is in the product game. Pairs look alike if they have the same `view`, and must then have one priority.
pub struct Role<V> {
    pub view: V,
    pub priority: u32,
    pub is_safe: bool,
    pub is_target: bool,
}

pub struct Product<'a> {
    game: &'a Game,
    /// In the order in which they were found, the initial ones first.
    found: Numbered<Pair>,
    /// For each of those, where each branch of its state leads.
    successors: Lists<u32>,
}

impl<'a> Product<'a> {
    /// `enter` gives the pair of a state, after a memory and an action or else at the start.
    pub fn explore<E: From<Stop>>(
        game: &'a Game,
        most_states: usize,
        mut enter: impl FnMut(Option<(u32, Action)>, State, &mut Budget<'_>) -> Result<Pair, E>,
        budget: &mut Budget<'_>,
    ) -> Result<Self, E> {
        let (mut found, mut successors, mut own) = (Numbered::default(), Lists::default(), Vec::new());
        for &state in game.initial() {
            found.insert(enter(None, state, budget)?);
        }
        while let Some(&from) = found.get_index(successors.len()) {
            for branch in game.branches(from.state).filter(|_| from.goes_on) {
                own.push(found.insert_full(enter(Some((from.memory, branch.action)), branch.to, budget)?).0 as u32);
            }
            if found.len() > most_states {
                return Err(Stop::Product { limit: most_states }.into());
            }
            budget.progress.steps = successors.len() as u64;
            budget.work(64 + 48 * own.len())?;
            successors.push(own.drain(..));
            // With the game that it will become.
            budget.fits(found.len().saturating_mul(128).saturating_add(successors.items().len().saturating_mul(32)))?;
        }
        Ok(Self { game, found, successors })
    }

    /// The game, and the pair that each of its states is. They keep the order of their states, and those states'
    /// names, with `&copy=N` where a state has several pairs.
    pub fn into_game<V: Hash + Eq>(
        self,
        mut role: impl FnMut(Pair) -> Role<V>,
        budget: &mut Budget<'_>,
    ) -> Result<(Game, Vec<Pair>), Stop> {
        let Self { game, found, successors } = self;
        let mut order: Vec<_> = (0..found.len()).collect();
        order.sort_unstable_by_key(|&at| found[at]);
        let mut places = vec![State(0); order.len()];
        order.iter().zip(0..).for_each(|(&at, place)| places[at] = State(place));
        let (mut builder, mut moves) = (GameBuilder::new(), OrderedMoves::new(game.has_chance()));
        game.actions().for_each(|action| _ = builder.action(game.action_name(action)));
        for (at, &state) in places[..game.initial().len()].iter().enumerate() {
            match game.initial_weights() {
                Some(weights) => builder.initial_weight(state, weights[at]),
                None => builder.initial(state),
            };
        }
        let (mut views, mut branches, mut choice, mut bytes) = (Numbered::default(), Vec::new(), Vec::new(), 0usize);
        for copies in order.chunk_by(|&a, &b| found[a].state == found[b].state) {
            for (&at, copy) in copies.iter().zip(1..) {
                let (pair, name) = (found[at], game.name(found[at].state));
                let Role { view, priority, is_safe, is_target } = role(pair);
                let (number, is_new) = views.insert_full(view);
                let seen = if is_new { builder.observation(priority) } else { Observation(number as u32) };
                let state = match copies.len() {
                    1 => builder.state(name, seen),
                    _ => builder.state(&format!("{name}&copy={copy}"), seen),
                };
                builder.safe(state, is_safe).target(state, is_target);
                if !pair.goes_on {
                    moves.choice(Action(0), &mut [(state, 1.0)]);
                    builder.idle(state);
                }
                branches.clear();
                branches.extend(game.branches(pair.state).zip(&successors[at]));
                for same in branches.chunk_by(|(a, _), (b, _)| (a.action, a.choice) == (b.action, b.choice)) {
                    choice.clear();
                    choice.extend(same.iter().map(|(branch, to)| (places[**to as usize], branch.probability())));
                    moves.choice(same[0].0.action, &mut choice);
                }
                moves.end_state();
                bytes = bytes.saturating_add(name.len());
                budget.work(128 + name.len() + 32 * branches.len()).and_then(|()| budget.fits(bytes))?;
            }
        }
        if game.has_local_actions() {
            builder.local_actions();
        }
        Ok((moves.into_game(builder), order.into_iter().map(|at| found[at]).collect()))
    }
}
