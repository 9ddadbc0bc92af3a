//! A policy in use: it follows her knowledge from her actions and what she sees, with no true state.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use fastrand::Rng;

use super::cache::{Cache, Node};
use super::chance::pick;
use super::hint::{Hints, History, Visit};
use crate::game::{Action, Game, Observation, State};
use crate::language::vocabulary;
use crate::language::vocabulary::Vocabulary;
use crate::objective::Standing;
use crate::policy::{Policy, Tracker};
use crate::support::budget::{Budget, MOST_MEMORY_MIB, Stop};

/// What the agent has observed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Seen<'a> {
    /// This observation.
    Observation(Observation),
    /// The observation that holds the state of this name.
    Like(&'a str),
    /// In a model: observables by name, each with its value as the model writes it. Those that tell nothing more can
    /// be left out. An array is given entry by entry, or whole and in braces, as in `{1, 0}`. Values that only the
    /// end of the play can have stand for that end.
    Values(&'a [(&'a str, &'a str)]),
    /// The play has ended in TARGET. In a model she then sees no values.
    Target,
    /// The play is lost: it has left SAFE, or her action was not enabled. In a model she then sees no values either.
    Unsafe,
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
/// It comes from `Run::agent`. To play each [`action`](Agent::action) wins, or achieves her bound on a value. To win
/// surely, any allowed action will do. For probability 1 they are all the actions that keep the win. Cloning it shares
/// the game and the strategy.
#[derive(Clone, Debug)]
pub struct Agent {
    game: Arc<Game>,
    policy: Arc<dyn Policy>,
    shared: Arc<Shared>,
    /// Nothing before the first observation is known.
    here: Option<Arc<Node>>,
    allowed: Vec<Action>,
    /// Nothing if nobody will ask for her action.
    history: Option<History>,
    /// It moves on with each round, so that asking for the action changes nothing.
    dice: Rng,
    action: OnceLock<Option<Action>>,
}

/// What all clones of an agent work out only once.
#[derive(Debug)]
struct Shared {
    starts: Vec<Vec<State>>,
    cache: Mutex<Cache>,
    hints: Hints,
}

impl Agent {
    pub(crate) fn new(game: Arc<Game>, policy: Arc<dyn Policy>) -> Self {
        let shared =
            Arc::new(Shared { starts: game.initial_cells(), cache: Mutex::default(), hints: Hints::default() });
        let ((here, allowed, action), history) = (Default::default(), Some(History::default()));
        let mut agent = Self { game, policy, shared, here, allowed, history, dice: Rng::with_seed(0), action };
        agent.reset();
        agent
    }

    /// The same for one who only asks what is allowed, at less cost for each step. Its action is drawn.
    pub(super) fn without_history(self) -> Self {
        Self { history: None, ..self }
    }

    /// Fixes the draws behind [`Agent::action`] from here on. At first the seed is 0.
    pub fn seed(&mut self, seed: u64) {
        (self.dice, self.action) = (Rng::with_seed(seed), OnceLock::new());
    }

    /// Forgets the play so far. If INIT lies in one observation, a new play has then started.
    pub fn reset(&mut self) {
        let first = if let [only] = &self.shared.starts[..] { self.first(only.clone()) } else { None };
        self.enter(None, first);
    }

    /// Begins a play with its first observation, and gives the allowed actions.
    ///
    /// # Errors
    /// If no initial state looks like that.
    pub fn start(&mut self, seen: Seen<'_>) -> Result<&[Action], StepError> {
        let knowledge = self.matching(self.shared.starts.iter().collect(), seen)?;
        Ok(self.enter(None, self.first(knowledge.clone())))
    }

    /// Follows an action and what was seen after it, and gives the allowed actions.
    ///
    /// After an action that was not allowed they still keep the win, but there may be none.
    ///
    /// # Errors
    /// If the play has not started, or that cannot be seen after that action.
    pub fn step(&mut self, action: Action, seen: Seen<'_>) -> Result<&[Action], StepError> {
        let (game, from) = (&*self.game, self.here.as_deref().ok_or(StepError::NotStarted)?);
        let seen = match seen {
            Seen::Observation(seen) => seen,
            _ => {
                game.observation(self.matching(game.post(&from.situation.knowledge, action).iter().collect(), seen)?[0])
            }
        };
        let next = self.cached(|cache, budget| cache.after(game, &*self.policy, (from, action, seen), budget));
        Ok(self.enter(Some(action), Some(next.flatten().ok_or(StepError::Impossible)?)))
    }

    /// One of the allowed actions, to play now. Under a shield it makes progress, where a draw may take very long to.
    pub fn action(&self) -> Option<Action> {
        let here = self.here.as_ref().filter(|_| !self.allowed.is_empty())?;
        if !self.policy.kind().draws || self.allowed.len() == 1 {
            return Some(here.actions[0]);
        }
        let Some(history) = self.history.as_ref().filter(|_| !self.policy.kind().optimises) else {
            return pick(&self.allowed, &mut self.dice.clone());
        };
        let play = (&*self.game, &*self.policy, &here.situation);
        *self.action.get_or_init(|| self.shared.hints.find(play, &self.allowed, history, &mut self.dice.clone()))
    }

    /// What she may play, in the order of the alphabet. There is nothing once TARGET is reached.
    pub fn allowed(&self) -> &[Action] {
        &self.allowed
    }

    /// The states that the play can be in; none before it has started.
    pub fn knowledge(&self) -> &[State] {
        self.here.as_ref().map_or(&[], |here| &here.situation.knowledge)
    }

    /// Whether she knows that she is in TARGET.
    pub fn has_won(&self) -> bool {
        self.here.as_ref().is_some_and(|here| here.situation.standing(&self.game) == Standing::Target)
    }

    /// The game.
    pub fn game(&self) -> &Game {
        &self.game
    }

    fn cached<T>(&self, find: impl FnOnce(&mut Cache, &mut Budget<'_>) -> Result<T, Stop>) -> Option<T> {
        let mut cache = self.shared.cache.lock().unwrap_or_else(PoisonError::into_inner);
        cache.trim();
        find(&mut cache, &mut Budget::unwatched(MOST_MEMORY_MIB)).ok()
    }

    fn first(&self, knowledge: Vec<State>) -> Option<Arc<Node>> {
        let at = Tracker::new(&self.game, &*self.policy).enter(None, knowledge);
        self.cached(|cache, budget| cache.node(&self.game, &*self.policy, at, budget))
    }

    fn enter(&mut self, action: Option<Action>, node: Option<Arc<Node>>) -> &[Action] {
        let (game, policy) = (&*self.game, &*self.policy);
        self.allowed.clear();
        if let Some(node) = &node {
            // The controller behind a value has no action where none is better than another.
            if !node.is_guess || policy.kind().optimises && node.outcome.is_none() {
                self.allowed.extend(&node.actions);
                self.allowed.sort_unstable();
            }
            if let Some(history) = &mut self.history {
                history.push(action, *node.visit.get_or_init(|| Visit::of(game, policy, &node.situation)));
            }
        }
        self.dice.u64(..);
        (self.here, self.action) = (node, OnceLock::new());
        &self.allowed
    }

    /// The one of those cells that looks like what was seen.
    fn matching<'a>(&self, mut cells: Vec<&'a Vec<State>>, seen: Seen<'_>) -> Result<&'a Vec<State>, StepError> {
        let game = &*self.game;
        let observation = |cell: &[State]| game.observation(cell[0]);
        let unknown = |kind, name: &str| Err(StepError::Unknown { kind, name: name.to_owned() });
        match seen {
            Seen::Observation(seen) => cells.retain(|cell| observation(cell) == seen),
            Seen::Target => {
                cells.retain(|cell| game.inside_target(cell));
                cells.truncate(1);
            }
            Seen::Unsafe => {
                cells.retain(|cell| !game.inside_safe(cell) && !game.inside_target(cell));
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
                let goes_on = cells.iter().any(|cell| observed(cell).is_some_and(fits));
                // She is only told that the play has ended, but real sensors still have their values there.
                let mut observer = model.map(|model| model.observer());
                let mut ends_so = |&state: &State| {
                    state != State::SINK && observer.as_mut().and_then(|observer| observer(state)).is_some_and(fits)
                };
                cells.retain(|cell| match observed(cell) {
                    Some(own) => fits(own),
                    None => !goes_on && !values.is_empty() && cell.iter().any(&mut ends_so),
                });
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

/// `2.0` is `2`, and both 1 and Python's `True` are `true`.
fn is_same(own: &str, given: &str) -> bool {
    let is_truth = matches!(own, "true" | "false");
    let number = if is_truth { Ok(f64::from(own == "true")) } else { own.parse() };
    own == given
        || is_truth && own.eq_ignore_ascii_case(given)
        || number.is_ok_and(|number| given.parse() == Ok(number))
}
