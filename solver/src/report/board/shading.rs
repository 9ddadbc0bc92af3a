//! A belief on the board: how likely each mark, or each value of a variable, is.

use rustc_hash::FxHashMap;

use super::picture::Picture;
use super::sheet::Sheet;
use super::variables::{Spread, spreads_with};
use crate::game::{Game, State};
use crate::language::vocabulary;
use crate::report::tell::figures::whole_percent;

/// Each state is drawn on its own, with all the scenery. Beyond this many marks in all, the board is left unshaded.
const MOST_DRAWN: usize = 500_000;

fn support(belief: &[(State, f64)]) -> Vec<State> {
    belief.iter().map(|entry| entry.0).collect()
}

/// The probability of each mark, by its column, row and text.
fn chances(game: &Game, belief: &[(State, f64)]) -> Option<FxHashMap<(i64, i64, String), f64>> {
    let (mut marks_of, mut chances, mut drawn) = (vocabulary(game)?.marker()?, FxHashMap::default(), 0);
    for &(state, weight) in belief {
        let marks = marks_of(&[state]);
        drawn = Some(drawn + marks.len()).filter(|&drawn| drawn <= MOST_DRAWN)?;
        marks.into_iter().for_each(|mark| *chances.entry((mark.x, mark.y, mark.text)).or_default() += weight);
    }
    Some(chances)
}

/// [`Sheet::picture`] of a belief, with the probability of each mark that she is not sure of.
pub fn shaded_picture(sheet: &Sheet, game: &Game, belief: &[(State, f64)], truth: Option<State>) -> Picture {
    let chances = chances(game, belief).unwrap_or_default();
    sheet.picture_with(game, &support(belief), truth, |mark| {
        chances.get(&(mark.x, mark.y, mark.text.clone())).copied().map(whole_percent)
    })
}

/// [`spreads`](super::spreads) of a belief, with the probability of each value that she is not sure of.
pub fn shaded_spreads(game: &Game, belief: &[(State, f64)], truth: Option<State>) -> Vec<Spread> {
    spreads_with(game, &support(belief), truth, |variable, value| {
        let model = vocabulary(game)?;
        let fitting = belief.iter().filter(|entry| model.value(entry.0, variable) == value);
        Some(whole_percent(fitting.map(|entry| entry.1).sum()))
    })
}
