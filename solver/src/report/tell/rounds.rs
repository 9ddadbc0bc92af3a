//! A play in sentences: each round, what speaks against an action, and the end.

use super::aim::priorities_matter;
use super::arguments::split_action;
use super::measure;
use super::names::{differences, hidden, knowledge, observation, state};
use crate::evidence::almost::impasse::Risk;
use crate::evidence::explain::{Cause, Loss};
use crate::evidence::play::{Defeat, Play, Turn};
use crate::game::{Action, Game, Observation, State};
use crate::language::vocabulary;
use crate::language::vocabulary::Objective;
use crate::language::vocabulary::Vocabulary;
use crate::objective::{Measure, ObjectiveKind, Temporal};
use crate::report::phrases::{count, grouped};
use crate::report::requirements;
use crate::simulation::{Loop, Outcome, Simulator};
use crate::solution::Verdict;

/// Whom a sentence speaks to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reader {
    /// Player 1 is "you".
    Player1,
    /// Player 1 is "she".
    Onlooker,
}

/// How a round came about, and what it leaves her knowing. `before` is the knowledge and the action of the last one.
pub fn round(game: &Game, before: Option<(&[State], Action)>, now: &[State], reader: Reader) -> String {
    let (subject, pronoun) = if reader == Reader::Player1 { ("You", "you") } else { ("She", "she") };
    let knows = if reader == Reader::Player1 { "know" } else { "knows" };
    let Some((earlier, action)) = before else {
        return match now.len() {
            1 => format!("At the start {pronoun} {knows} the state."),
            states => format!(
                "At the start the play may be in {}, which {pronoun} cannot tell apart.",
                count(states, "state")
            ),
        };
    };
    let played = format!("{subject} played `{}`", game.action_name(action));
    let (seen, is_model) = (game.observation(now[0]), vocabulary(game).is_some());
    let mut compared = vec![seen, game.observation(earlier[0])];
    compared.extend(answers(game, earlier, action));
    let sight = match differences(game, &compared).swap_remove(0) {
        _ if now == [State::SINK] => return format!("{played}, which was not possible."),
        Some(news) if !news.is_empty() => format!("`{news}`"),
        Some(_) => {
            repeated(game, earlier, action, seen).map_or("nothing new".to_owned(), |same| format!("`{same}` again"))
        }
        None if Temporal::of(game).is_some() => {
            return format!(
                "{played}, and that {}.",
                if game.is_target(now[0]) { "settled the objective" } else { "broke a guarantee" }
            );
        }
        None if is_model => return format!("{played} and reached {}.", observation(game, seen, 0)),
        None if seen != game.observation(earlier[0]) => format!("`{}`", observation(game, seen, 4)),
        _ => "nothing new".to_owned(),
    };
    let (states, were) = (count(now.len(), "state"), earlier.len());
    match now.len() {
        1 if were == 1 => format!("{played} and saw {sight}."),
        1 => format!("{played} and saw {sight}, so now {pronoun} {knows} the state."),
        left if left < were => {
            format!("{played} and saw {sight}, which leaves {states} possible, down from {}.", grouped(were))
        }
        left if left > were => {
            format!("{played} and saw {sight}, so now {states} are possible, up from {}.", grouped(were))
        }
        _ => format!("{played} and saw {sight}, and {states} are still possible."),
    }
}

/// What she could have seen after an action of several arguments, such as a guess. What she sees is then an answer to it,
/// and is told in full even where it is the same as the last.
fn answers(game: &Game, earlier: &[State], action: Action) -> Vec<Observation> {
    let is_composed = split_action(game.action_name(action)).is_some_and(|(_, arguments)| arguments.count() > 1);
    let next = if is_composed { game.post(earlier, action) } else { Vec::new() };
    next.iter().map(|cell| game.observation(cell[0])).filter(|&seen| seen != Observation::SINK).collect()
}

/// Where a number is asked for, to see the same again is news if she could have seen something else.
fn repeated(game: &Game, earlier: &[State], action: Action, seen: Observation) -> Option<String> {
    Measure::of(game).filter(|measure| !measure.is_almost_sure_winning())?;
    let others = game.post(earlier, action).into_iter().map(|cell| game.observation(cell[0]));
    let all: Vec<_> = [seen].into_iter().chain(others.filter(|&other| other != Observation::SINK)).collect();
    differences(game, &all).swap_remove(0).filter(|same| !same.is_empty())
}

/// In how many of some states an action has a move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Availability {
    /// In all.
    Always,
    /// Not in this one, but in some other.
    NotIn(State),
    /// In none.
    Never,
}

