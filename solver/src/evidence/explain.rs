//! Why a game is lost: a play against Player 2's strategy, and whether a missing move or hidden state is to blame.

use serde::{Deserialize, Serialize};

use crate::engine::answer;
use crate::evidence::play::{Defeat, Play};
use crate::game::{Action, Game, GameBuilder, State};
use crate::solution::{Options, Question, Solution, Variant};
use crate::support::budget::{Budget, Cutoff, Stage};

/// The sample play is cut off after this many rounds.
const MOST_ROUNDS: usize = 200;
/// Each missing move under suspicion costs up to two solves.
const MOST_SUSPECTS: usize = 4;

/// The reasons behind a lost verdict.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Loss {
    /// She holds out as long as she can, and he plays his winning strategy.
    pub play: Play,
    /// A missing move along the play that would let her win if it were added, or else one that ends the play.
    pub missing_move: Option<MissingMove>,
    /// Whether she would win if she saw the state. `None` if she does see it, or if that solve was stopped.
    pub wins_if_seeing: Option<bool>,
}

/// An action that leads from some states of her knowledge to SINK.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct MissingMove {
    /// The states that have no transition for it.
    pub states: Vec<State>,
    /// The action.
    pub action: Action,
    /// A change to those moves with which a solve has shown that she wins.
    pub remedy: Option<Remedy>,
}

/// Where a missing move might lead instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Remedy {
    /// Back to its own state.
    Loop,
    /// To a new target state.
    Target,
}

/// The move that is missing from some of the knowledge, to be tried with that remedy.
fn missing(game: &Game, knowledge: &[State], action: Action, remedy: Option<Remedy>) -> MissingMove {
    let stuck = knowledge.iter().filter(|&&state| game.successors(state, action).eq([State::SINK]));
    MissingMove { states: stuck.copied().collect(), action, remedy }
}

/// A play in which she holds out as long as she can, and the missing moves on the way that may be to blame.
pub fn holding_out(
    game: &Game,
    solution: &Solution,
    cutoff: &mut Option<Cutoff>,
    budget: &mut Budget<'_>,
) -> Option<(Play, Vec<MissingMove>)> {
    budget.begin(Stage::Explaining);
    let mut starts = game.initial_cells();
    let mut knowledge = starts.swap_remove(solution.spoil(game, &starts, false)?);
    let mut steps: Vec<(Vec<State>, Option<Action>)> = Vec::new();
    // Actions that only some of the possible states have a move for.
    let mut suspects = Vec::new();
    let defeat = 'play: loop {
        if !game.inside_safe(&knowledge) {
            break if knowledge == [State::SINK] { Defeat::Sink } else { Defeat::Unsafe };
        } else if let Some(start) = steps.iter().position(|step| step.0 == knowledge) {
            let priority = steps[start..].iter().map(|step| game.cell_priority(&step.0)).min()?;
            break Defeat::OddLoop { start, priority };
        } else if steps.len() == MOST_ROUNDS {
            break Defeat::Unfinished;
        }
        budget.progress.steps = steps.len() as u64;
        let mut answers = Vec::new();
        for action in game.distinct_actions(&knowledge) {
            let mut next = game.post(&knowledge, action);
            // Each successor is looked up among the winning cells.
            let states = knowledge.len() + next.iter().map(Vec::len).sum::<usize>();
            let work = next.len().saturating_mul(solution.winning_cells().len().min(1 << 16));
            if let Err(stop) = budget.work(work.saturating_add(16 * states)) {
                *cutoff = Some(budget.cutoff(stop));
                break 'play Defeat::Unfinished;
            }
            let answer = next.swap_remove(solution.spoil(game, &next, false)?);
            if answer == [State::SINK] && !next.is_empty() && suspects.len() < 2 * MOST_SUSPECTS {
                suspects.extend([Remedy::Loop, Remedy::Target].map(|to| missing(game, &knowledge, action, Some(to))));
            }
            // She holds out longest with the action whose answer left the arena last. A tie goes to the one with more
            // successors, so that an action which only some states lack beats one which all lack.
            answers.push(((solution.spoiler.exit_time(game, &answer), next.len()), action, answer));
        }
        let (_, action, answer) = answers.into_iter().rev().max_by_key(|answer| answer.0)?;
        steps.push((std::mem::replace(&mut knowledge, answer), Some(action)));
    };
    steps.push((knowledge, None));
    Some((Play::new(game, steps, defeat), suspects))
}

