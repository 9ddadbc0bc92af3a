//! What `--why` prints.

use super::{controller, text};
use crate::evidence::verdict::{Evidence, Finding};
use crate::game::Game;
use crate::report::phrases::count;
use crate::solution::Winning;

impl Evidence {
    /// As the command prints it.
    pub fn text(&self, game: &Game) -> String {
        let story = if let Some(loss) = &self.loss {
            text::loss(game, loss)
        } else if let Some(impasse) = &self.impasse {
            text::impasse(game, impasse)
        } else if let Some(play) = &self.beaten {
            return text::beaten(game, play, self.winning, self.trapped_from);
        } else {
            String::new()
        };
        let gap = self.explanation_cutoff.as_ref().map(|cutoff| cutoff.unexplained() + "\n").unwrap_or_default();
        let check = match (self.finding, self.is_lost, &self.controller) {
            (_, _, Some(controller)) => {
                let plan = controller.plan().map(|plan| format!("As a word: {}\n", controller::plan(game, &plan)));
                let (size, plan) = (count(controller.states.len(), "state"), plan.unwrap_or_default());
                format!("Strategy checked: it wins every play from INIT. As a machine it has {size}.\n{plan}")
            }
            (Finding::Holds, false, _) if self.is_by_states => format!(
                "Strategy checked: it wins from INIT with probability 1. Its draws depend only on what she sees now, so \
                 it was followed through {}.\n",
                count(self.cells, "true state")
            ),
            (Finding::Holds, false, _) => format!(
                "Strategy checked: it wins from INIT with probability 1, in every true state of {}.\n",
                count(self.cells, "cell")
            ),
            (Finding::Holds, true, _) if self.winning == Winning::Almost => {
                "Loss checked: every strategy loses with some probability.\n".into()
            }
            (Finding::Holds, true, _) => "Loss checked: Player 2 has an answer to every strategy.\n".into(),
            (Finding::Fails, ..) => "The check does not confirm this verdict, which is a fault of the solver.\n".into(),
            (Finding::TooLarge, is_lost, _) => {
                let plain = || "The verdict is too large to check.".to_owned();
                self.cutoff.as_ref().map_or_else(plain, |cutoff| cutoff.unchecked(!is_lost)) + "\n"
            }
            (Finding::Unchecked, ..) => String::new(),
        };
        let other = match (self.winning, self.wins_other_way) {
            (Winning::Sure, Some(true)) => "She does win with probability 1, drawing her actions: see --win almost.\n",
            (Winning::Almost, Some(true)) => "She even wins surely, against the worst of chance: see --win sure.\n",
            (Winning::Almost, Some(false)) => "She does not win surely: the worst of luck would beat her.\n",
            _ => "",
        };
        story + &gap + &check + other
    }
}
