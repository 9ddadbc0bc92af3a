//! What a Player 1 who sees the state could do. She can do no better, so this bounds the search.

use super::quotient::{Class, Quotient};
use crate::game::{Game, State};
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;

/// The rank of a class that is never attracted.
pub const NEVER: u32 = u32::MAX;

/// The quotient with its edges reversed. A move is a class with one of its actions.
pub struct Reversed<'a> {
    game: &'a Game,
    quotient: &'a Quotient,
    /// For each move, its class and the number of its successors.
    moves: Vec<(Class, u32)>,
    /// For each class, the moves that can lead to it.
    entering: Lists<u32>,
}

impl<'a> Reversed<'a> {
    pub fn new(game: &'a Game, quotient: &'a Quotient, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        let (mut moves, mut edges) = (Vec::new(), Vec::new());
        for class in 0..quotient.len() as Class {
            let before = edges.len();
            for successors in quotient.moves(game, class) {
                edges.extend(successors.iter().map(|step| (quotient.class(step.1), moves.len() as u32)));
                moves.push((class, successors.len() as u32));
            }
            budget.work(16 + 16 * (edges.len() - before))?;
            budget.fits(edges.len().saturating_mul(24))?;
        }
        let entering = Lists::grouped(quotient.len(), edges.iter().map(|&(to, from)| (to as usize, from)));
        Ok(Self { game, quotient, moves, entering })
    }

    /// Whether some action leads nowhere, which wins.
    fn can_stop(&self, state: State) -> bool {
        !self.game.is_totalized() && self.game.missing_count_at(state) > 0
    }

    fn those(&self, test: impl Fn(State) -> bool) -> impl Iterator<Item = usize> {
        (0..self.quotient.len()).filter(move |&class| test(self.quotient.representatives[class]))
    }

    /// For each class, the moves in which she can force TARGET.
    pub fn distances(&self) -> Vec<u32> {
        let is_end = |state| self.game.target_class(state).is_some();
        let (mut ranks, mut queue) = (vec![NEVER; self.quotient.len()], Vec::new());
        let ends = self.those(is_end).map(|class| (class, 0));
        for (class, rank) in ends.chain(self.those(|s| !is_end(s) && self.can_stop(s)).map(|class| (class, 1))) {
            ranks[class] = rank;
            queue.push(class);
        }
        let (mut open, mut next): (Vec<_>, _) = (self.moves.iter().map(|one| one.1).collect(), 0);
        while let Some(&to) = queue.get(next) {
            for &one in &self.entering[to] {
                let from = self.moves[one as usize].0 as usize;
                open[one as usize] -= 1;
                if open[one as usize] == 0 && ranks[from] == NEVER {
                    ranks[from] = ranks[to] + 1;
                    queue.push(from);
                }
            }
            next += 1;
        }
        ranks
    }

    /// For each class, the moves in which Player 2 can force the play out of SAFE before it is in TARGET.
    pub fn exit_times(&self) -> Vec<u32> {
        let (game, mut ranks) = (self.game, vec![NEVER; self.quotient.len()]);
        let is_exempt = |state| game.target_class(state).is_some() || self.can_stop(state);
        let mut options = vec![0u32; self.quotient.len()];
        self.moves.iter().for_each(|one| options[one.0 as usize] += 1);
        self.those(is_exempt).for_each(|class| options[class] = NEVER);
        let mut queue: Vec<_> = self.those(|state| !game.is_safe(state) && !is_exempt(state)).collect();
        queue.iter().for_each(|&class| ranks[class] = 0);
        for class in (0..options.len()).filter(|&class| options[class] == 0) {
            if ranks[class] == NEVER {
                ranks[class] = 1;
                queue.push(class);
            }
        }
        let (mut is_barred, mut next) = (vec![false; self.moves.len()], 0);
        while let Some(&to) = queue.get(next) {
            for &one in &self.entering[to] {
                let from = self.moves[one as usize].0 as usize;
                options[from] -= u32::from(!std::mem::replace(&mut is_barred[one as usize], true));
                if options[from] == 0 && ranks[from] == NEVER {
                    ranks[from] = ranks[to] + 1;
                    queue.push(from);
                }
            }
            next += 1;
        }
        ranks
    }
}
