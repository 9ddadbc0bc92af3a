//! The evidence and the steps of the algorithm, in English.

use super::phrases::set;
use super::{requirements, tell};
use crate::evidence::explain::{Cause, Loss, MissingMove, Remedy};
use crate::evidence::play::{Defeat, Play, Turn};
use crate::game::Game;
use crate::language::vocabulary;
use crate::objective::Temporal;
use crate::simulation::{Loop, Outcome};
use crate::solution::trace::Phase;

/// A priority of the solver in the file's own terms: its number there, and whether the "least" or "greatest" decides.
fn as_written(game: &Game, priority: u32) -> (u32, &'static str) {
    let vertex = game.is_max_parity().then(|| game.states().find(|&state| game.cell_priority(&[state]) == priority));
    vertex.flatten().map_or((priority, "least"), |state| (game.written_priority(state), "greatest"))
}

/// The priority that decides a loop: "least priority, 1," or "greatest priority, 7,".
pub(super) fn deciding(game: &Game, priority: u32) -> String {
    let (priority, least) = as_written(game, priority);
    format!("{least} priority, {priority},")
}

impl Loss {
    /// The reason in a few sentences, the main one first.
    pub fn reasons(&self, game: &Game) -> Vec<String> {
        let mut reasons = vec![match self.cause(game) {
            _ if Temporal::of(game).is_some() && !tell::has_opponent(game) && !game.has_chance() => {
                "Whatever she plays, she loses.".to_owned()
            }
            _ if Temporal::of(game).is_some() => "Whatever she plays, Player 2 has an answer.".to_owned(),
            _ if game.has_target_classes() => "Whatever she plays, Player 2 can keep her from ever finding out.".into(),
            Cause::StartsUnsafe => "The game can start outside SAFE.".to_owned(),
            Cause::TargetOutOfReach => {
                "Whatever she plays, Player 2 can keep her from ever knowing that she is in TARGET.".into()
            }
            Cause::Answered(Defeat::Unsafe) => {
                "Whatever she plays, Player 2 has an answer. Here he forces her out of SAFE.".into()
            }
            Cause::Answered(Defeat::Sink) => {
                "Whatever she plays, Player 2 has an answer. Here he drives her into a missing move.".into()
            }
            Cause::Answered(Defeat::OddLoop { priority, .. }) => format!(
                "Whatever she plays, Player 2 has an answer. Here he keeps her in a loop whose {} is odd.",
                deciding(game, priority)
            ),
            _ => "Whatever she plays, Player 2 has an answer that keeps her losing.".into(),
        }];
        if let Some(MissingMove { states, action, remedy }) = &self.missing_move {
            let from = if let [state] = states[..] { game.name(state).to_owned() } else { set(game, states, 6) };
            let remedy = match remedy {
                Some(Remedy::Loop) => " With a loop there, she would win.",
                Some(Remedy::Target) => " If it led to a target instead, she would win.",
                None => "",
            };
            reasons.push(format!(
                "A move is missing: {from} has no transition for {}, so that action leads to SINK and loses.{remedy}",
                game.action_name(*action)
            ));
        }
        reasons.extend(self.wins_if_seeing.map(|wins| match wins {
            true => "She would win if she could see the state: it is the hidden information that beats her.".to_owned(),
            false => "She would lose even if she could see the state.".to_owned(),
        }));
        reasons
    }
}

