//! A game that asks for a number, and its plays.

use super::aim::{aim, sight};
use super::figures::figure;
use crate::game::{Action, Game};
use crate::language::vocabulary;
use crate::language::vocabulary::Objective;
use crate::objective::{Measure, Quantity, Temporal};
use crate::report::phrases::count;
use crate::simulation::{Outcome, Simulator};

/// What she gathers is a cost if she wants little of it.
pub(super) fn noun(measure: &Measure) -> &'static str {
    if measure.maximises { "reward" } else { "cost" }
}

/// The kind of number, as in "expected cost".
pub fn quantity(measure: &Measure) -> String {
    match measure.quantity {
        Quantity::Probability if measure.maximises => "probability of winning".to_owned(),
        Quantity::Probability => "probability of losing".to_owned(),
        Quantity::Discounted(_) => format!("expected discounted {}", noun(measure)),
        Quantity::RewardToTarget | Quantity::Cumulative(_) => format!("expected {}", noun(measure)),
    }
}

/// The question that stands in place of a hidden value.
pub fn question(measure: &Measure) -> String {
    match measure.threshold {
        Some(_) => format!("Does `{}` hold?", measure.text),
        None => format!("What is her {} {}?", if measure.maximises { "greatest" } else { "least" }, quantity(measure)),
    }
}

fn goal(game: &Game) -> String {
    match vocabulary(game).map(|model| model.objective()) {
        Some(Objective { goal: Some(goal), safe: None, .. }) if Temporal::of(game).is_none() => {
            format!("`{goal}` holds")
        }
        Some(objective) => format!("`{}` is met", objective.text),
        None => "the target is reached".to_owned(),
    }
}

/// What she is after. For a probability that is her objective, which [`quantity`] then speaks of.
pub fn measured_aim(game: &Game, measure: &Measure) -> String {
    let (noun, way) = (noun(measure), if measure.maximises { "high" } else { "low" });
    let wish = |what: String| format!("She wants {what} to be as {way} as it can be, on average.");
    let is_of_all = measure.threshold.is_some_and(|threshold| threshold.comparison.wants_more() != measure.maximises);
    let lead = if is_of_all {
        "The property must hold under every strategy, so here she does her best to break it. "
    } else {
        ""
    };
    let own = match measure.quantity {
        Quantity::Probability => aim(game).replacen("She must", "To win, she must", 1),
        Quantity::RewardToTarget => {
            let total = wish(format!("the total {noun} until {}", goal(game)));
            format!("{total} If she may never get there, it counts as infinite.")
        }
        Quantity::Cumulative(moves) => wish(format!("the total {noun} of {}", count(moves, "move"))),
        Quantity::Discounted(discount) => {
            let total = wish(format!("the total {noun} of an endless play"));
            format!("{total} Each move counts {discount} times as much as the one before.")
        }
    };
    format!("{lead}{own}")
}

/// Who is who, where nobody plays against her.
pub fn measured_sides(game: &Game) -> String {
    format!("She picks the actions, and {}. Chance decides the rest.", sight(game))
}

/// What a play has gathered: a label, and the figure.
pub fn reward_so_far(simulator: &Simulator) -> Option<(String, String)> {
    let measure = simulator.measure()?;
    let label = match (measure.quantity, measure.maximises) {
        (Quantity::Discounted(_), _) => format!("Discounted {} so far", noun(measure)),
        (_, true) => "Reward so far".to_owned(),
        (_, false) => "Cost so far".to_owned(),
    };
    let (total, verb) = (figure(simulator.reward()?), if measure.maximises { "earned" } else { "cost" });
    let last = simulator.last_reward().map(|last| format!(" (the last move {verb} {})", figure(last)));
    Some((label, total + &last.unwrap_or_default()))
}

/// How a measured play has ended, unless that is told as the win or the loss of any play.
pub(super) fn ending(simulator: &Simulator) -> Option<String> {
    let (measure, outcome) = (simulator.measure()?, simulator.outcome());
    if outcome == Some(Outcome::NoRow) && simulator.kind().optimises {
        return Some("Her controller has no move here, so the play stops.".to_owned());
    }
    let total = format!("a total {} of {}", noun(measure), figure(simulator.reward()?));
    match outcome {
        Some(Outcome::Target) => Some(format!("Now {}, so the play ends with {total}.", goal(simulator.game()))),
        Some(Outcome::Sink) => Some("That action was not possible in the true state, so the play stops.".to_owned()),
        Some(_) => Some("The play cannot go on from here.".to_owned()),
        None => simulator
            .is_out_of_moves()
            .then(|| format!("After {} the play ends, with {total}.", count(simulator.rounds().len() - 1, "move"))),
    }
}

/// A hint, from her controller's move if it has one, and from the action with the best bounds.
pub fn advice(game: &Game, controller: Option<Action>, best: Option<Action>) -> String {
    match (controller, best) {
        (Some(action), _) => format!("Her controller plays `{}` here.", game.action_name(action)),
        (_, Some(best)) => {
            format!("Her controller has no move here. By its worth, `{}` looks best.", game.action_name(best))
        }
        _ => "No action is known to help from here.".to_owned(),
    }
}