/// Explains the loss, or gives `None` for a game that Player 1 wins. If the budget runs out, the explanation is less
/// complete, and `cutoff` says why.
pub fn explain(game: &Game, solution: &Solution, cutoff: &mut Option<Cutoff>, budget: &mut Budget<'_>) -> Option<Loss> {
    let (play, mut suspects) = holding_out(game, solution, cutoff, budget)?;
    let defeat = play.defeat;
    let options = Options { simplify: false, cpre: Variant::Enumerative, ..*solution.options() };
    let question = Question { options, ..*solution.question() };
    let mut wins = |variant: &dyn Fn() -> Game| {
        let solution = budget.work(16 * game.stored_count()).and_then(|()| answer(&variant(), &question, budget));
        Some(solution.map_err(|stop| cutoff.get_or_insert(budget.cutoff(stop))).ok()?.initial_winning())
    };
    let wins_if_seeing = if game.has_perfect_information() { None } else { wins(&|| game.with_perfect_information()) };
    let last = play.turns.iter().nth_back(1).filter(|_| matches!(defeat, Defeat::Sink | Defeat::Unsafe));
    // An action with no move at all is usually meant to be unavailable, so it is suspected only in the last round
    // before she leaves SAFE.
    suspects.extend(last.and_then(|turn| {
        let unwritten = |&action: &Action| game.post(&turn.knowledge, action) == [[State::SINK]];
        let action = game.distinct_actions(&turn.knowledge).into_iter().find(unwritten)?;
        Some(missing(game, &turn.knowledge, action, Some(Remedy::Loop)))
    }));
    let ending = last.filter(|_| defeat == Defeat::Sink);
    let ending = ending.and_then(|turn| Some(missing(game, &turn.knowledge, turn.action?, None)));
    let is_culprit = |suspect: &MissingMove| wins(&|| mended(game, suspect)) == Some(true);
    let missing_move = if game.has_local_actions() { None } else { suspects.into_iter().find(is_culprit).or(ending) };
    Some(Loss { play, missing_move, wins_if_seeing })
}

/// The same game with one more state, a target, and with the missing move mended by its remedy.
fn mended(game: &Game, missing: &MissingMove) -> Game {
    let mut mended = GameBuilder::new();
    game.actions().for_each(|action| _ = mended.action(game.action_name(action)));
    game.observations().for_each(|observation| _ = mended.observation(game.priority(observation)));
    game.initial().iter().for_each(|&state| _ = mended.initial(state));
    let goal = State(game.states().len() as u32);
    for state in game.states() {
        mended.state(game.name(state), game.observation(state));
        mended.safe(state, game.is_safe(state)).target(state, game.is_target(state));
        game.stored_moves(state).iter().for_each(|&(action, to)| _ = mended.transition(state, action, to));
        if game.is_idle(state) {
            mended.idle(state);
        } else if missing.states.binary_search(&state).is_ok() {
            mended.transition(state, missing.action, if missing.remedy == Some(Remedy::Loop) { state } else { goal });
        }
    }
    let seen = mended.observation(0);
    mended.state("", seen);
    mended.target(goal, true);
    mended.assemble()
}

/// The main reason for a [`Loss`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// The game can start outside SAFE.
    StartsUnsafe,
    /// Only TARGET wins, and Player 2 keeps her from knowing that she is in it.
    TargetOutOfReach,
    /// Player 2 has an answer to everything, and the sample play ends in this way.
    Answered(Defeat),
}

impl Loss {
    /// The main reason.
    pub fn cause(&self, game: &Game) -> Cause {
        let has_target = game.states().any(|state| game.target_class(state).is_some());
        if self.play.turns.len() == 1 && self.play.defeat == Defeat::Unsafe {
            Cause::StartsUnsafe
        } else if has_target && game.observations().all(|observation| game.priority(observation) % 2 == 1) {
            Cause::TargetOutOfReach
        } else {
            Cause::Answered(self.play.defeat)
        }
    }
}
