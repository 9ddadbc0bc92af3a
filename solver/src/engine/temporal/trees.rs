//! The general reduction for sure winning. Her knowledge holds pairs of a state and a state of the automaton for the
//! violations, and a Safra tree follows all their runs at once. The trees form a parity game with perfect information.

use super::reducer::Reduced;
use crate::game::{Action, Game, GameBuilder, Observation, State};
use crate::objective::Temporal;
use crate::objective::automata::{Nondeterministic, Passage, Place, SafraTree};
use crate::support::Numbered;
use crate::support::budget::{Budget, Stop};

/// A state of the automaton that never accepts and never dies. With it each state that she thinks possible stays in the
/// tree, as she must be safe there even if the automaton has no run left.
const WITNESS: u32 = u32::MAX;

type Member = (State, u32);

/// What she has just seen and, unless the play has ended, the next tree with the priority of the step to it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Position {
    seen: Observation,
    tree: Option<u32>,
    priority: u32,
}

/// The outcomes of an action, the one with the smallest tree first.
type Move = (Action, Vec<Position>);

/// The trees that have been asked for so far, and their moves.
pub struct Trees<'a> {
    game: &'a Game,
    temporal: &'a Temporal,
    violations: &'a Nondeterministic,
    /// For each state, the first one with the same moves. A tree need not tell those apart, as it has read their letters.
    representatives: Vec<State>,
    trees: Numbered<SafraTree<Member>>,
    moves: Vec<Option<Vec<Move>>>,
    initial: Vec<Position>,
    /// Those of the step at hand.
    successors: Vec<(Observation, Member, Place)>,
    bytes: usize,
}

impl<'a> Trees<'a> {
    pub fn new(
        game: &'a Game,
        temporal: &'a Temporal,
        violations: &'a Nondeterministic,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        budget.work(8 * game.stored_count())?;
        let (representatives, (trees, moves, initial, successors)) = (game.representatives(), Default::default());
        let mut all = Self { game, temporal, violations, representatives, trees, moves, initial, successors, bytes: 0 };
        let before = SafraTree::new(violations.starts.iter().chain(&[WITNESS]).map(|&run| (State::SINK, run)));
        for cell in game.initial_cells() {
            for ((_, run), place) in before.runs() {
                cell.iter().for_each(|&state| all.follow(run, place, state));
            }
            let first = all.step(&before, budget)?;
            all.initial.extend(first);
        }
        Ok(all)
    }

    /// Notes that a run goes on to a state.
    #[inline]
    fn follow(&mut self, run: u32, place: impl Fn(Passage) -> Place, to: State) {
        let (seen, alike) = (self.game.observation(to), self.representatives[to.index()]);
        if run == WITNESS {
            self.successors.push((seen, (alike, WITNESS), place(Passage::Transient)));
        } else {
            let next = self.violations.after(run, self.temporal.letter_index(to)).iter();
            self.successors.extend(next.map(|&(run, passage)| (seen, (alike, run), place(passage))));
        }
    }

    /// The position for each observation among the successors. If one is unsafe, the others do not matter.
    fn step(&mut self, tree: &SafraTree<Member>, budget: &mut Budget<'_>) -> Result<Vec<Position>, Stop> {
        let (game, mut next) = (self.game, Vec::new());
        let example = |seen: Observation| game.members(seen)[0];
        budget.work(64 + 48 * self.successors.len())?;
        self.successors.sort_unstable();
        for alike in self.successors.chunk_by(|a, b| a.0 == b.0) {
            let seen = alike[0].0;
            if !game.is_open(example(seen)) {
                next.push((usize::MAX, Position { seen, tree: None, priority: 1 }));
                continue;
            }
            let (tree, priority) = tree.step(alike.iter().map(|one| (one.1, one.2)));
            let bytes = tree.bytes();
            let (number, is_new) = self.trees.insert_full(tree);
            self.bytes += 16 + if is_new { bytes } else { 0 };
            next.push((bytes, Position { seen, tree: Some(number as u32), priority }));
        }
        self.successors.clear();
        budget.work(256 * next.len())?;
        if let Some(&lost) = next.iter().find(|one| !game.is_safe(example(one.1.seen))) {
            next = vec![lost];
        }
        next.sort_by_key(|one| one.0);
        Ok(next.into_iter().map(|one| one.1).collect())
    }

