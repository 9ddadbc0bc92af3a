//! The action that the simulator suggests.

use fastrand::Rng;

use super::Simulator;
use crate::game::Action;
use crate::policy::Situation;
use crate::simulation::chance::pick;
use crate::simulation::hint::{History, Visit};

impl Simulator {
    /// An action that keeps the win, while there is one. To follow the hints wins: surely, or with probability 1 if
    /// that was asked.
    pub fn hint(&self) -> Option<Action> {
        let present = self.hidden.last()?;
        match self.last_action() {
            _ if !self.kind().draws || present.allowed.len() < 2 => present.preferred,
            Some(drawn) => Some(drawn),
            None if self.kind().optimises => pick(&present.allowed, &mut self.hint_dice()),
            None => *present.hint.get_or_init(|| self.find_hint(&present.situation)),
        }
    }

    fn find_hint(&self, at: &Situation) -> Option<Action> {
        let (game, mut history, mut before) = (&*self.game, History::default(), None);
        for (round, hidden) in self.rounds.iter().zip(&self.hidden) {
            history.push(before, Visit::of(game, &*hidden.policy, &hidden.situation));
            before = round.action;
        }
        self.shared.hints.find((game, &**self.present_policy(), at), self.allowed(), &history, &mut self.hint_dice())
    }

    /// Dice of its own, so that asking changes nothing else in the play.
    fn hint_dice(&self) -> Rng {
        Rng::with_seed(self.hint_seed.wrapping_add(self.hidden.len() as u64))
    }
}
