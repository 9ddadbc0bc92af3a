//! The one way to make a [`Game`].

use rustc_hash::FxHashSet;

use super::branch::Branch;
use super::extras::{Extra, Extras};
use super::idle::IdleStates;
use super::indices::{Action, Observation, SINK_NAME, State};
use super::structure::{Game, partition};
use crate::support::lists::{Lists, Names};

/// The most states in a game.
pub const MOST_STATES: usize = 1_000_000;

/// Makes a [`Game`] without a text.
///
/// ```
/// let mut builder = alpaga::GameBuilder::new();
/// let toss = builder.action("toss");
/// let (waiting, done) = (builder.observation(1), builder.observation(0));
/// let (tails, heads) = (builder.state("tails", waiting), builder.state("heads", done));
/// builder.initial(tails).target(heads, true);
/// builder.choice(tails, toss, [(tails, 0.5), (heads, 0.5)]);
/// let game = builder.build()?;
///
/// // The coin may show tails for ever, so she does not win surely.
/// let mut run = alpaga::Run::new(game, &alpaga::Settings::default());
/// assert_eq!(run.verdict(&mut ())?, alpaga::Verdict::Lost);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct GameBuilder {
    action_names: Names,
    state_names: Names,
    initial: Vec<State>,
    /// Either none, or one for each of `initial`.
    initial_weights: Vec<(State, f64)>,
    safe: Vec<bool>,
    target: Vec<bool>,
    observation_of: Vec<Observation>,
    priorities: Vec<u32>,
    moves: Vec<(Action, State)>,
    /// The sources of `moves`, each with how many in a row it has.
    sources: Vec<(u32, u32)>,
    /// For `moves` up to the last that chance resolves: where its choice starts there, and its probability.
    odds: Vec<(u32, f64)>,
    idle: IdleStates,
    leads_nowhere: bool,
    local_actions: bool,
    extras: Extras,
    fault: Option<BuildError>,
}

/// Why a [`GameBuilder`] holds no game.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// A game needs an action.
    #[error("the game has no action")]
    NoAction,
    /// A game needs an initial state.
    #[error("the game has no initial state")]
    NoInitialState,
    /// There are more than [`MOST_STATES`].
    #[error("the game has more states than the limit of 1,000,000")]
    TooManyStates,
    /// A state or action has an empty name, or one with a blank or a control character, or a state is called SINK.
    #[error("{0:?} cannot be a name")]
    BadName(String),
    /// Two states, or two actions, have this name.
    #[error("the name {0:?} is given twice")]
    RepeatedName(String),
    /// No state is in this observation.
    #[error("observation {} has no state", .0.index())]
    EmptyObservation(Observation),
    /// The probabilities of a choice from this state are negative, or do not add up to 1 within 1e-5.
    #[error("the probabilities of a choice from state {} are no distribution", .0.index())]
    BadProbabilities(State),
    /// A state, action or observation came from another builder or game, or is SINK.
    #[error("a state, action or observation does not belong to this game")]
    Foreign,
}

impl GameBuilder {
    /// A game with nothing in it yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// For a reader that has all the moves of the states to come, in their order, and knows how many each has.
    pub(crate) fn with_moves(counts: impl ExactSizeIterator<Item = usize>, moves: Vec<(Action, State)>) -> Self {
        let states = counts.len();
        Self {
            sources: (0..).zip(counts.map(|count| count as u32)).collect(),
            moves,
            observation_of: Vec::with_capacity(states),
            priorities: Vec::with_capacity(states),
            ..Self::default()
        }
    }

    /// Adds a letter to the alphabet.
    pub fn action(&mut self, name: &str) -> Action {
        self.action_names.push(name);
        Action(self.action_names.len() as u32 - 1)
    }

    /// Adds an observation. The least priority seen infinitely often must be even.
    #[inline]
    pub fn observation(&mut self, priority: u32) -> Observation {
        self.priorities.push(priority);
        Observation(self.priorities.len() as u32 - 1)
    }

