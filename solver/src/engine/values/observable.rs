//! The value of an MDP: of a game in which she always knows the state.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::finite::{Bounds, LOWER, Mdp, Quotient, UPPER};
use super::payoff::{Payoff, enabled};
use crate::game::{Action, Game, State};
use crate::solution::machine::{Draw, RandomisedController};
use crate::support::budget::{Budget, Stop};

/// With a horizon, the values for every number of moves are kept only up to this many.
const MOST_KEPT: usize = 1 << 22;

/// Both bounds and her action, for each state and, with a horizon, for each number of moves made.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct StateValues {
    /// Those for no move made come first. The others may be missing.
    bounds: Vec<Bounds>,
    actions: Vec<Option<Action>>,
}

impl StateValues {
    /// Tightens the bounds until `is_done` says so of those from INIT, or the budget ends it, which it gives too.
    pub fn solve(
        payoff: &Payoff<'_>,
        precision: f64,
        is_done: &mut dyn FnMut(Bounds, &Budget<'_>) -> bool,
        quota: u64,
        budget: &mut Budget<'_>,
    ) -> Result<(Self, Option<Stop>), Stop> {
        let (game, mut mdp, mut actions) = (payoff.game, Mdp::default(), Vec::new());
        for state in game.states() {
            match payoff.ending(state) {
                Some(earned) => {
                    mdp.end_choice(earned, 1.0);
                    actions.push(None);
                }
                None => enabled(game, state).for_each(|action| {
                    let (reward, exit) = payoff.step(state, action, |to, chance| mdp.edge(to.0, chance));
                    mdp.end_choice(reward, exit);
                    actions.push(Some(action));
                }),
            }
            mdp.end_state();
            budget.work(32 + 32 * game.stored_moves(state).len())?;
        }
        budget.hold(mdp.bytes())?;
        if let Some(moves) = payoff.horizon() {
            return Ok((Self::by_induction(&mdp, &actions, moves, budget)?, None));
        }
        let mut quotient = Quotient::new(&mdp, payoff.limits, budget)?;
        let tighten = |budget: &mut Budget<'_>| {
            let mut tolerance = precision / 2.0;
            while !is_done(from_init(game, |state| quotient.bounds_of(state.index())), budget) && tolerance > 1e-14 {
                quotient.tighten(tolerance, budget)?;
                tolerance /= 8.0;
            }
            Ok(())
        };
        let stop = budget.attempt(quota, tighten).map_or_else(Some, |ended| ended.is_none().then_some(Stop::Quota));
        if stop.is_some() {
            quotient.propagate();
        }
        let actions = quotient.strategy(LOWER).into_iter().map(|choice| actions[choice?]).collect();
        Ok((Self { bounds: (0..mdp.states()).map(|state| quotient.bounds_of(state)).collect(), actions }, stop))
    }

    /// Backwards from the last move.
    fn by_induction(
        mdp: &Mdp,
        actions: &[Option<Action>],
        moves: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let (states, mut all) = (mdp.states(), Self::default());
        let (keeps_all, mut later) = (states.saturating_mul(moves) <= MOST_KEPT, vec![0.0; states]);
        for made in (0..moves).rev() {
            let worth = |choice| {
                (mdp.edges(choice).fold(mdp.rewards[choice], |sum, (to, chance)| sum + chance * later[to]), choice)
            };
            let best =
                |state| mdp.choices(state).map(worth).reduce(|best, other| if other.0 > best.0 { other } else { best });
            let best: Vec<_> = (0..states).map(best).collect();
            later = best.iter().map(|best| best.map_or(f64::NEG_INFINITY, |best| best.0)).collect();
            if keeps_all || made == 0 {
                all.bounds.extend(later.iter().rev().map(|&value| [value; 2]));
                all.actions.extend(best.iter().rev().map(|best| actions[best.as_ref()?.1]));
            }
            budget.work(4 * mdp.size())?;
        }
        all.bounds.reverse();
        all.actions.reverse();
        Ok(all)
    }

    pub fn bounds(&self, game: &Game) -> Bounds {
        from_init(game, |state| self.bounds[state.index()])
    }

    /// Where the entries for that many moves start. `None` if they are missing, or the play has ended.
    fn layer(&self, payoff: &Payoff<'_>, moves: usize) -> Option<usize> {
        let first = if payoff.horizon().is_some() { moves.checked_mul(payoff.game.states().len())? } else { 0 };
        (first < self.bounds.len()).then_some(first)
    }

    /// The bounds on each action of a state after that many moves, if those on its successors are kept.
    pub fn of_actions(&self, payoff: &Payoff<'_>, state: State, moves: usize) -> Vec<(Action, Bounds)> {
        let (is_last, later) = (payoff.horizon() == Some(moves + 1), self.layer(payoff, moves + 1));
        let bounds = |action| {
            let mut sums = [0.0; 2];
            let (reward, _) = payoff.step(state, action, |to, chance| {
                let own = later.map_or([0.0; 2], |first| self.bounds[first + to.index()]);
                sums = [LOWER, UPPER].map(|side| sums[side] + chance * own[side]);
            });
            (action, sums.map(|sum| sum + reward))
        };
        let actions = payoff.game.moves(state).chunk_by(|a, b| a.0 == b.0).map(|moves| moves[0].0);
        actions.filter(|_| is_last || later.is_some()).map(bounds).collect()
    }

    /// The controller that achieves the lower bounds, if all her actions are kept. `given` has those for the states that
    /// count as won although the play goes on. Its first state is for when the play has ended.
    pub fn controller(&self, payoff: &Payoff<'_>, given: &[Option<Action>]) -> Option<RandomisedController> {
        let game = payoff.game;
        if payoff.horizon().is_some_and(|moves| self.layer(payoff, moves - 1).is_none()) {
            return None;
        }
        let (mut numbers, mut found) = (FxHashMap::default(), vec![(State::SINK, 0)]);
        let mut enter = |state: State, moves: usize, found: &mut Vec<_>| {
            let goes_on = game.is_open(state) && payoff.horizon() != Some(moves);
            let key = (state, payoff.horizon().map_or(0, |_| moves));
            let number = goes_on.then(|| *numbers.entry(key).or_insert(found.len()));
            found.extend((number == Some(found.len())).then_some(key));
            (game.observation(state), number.unwrap_or(0))
        };
        let tidy = |mut edges: Vec<_>| {
            edges.sort_unstable();
            edges.dedup();
            edges
        };
        let start = tidy(game.initial().iter().map(|&state| enter(state, 0, &mut found)).collect());
        let mut states = vec![Vec::new()];
        while let Some(&(state, moves)) = found.get(states.len()) {
            let own = self.actions[self.layer(payoff, moves)? + state.index()];
            let action = given.get(state.index()).copied().flatten().or(own).or(enabled(game, state).next())?;
            let next = game.branches_under(state, action).map(|branch| enter(branch.to, moves + 1, &mut found));
            states.push(vec![Draw { action, next: tidy(next.collect()) }]);
        }
        Some(RandomisedController { start, states })
    }
}

fn from_init(game: &Game, bounds: impl Fn(State) -> Bounds) -> Bounds {
    let add = |sums: Bounds, (state, chance): (State, f64)| {
        [LOWER, UPPER].map(|side| sums[side] + chance * bounds(state)[side])
    };
    game.initial_distribution().fold([0.0; 2], add).map(|sum| if sum.is_nan() { f64::NEG_INFINITY } else { sum })
}
