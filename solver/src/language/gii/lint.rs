//! Warnings about games that are well formed, but probably not what their author meant.

use super::outline::Keyword;
use super::reader::Reader;
use crate::game::{Game, Observation, State};
use crate::language::text::{Diagnostic, quoted};

pub fn lint(game: &Game, used: &[bool], reader: &mut Reader<'_, '_>) {
    let (target, trans) = (reader.head(Keyword::Target), reader.head(Keyword::Trans));
    let Reader { states, actions, diagnostics, .. } = reader;
    let name = |state: State| quoted(game.name(state));
    let about = |state: State, what: &str| {
        Diagnostic::warning(states.span(state.index()), format!("state {} {what}", name(state)))
    };

    diagnostics.report_similar(&unreachable(game), name, |state| about(state, "cannot be reached from INIT"));

    // The game is over in an unsafe or target state, so leaving those without moves is usual.
    let is_stuck = |&state: &State| game.moves(state).is_empty() && game.is_open(state);
    let fate = if game.is_totalized() { "every action loses there, in SINK" } else { "every action leads nowhere" };
    let stuck: Vec<_> = game.states().filter(is_stuck).collect();
    diagnostics.report_similar(&stuck, name, |state| {
        about(state, "has no move").help(format!("{fate}; add a loop to rest in it"))
    });

    let unused: Vec<_> = game.actions().filter(|action| !used[action.index()]).collect();
    let action_name = |action| quoted(game.action_name(action));
    diagnostics.report_similar(&unused, action_name, |action| {
        Diagnostic::warning(actions.span(action.index()), format!("action {} is never used", action_name(action)))
    });

    let cut = |observation: Observation| {
        let find = |inside| game.members(observation).iter().copied().find(|&state| game.is_target(state) == inside);
        find(true).zip(find(false))
    };
    let cuts: Vec<_> = game.observations().filter_map(cut).collect();
    diagnostics.report_similar(
        &cuts,
        |(inside, _)| name(inside),
        |(inside, outside)| {
            let message = format!("TARGET cuts an observation: {} is in it, {} is not", name(inside), name(outside));
            Diagnostic::warning(target.clone(), message).help("Player 1 wins only when she knows that she is in TARGET")
        },
    );

    if !game.is_totalized()
        && let Some((state, action)) = game.missing_moves().next()
    {
        let (count, state, action) = (game.missing_count(), name(state), action_name(action));
        let message =
            format!("without totalization, missing moves lead nowhere ({count}, such as {action} in {state})");
        let help = "such a state adds nothing to the next knowledge, and an action with no successor at all wins";
        diagnostics.push(Diagnostic::warning(trans, message).help(help));
    }
}

fn unreachable(game: &Game) -> Vec<State> {
    let mut reached = vec![false; game.states().len()];
    game.initial().iter().for_each(|state| reached[state.index()] = true);
    // Breadth first, so that the processor can fetch the moves of several states at once.
    let (mut queue, mut next) = (game.initial().to_vec(), 0);
    while let Some(&state) = queue.get(next) {
        next += 1;
        let successors = game.moves(state).iter().map(|step| step.1);
        queue.extend(successors.filter(|to| !std::mem::replace(&mut reached[to.index()], true)));
    }
    game.states().filter(|state| !reached[state.index()]).collect()
}
