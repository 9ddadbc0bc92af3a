//! The value over her belief, where just two states are hidden from her.

use std::collections::{HashSet, VecDeque};

use alpaga::report::tell;
use alpaga::unstable::{self, Interval, Quantity, Vocabulary};
use alpaga::{Action, Game, State};
use serde::{Deserialize, Serialize};

use super::scene::{Query, Scene};

/// The beliefs are this many equal steps apart.
const STEPS: usize = 200;
/// The search for a round in which she is unsure looks at this many knowledge sets.
const MOST_SEARCHED: usize = 200;
/// An action stays the best unless another beats it by this much, so that equal ones do not take turns.
const TIE: f64 = 1e-9;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct CurveOf;

#[derive(Serialize, Deserialize)]
pub struct Curve {
    /// The state that is sure at the left end, and the one at the right.
    pub ends: [String; 2],
    /// The moves until she first has to tell them apart, and what she then sees.
    pub moves: u32,
    pub seen: String,
    /// From left to right, in equal steps: what she can achieve, and what no strategy beats.
    pub bounds: Vec<(f64, f64)>,
    pub stretches: Vec<Stretch>,
}

/// Beliefs with the same best action.
#[derive(Serialize, Deserialize)]
pub struct Stretch {
    pub action: String,
    /// Indices into the bounds. One stretch ends where the next begins.
    pub from: usize,
    pub to: usize,
}

fn goes_on(game: &Game, state: State) -> bool {
    game.is_safe(state) && !game.is_target(state)
}

/// The values of the variables that she does not see.
fn unseen(model: &dyn Vocabulary, state: State) -> Vec<i64> {
    let variables = model.variables().iter().enumerate().filter(|pair| !pair.1.seen);
    variables.map(|(index, _)| model.value(state, index)).collect()
}

/// The first knowledge that holds both hidden states, and the moves that lead there.
fn first_doubt(game: &Game, model: &dyn Vocabulary) -> Option<([State; 2], u32)> {
    let mut hidden = HashSet::new();
    for state in game.states().filter(|&state| goes_on(game, state)) {
        hidden.insert(unseen(model, state));
        if hidden.len() > 2 {
            return None;
        }
    }
    let mut queue: VecDeque<_> = game.initial_cells().into_iter().map(|cell| (cell, 0)).collect();
    let mut met = HashSet::new();
    while let Some((cell, moves)) = queue.pop_front().filter(|_| hidden.len() == 2 && met.len() < MOST_SEARCHED) {
        if !goes_on(game, cell[0]) || !met.insert(cell.clone()) {
            continue;
        } else if let [left, right] = cell[..]
            && unseen(model, left) != unseen(model, right)
        {
            return Some(([left, right], moves));
        }
        let next = game.distinct_actions(&cell).into_iter().flat_map(|action| game.post(&cell, action));
        queue.extend(next.map(|next| (next, moves + 1)));
    }
    None
}

/// The greatest convex function that lies under some evenly spaced values. The value is convex in the belief, so this
/// keeps an upper bound true, and takes the teeth out of it.
fn convex_minorant(values: &[f64]) -> Vec<f64> {
    let between =
        |a: usize, b: usize, at: usize| values[a] + (values[b] - values[a]) * (at - a) as f64 / (b - a) as f64;
    let mut corners = Vec::new();
    for next in 0..values.len() {
        while matches!(corners[..], [.., a, b] if between(a, next, b) <= values[b]) {
            corners.pop();
        }
        corners.push(next);
    }
    let inner = corners.windows(2).flat_map(|pair| (pair[0]..pair[1]).map(|at| between(pair[0], pair[1], at)));
    inner.chain(values.last().copied()).collect()
}

impl Query for CurveOf {
    type Answer = Option<Curve>;

    fn answer(&self, scene: &Scene) -> Option<Curve> {
        let (game, measure, valuation) = (&*scene.game, scene.measure()?, unstable::valuation(&scene.run)?);
        let (states, moves) = first_doubt(game, scene.vocabulary()?)?;
        if matches!(measure.quantity, Quantity::Cumulative(most) if moves >= most) {
            return None;
        }
        // Negated where she minimises, so that more is better.
        let sign = if measure.maximises { 1.0 } else { -1.0 };
        let hers = |Interval { lower, upper }| if measure.maximises { lower } else { -upper };
        let limit = |Interval { lower, upper }| if measure.maximises { upper } else { -lower };
        let (mut bounds, mut stretches, mut last) = (Vec::new(), Vec::<Stretch>::new(), None::<Action>);
        for step in 0..=STEPS {
            let right = step as f64 / STEPS as f64;
            let belief: Vec<_> = states.into_iter().zip([1.0 - right, right]).filter(|entry| entry.1 > 0.0).collect();
            let worths = valuation.action_worths(game, &belief, moves);
            let achieved = worths.iter().map(|entry| hers(entry.1)).fold(f64::NEG_INFINITY, f64::max);
            let best = || worths.iter().filter(|entry| hers(entry.1) >= achieved - TIE).map(|entry| entry.0);
            let action = best().find(|&action| Some(action) == last).or(best().next())?;
            let beyond = worths.iter().map(|entry| limit(entry.1)).fold(f64::NEG_INFINITY, f64::max);
            bounds.push((sign * achieved, sign * beyond));
            stretches.last_mut().into_iter().for_each(|stretch| stretch.to = step);
            if last.replace(action) != Some(action) {
                stretches.push(Stretch { action: game.action_name(action).to_owned(), from: step, to: step });
            }
        }
        if !bounds.iter().all(|pair| pair.0.is_finite() && pair.1.is_finite()) {
            return None;
        }
        let limits = convex_minorant(&Vec::from_iter(bounds.iter().map(|pair| sign * pair.1)));
        bounds.iter_mut().zip(limits).for_each(|(pair, limit)| pair.1 = sign * limit);
        stretches.retain(|stretch| stretch.from < stretch.to);
        Some(Curve {
            ends: states.map(|state| tell::hidden(game, state, &states)),
            moves,
            seen: tell::observation(game, game.observation(states[0]), 4),
            bounds,
            stretches,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::convex_minorant;

    #[test]
    fn a_sawtooth_loses_its_teeth_and_a_convex_bound_stays() {
        assert_eq!(convex_minorant(&[6.0, 9.0, 2.0, 5.0, 0.0, 7.0, 8.0]), [6.0, 4.0, 2.0, 1.0, 0.0, 4.0, 8.0]);
        assert_eq!(convex_minorant(&[3.0, 1.0, 0.0, 2.0]), [3.0, 1.0, 0.0, 2.0]);
    }
}
