//! Which actions keep the win in the present round, and why the others do not.

use super::Simulator;
use crate::engine::almost::FullSightRegion;
use crate::evidence::almost::impasse::Risk;
use crate::game::{Action, State};
use crate::policy::{Opponent, Situation, Tracker};
use crate::solution::Verdict;
use crate::support::budget::{Budget, MOST_MEMORY_MIB};

impl Simulator {
    /// What the strategy may play now, in the order of the alphabet.
    ///
    /// With probability 1 it draws from these, and they are all that the shield allows. Otherwise they are the actions
    /// of the rows of least rank. There is none once the win is gone or the play is over.
    pub fn allowed(&self) -> &[Action] {
        self.allowed_in(self.rounds.len().wrapping_sub(1))
    }

    /// The same for the round at that index.
    pub fn allowed_in(&self, round: usize) -> &[Action] {
        self.hidden.get(round).map_or(&[], |hidden| &hidden.allowed)
    }

    /// Whether she can still win, as far as the policy knows.
    pub(crate) fn verdict(&self) -> Verdict {
        self.hidden.last().map_or(Verdict::Unknown, |hidden| hidden.verdict)
    }

    /// Whether, in the round at that index, she played an action that the shield barred. Luck may have saved her.
    pub fn gambled(&self, round: usize) -> bool {
        let (action, allowed) = (self.rounds.get(round).and_then(|round| round.action), self.allowed_in(round));
        self.kind().is_shield && !allowed.is_empty() && action.is_some_and(|action| !allowed.contains(&action))
    }

    /// Why an action is barred now. Nothing if it is allowed, or if in a sure game it only fails to make progress.
    pub fn risk(&self, action: Action) -> Option<Risk> {
        let at = &self.hidden.last().filter(|_| !self.kind().optimises && !self.allowed().contains(&action))?.situation;
        let (game, policy) = (&*self.game, &**self.present_policy());
        let is_lost = |to: State| match self.kind().is_sure() {
            _ if to == State::SINK => true,
            true => {
                let alone = Situation { knowledge: vec![to], left_safe: true, memory: at.memory };
                !game.is_safe(to) && !policy.reaches_target(game, &alone)
            }
            false => self.is_hopeless(to),
        };
        let hopeless = |from, to| Risk::Hopeless { from, to };
        Risk::into_lost(game, at.knowledge.iter().copied(), action, is_lost, hopeless).or_else(|| {
            let next = Tracker::new(game, policy).successors(at, action);
            if let Some(lost) = next.iter().find(|next| policy.verdict(game, next) == Verdict::Lost) {
                return Some(Risk::Losing { knowledge: lost.knowledge.clone() });
            }
            let forgone = next.into_iter().find(|next| !policy.reaches_target(game, next));
            let forgone = forgone.filter(|_| self.kind().is_shield && policy.reaches_target(game, at));
            forgone.map(|next| Risk::ForgoesTarget { knowledge: next.knowledge })
        })
    }

    /// Whether she cannot win with probability 1 from this state, even if she sees everything.
    pub(super) fn is_hopeless(&self, state: State) -> bool {
        let region = self.shared.full_sight.get_or_init(|| {
            let random_opponent = self.kind().opponent == Opponent::Chance;
            FullSightRegion::new(&self.game, random_opponent, &mut Budget::unwatched(MOST_MEMORY_MIB)).ok()
        });
        region.as_ref().is_some_and(|region| !region.wins[state.index()])
    }
}
