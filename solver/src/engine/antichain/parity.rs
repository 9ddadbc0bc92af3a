//! Zielonka's recursion on a [`Subgame`], without complementing a set.
//!
//! An observation is *open* while the arena has a cell in it that is not won. *Top* is the open observations of the
//! least priority, and of the next ones with the same parity.
//!
//! ```text
//! reach(S, Arena) = μX. S ∪ (Arena ∩ CPre(X))      each new cell is a row, ranked by its round
//! stay(Won, S)    = νX. Won ∪ (S ∩ CPre(X))
//!
//! solve(Won, Arena):
//!   while Won ≠ Arena:
//!     p   = the least priority of an observation on which Won and Arena differ
//!     Top = the observations of priority p, and of the next ones with its parity
//!     if p is even:
//!       W = solve(reach(Won ∪ (Arena ∩ Top), Arena), Arena)
//!       if Top can stay in W: return W             rows: Top's, then reach's, then the call's
//!       Arena = stay(Won, W)                       and drop the rows of this round
//!     else:
//!       W = solve(Won, stay(Won, Arena outside Top))
//!       Won = reach(W, Arena)                      rows: the call's, then reach's
//!       if Won = W: return W
//!   return Won
//!
//! whole game: Won = reach(TARGET, all cells); solve(Won, stay(Won, SAFE))
//! ```
//!
//! The code keeps the recursion's stack on the heap, and feeds only new cells through CPre in `reach`. It solves the
//! strongly connected components of the observations one at a time, last first. It leaves out the first `stay` where no
//! open priority is even, as that fixpoint can be far larger than the answer.

use super::components::components;
use super::subgame::{Checkpoint, Gain, Subgame};
use crate::game::Observation;
use crate::sets::antichain::Antichain;
use crate::solution::trace::Phase;
use crate::support::budget::Stop;

/// One turn of the loop, waiting for its recursive call.
struct Round {
    /// How many observations were open.
    open: usize,
    priority: u32,
    start: Checkpoint,
    /// Where the gains of Top end in the log.
    top_end: usize,
}

impl Subgame<'_, '_> {
    /// Decides every cell of the arena, leaving `won = arena`.
    pub fn solve_parity(&mut self) -> Result<(), Stop> {
        let mut order: Vec<_> = self.game.observations().filter(|&observation| self.is_open(observation)).collect();
        if self.recorder.is_some() {
            // A recording should follow the pseudocode, so the game is not split into components.
            self.trim(&order)?;
            return self.recurse(&mut order);
        }
        // The components come in reverse topological order, so the recursion never revisits what a component leads to.
        let components = components(self.moves, self.won.len(), &order);
        self.active.fill(false);
        // `won` was a fixpoint of `reach`, so only what leads to a gain since then can join it.
        let (moves, mut has_gained) = (self.moves, vec![false; self.won.len()]);
        for component in components.iter() {
            order.clear();
            order.extend(component);
            // Sorting keeps memory access sequential. In Tarjan's order, each observation would be a cache miss.
            order.sort_unstable();
            order.iter().for_each(|observation| self.active[observation.index()] = true);
            let leads_to_gain = |from: &Observation| {
                moves.leaving(from.index()).any(|block| has_gained[moves.block(block).observation.index()])
            };
            self.reach(order.iter().copied().filter(leads_to_gain))?;
            self.trim(&order)?;
            self.recurse(&mut order)?;
            self.gains.since(0).for_each(|(gain, _)| has_gained[gain.observation().index()] = true);
            self.gains.truncate(0);
            component.iter().for_each(|observation| self.active[observation.index()] = false);
        }
        Ok(())
    }

    /// Makes the arena a fixpoint of `stay`. That fixpoint can be far larger than the answer, so it is skipped if no
    /// open priority is even: the first round then shrinks the whole arena to `won` anyway.
    fn trim(&mut self, observations: &[Observation]) -> Result<(), Stop> {
        let has_even_priority =
            observations.iter().any(|&seen| self.game.priority(seen).is_multiple_of(2) && self.is_open(seen));
        if has_even_priority { self.stay(observations.iter().copied()) } else { Ok(()) }
    }