    /// Finds the moves of a tree, unless that is done. It has none for an action that some state lacks.
    fn expand(&mut self, number: usize, budget: &mut Budget<'_>) -> Result<(), Stop> {
        self.moves.resize(self.trees.len(), None);
        if self.moves[number].is_some() {
            return Ok(());
        }
        let (game, tree, mut moves, mut outcomes) = (self.game, self.trees[number].clone(), Vec::new(), Vec::new());
        let (runs, mut effects) = (Vec::from_iter(tree.runs()), Numbered::<Vec<(usize, State)>>::default());
        for action in game.moves(runs[0].0.0).chunk_by(|a, b| a.0 == b.0).map(|same| same[0].0) {
            let successors =
                |(at, run): (usize, &(Member, _))| game.successors(run.0.0, action).map(move |to| (at, to));
            let effect: Vec<_> = runs.iter().enumerate().flat_map(successors).collect();
            budget.work(16 * runs.len() + 4 * effect.len())?;
            if effect.iter().any(|step| step.1 == State::SINK) {
                continue;
            }
            // Actions often differ only in other states.
            let (number, is_new) = effects.insert_full(effect);
            if is_new {
                effects[number].iter().for_each(|&(at, to)| self.follow(runs[at].0.1, runs[at].1, to));
                outcomes.push(self.step(&tree, budget)?);
            }
            moves.push((action, outcomes[number].clone()));
        }
        (self.bytes, budget.progress.steps) = (self.bytes + 48 * moves.len(), budget.progress.steps + 1);
        self.moves[number] = Some(moves);
        Ok(())
    }

    /// The part of the game in which Player 2 has that many of the outcomes of each tree and action. With none, she does
    /// not have the action. It also gives the tree of each state.
    ///
    /// Unless it `is_playable`, positions that differ only in what she has just seen are one state. That has the same
    /// winner, and is often many times smaller.
    pub fn game(
        &mut self,
        outcomes: impl Fn(u32, Action, usize) -> usize,
        is_playable: bool,
        budget: &mut Budget<'_>,
    ) -> Result<(Reduced, Vec<Option<u32>>), Stop> {
        let (game, mut builder) = (self.game, GameBuilder::new());
        game.actions().for_each(|action| _ = builder.action(game.action_name(action)));
        let mut positions: Numbered<_> = self.initial.iter().copied().collect();
        (0..positions.len() as u32).for_each(|state| _ = builder.initial(State(state)));
        let any = self.initial.iter().find(|position| position.tree.is_some()).unwrap_or(&self.initial[0]).seen;
        // Many positions share a tree, and so their moves.
        let (mut origins, mut known, mut count) = (Vec::new(), rustc_hash::FxHashMap::default(), 0usize);
        while let Some(&Position { seen, tree, priority }) = positions.get_index(origins.len()) {
            let (origin, own) = (game.members(seen)[0], builder.observation(priority));
            let state = builder.state(&if is_playable { format!("tree{}", origins.len()) } else { String::new() }, own);
            builder.safe(state, game.is_safe(origin)).target(state, game.is_target(origin));
            origins.push(origin);
            let Some(tree) = tree else { continue };
            self.expand(tree as usize, budget)?;
            let moves: &Vec<_> = known.entry(tree).or_insert_with(|| {
                let all = self.moves[tree as usize].iter().flatten();
                let kept = all.flat_map(|(action, next)| {
                    next[..outcomes(tree, *action, next.len())].iter().map(move |to| (*action, to))
                });
                let merged =
                    |to: Position| if is_playable || to.tree.is_none() { to } else { Position { seen: any, ..to } };
                let mut own: Vec<_> =
                    kept.map(|(action, &to)| (action, State(positions.insert_full(merged(to)).0 as u32))).collect();
                own.sort_unstable();
                own.dedup();
                own
            });
            moves.iter().for_each(|&(action, to)| _ = builder.transition(state, action, to));
            count += moves.len();
            budget.work(256 + 24 * moves.len())?;
            budget.fits(self.bytes.saturating_add(count.saturating_mul(16)).saturating_add(positions.len() * 96))?;
        }
        builder.local_actions();
        Ok(((builder.assemble(), origins), positions.iter().map(|position| position.tree).collect()))
    }

    /// The whole game.
    pub fn into_game(mut self, budget: &mut Budget<'_>) -> Result<Reduced, Stop> {
        Ok(self.game(|_, _, all| all, true, budget)?.0)
    }
}
