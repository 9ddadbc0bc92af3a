//! The paper's simulator: a play, round by round, in which the user takes one side and a policy the other.

mod advice;
mod hint;
mod measure;
mod opponent;
mod requirements;
mod truth;

use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use super::chance::{self, FirstState};
use super::hint::Hints;
use super::outcome::Outcome;
use crate::engine::almost::FullSightRegion;
use crate::evidence::almost::refutation::Refutation;
use crate::game::{Action, Game, State};
use crate::objective::Temporal;
use crate::policy::{Policy, PolicyKind, Situation, Tracker};
use crate::solution::Verdict;

/// The side that the user takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Role {
    /// The user picks actions, and gets the worst observations.
    Player1,
    /// The user picks observations, and the table picks actions.
    Player2,
}

/// A round of the play.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Round {
    /// What Player 1 knows.
    pub knowledge: Vec<State>,
    /// Whether the play has left SAFE, in this round or before.
    pub left_safe: bool,
    /// Whether she can still force a win.
    pub winning: bool,
    /// The index of the table's row for this knowledge, unless the table has a memory.
    pub row: Option<usize>,
    /// Her action, once it is chosen.
    pub action: Option<Action>,
}

/// The stretch of a play since it last had the present knowledge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Loop {
    /// The index of that earlier round.
    pub start: usize,
    /// The least priority since then. Under a formula of LTL it is 0 if the loop wins, and otherwise 1.
    pub priority: u32,
    /// Whether going round it for ever wins for Player 1.
    pub wins: bool,
}

/// A move that the rules do not allow now.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum IllegalMove {
    /// The play has ended.
    #[error("the play is over")]
    Over,
    /// It is the other side's kind of move.
    #[error("the other player makes that choice")]
    WrongRole,
    /// The index is past the choices.
    #[error("there is no such choice")]
    NoSuchChoice,
}

/// A play in progress. Cloning it shares the game and the solution.
#[derive(Clone, Debug)]
pub struct Simulator {
    game: Arc<Game>,
    /// The policy that the play starts with.
    policy: Arc<dyn Policy>,
    role: Role,
    /// Whether the play is judged by the game's measure.
    is_measured: bool,
    starts: Vec<Vec<State>>,
    rounds: Vec<Round>,
    /// The knowledge that each possible next observation leads to.
    choices: Vec<Vec<State>>,
    rng: fastrand::Rng,
    /// One for each round.
    hidden: Vec<Hidden>,
    /// For chance and for her draws. It is separate from `rng`, so that those do not change the observations that a
    /// seed gives.
    dice: fastrand::Rng,
    hint_seed: u64,
    shared: Arc<Shared>,
}

/// What a [`Round`] does not show.
#[derive(Clone, Debug)]
struct Hidden {
    situation: Situation,
    /// Where the game really is.
    state: State,
    verdict: Verdict,
    /// In the order of the alphabet.
    allowed: Vec<Action>,
    /// The one of those that the policy lists first.
    preferred: Option<Action>,
    /// Where it takes a search, which is made only if someone asks.
    hint: OnceLock<Option<Action>>,
    /// The simulator's policy, or an extension of it that covers this round's knowledge.
    policy: Arc<dyn Policy>,
}

/// What is worked out once, when it is first needed.
#[derive(Debug, Default)]
struct Shared {
    full_sight: OnceLock<Option<FullSightRegion>>,
    refutation: OnceLock<Option<Refutation>>,
    hints: Hints,
}

impl Simulator {
    /// Starts a play somewhere in `start`, usually INIT. The seed fixes every random choice.
    pub(crate) fn of(game: Arc<Game>, policy: Arc<dyn Policy>, role: Role, start: &[State], seed: u64) -> Self {
        let (starts, rng) = (game.split(start.iter().copied()), fastrand::Rng::with_seed(seed));
        let (dice, (rounds, choices, hidden, shared)) = (rng.clone().fork(), Default::default());
        let hint_seed = dice.clone().fork().u64(..);
        let is_measured = measure::is_measured(&game, policy.kind());
        let mut simulator =
            Self { game, policy, role, is_measured, starts, rounds, choices, rng, hidden, dice, hint_seed, shared };
        simulator.restart();
        simulator
    }

    /// The game.
    pub fn game(&self) -> &Game {
        &self.game
    }

    /// The user's side.
    pub fn role(&self) -> Role {
        self.role
    }