    /// Solves the observations in `order`. The recursion is as deep as there are priorities, so its stack is on the
    /// heap.
    fn recurse(&mut self, order: &mut [Observation]) -> Result<(), Stop> {
        let mut stack: Vec<Round> = Vec::new();
        let mut candidates = order.len();
        loop {
            let mut open = 0;
            for index in 0..candidates {
                if self.is_open(order[index]) {
                    order.swap(open, index);
                    open += 1;
                }
            }
            self.budget.work(16 + 8 * candidates)?;
            if open > 0 {
                stack.push(self.begin(&order[..open])?);
                candidates = open;
                continue;
            }
            loop {
                let Some(round) = stack.pop() else { return Ok(()) };
                let done = if round.priority % 2 == 0 { self.end_even(&round)? } else { self.end_odd(&round)? };
                if !done {
                    candidates = round.open;
                    break;
                }
            }
        }
    }

    /// Sets up the recursive call: Top is won if its priority is even, and forbidden if it is odd.
    fn begin(&mut self, open: &[Observation]) -> Result<Round, Stop> {
        let game = self.game;
        let mut least = [u64::MAX; 2];
        for priority in open.iter().map(|&observation| game.priority(observation)) {
            least[priority as usize % 2] = least[priority as usize % 2].min(priority.into());
        }
        // Priorities with none of the other parity between them act as one.
        let (priority, bound) = (least[0].min(least[1]) as u32, least[0].max(least[1]));
        let top = open.iter().copied().filter(|&observation| u64::from(game.priority(observation)) < bound);
        let start = self.checkpoint();
        if priority % 2 == 0 {
            top.into_iter().try_for_each(|observation| self.win_where(observation, |_| true))?;
            let top_end = self.gains.len();
            // This rank is for Top's rows, which are found once the round has succeeded.
            self.rank += 1;
            self.step(Phase::Assume { priority })?;
            self.reach_since(start)?;
            Ok(Round { open: open.len(), priority, start, top_end })
        } else {
            top.into_iter().try_for_each(|observation| self.keep_where(observation, |_| false))?;
            self.step(Phase::Avoid { priority })?;
            self.stay_since(start)?;
            Ok(Round { open: open.len(), priority, start, top_end: start.gains })
        }
    }

    /// Ends an even round, and says whether the subgame is solved. If Top can stay in what the recursive call won, all
    /// of that is won. Otherwise the arena shrinks and the loop goes on.
    fn end_even(&mut self, round: &Round) -> Result<bool, Stop> {
        let mut cells = Antichain::default();
        let mut entry = round.start.gains;
        while entry < round.top_end {
            let observation = self.gains.get(entry).0.observation();
            cells.reset(self.game.members(observation).len());
            while entry < round.top_end {
                match self.gains.get(entry) {
                    (Gain::Added(same), cell) if same == observation => cells.push(cell),
                    (Gain::Evicted(same), _) if same == observation => {}
                    _ => break,
                }
                entry += 1;
            }
            if !self.add_staying_rows(observation, &cells, round.start.rank + 1)? {
                self.undo_gains(round.start)?;
                self.step(Phase::Retract { priority: round.priority })?;
                self.stay_since(round.start)?;
                return Ok(false);
            }
        }
        self.step(Phase::Confirm { priority: round.priority })?;
        Ok(true)
    }

    /// Ends an odd round, and says whether the subgame is solved. If what the recursive call won attracts nothing more,
    /// the rest is lost. Otherwise `won` grows and the loop goes on.
    fn end_odd(&mut self, round: &Round) -> Result<bool, Stop> {
        let gains = self.gains.len();
        if gains > round.start.gains {
            self.reopen(round.start)?;
            self.step(Phase::Reopen { priority: round.priority })?;
            self.reach_since(round.start)?;
            if self.gains.len() > gains {
                self.exits.truncate(round.start.exits);
                return Ok(false);
            }
            self.close(round.start)?;
        }
        self.step(Phase::Concede { priority: round.priority })?;
        Ok(true)
    }
}
