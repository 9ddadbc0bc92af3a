//! The game structure with imperfect information, and its objective.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::branch::Branch;
use super::extras::{Extra, Extras};
use super::idle::IdleStates;
use super::indices::{Action, Observation, SINK_NAME, State};
use crate::support::lists::{Lists, Names};

/// A game with the objective Reach(TARGET) or (Parity and Safe(SAFE)). Sets of states are sorted slices.
///
/// It comes from a text, through [`parse`](crate::parse), or from a [`GameBuilder`](crate::GameBuilder).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Game {
    pub(super) action_names: Names,
    pub(super) state_names: Names,
    pub(super) initial: Vec<State>,
    /// Empty unless the text gives them.
    pub(super) initial_weights: Vec<f64>,
    pub(super) safe: Vec<bool>,
    pub(super) target: Vec<bool>,
    pub(super) has_target: bool,
    /// Empty unless her goal is to know something. No state is then in TARGET, and each has its class here, if any.
    #[serde(default)]
    pub(super) target_classes: Vec<Option<u32>>,
    pub(super) moves: Lists<(Action, State)>,
    /// The same moves in two levels, if chance plays a part.
    pub(super) chance: Option<Lists<Branch>>,
    /// Each of these has only its loop under the first action in `moves` and `chance`.
    pub(super) idle: IdleStates,
    pub(super) members: Lists<State>,
    pub(super) priorities: Vec<u32>,
    /// For each state, its observation and its position there.
    pub(super) places: Vec<(Observation, u32)>,
    pub(super) totalized: bool,
    pub(super) local_actions: bool,
    pub(super) extras: Extras,
}

/// Its weights are never NaN.
impl Eq for Game {}

/// The members of each observation, and each state's place among them.
pub(super) fn partition(observations: usize, of: &[Observation]) -> (Lists<State>, Vec<(Observation, u32)>) {
    let members = Lists::grouped(observations, of.iter().zip(0..).map(|(seen, state)| (seen.index(), State(state))));
    let mut places = vec![(Observation(0), 0); of.len()];
    for (states, observation) in members.iter().zip(0..) {
        for (state, position) in states.iter().zip(0..) {
            places[state.index()] = (Observation(observation), position);
        }
    }
    (members, places)
}

/// The items with that action, among some that are sorted by action.
fn under<T>(items: &[T], action: Action, action_of: impl Fn(&T) -> Action) -> &[T] {
    let items = &items[items.partition_point(|item| action_of(item) < action)..];
    &items[..items.partition_point(|item| action_of(item) == action)]
}

/// Moves without chance as branches: each successor is a choice of Player 2.
fn as_choices(moves: &[(Action, State)]) -> impl Iterator<Item = Branch> + Clone {
    let numbered = moves.chunk_by(|a, b| a.0 == b.0).flat_map(|same| same.iter().zip(0..));
    numbered.map(|(&(action, to), choice)| Branch::new(action, choice, to, 1.0))
}

impl Game {
    /// The states of the file, without SINK.
    pub fn states(&self) -> impl ExactSizeIterator<Item = State> + Clone + use<> {
        (0..self.state_names.len() as u32).map(State)
    }

    /// The alphabet.
    pub fn actions(&self) -> impl ExactSizeIterator<Item = Action> + Clone + use<> {
        (0..self.action_names.len() as u32).map(Action)
    }

    /// The observations of the file, without SINK's.
    pub fn observations(&self) -> impl ExactSizeIterator<Item = Observation> + Clone + use<> {
        (0..self.priorities.len() as u32).map(Observation)
    }

    /// The name of a state.
    #[inline]
    pub fn name(&self, state: State) -> &str {
        if state == State::SINK { SINK_NAME } else { self.state_names.get(state.index()) }
    }

    /// The names of some states.
    pub fn names(&self, states: &[State]) -> Vec<String> {
        states.iter().map(|&state| self.name(state).to_owned()).collect()
    }