    /// Adds a state to an observation. It is safe, and neither initial nor a target.
    #[inline]
    pub fn state(&mut self, name: &str, observation: Observation) -> State {
        self.state_names.push(name);
        self.observation_of.push(observation);
        self.safe.push(true);
        self.target.push(false);
        State(self.safe.len() as u32 - 1)
    }

    /// Adds a state to INIT.
    pub fn initial(&mut self, state: State) -> &mut Self {
        self.initial.push(state);
        self
    }

    /// Adds a state to INIT with its probability, which is above 0. Use it for all initial states or for none.
    pub(crate) fn initial_weight(&mut self, state: State, weight: f64) -> &mut Self {
        self.initial_weights.push((state, weight));
        self.initial(state)
    }

    /// Sets whether a state is in SAFE.
    #[inline]
    pub fn safe(&mut self, state: State, is_safe: bool) -> &mut Self {
        match self.safe.get_mut(state.index()) {
            Some(safe) => *safe = is_safe,
            None => self.fault = Some(BuildError::Foreign),
        }
        self
    }

    /// Sets whether a state is in TARGET.
    #[inline]
    pub fn target(&mut self, state: State, is_target: bool) -> &mut Self {
        match self.target.get_mut(state.index()) {
            Some(target) => *target = is_target,
            None => self.fault = Some(BuildError::Foreign),
        }
        self
    }

    /// Lets Player 2 answer an action by moving to a state. Moves may come in any order; by source is quickest.
    #[inline]
    pub fn transition(&mut self, from: State, action: Action, to: State) -> &mut Self {
        match self.sources.last_mut() {
            Some((last, count)) if *last == from.0 => *count += 1,
            _ => self.sources.push((from.0, 1)),
        }
        self.moves.push((action, to));
        self
    }

    /// Lets Player 2 answer an action by leaving the successor to chance. One of probability 0 does not exist.
    pub fn choice(
        &mut self,
        from: State,
        action: Action,
        successors: impl IntoIterator<Item = (State, f64)>,
    ) -> &mut Self {
        let (first, mut sum) = (self.moves.len(), 0.0);
        let mut successors = successors.into_iter().filter(|successor| successor.1 != 0.0).peekable();
        while let Some((to, probability)) = successors.next() {
            sum += if probability > 0.0 { probability } else { f64::NAN };
            // A single successor is no matter of chance.
            if self.moves.len() > first || successors.peek().is_some() {
                self.fill_odds();
                self.odds.push((first as u32, probability));
            }
            self.transition(from, action, to);
        }
        if !(-1e-5..=1e-5).contains(&(sum - 1.0)) {
            self.fault = Some(BuildError::BadProbabilities(from));
        }
        self
    }

    /// Lets a state's only move, a loop under the first action, stand for a loop under every action.
    pub(crate) fn idle(&mut self, state: State) {
        self.idle.insert(state);
    }

    /// Gives each move that has no odds yet a choice of its own.
    fn fill_odds(&mut self) {
        self.odds.extend((self.odds.len()..self.moves.len()).map(|place| (place as u32, 1.0)));
    }

    /// Sets whether a missing move leads to SINK, as it does unless this is called, or nowhere.
    pub fn totalize(&mut self, totalize: bool) -> &mut Self {
        self.leads_nowhere = !totalize;
        self
    }

    /// Says that an action without a move is not on offer there, so that no explanation blames the missing move.
    pub fn local_actions(&mut self) -> &mut Self {
        self.local_actions = true;
        self
    }

    /// Keeps a language's own data beside the game, for [`Game::extras`]. It keeps one value of each type.
    pub fn extras(&mut self, value: impl Extra) -> &mut Self {
        self.extras.insert(value);
        self
    }

