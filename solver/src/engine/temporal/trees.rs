//! The general reduction for sure winning. Her knowledge holds pairs of a state and a state of the automaton for the
//! violations, and a Safra tree follows all their runs at once. The trees form a parity game with perfect information.

use super::reducer::Reduced;
use crate::game::{Action, Game, GameBuilder, Observation, State};
use crate::objective::Temporal;
use crate::objective::automata::{Nondeterministic, Passage, Place, SafraTree};
use crate::support::Numbered;
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;

/// A state of the automaton that never accepts and never dies. With it each state that she thinks possible stays in the
/// tree, as she must be safe there even if the automaton has no run left.
const WITNESS: u32 = u32::MAX;

type Member = (State, u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Position {
    /// By its number, with the priority of the step that led to it.
    Tree(u32, u32),
    /// With a state of the observation in which the play ends.
    End(State),
}

struct Explorer<'a> {
    game: &'a Game,
    temporal: &'a Temporal,
    violations: &'a Nondeterministic,
    trees: Numbered<SafraTree<Member>>,
    positions: Numbered<Position>,
    /// Those of the step at hand.
    successors: Vec<(Observation, Member, Place)>,
    bytes: usize,
}

impl Explorer<'_> {
    /// Notes that a run goes on to a state.
    #[inline]
    fn follow(&mut self, run: u32, place: impl Fn(Passage) -> Place, to: State) {
        let seen = self.game.observation(to);
        if run == WITNESS {
            self.successors.push((seen, (to, WITNESS), place(Passage::Transient)));
        } else {
            let next = self.violations.after(run, self.temporal.letter_index(to)).iter();
            self.successors.extend(next.map(|&(run, passage)| (seen, (to, run), place(passage))));
        }
    }

    /// The position for each observation among the successors. If one is unsafe, the others do not matter.
    fn step(&mut self, tree: &SafraTree<Member>, budget: &mut Budget<'_>) -> Result<Vec<State>, Stop> {
        let (game, mut next) = (self.game, Vec::new());
        budget.work(64 + 48 * self.successors.len())?;
        if let Some(&lost) = self.successors.iter().find(|one| !game.is_safe(one.1.0)) {
            self.successors = vec![lost];
        }
        self.successors.sort_unstable();
        for alike in self.successors.chunk_by(|a, b| a.0 == b.0) {
            let position = if game.is_open(alike[0].1.0) {
                let (tree, priority) = tree.step(alike.iter().map(|one| (one.1, one.2)));
                let bytes = tree.bytes();
                let (number, is_new) = self.trees.insert_full(tree);
                self.bytes += if is_new { bytes } else { 0 };
                Position::Tree(number as u32, priority)
            } else {
                Position::End(game.members(alike[0].0)[0])
            };
            next.push(State(self.positions.insert_full(position).0 as u32));
        }
        self.successors.clear();
        budget.work(256 * next.len()).map(|()| next)
    }

    /// The moves of a tree. It has none for an action that some state lacks.
    fn expand(&mut self, tree: &SafraTree<Member>, budget: &mut Budget<'_>) -> Result<Vec<(Action, State)>, Stop> {
        let (game, runs, mut moves) = (self.game, Vec::from_iter(tree.runs()), Vec::new());
        for same in game.moves(runs[0].0.0).chunk_by(|a, b| a.0 == b.0) {
            let action = same[0].0;
            budget.work(16 * runs.len())?;
            if runs.iter().any(|((from, _), _)| game.successors(*from, action).next() == Some(State::SINK)) {
                continue;
            }
            for &((from, run), place) in &runs {
                game.successors(from, action).for_each(|to| self.follow(run, place, to));
            }
            moves.extend(self.step(tree, budget)?.into_iter().map(|to| (action, to)));
        }
        Ok(moves)
    }
}

pub fn game_of_trees(
    game: &Game,
    temporal: &Temporal,
    violations: &Nondeterministic,
    budget: &mut Budget<'_>,
) -> Result<Reduced, Stop> {
    let (trees, positions, successors) = Default::default();
    let mut explorer = Explorer { game, temporal, violations, trees, positions, successors, bytes: 0 };
    let before = SafraTree::new(violations.starts.iter().chain(&[WITNESS]).map(|&run| (State::SINK, run)));
    let mut initial = Vec::new();
    for cell in game.initial_cells() {
        for ((_, run), place) in before.runs() {
            cell.iter().for_each(|&state| explorer.follow(run, place, state));
        }
        initial.append(&mut explorer.step(&before, budget)?);
    }
    let mut moves = Lists::default();
    while let Some(tree) = explorer.trees.get_index(moves.len()).cloned() {
        moves.push(explorer.expand(&tree, budget)?);
        budget.progress.steps = moves.len() as u64;
        budget.fits(explorer.bytes.saturating_add(moves.bytes()).saturating_add(explorer.positions.len() * 64))?;
    }

    let Explorer { trees, positions, .. } = explorer;
    let moves_of = |at: usize| if let Position::Tree(tree, _) = positions[at] { &moves[tree as usize] } else { &[] };
    let all = (0..positions.len()).map(moves_of);
    let count: usize = all.clone().map(<[_]>::len).sum();
    budget.work(16 * count).and_then(|()| budget.fits(moves.bytes().saturating_add(count.saturating_mul(8))))?;
    let mut builder = GameBuilder::with_moves(all.clone().map(<[_]>::len), all.flatten().copied().collect());
    game.actions().for_each(|action| _ = builder.action(game.action_name(action)));
    initial.into_iter().for_each(|state| _ = builder.initial(state));
    let add = |(number, &position): (usize, &Position)| {
        let (origin, priority) = match position {
            Position::Tree(tree, priority) => (trees[tree as usize].first().0, priority),
            Position::End(state) => (state, 1),
        };
        let seen = builder.observation(priority);
        let state = builder.state(&format!("tree{number}"), seen);
        builder.safe(state, game.is_safe(origin)).target(state, game.is_target(origin));
        origin
    };
    let origins = positions.iter().enumerate().map(add).collect();
    builder.local_actions();
    Ok((builder.assemble(), origins))
}