    /// The name of an action.
    pub fn action_name(&self, action: Action) -> &str {
        self.action_names.get(action.index())
    }

    /// The state of that name. For many names, use [`Game::states_by_name`].
    pub fn state(&self, name: &str) -> Option<State> {
        self.states().find(|&state| self.name(state) == name)
    }

    /// Every state under its name.
    pub fn states_by_name(&self) -> FxHashMap<&str, State> {
        self.states().map(|state| (self.name(state), state)).collect()
    }

    /// The action of that name.
    pub fn action(&self, name: &str) -> Option<Action> {
        self.actions().find(|&action| self.action_name(action) == name)
    }

    /// INIT.
    pub fn initial(&self) -> &[State] {
        &self.initial
    }

    /// The probability of each state of [`Game::initial`], if the text gives them.
    pub fn initial_weights(&self) -> Option<&[f64]> {
        Some(&self.initial_weights[..]).filter(|weights| !weights.is_empty())
    }

    /// The initial states with their probabilities, which are equal unless the text gives them.
    pub(crate) fn initial_distribution(&self) -> impl Iterator<Item = (State, f64)> + Clone {
        let equal = 1.0 / self.initial.len() as f64;
        (0..self.initial.len())
            .map(move |at| (self.initial[at], self.initial_weights.get(at).map_or(equal, |&own| own)))
    }

    /// Whether the state is in SAFE.
    pub fn is_safe(&self, state: State) -> bool {
        state != State::SINK && self.safe[state.index()]
    }

    /// Whether the state is in TARGET.
    pub fn is_target(&self, state: State) -> bool {
        state != State::SINK && self.target[state.index()]
    }

    /// Whether the state is in SAFE and not in TARGET, so that it decides nothing by itself.
    pub(crate) fn is_open(&self, state: State) -> bool {
        self.is_safe(state) && !self.is_target(state)
    }

    /// Whether the knowledge lies inside SAFE.
    pub fn inside_safe(&self, knowledge: &[State]) -> bool {
        knowledge.iter().all(|&state| self.is_safe(state))
    }

    /// Whether the knowledge lies inside TARGET. Under `F knows(…)` or `F K(…)` no single state is in TARGET, and this
    /// tells whether she knows enough.
    pub fn inside_target(&self, knowledge: &[State]) -> bool {
        let class = knowledge.first().map(|&state| self.target_class(state));
        class != Some(None) && knowledge.iter().all(|&state| Some(self.target_class(state)) == class)
    }

    /// Knowledge is inside TARGET if its states all have one class. A plain TARGET is the class 0.
    #[inline]
    pub(crate) fn target_class(&self, state: State) -> Option<u32> {
        match self.target_classes.get(state.index()) {
            Some(&class) => class,
            None => self.is_target(state).then_some(0),
        }
    }

    /// Whether her goal is to know something, and not to come to some states.
    pub(crate) fn has_target_classes(&self) -> bool {
        !self.target_classes.is_empty()
    }

    /// Whether a play that has left SAFE can still be won: in TARGET, or by an action that leads nowhere.
    pub fn can_win_unsafely(&self) -> bool {
        !self.totalized || self.has_target
    }

    /// What Player 1 sees in that state.
    #[inline]
    pub fn observation(&self, state: State) -> Observation {
        if state == State::SINK { Observation::SINK } else { self.places[state.index()].0 }
    }

    #[inline]
    pub(crate) fn position(&self, state: State) -> usize {
        self.places[state.index()].1 as usize
    }

    /// The states of an observation.
    #[inline]
    pub fn members(&self, observation: Observation) -> &[State] {
        if observation == Observation::SINK { &[State::SINK] } else { &self.members[observation.index()] }
    }

    /// The priority of an observation. The least one seen infinitely often must be even.
    #[inline]
    pub fn priority(&self, observation: Observation) -> u32 {
        if observation == Observation::SINK { 1 } else { self.priorities[observation.index()] }
    }

