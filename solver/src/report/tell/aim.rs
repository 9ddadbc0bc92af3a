//! What she must do, what she sees, and who stands in her way.

use crate::game::{Game, State};
use crate::language::vocabulary;
use crate::objective::{Learning, ObjectiveKind, Temporal};
use crate::policy::{Opponent, PolicyKind};
use crate::report::phrases::set;
use crate::report::requirements;
use crate::solution::Question;

/// A sentence names this many states or observables.
const MOST_NAMED: usize = 6;

/// The priorities that a play can see while it is safe and goes on, ascending.
fn live_priorities(game: &Game) -> Vec<u32> {
    let live = game.states().filter(|&state| game.is_open(state));
    let mut priorities: Vec<_> = live.map(|state| game.cell_priority(&[state])).collect();
    priorities.sort_unstable();
    priorities.dedup();
    priorities
}

/// Whether a reader needs the priorities to follow the game. A model has them only under `parity`.
pub fn priorities_matter(game: &Game) -> bool {
    match vocabulary(game) {
        Some(model) => model.objective().kind == ObjectiveKind::Parity,
        None => live_priorities(game).windows(2).any(|pair| pair[0] % 2 != pair[1] % 2),
    }
}

/// The objective in a sentence or two.
pub fn aim(game: &Game) -> String {
    if let Some(temporal) = Temporal::of(game) {
        return requirements::aim(temporal.requirements());
    } else if let Some(learning) = Learning::of(game) {
        return requirements::learning(learning);
    } else if let Some(model) = vocabulary(game) {
        return model.objective().sentence();
    }
    let those = |is_meant: &dyn Fn(State) -> bool| {
        let states: Vec<_> = game.states().filter(|&state| is_meant(state)).collect();
        match states[..] {
            [] => None,
            [only] => Some(format!("`{}`", game.name(only))),
            _ => Some(format!("`{}`", set(game, &states, MOST_NAMED))),
        }
    };
    let (target, danger) = (those(&|s| game.is_target(s)), those(&|s| !game.is_safe(s) && !game.is_target(s)));
    let priorities = live_priorities(game);
    let (even, odd): (Vec<u32>, Vec<u32>) = priorities.iter().partition(|&priority| priority % 2 == 0);
    let for_ever = match (even.last(), odd.first()) {
        (None, _) => {
            return target.map_or(
                "No play is won: there is no target, and no even priority to see for ever.".into(),
                |target| format!("She must come to know that the play is in {target}."),
            );
        }
        (_, None) => None,
        (Some(even), Some(odd)) if even < odd => {
            let good = |s| game.is_open(s) && game.cell_priority(&[s]).is_multiple_of(2);
            those(&good).map(|good| format!("come to {good} again and again"))
        }
        _ => {
            let deciding = if game.is_max_parity() { "greatest" } else { "least" };
            Some(format!("see to it that the {deciding} priority that comes again and again is even"))
        }
    };
    let duties: Vec<_> = danger.map(|danger| format!("keep out of {danger}")).into_iter().chain(for_ever).collect();
    let duties = if duties.is_empty() { "always have a move".to_owned() } else { duties.join(", and ") };
    let or_else = target.map(|target| format!(" She also wins once she knows that the play is in {target}."));
    format!("She must {duties}.{}", or_else.unwrap_or_default())
}

/// Whether Player 2 ever has a choice: of the first state, or among the answers to an action.
pub fn has_opponent(game: &Game) -> bool {
    // Under a formula the play may end before his choices come.
    let game = Temporal::of(game).map_or(game, |temporal| &temporal.problem.arena.graph);
    game.initial().len() > 1 || game.has_choices()
}

/// What she sees, as it follows "She".
pub(super) fn sight(game: &Game) -> String {
    match vocabulary(game) {
        Some(model) if model.observables().is_empty() && !model.variables().is_empty() => {
            if game.observations().len() > 1 { "sees nothing until the play ends" } else { "sees nothing" }.to_owned()
        }
        _ if Temporal::of(game).map_or(game, |temporal| &temporal.problem.arena.graph).has_perfect_information() => {
            "always knows the state".to_owned()
        }
        Some(model) => {
            let sensors = model.sensors();
            let names = sensors.iter().take(MOST_NAMED).map(|(name, _)| format!("`{name}`"));
            let rest = sensors.len().checked_sub(MOST_NAMED).filter(|&rest| rest > 0);
            let names: Vec<_> = names.chain(rest.map(|rest| format!("and {rest} more"))).collect();
            format!("sees only {}", names.join(", "))
        }
        None => "cannot tell the states of one observation apart".to_owned(),
    }
}

/// Who is who: what Player 1 sees, and what Player 2 and chance decide.
pub fn sides(game: &Game, question: &Question) -> String {
    let rest = match (has_opponent(game), game.has_chance(), PolicyKind::of(question).opponent) {
        (false, false, _) => "Nothing else is left open, so her opponent, Player 2, has no say.",
        (_, _, Opponent::Chance) | (false, _, Opponent::Player2AndChance) => "Chance decides the rest.",
        (_, true, Opponent::Player2) => {
            "Her opponent, Player 2, sees everything and decides the rest, even how chance falls."
        }
        (_, true, _) => "Her opponent, Player 2, sees everything and makes the other choices. Chance does the rest.",
        (_, false, _) => "Her opponent, Player 2, sees everything and makes every other choice.",
    };
    format!("She picks the actions, and {}. {rest}", sight(game))
}
