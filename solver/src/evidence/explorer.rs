//! The checkers' explorer: the knowledge game, built from INIT by the plain subset construction.
//!
//! It is naive on purpose, and shares no code with the engines' explorer.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::game::{Action, Game, State};
use crate::objective::{Standing, deciding_priority, standing};
use crate::policy::{Memory, Policy, Situation, Tracker};
use crate::solution::Verdict;
use crate::support::budget::{Budget, Stop};

/// A position of the knowledge game.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Position {
    /// What Player 1 knows.
    pub knowledge: Vec<State>,
    /// Whether the play has left SAFE, here or before.
    pub left_safe: bool,
    /// Her actions, each with the positions that can follow. There are none where the play is decided.
    pub moves: Vec<(Action, Vec<usize>)>,
}

impl Position {
    /// Whether the play has ended in TARGET.
    pub fn is_won(&self, game: &Game) -> bool {
        self.standing(game) == Standing::Target
    }

    /// Whether the play has left SAFE with no way left to win.
    pub fn is_lost(&self, game: &Game) -> bool {
        matches!(self.standing(game), Standing::Sink | Standing::Unsafe)
    }

    fn standing(&self, game: &Game) -> Standing {
        standing(game, &self.knowledge, self.left_safe)
    }

    /// The priority by which a loop through it is judged.
    pub(crate) fn priority(&self, game: &Game) -> u32 {
        deciding_priority(game, &self.knowledge, self.left_safe)
    }

    /// Whether the play cannot go on from here, and is not won.
    pub(crate) fn is_dead_end(&self, game: &Game) -> bool {
        self.moves.is_empty() && !self.is_won(game)
    }

    /// The positions that can follow, under any action.
    pub fn successors(&self) -> impl Iterator<Item = usize> {
        self.moves.iter().flat_map(|step| step.1.iter().copied())
    }
}

/// The positions that can arise from INIT, in breadth-first order.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct KnowledgeGame {
    /// The first `initial` of them are where a play can start.
    pub positions: Vec<Position>,
    /// How many observations INIT meets.
    pub initial: usize,
}

/// Says which part of the knowledge game to explore.
pub trait Guide {
    /// Her actions in a situation that is not decided.
    fn actions(&mut self, at: &Situation, budget: &mut Budget<'_>) -> Result<Vec<Action>, Stop>;

    /// Drops those of the next situations that Player 2 does not choose.
    fn narrow(&mut self, _next: &mut Vec<Situation>) {}

    /// Whether to stop after this position, which has just got its moves.
    fn should_stop(&mut self, _position: &Position) -> bool {
        false
    }
}

/// Explores what the guide asks for. A policy's memory tells positions apart, so two may have the same knowledge.
pub fn explore(tracker: Tracker<'_>, guide: &mut dyn Guide, budget: &mut Budget<'_>) -> Result<KnowledgeGame, Stop> {
    Ok(explore_with_memories(tracker, guide, budget)?.0)
}

fn explore_with_memories(
    tracker: Tracker<'_>,
    guide: &mut dyn Guide,
    budget: &mut Budget<'_>,
) -> Result<(KnowledgeGame, Vec<Memory>), Stop> {
    let (game, mut places) = (tracker.game, FxHashMap::default());
    let (mut positions, mut memories) = (Vec::new(), Vec::new());
    let mut place = |positions: &mut Vec<Position>, memories: &mut Vec<_>, at: Situation| {
        *places.entry(at).or_insert_with_key(|at| {
            positions.push(Position { knowledge: at.knowledge.clone(), left_safe: at.left_safe, moves: Vec::new() });
            memories.push(at.memory);
            positions.len() - 1
        })
    };
    let mut starts = tracker.starts(game.initial());
    guide.narrow(&mut starts);
    starts.into_iter().for_each(|at| _ = place(&mut positions, &mut memories, at));
    let (initial, mut here) = (positions.len(), 0);
    while let Some(Position { knowledge, left_safe, .. }) = positions.get(here) {
        let at = Situation { knowledge: knowledge.clone(), left_safe: *left_safe, memory: memories[here] };
        for action in if at.standing(game) == Standing::Open { guide.actions(&at, budget)? } else { Vec::new() } {
            let (mut next, before) = (tracker.successors(&at, action), positions.len());
            budget.work(16 * (at.knowledge.len() + next.iter().map(|at| at.knowledge.len()).sum::<usize>()))?;
            guide.narrow(&mut next);
            let successors: Vec<_> = next.into_iter().map(|at| place(&mut positions, &mut memories, at)).collect();
            let added: usize = positions[before..].iter().map(|position| position.knowledge.len()).sum();
            budget.store(positions.len(), 4 + successors.len() + added)?;
            positions[here].moves.push((action, successors));
        }
        if guide.should_stop(&positions[here]) {
            break;
        }
        here += 1;
    }
    Ok((KnowledgeGame { positions, initial }, memories))
}

struct EveryAction<'a>(&'a Game);

impl Guide for EveryAction<'_> {
    fn actions(&mut self, at: &Situation, _: &mut Budget<'_>) -> Result<Vec<Action>, Stop> {
        Ok(self.0.distinct_actions(&at.knowledge))
    }
}

/// All that can arise, under every action.
pub fn whole(game: &Game, most_cells: usize, budget: &mut Budget<'_>) -> Result<KnowledgeGame, Stop> {
    budget.exploring(most_cells, |budget| explore(Tracker::without_memory(game), &mut EveryAction(game), budget))
}

/// The same with a policy's memory, and with its verdict on each position.
pub fn whole_with_verdicts(
    game: &Game,
    policy: &dyn Policy,
    most_cells: usize,
    budget: &mut Budget<'_>,
) -> Result<(KnowledgeGame, Vec<Verdict>), Stop> {
    let explore =
        |budget: &mut Budget<'_>| explore_with_memories(Tracker::new(game, policy), &mut EveryAction(game), budget);
    let (graph, memories) = budget.exploring(most_cells, explore)?;
    let verdict = |(at, memory): (&Position, Memory)| {
        policy.verdict(game, &Situation { knowledge: at.knowledge.clone(), left_safe: at.left_safe, memory })
    };
    let verdicts = graph.positions.iter().zip(memories).map(verdict).collect();
    Ok((graph, verdicts))
}

/// The positions that can arise under a policy, up to the first dead end. A policy for sure winning must win with every
/// action that it allows, so all are followed. For probability 1, only those that she may really play are.
pub fn follow(game: &Game, policy: &dyn Policy, budget: &mut Budget<'_>) -> Result<KnowledgeGame, Stop> {
    struct Following<'a>(&'a Game, &'a dyn Policy);

    impl Guide for Following<'_> {
        fn actions(&mut self, at: &Situation, budget: &mut Budget<'_>) -> Result<Vec<Action>, Stop> {
            let (mut actions, kind) = (self.1.allowed(self.0, at, budget)?, self.1.kind());
            if !kind.is_sure() && !kind.draws {
                actions.truncate(1);
            }
            Ok(actions)
        }

        fn should_stop(&mut self, position: &Position) -> bool {
            position.is_dead_end(self.0)
        }
    }

    explore(Tracker::new(game, policy), &mut Following(game, policy), budget)
}