    /// The priority of a cell, which is that of its observation.
    ///
    /// # Panics
    /// If `cell` is empty.
    pub fn cell_priority(&self, cell: &[State]) -> u32 {
        self.priority(self.observation(cell[0]))
    }

    /// The transitions written for a state, by action and then by successor.
    #[inline]
    pub fn moves(&self, state: State) -> &[(Action, State)] {
        if self.is_idle(state) { self.idle.loops(state, self.action_names.len()) } else { self.stored_moves(state) }
    }

    /// Whether the state stays as it is under every action, and only its loop under the first is stored.
    #[inline]
    pub(crate) fn is_idle(&self, state: State) -> bool {
        self.idle.contains(state)
    }

    /// Like [`Game::moves`], but the one loop of an idle state stands for those under all actions.
    #[inline]
    pub(crate) fn stored_moves(&self, state: State) -> &[(Action, State)] {
        if state == State::SINK { &[] } else { &self.moves[state.index()] }
    }

    /// Those of every state.
    pub(crate) fn all_stored_moves(&self) -> &Lists<(Action, State)> {
        &self.moves
    }

    /// Whether chance resolves some move.
    pub fn has_chance(&self) -> bool {
        self.chance.is_some()
    }

    /// Whether Player 2 has several answers to some action.
    pub(crate) fn has_choices(&self) -> bool {
        self.states().any(|state| self.stored_branches(state).any(|branch| branch.choice > 0))
    }

    /// The same transitions in two levels, by action and then by Player 2's choice. Without chance, each successor is
    /// a choice of its own.
    pub fn branches(&self, state: State) -> impl Iterator<Item = Branch> + Clone {
        let unstored = if self.is_idle(state) { 1..self.action_names.len() as u32 } else { 0..0 };
        self.stored_branches(state).chain(unstored.map(move |action| Branch::new(Action(action), 0, state, 1.0)))
    }

    /// The branches of [`Game::stored_moves`].
    pub(crate) fn stored_branches(&self, state: State) -> impl Iterator<Item = Branch> + Clone {
        let (drawn, plain) = self.drawn_or_plain(state);
        drawn.iter().copied().chain(as_choices(plain))
    }

    /// The branches of one action.
    pub(crate) fn branches_under(&self, state: State, action: Action) -> impl Iterator<Item = Branch> + Clone {
        let (drawn, plain) = self.drawn_or_plain(state);
        let stored = self.stored_action(state, action);
        let drawn = under(drawn, stored, |branch| branch.action).iter().copied();
        drawn.chain(as_choices(under(plain, stored, |step| step.0))).map(move |branch| branch.under(action))
    }

    /// The stored transitions of a state: as branches if the game has chance, and otherwise as moves.
    fn drawn_or_plain(&self, state: State) -> (&[Branch], &[(Action, State)]) {
        match &self.chance {
            Some(chance) if state != State::SINK => (&chance[state.index()], &[]),
            _ => (&[], self.stored_moves(state)),
        }
    }

    /// The action under which the state's transitions for that action are stored.
    #[inline]
    fn stored_action(&self, state: State, action: Action) -> Action {
        if self.is_idle(state) { Action(0) } else { action }
    }

    /// The number of transitions written.
    pub fn transition_count(&self) -> usize {
        let unstored = self.idle.len().saturating_mul(self.action_names.len().saturating_sub(1));
        self.stored_count().saturating_add(unstored)
    }

    /// The number of [`Game::stored_moves`], which is the measure of a game's size.
    pub(crate) fn stored_count(&self) -> usize {
        self.moves.items().len()
    }

    /// The successors of a state under an action; SINK if none is written and the game is totalized.
    pub fn successors(&self, state: State, action: Action) -> impl Iterator<Item = State> {
        let (moves, action) = (self.stored_moves(state), self.stored_action(state, action));
        let moves = &moves[moves.partition_point(|step| step.0 < action)..];
        let missing = self.totalized && moves.first().is_none_or(|step| step.0 != action);
        moves.iter().take_while(move |step| step.0 == action).map(|step| step.1).chain(missing.then_some(State::SINK))
    }