    /// Whether the strategy draws its actions, and chance moves the true state: the game was solved for probability 1.
    pub fn is_randomised(&self) -> bool {
        self.kind().draws
    }

    pub(crate) fn kind(&self) -> PolicyKind {
        self.policy.kind()
    }

    /// The rounds so far. There is none while Player 2 has yet to pick the first observation.
    pub fn rounds(&self) -> &[Round] {
        &self.rounds
    }

    /// The present round.
    pub fn current(&self) -> Option<&Round> {
        self.rounds.last()
    }

    /// For Player 2: the knowledge that each compatible observation leads to.
    pub fn choices(&self) -> &[Vec<State>] {
        &self.choices
    }

    /// Shows Player 1 the observation at that index of [`Simulator::choices`].
    ///
    /// # Errors
    /// If the play is over, the user is Player 1, or there is no such choice.
    pub fn observe(&mut self, choice: usize) -> Result<(), IllegalMove> {
        self.require(Role::Player2)?;
        let knowledge = self.choices.get(choice).ok_or(IllegalMove::NoSuchChoice)?.clone();
        self.enter(self.situation_with(knowledge), None);
        Ok(())
    }

    /// Shows her a random compatible observation. If chance has a part, it moves the true state by its probabilities.
    ///
    /// # Errors
    /// If the play is over or the user is Player 1.
    pub fn observe_at_random(&mut self) -> Result<(), IllegalMove> {
        self.require(Role::Player2)?;
        if !self.kind().is_sure() || self.game.has_chance() {
            let state = match self.true_state().zip(self.last_action()) {
                Some((from, action)) => chance::at_random(&self.game, from, action, &mut self.dice),
                None => self.first_state(),
            };
            if let Some(state) = state {
                self.arrive(state, self.situations_with(self.choices.clone()));
                return Ok(());
            }
        }
        let choice = self.rng.u32(..self.choices.len().max(1) as u32);
        self.observe(choice as usize)
    }

    /// Plays an action for Player 1, and answers it with the worst observation. With probability 1 the answer is
    /// Player 2's worst choice in the true state, and chance does the rest.
    ///
    /// # Errors
    /// If the play is over or the user is Player 2.
    pub fn play(&mut self, action: Action) -> Result<(), IllegalMove> {
        self.require(Role::Player1)?;
        let round = self.rounds.last_mut().ok_or(IllegalMove::Over)?;
        round.action = Some(action);
        let next = self.game.post(&round.knowledge, action);
        self.answer(self.situations_with(next));
        Ok(())
    }

    /// The index of the round whose action threw the win away.
    pub fn mistake(&self) -> Option<usize> {
        self.hidden.windows(2).position(|pair| [pair[0].verdict, pair[1].verdict] == [Verdict::Won, Verdict::Lost])
    }

    /// How the play ended, if it has.
    pub fn outcome(&self) -> Option<Outcome> {
        let Hidden { situation, policy, .. } = self.hidden.last()?;
        Outcome::at(&self.game, &**policy, situation).or(match self.last_action() {
            Some(_) if self.choices.is_empty() => Some(Outcome::NoSuccessor),
            None if self.role == Role::Player2 && !self.is_out_of_moves() => Some(Outcome::NoRow),
            _ => None,
        })
    }

    /// The loop that the present round closes. With probability 1 there is none, as the next draw may leave it.
    pub fn closed_loop(&self) -> Option<Loop> {
        let present = self.hidden.last().filter(|_| self.kind().is_sure())?;
        self.loop_to(self.rounds.len() - 1, &present.situation)
    }

    /// Goes back to the round at that index, as it was before its choice.
    pub fn rewind(&mut self, round: usize) {
        if round < self.rounds.len() {
            self.rounds.truncate(round + 1);
            self.hidden.truncate(round + 1);
            let Round { knowledge, action, .. } = &mut self.rounds[round];
            *action = action.filter(|_| self.role == Role::Player2);
            self.choices = action.map_or(Vec::new(), |action| self.game.post(knowledge, action));
        }
    }

    /// Whether the user has made a choice that can be taken back.
    pub fn can_undo(&self) -> bool {
        let chose_start = self.role == Role::Player2 && self.starts.len() > 1;
        self.rounds.len() > usize::from(!chose_start) || self.ended_on_own_action()
    }

    /// Takes back the user's last choice.
    pub fn undo(&mut self) {
        match (self.rounds.len() + usize::from(self.ended_on_own_action())).checked_sub(2) {
            Some(round) => self.rewind(round),
            None => self.restart(),
        }
    }

