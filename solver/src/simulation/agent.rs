//! A policy in use: it follows her knowledge from her actions and what she sees, with no true state.

use std::sync::Arc;

use crate::game::{Action, Game, Observation, State};
use crate::language::vocabulary;
use crate::language::vocabulary::Vocabulary;
use crate::objective::Standing;
use crate::policy::{Policy, Situation, Tracker};

/// What the agent has observed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Seen<'a> {
    /// This observation.
    Observation(Observation),
    /// The observation that holds the state of this name.
    Like(&'a str),
    /// In a model: observables by name, each with its value as the model writes it. Those that tell nothing more can
    /// be left out. An array is given entry by entry, or whole and in braces, as in `{1, 0}`.
    Values(&'a [(&'a str, &'a str)]),
    /// The play has ended in TARGET. In a model she then sees no values.
    Target,
}

/// Why an [`Agent`] cannot follow a step. It stays as it was.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StepError {
    /// INIT meets several observations, and the agent has not been told which one was seen.
    #[error("the play can start in several observations, so start it with the first one")]
    NotStarted,
    /// The game has no state, or the model no observable, of this name.
    #[error("the game has no {kind} {name:?}")]
    Unknown {
        /// "state" or "observable".
        kind: &'static str,
        /// What it was called.
        name: String,
    },
    /// No state that she can be in looks like that.
    #[error("that cannot be observed now: no state that the play can be in looks like it")]
    Impossible,
    /// The values fit several observations.
    #[error("those values fit several observations, so give more of the observables")]
    Ambiguous,
}

/// Her strategy in use: it is told what she played and saw, and says what she may play next.
///
/// It comes from `Run::agent`. To win surely, play any allowed action. To win with probability 1, draw among them:
/// they are all the actions that keep the win. Cloning it shares the game and the strategy.
#[derive(Clone, Debug)]
pub struct Agent {
    game: Arc<Game>,
    policy: Arc<dyn Policy>,
    /// Nothing before the first observation is known.
    situation: Option<Situation>,
    allowed: Vec<Action>,
}

impl Agent {
    pub(crate) fn new(game: Arc<Game>, policy: Arc<dyn Policy>) -> Self {
        let mut agent = Self { game, policy, situation: None, allowed: Vec::new() };
        agent.reset();
        agent
    }

    /// Forgets the play so far. If INIT lies in one observation, a new play has then started.
    pub fn reset(&mut self) {
        let mut starts = self.tracker().starts(self.game.initial());
        self.enter(starts.pop().filter(|_| starts.is_empty()));
    }

    /// Begins a play with its first observation, and gives the allowed actions.
    ///
    /// # Errors
    /// If no initial state looks like that.
    pub fn start(&mut self, seen: Seen<'_>) -> Result<&[Action], StepError> {
        let knowledge = self.matching(self.game.initial_cells(), seen)?;
        Ok(self.enter(Some(self.tracker().enter(None, knowledge))))
    }

    /// Follows an action and what was seen after it, and gives the allowed actions.
    ///
    /// After an action that was not allowed they still keep the win, but there may be none.
    ///
    /// # Errors
    /// If the play has not started, or that cannot be seen after that action.
    pub fn step(&mut self, action: Action, seen: Seen<'_>) -> Result<&[Action], StepError> {
        let from = self.situation.as_ref().ok_or(StepError::NotStarted)?;
        let knowledge = self.matching(self.game.post(&from.knowledge, action), seen)?;
        Ok(self.enter(Some(self.tracker().enter(Some((from, action)), knowledge))))
    }

    /// What she may play, in the order of the alphabet. There is nothing once TARGET is reached.
    pub fn allowed(&self) -> &[Action] {
        &self.allowed
    }

    /// The states that the play can be in; none before it has started.
    pub fn knowledge(&self) -> &[State] {
        self.situation.as_ref().map_or(&[], |at| &at.knowledge)
    }

    /// Whether she knows that she is in TARGET.
    pub fn has_won(&self) -> bool {
        self.situation.as_ref().is_some_and(|at| at.standing(&self.game) == Standing::Target)
    }

    /// The game.
    pub fn game(&self) -> &Game {
        &self.game
    }

    fn tracker(&self) -> Tracker<'_> {
        Tracker::new(&self.game, &*self.policy)
    }

    fn enter(&mut self, situation: Option<Situation>) -> &[Action] {
        self.allowed = situation.as_ref().map_or(Vec::new(), |at| self.policy.allowed_now(&self.game, at));
        self.allowed.sort_unstable();
        self.situation = situation;
        &self.allowed
    }

    /// The one of those cells that looks like what was seen.
    fn matching(&self, mut cells: Vec<Vec<State>>, seen: Seen<'_>) -> Result<Vec<State>, StepError> {
        let game = &*self.game;
        let observation = |cell: &[State]| game.observation(cell[0]);
        let unknown = |kind, name: &str| Err(StepError::Unknown { kind, name: name.to_owned() });
        match seen {
            Seen::Observation(seen) => cells.retain(|cell| observation(cell) == seen),
            Seen::Target => {
                cells.retain(|cell| game.inside_target(cell));
                cells.truncate(1);
            }
            Seen::Like(name) => {
                cells.retain(|cell| game.members(observation(cell)).iter().any(|&state| game.name(state) == name));
                if cells.is_empty() && game.state(name).is_none() {
                    return unknown("state", name);
                }
            }
            Seen::Values(values) => {
                let model = vocabulary(game);
                let observables = model.map_or(&[][..], |model| model.observables());
                let values: Vec<_> = values.iter().flat_map(|&value| by_entries(model, value)).collect();
                // An observable may have the name of a variable, and then either may be meant.
                let places = |name| (0..observables.len()).filter(move |&place| observables[place].name == name);
                if let Some(value) = values.iter().find(|value| places(value.0).next().is_none()) {
                    return unknown("observable", value.0);
                }
                let fits = |own: Vec<String>| {
                    values.iter().all(|&(name, value)| places(name).any(|place| is_same(&own[place], value)))
                };
                let observed =
                    |cell: &[State]| model.filter(|_| cell != [State::SINK])?.observed(game, observation(cell));
                cells.retain(|cell| observed(cell).is_some_and(fits));
            }
        }
        match cells.pop() {
            Some(cell) if cells.is_empty() => Ok(cell),
            Some(_) => Err(StepError::Ambiguous),
            None => Err(StepError::Impossible),
        }
    }
}

/// A name with its value, or each entry of an array with its own. With too few or too many, no value fits.
fn by_entries<'a>(model: Option<&'a dyn Vocabulary>, (name, value): (&'a str, &'a str)) -> Vec<(&'a str, &'a str)> {
    let array = model.and_then(|model| model.arrays().iter().find(|array| array.name == name));
    let Some((model, array)) = model.zip(array).filter(|_| value.trim_start().starts_with('{')) else {
        return vec![(name, value)];
    };
    let mut values: Vec<_> = value.split(',').map(|entry| entry.trim_matches(['{', '}', ' '])).collect();
    if values.len() != array.variables().len() {
        values = vec![""];
    }
    model.variables()[array.variables()].iter().map(|entry| &*entry.name).zip(values).collect()
}

/// `2.0` is `2`, and Python's `True` is `true`.
fn is_same(own: &str, given: &str) -> bool {
    let is_truth = matches!(own, "true" | "false") && own.eq_ignore_ascii_case(given);
    own == given || is_truth || own.parse::<f64>().is_ok_and(|number| given.parse() == Ok(number))
}