    /// The parts of a set in each observation, in the order of the observations.
    pub fn split(&self, states: impl IntoIterator<Item = State>) -> Vec<Vec<State>> {
        let mut states: Vec<_> = states.into_iter().map(|state| (self.observation(state), state)).collect();
        states.sort_unstable();
        states.dedup();
        states.chunk_by(|a, b| a.0 == b.0).map(|part| part.iter().map(|pair| pair.1).collect()).collect()
    }

    /// The knowledge that Player 1 can start with: INIT's part in each observation.
    pub fn initial_cells(&self) -> Vec<Vec<State>> {
        self.split(self.initial.iter().copied())
    }

    /// The knowledge that can follow an action, one cell for each compatible observation.
    pub fn post(&self, knowledge: &[State], action: Action) -> Vec<Vec<State>> {
        self.split(knowledge.iter().flat_map(|&state| self.successors(state, action)))
    }

    /// The actions written for some state of the knowledge, and one of the others, which all do the same. In
    /// a model with very many deadlocks, only the first action counts as written for them.
    pub fn distinct_actions(&self, knowledge: &[State]) -> Vec<Action> {
        let mut actions: Vec<_> =
            knowledge.iter().flat_map(|&state| self.stored_moves(state)).map(|step| step.0).collect();
        actions.sort_unstable();
        actions.dedup();
        let unwritten = self.actions().find(|action| actions.get(action.index()) != Some(action));
        if let Some(action) = unwritten {
            actions.insert(action.index(), action);
        }
        actions
    }

    /// Whether missing moves lead to SINK. Otherwise they lead nowhere.
    pub fn is_totalized(&self) -> bool {
        self.totalized
    }

    /// Whether an action without a move is simply not on offer there, rather than perhaps forgotten.
    pub fn has_local_actions(&self) -> bool {
        self.local_actions
    }

    /// The actions for which a state has no transition.
    pub fn missing_actions(&self, state: State) -> impl Iterator<Item = Action> {
        let (moves, count) = (self.stored_moves(state), if self.is_idle(state) { 0 } else { self.action_names.len() });
        self.actions().take(count).filter(move |action| moves.binary_search_by_key(action, |step| step.0).is_err())
    }

    /// How many actions a state has no transition for.
    pub fn missing_count_at(&self, state: State) -> usize {
        let written = self.stored_moves(state).chunk_by(|a, b| a.0 == b.0).count();
        if self.is_idle(state) { 0 } else { self.action_names.len() - written }
    }

    /// The pairs of a state and an action that have no transition: the moves that totalization adds.
    pub fn missing_moves(&self) -> impl Iterator<Item = (State, Action)> {
        let incomplete = self.states().filter(|&state| self.missing_count_at(state) > 0);
        incomplete.flat_map(|state| self.missing_actions(state).map(move |action| (state, action)))
    }

    /// How many pairs [`Game::missing_moves`] gives.
    pub fn missing_count(&self) -> u64 {
        self.states().map(|state| self.missing_count_at(state) as u64).sum()
    }

    /// What the game's language keeps beside it, if that is of this type.
    pub fn extras<T: Extra>(&self) -> Option<&T> {
        self.extras.get()
    }

    /// Whether each state has an observation of its own.
    pub fn has_perfect_information(&self) -> bool {
        self.priorities.len() == self.state_names.len()
    }

    /// For each state, the first one that has the same moves.
    pub(crate) fn representatives(&self) -> Vec<State> {
        let mut firsts = FxHashMap::default();
        self.states()
            .map(|state| *firsts.entry((self.stored_moves(state), self.is_idle(state))).or_insert(state))
            .collect()
    }
}