/// Whether an action is possible with some knowledge.
pub fn availability(game: &Game, knowledge: &[State], action: Action) -> Availability {
    let has_move = |state: State| game.branches_under(state, action).next().is_some();
    match knowledge.iter().find(|&&state| !has_move(state)) {
        None => Availability::Always,
        Some(&state) if knowledge.iter().any(|&other| has_move(other)) => Availability::NotIn(state),
        Some(_) => Availability::Never,
    }
}

/// What follows an action's name in a sentence on its risk, when she knows `among`.
pub fn risk(game: &Game, risk: &Risk, among: &[State]) -> String {
    let Some(model) = vocabulary(game) else { return risk.phrase(game) };
    let case =
        |from: &State| if among.len() > 1 { format!(" if `{}`", hidden(game, *from, among)) } else { String::new() };
    let leads = |from: &State, to: &State| {
        let origin = if among.len() > 1 { format!(",{},", case(from)) } else { String::new() };
        format!("can{origin} lead to `{}`", hidden(game, *to, &[*from]))
    };
    match risk {
        Risk::Sink { from } => format!("is not possible{}", case(from)),
        Risk::Unsafe { from, to } => {
            let safe = || format!("`{}`", model.objective().safe.as_deref().unwrap_or("true"));
            format!("{}, which breaks {}", leads(from, to), requirements::broken(game, *to).unwrap_or_else(safe))
        }
        Risk::DeadEnd { from, to } => leads(from, to) + ", from where no play is won",
        Risk::Hopeless { from, to } => leads(from, to) + ", where even seeing everything would not help",
        Risk::Losing { knowledge: left } => {
            format!("can lead to the knowledge `{}`, which is not winning", knowledge(game, left, 4))
        }
        Risk::ForgoesTarget { knowledge: left } => {
            format!("can lead to the knowledge `{}`, which wins but may never reach the goal", knowledge(game, left, 4))
        }
        Risk::NoProgress { .. } => "risks nothing, but gets her no further".to_owned(),
    }
}

/// How a play ended.
pub fn outcome(game: &Game, outcome: Outcome) -> String {
    let objective = vocabulary(game).map(Vocabulary::objective);
    match (outcome, objective.map(|objective| (&objective.goal, &objective.safe))) {
        (Outcome::Target, _) if Temporal::of(game).is_some() => {
            "The objective now holds whatever comes next: Player 1 has won.".to_owned()
        }
        (Outcome::Target, _) if game.has_target_classes() => {
            "Target reached: Player 1 has found out, and has won.".to_owned()
        }
        (Outcome::Unsafe, _) if Temporal::of(game).is_some() => "A guarantee is broken: Player 1 has lost.".to_owned(),
        (Outcome::Target, Some((Some(goal), _))) => format!("Target reached: `{goal}` holds, and Player 1 has won."),
        (Outcome::Unsafe, Some((_, Some(safe)))) => format!("`{safe}` no longer holds: Player 1 has lost."),
        (Outcome::Sink, Some(_)) => "That action was not possible in the true state: Player 1 has lost.".to_owned(),
        _ => outcome.sentence().to_owned(),
    }
}

/// What comes of going round a loop for ever, in a game whose priorities do not matter to a reader.
fn fate(game: &Game, wins: bool) -> String {
    let objective = vocabulary(game).map(Vocabulary::objective);
    let why = match objective.and_then(|objective| Some((objective.kind, objective.goal.as_ref()?))) {
        Some((ObjectiveKind::Buchi, goal)) if wins => format!("`{goal}` holds again and again"),
        Some((ObjectiveKind::CoBuchi, goal)) if wins => format!("`{goal}` holds for good"),
        Some((ObjectiveKind::CoBuchi, goal)) => format!("`{goal}` fails again and again"),
        Some((ObjectiveKind::Buchi, goal)) => format!("`{goal}` never holds again"),
        _ if wins && Temporal::of(game).is_some() => "the objective is met".to_owned(),
        _ if Temporal::of(game).is_some() => "a guarantee may fail".to_owned(),
        _ if game.has_target_classes() => "she never finds out".to_owned(),
        _ if wins => "the play stays safe".to_owned(),
        Some((_, goal)) => format!("`{goal}` never holds"),
        None => "she never knows that she is in TARGET".to_owned(),
    };
    format!("If this goes on for ever, {why}, and Player 1 {}.", if wins { "wins" } else { "loses" })
}

