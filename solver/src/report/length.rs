//! How fast she wins, in English.

use super::phrases::count;
use crate::game::Game;
use crate::solution::Length;

/// What her moves are called. If all her actions are `guess(…)`, they are guesses.
fn moves(game: &Game, number: u32) -> String {
    let is_guess = |action| game.action_name(action).split('(').next() == Some("guess");
    match (game.actions().all(is_guess), number) {
        (true, 1) => "1 guess".to_owned(),
        (true, _) => format!("{number} guesses"),
        (false, _) => count(number, "move"),
    }
}

impl Length {
    /// For a table: `5` if that is the least, and otherwise `at most 5`.
    pub fn figure(&self) -> String {
        format!("{}{}", if self.is_shortest() { "" } else { "at most " }, self.worst_case)
    }

    /// As in "She wins within 5 guesses, and 4 are not enough.", with its full stop.
    pub fn sentence(&self, game: &Game) -> String {
        let (within, too_few) = (moves(game, self.worst_case), self.at_least.saturating_sub(1));
        let not_enough = format!("{too_few} {} not enough", if too_few == 1 { "is" } else { "are" });
        match (self.worst_case, self.is_shortest(), too_few) {
            (0, ..) => "She has won before her first move.".to_owned(),
            (1, ..) => format!("She wins with {within}."),
            (_, true, _) => format!("She wins within {within}, and {not_enough}."),
            (_, false, 0) => format!("Her strategy wins within {within}. There may be a shorter one."),
            (_, false, _) => {
                format!("Her strategy wins within {within}. There may be a shorter one, but {not_enough}.")
            }
        }
    }
}
