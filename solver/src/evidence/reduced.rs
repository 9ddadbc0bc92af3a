//! Why a game with a formula is lost. The reason is found in the reduced game, and told in the states of the game itself.

use super::almost::impasse::{Impasse, Risk};
use super::explain::{Loss, holding_out};
use super::play::{Defeat, Play, Turn};
use super::temporal::conflict::wins_if_seeing;
use super::temporal::lasso::lost_loop;
use crate::game::{Action, Game, State};
use crate::objective::Temporal;
use crate::solution::Solution;
use crate::support::budget::{Budget, Cutoff};

/// A lasso or a play to its end, for a sure loss. If the budget runs out, it is less complete, and `cutoff` says why.
pub fn loss(game: &Game, solution: &Solution, cutoff: &mut Option<Cutoff>, budget: &mut Budget<'_>) -> Option<Loss> {
    let (temporal, reduction) = (Temporal::of(game)?, solution.reduction()?);
    let (inner, _) = holding_out(&reduction.game, &reduction.solution, cutoff, budget)?;
    let (mut steps, mut next) = (Vec::<(Vec<State>, Option<Action>)>::new(), game.initial_cells());
    for turn in &inner.turns {
        let seen = game.observation(reduction.origins.get(turn.state.index()).copied().unwrap_or(State::SINK));
        let knowledge = next.swap_remove(next.iter().position(|cell| game.observation(cell[0]) == seen)?);
        next = turn.action.map_or(Vec::new(), |action| game.post(&knowledge, action));
        steps.push((knowledge, turn.action));
    }
    let mut note = |stop, budget: &Budget<'_>| _ = cutoff.get_or_insert(budget.cutoff(stop));
    let play = match inner.defeat {
        Defeat::OddLoop { start, .. } => {
            let rounds: Vec<_> = steps.iter().filter_map(|step| Some((&step.0[..], step.1?))).collect();
            let lasso = lost_loop(game, temporal, &rounds, start, budget).map_err(|stop| note(stop, budget));
            lasso.ok().flatten().unwrap_or_else(|| Play::new(game, steps, Defeat::Unfinished))
        }
        defeat => Play::new(game, steps, defeat),
    };
    let seeing = wins_if_seeing(temporal, solution.question(), budget).map_err(|stop| note(stop, budget));
    Some(Loss { play, missing_move: None, wins_if_seeing: seeing.ok().flatten() })
}

/// An impasse of the reduced game, whose states have these origins.
pub fn impasse(mut inner: Impasse, origins: &[State]) -> Impasse {
    let one = |state: &mut State| *state = origins.get(state.index()).copied().unwrap_or(State::SINK);
    let all = |states: &mut Vec<State>| {
        states.iter_mut().for_each(one);
        states.dedup();
    };
    for Turn { knowledge, state, .. } in &mut inner.way {
        all(knowledge);
        one(state);
    }
    for (_, risk) in &mut inner.risks {
        match risk {
            Risk::Sink { from } => one(from),
            Risk::Unsafe { from, to } | Risk::DeadEnd { from, to } | Risk::Hopeless { from, to } => {
                [from, to].into_iter().for_each(one)
            }
            Risk::Losing { knowledge } | Risk::ForgoesTarget { knowledge } | Risk::NoProgress { to: knowledge } => {
                all(knowledge)
            }
        }
    }
    inner
}
