//! A model as a [`Vocabulary`], and the same answers as its own methods.

use super::model::Model;
use crate::game::{Game, Observation, State};
use crate::language::model::eval::Machine;
use crate::language::vocabulary::{
    Array, Constant, Knowledge, Marker, Objective, Observable, Observer, Reward, Test, Variable, Vocabulary, open_state,
};

impl Vocabulary for Model {
    fn objective(&self) -> &Objective {
        self.objective()
    }

    fn constants(&self) -> &[Constant] {
        self.constants()
    }

    fn variables(&self) -> &[Variable] {
        self.variables()
    }

    fn arrays(&self) -> &[Array] {
        self.arrays()
    }

    fn value(&self, state: State, variable: usize) -> i64 {
        self.value(state, variable)
    }

    fn observables(&self) -> &[Observable] {
        self.observables()
    }

    fn observable_values(&self, observable: usize) -> Vec<f64> {
        self.observable_values(observable)
    }

    fn hidden_observables(&self) -> Vec<(&str, Vec<f64>)> {
        self.hidden_observables.iter().map(|(name, term)| (&**name, self.values_of(*term))).collect()
    }

    fn observer(&self) -> Observer<'_> {
        let mut machine = Machine::new(&self.terms);
        Box::new(move |state| self.observe(state, &mut machine))
    }

    fn labels(&self) -> Vec<&str> {
        self.labels.iter().map(|label| &*label.0).collect()
    }

    fn label(&self, label: usize) -> Test<'_> {
        let mut machine = Machine::new(&self.terms);
        Box::new(move |state| {
            self.enter(state, &mut machine);
            machine.holds(self.labels[label].1).ok()
        })
    }

    fn rewards(&self) -> Vec<&str> {
        self.rewards.iter().map(|structure| &*structure.name).collect()
    }

    fn reward(&self, structure: usize) -> Reward<'_> {
        let mut written = self.written_reward(structure);
        // The loops of a deadlock are no commands, so they earn no action's reward.
        Box::new(move |state, action| match action.and(self.deadlocks.get(state.index())) {
            Some(true) => Some(0.0),
            _ => written(state, action),
        })
    }

    fn marker(&self) -> Option<Marker<'_>> {
        let mut board = self.board()?;
        Some(Box::new(move |states| board.marks(states)))
    }
}

impl Model {
    fn written_reward(&self, structure: usize) -> Reward<'_> {
        if let Some(reward) = self.reward_tables.reader(structure) {
            return Box::new(move |state, action| Some(reward(self.value(state, 0) as usize, action)));
        }
        let mut machine = Machine::new(&self.terms);
        Box::new(move |state, action| {
            self.enter(state, &mut machine);
            // `a.2` is another command with the label `a`.
            let label = action.map(|name| {
                name.rsplit_once('.').filter(|parts| !parts.1.ends_with(')')).map_or(name, |parts| parts.0)
            });
            let mut items = self.rewards[structure].items.iter().filter(|item| item.action.as_deref() == label);
            items.try_fold(0.0, |sum, item| {
                Some(if machine.holds(item.guard).ok()? { sum + machine.value(item.value).ok()? } else { sum })
            })
        })
    }

    fn vocabulary(&self) -> &dyn Vocabulary {
        self
    }

    fn observe(&self, state: State, machine: &mut Machine<'_>) -> Option<Vec<String>> {
        self.enter(state, machine);
        let show = |(observable, &term): (&Observable, _)| {
            Some(observable.kind.show(machine.value(term).ok()?, &observable.names))
        };
        self.observables().iter().zip(&self.observable_terms).map(show).collect()
    }

    /// The values that a variable has in some states, ascending.
    pub fn values(&self, states: &[State], variable: usize) -> Vec<i64> {
        self.vocabulary().values(states, variable)
    }

    /// A set of states, without repeats, as the values that each variable has in it.
    pub fn knowledge(&self, game: &Game, states: &[State]) -> Knowledge {
        self.vocabulary().knowledge(game, states)
    }

    /// The value of each of [`Model::observables`] in an observation, as the model writes it. `None` where the play
    /// has ended, since she then sees only that.
    pub fn observed(&self, game: &Game, observation: Observation) -> Option<Vec<String>> {
        self.vocabulary().observed(game, observation)
    }

    /// [`Model::observed`] for each of the game's observations in turn, at less cost.
    pub fn all_observed<'a>(&'a self, game: &'a Game) -> impl Iterator<Item = Option<Vec<String>>> {
        let mut machine = Machine::new(&self.terms);
        game.observations().map(move |observation| self.observe(open_state(game, observation)?, &mut machine))
    }

    /// An observation in words, as in `phase = second, wink = true`. It is "nothing" if she is blind, and where the
    /// play has ended it is "the target", "an unsafe state" or "SINK".
    pub fn describe_observation(&self, game: &Game, observation: Observation) -> String {
        self.vocabulary().describe_observation(game, observation)
    }

    /// For each state a number from 0, the same for two states if they agree on an observable.
    pub fn observable_classes(&self, observable: usize) -> Vec<u32> {
        self.vocabulary().observable_classes(observable)
    }

    /// For each state a number from 0, the same for two states if they agree on a variable.
    pub fn variable_classes(&self, variable: usize) -> Vec<u32> {
        self.vocabulary().variable_classes(self.states(), variable)
    }
}