    /// The game.
    ///
    /// # Errors
    /// With the first thing that is missing or inconsistent.
    pub fn build(mut self) -> Result<Game, BuildError> {
        self.fault.take().map_or(Ok(()), Err)?;
        let (states, actions) = (self.state_names.len(), self.action_names.len());
        if actions == 0 {
            return Err(BuildError::NoAction);
        } else if self.initial.is_empty() {
            return Err(BuildError::NoInitialState);
        } else if states > MOST_STATES {
            return Err(BuildError::TooManyStates);
        }
        let is_own = self.initial.iter().all(|state| state.index() < states)
            && self.sources.iter().all(|source| (source.0 as usize) < states)
            && self.moves.iter().all(|(action, to)| action.index() < actions && to.index() < states)
            && self.observation_of.iter().all(|seen| seen.index() < self.priorities.len());
        if !is_own {
            return Err(BuildError::Foreign);
        }
        check_names(&self.action_names, "")?;
        check_names(&self.state_names, SINK_NAME)?;
        let game = self.assemble();
        let empty = game.observations().find(|&observation| game.members(observation).is_empty());
        empty.map_or(Ok(game), |observation| Err(BuildError::EmptyObservation(observation)))
    }

    /// For a reader, which has made the checks of [`Self::build`] itself, with their places in the text.
    pub(crate) fn assemble(mut self) -> Game {
        let (members, places) = partition(self.priorities.len(), &self.observation_of);
        let chance = (!self.odds.is_empty()).then(|| self.branches());
        self.initial.sort_unstable();
        self.initial.dedup();
        self.initial_weights.sort_by_key(|entry| entry.0);
        let weights = self.initial_weights.chunk_by(|a, b| a.0 == b.0).map(|same| same.iter().map(|one| one.1).sum());
        Game {
            moves: Lists::of_runs(places.len(), &self.sources, self.moves).into_sets(),
            chance,
            idle: self.idle,
            action_names: self.action_names,
            state_names: self.state_names,
            initial: self.initial,
            initial_weights: weights.collect(),
            safe: self.safe,
            has_target: self.target.contains(&true),
            target: self.target,
            target_classes: Vec::new(),
            members,
            priorities: self.priorities,
            places,
            totalized: !self.leads_nowhere,
            local_actions: self.local_actions,
            extras: self.extras,
        }
    }

    /// Each state's branches in order, with a choice's repeated successors joined and the choices numbered.
    fn branches(&mut self) -> Lists<Branch> {
        self.fill_odds();
        let all = self.moves.iter().zip(std::mem::take(&mut self.odds));
        let all = all.map(|(&(action, to), (choice, probability))| Branch::new(action, choice, to, probability));
        let (mut branches, mut own, mut joined) = (Lists::default(), Vec::new(), Vec::new());
        for written in Lists::of_runs(self.safe.len(), &self.sources, all.collect()).iter() {
            written.clone_into(&mut own);
            own.sort_unstable_by_key(|branch: &Branch| (branch.action, branch.choice, branch.to));
            for answers in own.chunk_by(|a, b| a.action == b.action) {
                for (successors, choice) in answers.chunk_by(|a, b| a.choice == b.choice).zip(0..) {
                    joined.extend(successors.chunk_by(|a, b| a.to == b.to).map(|same| {
                        let probability = same.iter().map(|branch| branch.probability()).sum();
                        Branch::new(same[0].action, choice, same[0].to, probability)
                    }));
                }
            }
            branches.push(joined.drain(..));
        }
        branches
    }
}

fn check_names(names: &Names, reserved: &str) -> Result<(), BuildError> {
    let mut seen = FxHashSet::default();
    for name in (0..names.len()).map(|index| names.get(index)) {
        if name.is_empty() || name == reserved || name.contains(|c: char| c.is_whitespace() || c.is_control()) {
            return Err(BuildError::BadName(name.to_owned()));
        } else if !seen.insert(name) {
            return Err(BuildError::RepeatedName(name.to_owned()));
        }
    }
    Ok(())
}