/// A loop that a play has closed.
pub fn closed_loop(game: &Game, closed: Loop) -> String {
    if priorities_matter(game) {
        return closed.sentence(game);
    }
    format!("Loop closed: this is the knowledge of round {} again. {}", closed.start + 1, fate(game, closed.wins))
}

/// How a simulator's play has ended, or the loop that it has closed, and whether she wins so. It names the guarantee that
/// fails, if one does.
pub fn standing(simulator: &Simulator) -> Option<(bool, String)> {
    let game = simulator.game();
    if let Some(sentence) = measure::ending(simulator) {
        return Some((simulator.outcome().is_none_or(Outcome::is_win), sentence));
    } else if let Some(end) = simulator.outcome() {
        let broken = simulator.true_state().and_then(|state| requirements::broken(game, state));
        let named = broken.map(|guarantee| format!("The guarantee {guarantee} is broken: Player 1 has lost."));
        return Some((end.is_win(), named.unwrap_or_else(|| outcome(game, end))));
    }
    let closed = simulator.closed_loop()?;
    let named = Temporal::of(game).zip(simulator.failing_guarantee()).map(|(temporal, line)| {
        let failure = requirements::failure(temporal.requirements(), line);
        format!(
            "Loop closed: this is round {} again. If this goes on for ever, it can be that {failure}.",
            closed.start + 1
        )
    });
    Some((closed.wins, named.unwrap_or_else(|| closed_loop(game, closed))))
}

/// What to say in place of a hint.
pub fn without_hint(simulator: &Simulator) -> &'static str {
    match simulator.verdict() {
        Verdict::Lost => "No action wins from here.",
        _ => "The solve did not cover this play, so no winning action is known from here.",
    }
}

/// What the guarantees still ask of later rounds. `None` unless the objective is a formula of LTL and the
/// play goes on, or if that takes too long to work out.
pub fn owed(simulator: &Simulator) -> Option<Vec<requirements::Statement>> {
    let temporal = Temporal::of(simulator.game())?;
    Some(simulator.owed()?.iter().map(|debt| requirements::debt(temporal, debt)).collect())
}

/// How a lost play ends.
pub fn ending(game: &Game, play: &Play) -> String {
    let (round, objective) = (play.turns.len(), vocabulary(game).map(Vocabulary::objective));
    match (play.defeat, objective, &play.turns[..]) {
        (Defeat::OddLoop { .. } | Defeat::Unsafe, ..) if Temporal::of(game).is_some() => play.ending(game),
        (Defeat::OddLoop { start, .. }, ..) if !priorities_matter(game) => {
            format!("Round {round} has the knowledge of round {} again. {}", start + 1, fate(game, false))
        }
        (Defeat::OddLoop { start, priority }, Some(Objective { goal: Some(goal), .. }), _) => format!(
            "Round {round} has the knowledge of round {} again. This loop can go on for ever, and the least value of \
             `{goal}` on it, {priority}, is odd.",
            start + 1
        ),
        (Defeat::Sink, Some(_), [.., Turn { state: from, action: Some(action), .. }, _]) => {
            format!("`{}` is not possible where `{}`, so she loses.", game.action_name(*action), state(game, *from))
        }
        (Defeat::Unsafe, Some(objective), _) => {
            format!("In round {round} `{}` no longer holds, so she loses.", objective.safe.as_deref().unwrap_or("true"))
        }
        _ => play.ending(game),
    }
}

/// [`Loss::reasons`], with the main one in a model's words.
pub fn reasons(game: &Game, loss: &Loss) -> Vec<String> {
    let mut reasons = loss.reasons(game);
    let is_simple = |objective: &&Objective| objective.kind != ObjectiveKind::Temporal && Temporal::of(game).is_none();
    let simple = vocabulary(game).map(Vocabulary::objective).filter(is_simple);
    let Some(objective) = simple else { return reasons };
    let [safe, goal] = [&objective.safe, &objective.goal].map(|part| part.as_deref().unwrap_or("true"));
    reasons[0] = match loss.cause(game) {
        Cause::StartsUnsafe => format!("The game can start where `{safe}` does not hold."),
        Cause::TargetOutOfReach => format!("Whatever she plays, Player 2 can keep her from reaching `{goal}`."),
        Cause::Answered(Defeat::Unsafe) => {
            format!("Whatever she plays, Player 2 has an answer. Here he breaks `{safe}`.")
        }
        Cause::Answered(Defeat::OddLoop { .. }) if objective.kind == ObjectiveKind::Parity => return reasons,
        _ => "Whatever she plays, Player 2 has an answer.".to_owned(),
    };
    reasons
}
