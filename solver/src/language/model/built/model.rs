//! The variables, observables and objective of a built game, and the valuation of each state.

use serde::{Deserialize, Serialize};

use crate::game::{Extra, Game, State};
use crate::language::model::eval::{Machine, Term, Terms};
use crate::language::model::explicit::RewardTables;
use crate::language::model::layout::Layout;
use crate::language::model::model_type::ModelType;
use crate::language::model::program::{Drawing, Piece, Program, Rewards};
use crate::language::vocabulary::{Array, Constant, Objective, Observable, Variable};

/// What a game that was built from a model keeps of it. It is cloned and serialised with the game.
///
/// Its methods take the states of that game. [`State::SINK`] has no valuation, and is ignored in a set of states.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Model {
    kind: ModelType,
    constants: Vec<Constant>,
    variables: Vec<Variable>,
    arrays: Vec<Array>,
    observables: Vec<Observable>,
    objective: Objective,
    layout: Layout,
    valuations: Vec<u64>,
    /// For each state, whether no command is enabled there. It is empty unless the model has rewards.
    pub(super) deadlocks: Vec<bool>,
    /// Only what the observables, labels, rewards and drawings need.
    pub(super) terms: Terms,
    pub(super) observable_terms: Vec<Term>,
    pub(super) hidden_observables: Vec<(String, Term)>,
    pub(super) labels: Vec<(String, Term)>,
    pub(super) rewards: Vec<Rewards>,
    /// For an explicit model, the numbers of the first of the `rewards`.
    pub(super) reward_tables: RewardTables,
    pub(super) drawings: Vec<Drawing>,
    pub(super) enumerations: Vec<Vec<String>>,
}

impl Extra for Model {
    const NAME: &'static str = "model 2";
}

impl Model {
    pub(in crate::language::model) fn new(
        program: &Program,
        objective: Objective,
        layout: Layout,
        valuations: Vec<u64>,
        deadlocks: Vec<bool>,
    ) -> Self {
        let (mut labels, mut rewards) = (program.state_labels.clone(), program.rewards.clone());
        let (mut hidden_observables, mut drawings) = (program.hidden_observables.clone(), program.drawings.clone());
        let (observables, mut observable_terms): (_, Vec<_>) =
            program.observables.iter().map(|(one, placed)| (one.clone(), placed.term)).unzip();
        let mut roots: Vec<_> = observable_terms.iter_mut().collect();
        roots.extend(labels.iter_mut().chain(&mut hidden_observables).map(|label| &mut label.1));
        let items = rewards.iter_mut().flat_map(|structure| &mut structure.items);
        roots.extend(items.flat_map(|item| [&mut item.guard, &mut item.value]));
        for Drawing { pieces, x, y, condition } in &mut drawings {
            roots.extend([x, y, condition]);
            roots.extend(
                pieces
                    .iter_mut()
                    .filter_map(|piece| if let Piece::Value(term, ..) = piece { Some(term) } else { None }),
            );
        }
        let terms = program.terms.keeping(&mut roots);
        Self {
            kind: program.kind,
            constants: program.constants.clone(),
            variables: program.variables.clone(),
            arrays: program.arrays.clone(),
            observables,
            objective,
            layout,
            valuations,
            deadlocks,
            terms,
            observable_terms,
            hidden_observables,
            labels,
            rewards,
            reward_tables: program.explicit.as_ref().map(|model| model.reward_tables()).unwrap_or_default(),
            drawings,
            enumerations: program.enumerations.clone(),
        }
    }

    /// The same for a game whose states are copies of these, in their order.
    pub(in crate::language::model) fn over(self, origins: &[State]) -> Self {
        let deadlocks = origins.iter().filter_map(|origin| self.deadlocks.get(origin.index())).copied().collect();
        Self {
            valuations: origins.iter().flat_map(|&origin| self.valuation(origin)).copied().collect(),
            deadlocks,
            ..self
        }
    }

    /// The model that a game was built from, if it was.
    pub fn of(game: &Game) -> Option<&Self> {
        game.extras()
    }

    /// Its type.
    pub fn kind(&self) -> ModelType {
        self.kind
    }

    /// Its constants, with the values that they were built with.
    pub fn constants(&self) -> &[Constant] {
        &self.constants
    }

    /// Its variables, in the order of declaration.
    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    /// Its arrays. Their entries are among the variables.
    pub fn arrays(&self) -> &[Array] {
        &self.arrays
    }

    /// What she sees: the variables under `observables`, and then the named observables. In an `mdp`, the variables.
    pub fn observables(&self) -> &[Observable] {
        &self.observables
    }

    /// Its objective, with the way of winning that the text asks for.
    pub fn objective(&self) -> &Objective {
        &self.objective
    }

    pub(super) fn states(&self) -> impl Iterator<Item = State> + use<> {
        (0..(self.valuations.len() / self.layout.width) as u32).map(State)
    }

    /// The values of all variables in a state, packed. They compare as the valuations do, and ascend with the states.
    /// Under a formula of LTL, several states may have the same values and differ in what has happened before.
    ///
    /// # Panics
    /// For [`State::SINK`].
    pub fn valuation(&self, state: State) -> &[u64] {
        &self.valuations[state.index() * self.layout.width..][..self.layout.width]
    }

    /// The value of a variable, by its place in [`Model::variables`]. [`Variable::show`] writes it out.
    ///
    /// # Panics
    /// For [`State::SINK`].
    pub fn value(&self, state: State, variable: usize) -> i64 {
        self.layout.fields[variable].get(self.valuation(state))
    }

    pub(super) fn enter(&self, state: State, machine: &mut Machine<'_>) {
        self.layout.enter(self.valuation(state), machine);
    }

    /// The value of an observable in each state, where a truth is 0 or 1. Where the play has ended it may have no
    /// value, and is then NaN.
    pub fn observable_values(&self, observable: usize) -> Vec<f64> {
        self.values_of(self.observable_terms[observable])
    }

    pub(super) fn values_of(&self, term: Term) -> Vec<f64> {
        let mut machine = Machine::new(&self.terms);
        let value = |state| {
            self.enter(state, &mut machine);
            machine.value(term).unwrap_or(f64::NAN) + 0.0
        };
        self.states().map(value).collect()
    }
}
