//! The counting bound: how large a cell can be that `k` moves win. It is the argument by which three weighings tell at
//! most 27 cases apart, read off the game.
//!
//! The size of a cell is the number of its classes outside TARGET. Give each of those one successor under an action.
//! Some then reach TARGET, and the others are spread over observations. The part in each observation must be won in
//! `k - 1` moves, so only that many can go there, and as many more as the action merges.

use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::arena::Arena;
use super::full_sight::NEVER;
use super::quotient::Class;
use crate::game::{Action, Game, Observation};
use crate::support::budget::{Budget, Stop};

/// The bound is worked out for this many moves at most.
const MOST_MOVES: usize = 1 << 12;

/// How an action spreads the classes that may share a cell.
#[derive(Default, PartialEq, Eq, Hash)]
struct Spread {
    finished: usize,
    /// For each observation, how many classes go there, and by how many their successors are fewer.
    parts: Vec<(usize, usize)>,
}

impl Spread {
    fn largest(&self, part: usize) -> usize {
        self.finished + self.parts.iter().map(|&(classes, merged)| classes.min(part + merged)).sum::<usize>()
    }
}

/// For each number of moves, the largest size. Past its end there is no bound.
#[derive(Default)]
pub struct Counting(Vec<usize>);

impl Counting {
    pub fn of(game: &Game, arena: &Arena, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        // Otherwise a state without a move drops out of her knowledge.
        if !game.is_totalized() {
            return Ok(Self::default());
        }
        let mut sizes = FxHashMap::default();
        for &state in arena.quotient.representatives.iter().filter(|&&state| !game.is_target(state)) {
            game.target_class(state).into_iter().for_each(|class| *sizes.entry(class).or_insert(0) += 1);
        }
        let (spreads, mut largest) = (spreads(game, arena, budget)?, vec![sizes.into_values().max().unwrap_or(0)]);
        let work = spreads.iter().map(|spread| 4 + 2 * spread.parts.len()).sum();
        while largest.len() < MOST_MOVES {
            let part = largest[largest.len() - 1];
            let Some(whole) = spreads.iter().map(|spread| spread.largest(part)).max().filter(|&whole| whole > part)
            else {
                break;
            };
            largest.push(whole);
            budget.work(work)?;
        }
        Ok(Self(largest))
    }

    /// No cell of a greater size is won in that many moves.
    #[inline]
    pub fn largest(&self, moves: u32) -> usize {
        self.0.get(moves as usize).copied().unwrap_or(usize::MAX)
    }

    /// A cell of that size takes at least this many moves.
    pub fn least_moves(&self, size: usize) -> u32 {
        self.0.partition_point(|&largest| largest < size) as u32
    }
}

fn spreads(game: &Game, arena: &Arena, budget: &mut Budget<'_>) -> Result<FxHashSet<Spread>, Stop> {
    let (quotient, mut groups) = (&arena.quotient, UnionFind::new(arena.quotient.len()));
    // Only classes that are linked by observations can share a cell.
    for pair in game.observations().flat_map(|seen| game.members(seen).windows(2)) {
        groups.union(quotient.class(pair[0]), quotient.class(pair[1]));
    }
    let counts = |&class: &Class| !game.is_target(quotient.state(class)) && arena.distances[class as usize] != NEVER;
    let mut classes: Vec<_> = (0..quotient.len() as Class).filter(counts).map(|at| (groups.find_mut(at), at)).collect();
    classes.sort_unstable();
    let mut spreads = FxHashSet::default();
    let mut steps: Vec<(Action, Option<(Observation, Class)>)> = Vec::new();
    for group in classes.chunk_by(|a, b| a.0 == b.0) {
        steps.clear();
        for &(_, class) in group {
            let before = steps.len();
            for moves in quotient.moves(game, class) {
                if moves.iter().all(|step| arena.distances[quotient.class(step.1) as usize] != NEVER) {
                    let open = moves.iter().map(|step| step.1).find(|&to| !game.is_target(to));
                    steps.push((moves[0].0, open.map(|to| (game.observation(to), quotient.class(to)))));
                }
            }
            budget.work(32 + 64 * (steps.len() - before))?;
            budget.fits(steps.len().saturating_mul(32))?;
        }
        steps.sort_unstable();
        for same in steps.chunk_by(|a, b| a.0 == b.0) {
            let finished = same.partition_point(|step| step.1.is_none());
            let parts = same[finished..].chunk_by(|a, b| a.1.map(|to| to.0) == b.1.map(|to| to.0));
            let mut parts: Vec<_> =
                parts.map(|part| (part.len(), part.windows(2).filter(|pair| pair[0] == pair[1]).count())).collect();
            parts.sort_unstable();
            spreads.insert(Spread { finished, parts });
        }
    }
    Ok(spreads)
}
