//! A play that is judged by a number: her belief, the reward so far, and the bound on the moves.

use super::Simulator;
use crate::game::Game;
use crate::objective::{Measure, Quantity, RewardTable};
use crate::policy::{Opponent, PolicyKind};
use crate::simulation::belief::Belief;

/// Whether the game asks for a number, and nothing but chance stands against such a policy.
pub(super) fn is_measured(game: &Game, kind: PolicyKind) -> bool {
    Measure::of(game).is_some_and(|measure| !measure.is_almost_sure_winning())
        && (kind.optimises || kind.opponent == Opponent::Chance || !kind.is_sure() && !game.has_choices())
}

impl Simulator {
    pub(crate) fn measure(&self) -> Option<&Measure> {
        Measure::of(&self.game).filter(|_| self.is_measured)
    }

    /// Whether the play has an [`outcome`](Self::outcome), or has made all the moves that its reward counts.
    pub fn is_over(&self) -> bool {
        self.outcome().is_some() || self.is_out_of_moves()
    }

    pub(crate) fn is_out_of_moves(&self) -> bool {
        self.is_past_bound(self.rounds.len().saturating_sub(1)) && !self.rounds.is_empty()
    }

    /// Whether no move may follow that many.
    pub(super) fn is_past_bound(&self, moves: usize) -> bool {
        let quantity = self.measure().map(|measure| measure.quantity);
        matches!(quantity, Some(Quantity::Cumulative(most)) if moves >= most as usize)
    }

    /// Her belief in the present round, if the play is measured.
    pub(crate) fn belief(&self) -> Option<Belief> {
        self.measure()?;
        Belief::of_rounds(&self.game, self.rounds.iter().map(|round| (&round.knowledge[..], round.action)))
    }

    /// What the last move has earned in its true state, with no discount.
    pub(crate) fn last_reward(&self) -> Option<f64> {
        let last = self.rounds.len().checked_sub(2)?;
        Some(RewardTable::of(&self.game)?.reward(self.hidden[last].state, self.rounds[last].action?))
    }

    /// What the moves before the present round have earned in the true states, discounted if the measure is.
    pub(crate) fn reward(&self) -> Option<f64> {
        let discount = match self.measure()?.quantity {
            Quantity::Probability => return None,
            Quantity::Discounted(discount) => discount,
            Quantity::RewardToTarget | Quantity::Cumulative(_) => 1.0,
        };
        let rewards = RewardTable::of(&self.game)?;
        let moves = self.rounds.iter().zip(&self.hidden).rev().skip(1);
        let each = moves.filter_map(|(round, hidden)| Some(rewards.reward(hidden.state, round.action?)));
        Some(each.fold(0.0, |later, reward| reward + discount * later))
    }
}
