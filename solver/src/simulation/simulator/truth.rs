//! The true state behind her knowledge.

use super::Simulator;
use crate::game::{Branch, State};
use crate::simulation::chance::{pick, sample};

impl Simulator {
    /// Where the game really is in the present round. Player 1 does not see it.
    pub fn true_state(&self) -> Option<State> {
        self.hidden.last().map(|hidden| hidden.state)
    }

    /// The true state of each round, which form a path of the game. If the user picks an observation that this path
    /// cannot lead to, its earlier states are chosen anew.
    pub fn true_states(&self) -> Vec<State> {
        self.hidden.iter().map(|hidden| hidden.state).collect()
    }

    /// A true state for the next round's knowledge. It follows from the present one if it can.
    pub(super) fn find_state(&mut self, knowledge: &[State]) -> State {
        let game = &*self.game;
        let last = self.rounds.last().and_then(|round| round.action).zip(self.true_state());
        let fits = |branch: &Branch| knowledge.contains(&branch.to);
        let natural =
            last.and_then(|(action, from)| sample(game.branches_under(from, action).filter(fits), &mut self.dice));
        // Knowledge outside SAFE loses because of its unsafe states, so the play shows one.
        let blamed: Vec<_> = knowledge.iter().copied().filter(|&state| !game.is_safe(state)).collect();
        let natural = natural.filter(|state| blamed.is_empty() || blamed.contains(state));
        let state = natural.or_else(|| pick(if blamed.is_empty() { knowledge } else { &blamed }, &mut self.dice));
        let state = state.unwrap_or(State::SINK);
        let mut next = state;
        for (round, hidden) in self.rounds.iter().zip(&mut self.hidden).rev() {
            let leads_on = |&from: &State| round.action.is_some_and(|a| game.successors(from, a).any(|to| to == next));
            if leads_on(&hidden.state) {
                break;
            }
            let sources: Vec<_> = round.knowledge.iter().copied().filter(leads_on).collect();
            hidden.state = pick(&sources, &mut self.dice).unwrap_or(hidden.state);
            next = hidden.state;
        }
        state
    }
}
