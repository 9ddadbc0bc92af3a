//! What `--why` prints.

use super::{controller, text};
use crate::evidence::verdict::{Evidence, Finding};
use crate::game::Game;
use crate::objective::Temporal;
use crate::report::phrases::count;
use crate::report::requirements::{formula, statements};
use crate::solution::Winning;
use crate::support::escape::visible;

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
        let story =
            objective(game) + &self.blame(game).into_iter().map(|line| line + "\n").collect::<String>() + &story;
        let gap = self.explanation_cutoff.as_ref().map(|cutoff| cutoff.unexplained() + "\n").unwrap_or_default();
        let check = match (self.finding, self.is_lost, &self.controller) {
            (_, _, Some(controller)) => {
                let plan = controller.plan().map(|plan| controller::plan(game, &plan)).filter(|word| !word.is_empty());
                let plan = plan.map(|word| format!("As a word: {word}\n"));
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
        visible(story).into_owned() + &gap + &check + other
    }

    /// What a loss is due to, where no play tells that.
    pub(crate) fn blame(&self, game: &Game) -> Vec<String> {
        let conflict = self.conflict.as_ref().zip(Temporal::of(game));
        let seeing = "However she draws her actions, she loses with some probability, even if she sees the state.";
        let conflict = conflict.map(|(conflict, temporal)| conflict.sentence(temporal.requirements()));
        conflict.into_iter().chain(self.is_lost_in_full_sight.then(|| seeing.to_owned())).collect()
    }
}

/// A model's objective as it was read.
fn objective(game: &Game) -> String {
    let lines = statements(game).into_iter().map(|line| format!("  {}: {}\n", line.role, line.sentence));
    formula(game).map(|formula| format!("The objective is read as {formula}\n")).into_iter().chain(lines).collect()
}
