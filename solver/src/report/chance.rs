//! The verdict and the evidence on probability 1, in English.

use super::phrases::{count, set};
use super::words::deciding;
use crate::evidence::almost::impasse::{Impasse, Risk};
use crate::evidence::play::{Defeat, Play};
use crate::game::{Game, State};
use crate::language::vocabulary;
use crate::objective::Temporal;
use crate::simulation::Outcome;
use crate::simulation::batch::{Bar, Batch, Histogram};
use crate::solution::{Solution, Winning};

impl Solution {
    /// The verdict, in words that say which question it answers.
    pub fn verdict(&self) -> &'static str {
        verdict_words(self.question().winning, self.initial_winning())
    }
}

pub(crate) fn verdict_words(winning: Winning, wins: bool) -> &'static str {
    match (winning, wins) {
        (Winning::Sure, true) => "Player 1 wins",
        (Winning::Sure, false) => "Player 1 cannot force a win",
        (Winning::Almost, true) => "Player 1 wins with probability 1",
        (Winning::Almost, false) => "Player 1 cannot win with probability 1",
    }
}

impl Risk {
    /// What follows the action's name in a sentence, as in "can lead from a to b, which is not safe".
    pub fn phrase(&self, game: &Game) -> String {
        let leads = |from: &State, to: &State| format!("can lead from {} to {}", game.name(*from), game.name(*to));
        match self {
            Self::Sink { from } => format!("is not available in {}, and loses there", game.name(*from)),
            Self::Unsafe { from, to } => leads(from, to) + ", which is not safe",
            Self::DeadEnd { from, to } => leads(from, to) + ", from which no play is won",
            Self::Hopeless { from, to } => leads(from, to) + ", where even seeing everything would not save her",
            Self::Losing { knowledge } => {
                format!("can leave her knowing only {}, which is not winning", set(game, knowledge, 4))
            }
            Self::ForgoesTarget { knowledge } => format!(
                "can leave her knowing only {}, which still wins but may never get her to TARGET",
                set(game, knowledge, 4)
            ),
            Self::NoProgress { to } if to.len() == 1 => {
                format!("gets her no further: the play can go to {}, where she is stuck too", game.name(to[0]))
            }
            Self::NoProgress { to } => {
                format!("gets her no further: chance picks among {}, where she is stuck too", set(game, to, 4))
            }
        }
    }
}

impl Impasse {
    /// The reason in a few sentences, the main one first.
    pub fn reasons(&self, game: &Game) -> Vec<String> {
        let idle = self.risks.iter().filter(|risk| matches!(risk.1, Risk::NoProgress { .. })).count();
        let state = self.stuck().state;
        let start = || match vocabulary(game) {
            Some(_) => format!("`{}`", super::tell::state(game, state)),
            None => game.name(state).to_owned(),
        };
        let mut reasons = vec![match idle {
            _ if self.risks.is_empty() && !game.is_safe(state) => {
                format!("The game can start in {}, which is not safe.", start())
            }
            _ if self.risks.is_empty() => {
                format!("The game can start in {}, from which no play is won.", start())
            }
            0 => "However she draws her actions, she may lose: she can come to where every action is a risk.".into(),
            _ if idle == self.risks.len() => {
                "However she draws her actions, she may lose: she can be kept from all progress for ever.".into()
            }
            _ => "However she draws her actions, she may lose: she can come to where every action is a risk or gets \
                  her no further."
                .into(),
        }];
        reasons.extend(self.wins_if_seeing.map(|wins| match wins {
            true => "She would win if she could see the state: it is the hidden information that beats her.".to_owned(),
            false => "She would not win with probability 1 even if she could see the state.".to_owned(),
        }));
        if game.has_chance() && idle > 0 && idle < self.risks.len() {
            reasons.push("That no strategy achieves probability 1 does not show that none comes close to it.".into());
        }
        reasons
    }

    /// The true state and the knowledge in which she is stuck, as a sentence that leads up to the risks.
    pub fn situation(&self, game: &Game) -> String {
        let (stuck, round) = (self.stuck(), self.way.len());
        match stuck.knowledge.len() - 1 {
            0 => format!("In round {round} the state is {}, and she knows it.", game.name(stuck.state)),
            others => format!(
                "In round {round} the state is {}, which she cannot tell from {}.",
                game.name(stuck.state),
                count(others, "other")
            ),
        }
    }
}

impl Play {
    /// One sentence on a play in which Player 2 wins from the round at that index on, whatever she draws.
    pub fn trap(&self, game: &Game, from: usize) -> String {
        let fate = match self.defeat {
            _ if Temporal::of(game).is_some() => "where a guarantee fails with probability 1".to_owned(),
            Defeat::OddLoop { priority, .. } => format!("in loops whose {} is odd", deciding(game, priority)),
            _ => "out of TARGET, and it has left SAFE".to_owned(),
        };
        let again = match self.defeat {
            Defeat::OddLoop { start, .. } | Defeat::UnsafeLoop { start } => start,
            _ => from,
        };
        format!(
            "From round {} on, whatever she draws and chance does, Player 2 can keep the play {fate}. Here round {} is \
             round {} again.",
            from + 1,
            self.turns.len(),
            again + 1
        )
    }
}

impl Outcome {
    /// How plays ended in this way, as it follows their number.
    pub fn label(self) -> &'static str {
        match self {
            Self::Target => "reached the target",
            Self::NoSuccessor => "won by an action that leads nowhere",
            Self::Unsafe => "left SAFE",
            Self::Sink => "fell into SINK",
            Self::NoRow => "had no action to play",
        }
    }
}

impl Bar {
    /// Its numbers, as `7` or `10–19`.
    pub fn label(&self) -> String {
        if self.from == self.to { self.from.to_string() } else { format!("{}–{}", self.from, self.to) }
    }
}

impl Batch {
    /// How the plays ended, how long they were, and what to bear in mind.
    pub fn sentences(&self) -> Vec<String> {
        let endings =
            self.endings.iter().map(|&(outcome, plays)| format!("{} {}", count(plays, "play"), outcome.label()));
        let (unfinished, rounds) = (count(self.unfinished, "play"), count(self.most_rounds, "round"));
        // The cut-off falls during a long batch, so an earlier play may have ended after it.
        let going = match self.lengths.range() {
            Some([.., longest]) if longest > self.most_rounds => {
                format!("{unfinished} had not ended when cut off, which was after {rounds} or more")
            }
            _ => format!("{unfinished} went on past {rounds}"),
        };
        let mut sentences =
            vec![endings.chain((self.unfinished > 0).then_some(going)).collect::<Vec<_>>().join("; ") + "."];
        if self.unfinished > 0 && self.endings.iter().all(|ending| ending.0.is_win()) {
            sentences.push("None was lost.".to_owned());
        }
        let (title, histogram) = self.chart();
        sentences.extend(histogram.range().map(|[least, median, greatest]| match least == greatest {
            true => format!("{title}: always {least}."),
            false => format!("{title}: from {least} to {greatest}, with a median of {median}."),
        }));
        if self.guessed > 0 {
            let plays = count(self.guessed, "play");
            sentences.push(format!("In {plays} the table had no row, and she drew among the actions on offer."));
        }
        sentences
    }

    /// The histogram that says most, with its title: the plays' lengths, or if none ended, their gaps.
    pub fn chart(&self) -> (&'static str, &Histogram) {
        match self.endings.is_empty() {
            false => ("Moves until a play ended", &self.lengths),
            true => ("Moves from one even priority to the next", &self.gaps),
        }
    }
}
