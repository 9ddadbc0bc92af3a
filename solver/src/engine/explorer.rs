//! The engines' explorer: a breadth-first subset construction that can pause.
//!
//! Each engine supplies its own [`Post`], so that it can explore on the same form of the moves that it solves on.

use crate::game::{Game, Observation, State};
use crate::sets::cell::{self, Cell, Log};
use crate::sets::numbering::Numbering;
use crate::support::budget::{Budget, Stop};

/// The cells that have been found, in the order in which they are expanded.
pub trait Queue {
    fn count(&self) -> usize;

    fn cell(&self, game: &Game, number: usize) -> (Observation, &Cell);
}

/// Keeps each cell once.
impl Queue for Numbering {
    fn count(&self) -> usize {
        self.len()
    }

    #[inline]
    fn cell(&self, game: &Game, number: usize) -> (Observation, &Cell) {
        self.get(game, number)
    }
}

/// Keeps whatever the [`Post`] adds.
impl Queue for Log<Observation> {
    fn count(&self) -> usize {
        self.len()
    }

    #[inline]
    fn cell(&self, _: &Game, number: usize) -> (Observation, &Cell) {
        self.get(number)
    }
}

/// How an engine finds the successors of a cell, and what it records of them.
pub trait Post {
    type Queue: Queue;

    /// Adds the successors of a cell to the queue. It is called for each cell in turn.
    fn expand(
        &mut self,
        cell: (Observation, &Cell),
        queue: &mut Self::Queue,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop>;

    /// The memory of the exploration so far.
    fn bytes(&self, queue: &Self::Queue) -> usize;
}

pub struct Explorer<'a, P: Post> {
    pub post: P,
    pub queue: P::Queue,
    game: &'a Game,
    expanded: usize,
}

impl<'a, P: Post> Explorer<'a, P> {
    /// Starts from the cells that are in the queue.
    pub fn new(game: &'a Game, post: P, queue: P::Queue) -> Self {
        Self { post, queue, game, expanded: 0 }
    }

    pub fn is_done(&self) -> bool {
        self.expanded == self.queue.count()
    }

    /// Expands cells until none is left, or the budget has counted that much work.
    pub fn run(&mut self, until: u64, budget: &mut Budget<'_>) -> Result<(), Stop> {
        // The cell is copied, since its successors are added to the queue that holds it.
        let mut copy = Vec::new();
        while !self.is_done() && budget.spent() < until {
            let (observation, cell) = self.queue.cell(self.game, self.expanded);
            copy.clear();
            copy.extend(cell.iter().copied());
            budget.progress.steps += 1;
            self.post.expand((observation, &copy), &mut self.queue, budget)?;
            self.expanded += 1;
            budget.hold(self.post.bytes(&self.queue))?;
        }
        Ok(())
    }
}

impl<P: Post<Queue = Numbering>> Explorer<'_, P> {
    /// Also starts from every cell whose states all pass the test.
    pub fn add_every_cell(&mut self, test: impl Fn(State) -> bool, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let (mut all, mut subset) = (Vec::new(), Vec::new());
        for observation in self.game.observations() {
            let members = self.game.members(observation);
            cell::select(&mut all, members, &test);
            cell::reset(&mut subset, members.len());
            budget.fits(2usize.saturating_pow(cell::len(&all) as u32).saturating_mul(64))?;
            // Counts in binary, with a digit for each state of `all`.
            while let Some(carry) = cell::positions(&all).find(|&position| !cell::contains(&subset, position)) {
                let lower = cell::positions(&all).take_while(|&position| position < carry);
                lower.for_each(|position| cell::remove(&mut subset, position));
                cell::insert(&mut subset, carry);
                self.queue.number(observation, &subset, budget)?;
                budget.hold(self.post.bytes(&self.queue))?;
            }
        }
        Ok(())
    }
}

/// For each state, whether it is reachable from the `roots`. The search does not go past a state that fails `goes_on`.
pub fn reachable(game: &Game, roots: &[State], goes_on: impl Fn(State) -> bool) -> Vec<bool> {
    let (mut seen, mut stack) = (vec![false; game.states().len()], roots.to_vec());
    stack.retain(|&state| state != State::SINK && !std::mem::replace(&mut seen[state.index()], true));
    while let Some(state) = stack.pop() {
        if goes_on(state) {
            let successors = game.stored_moves(state).iter().map(|step| step.1);
            stack.extend(successors.filter(|to| !std::mem::replace(&mut seen[to.index()], true)));
        }
    }
    seen
}