impl Play {
    /// One sentence on how the play ends. Rounds count from 1.
    pub fn ending(&self, game: &Game) -> String {
        if let Some(ending) = Temporal::of(game).and_then(|temporal| requirements::ending(temporal, self)) {
            return ending;
        }
        let (last, round) = (&self.turns[self.turns.len() - 1], self.turns.len());
        let left_safe = self.turns.iter().position(|turn| !game.inside_safe(&turn.knowledge)).map(|index| index + 1);
        // A state's name lists every entry of an array.
        let has_arrays = vocabulary(game).is_some_and(|model| !model.arrays().is_empty());
        let name = |state| if has_arrays { tell::state(game, state) } else { game.name(state).to_owned() };
        match (self.defeat, self.turns.iter().nth_back(1)) {
            (Defeat::Sink, Some(Turn { state, action: Some(action), .. })) => format!(
                "State {} has no move for {}, so the play ends in SINK.",
                name(*state),
                game.action_name(*action)
            ),
            (Defeat::Unsafe | Defeat::Sink, _) => {
                format!("In round {round} the play is in {}, which is not in SAFE.", name(last.state))
            }
            (Defeat::MissingRow, _) if Temporal::of(game).is_some() => {
                format!("The strategy has no action in round {round}.")
            }
            (Defeat::MissingRow, _) => {
                let before = left_safe.map(|left| format!(" The play is unsafe from round {left} on."));
                format!("No row of the table contains the knowledge of round {round}.{}", before.unwrap_or_default())
            }
            (Defeat::OddLoop { start, .. }, _) if game.has_target_classes() => format!(
                "Round {round} has the knowledge of round {} again. This loop can go on for ever, and she never finds out.",
                start + 1
            ),
            (Defeat::OddLoop { start, priority }, _) => format!(
                "Round {round} has the knowledge of round {} again. This loop can go on for ever, and its {} is odd.",
                start + 1,
                deciding(game, priority)
            ),
            (Defeat::UnsafeLoop { start }, _) => format!(
                "The play is unsafe from round {} on, and round {round} has the knowledge of round {} again, so it \
                 never reaches TARGET.",
                left_safe.unwrap_or(1),
                start + 1
            ),
            (Defeat::Unfinished, _) => {
                format!("The play goes on beyond round {round}, and Player 2 keeps the upper hand.")
            }
        }
    }
}

impl Outcome {
    /// The outcome as a sentence.
    pub fn sentence(self) -> &'static str {
        match self {
            Self::Target => "Target reached: Player 1 knows that she is in TARGET, and has won.",
            Self::NoSuccessor => "The action has no successor, so the play ends and Player 1 has won.",
            Self::Unsafe => "The play may be in a state outside SAFE: Player 1 has lost.",
            Self::Sink => "That move is missing in some state, so the play fell into SINK: Player 1 has lost.",
            Self::NoRow => "This knowledge is not winning, so the strategy has no move for it.",
        }
    }
}

impl Loop {
    /// The loop as a sentence. Rounds count from 1.
    pub fn sentence(self, game: &Game) -> String {
        let fate = match (self.wins, self.priority % 2) {
            (true, _) => "even, so Player 1 wins if it goes on for ever",
            (false, 0) => "even, but the play has left SAFE, so Player 1 loses if it goes on for ever",
            (false, _) => "odd, so Player 1 loses if it goes on for ever",
        };
        format!(
            "Loop closed: this is the knowledge of round {} again. Its {} is {fate}.",
            self.start + 1,
            deciding(game, self.priority)
        )
    }
}

impl Phase {
    /// A title, and the reason for the step's changes, with priorities as the game's file has them.
    pub fn explain(self, game: &Game) -> (String, String) {
        let step = |title: &str, reason: &str| (title.to_owned(), reason.to_owned());
        let written = |priority| as_written(game, priority).0;
        let open = |priority| format!("The {} open priority", as_written(game, priority).1);
        match self {
            Self::Start => step("Start", "Every cell is in play, and none is won yet."),
            Self::Target => step("Mark the target", "Knowing to be in TARGET wins at once."),
            Self::Reach => step(
                "Grow the won cells",
                "From each new cell, one action leads to won knowledge whatever she observes next.",
            ),
            Self::Safe => step("Drop unsafe cells", "Unless it is won already, a cell must lie inside SAFE."),
            Self::Stay => step(
                "Shrink the cells in play",
                "From each dropped cell, every action lets Player 2 show an observation that is out of play.",
            ),
            Self::Assume { priority } => (
                format!("Assume that priority {} wins", written(priority)),
                open(priority) + " is even, so seeing it again and again wins. Count it as won for now.",
            ),
            Self::Confirm { priority } => step(
                &format!("Confirm priority {}", written(priority)),
                "Each assumed cell has an action that keeps the play among the won cells, so the assumption holds.",
            ),
            Self::Retract { priority } => step(
                &format!("Retract priority {}", written(priority)),
                "An assumed cell cannot stay in play. What rested on the assumption is open again.",
            ),
            Self::Avoid { priority } => (
                format!("Avoid priority {}", written(priority)),
                open(priority) + " is odd. First see what she wins without ever seeing it.",
            ),
            Self::Reopen { priority } => step(
                &format!("Allow priority {} again", written(priority)),
                "She may see it finitely often, on her way to the cells just won.",
            ),
            Self::Concede { priority } => step(
                &format!("Give up on priority {}", written(priority)),
                "No more cells can be forced into the won ones. From the rest, Player 2 wins.",
            ),
            Self::End => step("Done", "The won cells and the cells in play agree: these are the winning cells."),
        }
    }
}