    /// Goes back to the start.
    pub fn restart(&mut self) {
        self.rounds.clear();
        self.hidden.clear();
        self.choices.clear();
        if self.role == Role::Player2 && self.starts.len() > 1 {
            self.choices.clone_from(&self.starts);
        } else {
            self.answer(self.situations_with(self.starts.clone()));
        }
    }

    fn ended_on_own_action(&self) -> bool {
        self.role == Role::Player1 && self.outcome() == Some(Outcome::NoSuccessor)
    }

    fn require(&self, role: Role) -> Result<(), IllegalMove> {
        match self.is_over() {
            _ if self.role != role => Err(IllegalMove::WrongRole),
            true => Err(IllegalMove::Over),
            false => Ok(()),
        }
    }

    fn first_state(&mut self) -> Option<State> {
        FirstState::among(&self.game, &self.starts.concat()).draw(&mut self.dice)
    }

    fn last_action(&self) -> Option<Action> {
        self.current()?.action
    }

    /// The policy that covers the present round.
    fn present_policy(&self) -> &Arc<dyn Policy> {
        self.hidden.last().map_or(&self.policy, |hidden| &hidden.policy)
    }

    /// The situation of the next round, if she then has this knowledge.
    fn situation_with(&self, knowledge: Vec<State>) -> Situation {
        let before = self.hidden.last().map(|hidden| &hidden.situation).zip(self.last_action());
        Tracker::new(&self.game, &**self.present_policy()).enter(before, knowledge)
    }

    fn situations_with(&self, cells: Vec<Vec<State>>) -> Vec<Situation> {
        cells.into_iter().map(|knowledge| self.situation_with(knowledge)).collect()
    }

    /// The loop that this situation closes if it follows that many rounds.
    fn loop_to(&self, rounds: usize, at: &Situation) -> Option<Loop> {
        let start = self.hidden[..rounds].iter().rposition(|hidden| hidden.situation == *at)?;
        if let Some(temporal) = Temporal::of(&self.game) {
            let wins = !at.left_safe && self.failing_in_loop(temporal, start, rounds)?.is_none();
            return Some(Loop { start, priority: u32::from(!wins), wins });
        }
        let priority =
            self.rounds[start..rounds].iter().map(|round| self.game.cell_priority(&round.knowledge)).min()?;
        Some(Loop { start, priority, wins: priority % 2 == 0 && !at.left_safe })
    }

    /// Enters the one of those situations that holds the true state.
    fn arrive(&mut self, state: State, next: Vec<Situation>) {
        next.into_iter().filter(|at| at.knowledge.contains(&state)).for_each(|at| self.enter(at, Some(state)));
    }

    fn enter(&mut self, situation: Situation, state: Option<State>) {
        let state = state.unwrap_or_else(|| self.find_state(&situation.knowledge));
        let (game, present) = (&*self.game, self.present_policy());
        let has_strayed = self.hidden.last().is_some_and(|last| last.preferred != self.last_action());
        let renewed = has_strayed.then(|| present.renewed(game, &situation)).flatten();
        let policy = renewed.or_else(|| present.extended(game, &situation)).unwrap_or_else(|| present.clone());
        // A policy that only does its best has no win to keep or to throw away.
        let verdict = if policy.kind().optimises { Verdict::Unknown } else { policy.verdict(game, &situation) };
        let is_last = self.is_past_bound(self.rounds.len())
            || policy.kind().optimises && Outcome::at(game, &*policy, &situation).is_some();
        let mut allowed = if is_last { Vec::new() } else { policy.allowed_now(game, &situation) };
        let preferred = allowed.first().copied();
        allowed.sort_unstable();
        let action = match self.role {
            Role::Player1 => None,
            Role::Player2 if policy.kind().draws => chance::pick(&allowed, &mut self.dice),
            Role::Player2 => preferred,
        };
        let (knowledge, left_safe) = (situation.knowledge.clone(), situation.left_safe);
        let table = self.policy.table().filter(|table| table.controller().is_none());
        let row = table.zip(action.or(preferred)).and_then(|(table, action)| table.playing(action, &knowledge));
        self.choices = action.map_or(Vec::new(), |action| game.post(&knowledge, action));
        self.rounds.push(Round { knowledge, left_safe, winning: verdict == Verdict::Won, row, action });
        self.hidden.push(Hidden { situation, state, verdict, allowed, preferred, hint: OnceLock::new(), policy });
    }
}
