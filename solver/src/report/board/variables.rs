//! What stands in for the board of a model with no `draw`: the values that each variable may have.

use serde::{Deserialize, Serialize};

use crate::game::{Game, State};
use crate::language::vocabulary;
use crate::language::vocabulary::{Grid, parts};

/// A variable with up to this many values shows them all. Another shows this many of the possible ones.
const MOST_VALUES: usize = 16;

/// A value of a variable.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Possibility {
    /// As the model writes it.
    pub text: String,
    /// Whether it has that value in some of the states.
    pub is_possible: bool,
    /// Whether that is the true one of several.
    pub is_true: bool,
    /// Under a belief, how likely it is if it is one of several. 0 and 100 stand for "nearly".
    #[serde(default)]
    pub percent: Option<u8>,
}

/// A variable or an array in some states.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Spread {
    /// Its name.
    pub name: String,
    /// Whether she sees it.
    pub seen: bool,
    /// How many values are possible. It is 0 for an array.
    pub count: usize,
    /// Its values, ascending.
    pub values: Vec<Possibility>,
    /// In their place, the entries of an array.
    #[serde(default)]
    pub grid: Option<Grid>,
}

/// Each variable of the game's model in some states, with perhaps the true one among them.
pub fn spreads(game: &Game, knowledge: &[State], truth: Option<State>) -> Vec<Spread> {
    spreads_with(game, knowledge, truth, |_, _| None)
}

/// The same, where `percent` tells how likely a variable is to have a value.
pub(super) fn spreads_with(
    game: &Game,
    knowledge: &[State],
    truth: Option<State>,
    percent: impl Fn(usize, i64) -> Option<u8>,
) -> Vec<Spread> {
    let Some(model) = vocabulary(game) else { return Vec::new() };
    let mut spreads = Vec::new();
    for (places, array) in parts(model.variables().len(), model.arrays()) {
        let (index, variable) = (places.start, &model.variables()[places.start]);
        if let Some(array) = array {
            let (seen, grid) =
                (model.variables()[places].iter().all(|entry| entry.seen), model.grid(knowledge, array, truth));
            spreads.push(Spread { name: array.name.clone(), seen, count: 0, values: Vec::new(), grid: Some(grid) });
            continue;
        }
        let possible = model.values(knowledge, index);
        let real = model.values(truth.as_slice(), index).pop().filter(|_| possible.len() > 1);
        let mut listed: Vec<_> = match variable.range {
            Some((low, high)) if high.abs_diff(low) < MOST_VALUES as u64 => (low..=high).collect(),
            _ => possible.iter().copied().take(MOST_VALUES).collect(),
        };
        listed.extend(real.filter(|real| !listed.contains(real)));
        let value = |value: i64| Possibility {
            text: variable.show(value),
            is_possible: possible.binary_search(&value).is_ok(),
            is_true: real == Some(value),
            percent: (possible.len() > 1 && possible.binary_search(&value).is_ok())
                .then(|| percent(index, value))
                .flatten(),
        };
        let values = listed.into_iter().map(value).collect();
        spreads.push(Spread {
            name: variable.name.clone(),
            seen: variable.seen,
            count: possible.len(),
            values,
            grid: None,
        });
    }
    spreads
}
