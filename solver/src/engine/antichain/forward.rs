//! The knowledge that can arise from INIT, as an antichain of its largest cells.

use crate::engine::antichain::cpre::Moves;
use crate::engine::explorer::{Explorer, Post};
use crate::game::{Game, Observation};
use crate::sets::antichain::Antichain;
use crate::sets::cell::{self, Cell, Log};
use crate::support::budget::{Budget, Stop};

/// A downward-closed set that holds all knowledge from which a play from INIT can still be won.
pub fn forward(game: &Game, moves: &Moves, budget: &mut Budget<'_>) -> Result<Vec<Antichain>, Stop> {
    let reached = game.observations().map(|seen| Antichain::new(game.members(seen).len())).collect();
    let mut post = MaximalPost { game, moves, reached, useful: Log::default(), image: Vec::new() };
    // Unless TARGET can still win after SAFE is left, unsafe states are removed from each cell. The rest of the cell is
    // kept, because this antichain also stands for its subsets, and a safe one may arise.
    for observation in game.observations() {
        cell::select(&mut post.image, game.members(observation), |state| {
            game.can_win_unsafely() || game.is_safe(state)
        });
        post.useful.push((), &post.image);
    }
    let mut queue = Log::default();
    for part in game.initial_cells() {
        let observation;
        (observation, post.image) = cell::of(game, &part);
        post.add_image(observation, &mut queue);
    }
    let mut explorer = Explorer::new(game, post, queue);
    explorer.run(u64::MAX, budget)?;
    Ok(explorer.post.reached)
}

/// Follows only the cells that lie inside no other.
struct MaximalPost<'a> {
    game: &'a Game,
    moves: &'a Moves,
    reached: Vec<Antichain>,
    /// For each observation, the states that can be part of a winning cell.
    useful: Log<()>,
    image: Vec<u64>,
}

impl MaximalPost<'_> {
    fn add_image(&mut self, observation: Observation, queue: &mut Log<Observation>) {
        let useful = self.useful.get(observation.index()).1;
        self.image.iter_mut().zip(useful).for_each(|(word, useful)| *word &= useful);
        if self.reached[observation.index()].insert(&self.image) {
            queue.push(observation, &self.image);
        }
    }
}

impl Post for MaximalPost<'_> {
    type Queue = Log<Observation>;

    fn expand(
        &mut self,
        (observation, cell): (Observation, &Cell),
        queue: &mut Self::Queue,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        let (game, moves) = (self.game, self.moves);
        let is_won = cell::states(cell, game.members(observation)).all(|state| game.is_target(state));
        if is_won || self.reached[observation.index()].covers_strictly(cell) {
            return Ok(());
        }
        for block in moves.leaving(observation.index()) {
            let entered = moves.block(block).observation;
            moves.post(&mut self.image, block, cell, game.members(entered).len());
            self.add_image(entered, queue);
            budget.work(moves.cost(block) + 2 * self.reached[entered.index()].cost())?;
        }
        Ok(())
    }

    fn bytes(&self, queue: &Self::Queue) -> usize {
        self.moves.bytes() + 3 * queue.bytes()
    }
}
