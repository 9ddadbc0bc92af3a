//! The same game for a Player 1 who sees something else.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::game::{Game, State};
use crate::language::vocabulary;
use crate::language::vocabulary::{Vocabulary, sensor_names};
use crate::objective::{Measure, Problem, ReductionError, RewardTable, Temporal};
use crate::support::budget::{Budget, Stop};

/// For each state a number, the same for two states that look alike.
pub type View = Vec<u32>;

/// The common refinement of two views, and the number of its classes.
pub fn common_refinement(first: &[u32], second: &[u32]) -> (View, usize) {
    let mut numbers = FxHashMap::default();
    let number = |pair| {
        let next = numbers.len() as u32;
        *numbers.entry(pair).or_insert(next)
    };
    let view = first.iter().copied().zip(second.iter().copied()).map(number).collect();
    (view, numbers.len())
}

/// What she could see of a game. Views are over its states or, under a formula, over those of its arena.
pub struct Sight<'a> {
    game: &'a Game,
    pub graph: &'a Game,
    pub model: &'a dyn Vocabulary,
}

impl<'a> Sight<'a> {
    pub fn of(game: &'a Game, model: &'a dyn Vocabulary) -> Self {
        let graph = Temporal::of(game).map_or(game, |temporal| &temporal.problem.arena.graph);
        Self { game, graph, model: vocabulary(graph).unwrap_or(model) }
    }

    /// What she sees as it is.
    pub fn own(&self) -> View {
        self.graph.states().map(|state| self.graph.observation(state).0).collect()
    }

    /// Only the end of the play.
    pub fn blind(&self) -> View {
        let seen = |state| if self.graph.is_open(state) { u32::MAX } else { self.graph.observation(state).0 };
        self.graph.states().map(seen).collect()
    }

    /// The sensors that she has.
    pub fn seen(&self) -> BTreeMap<&'a str, View> {
        let sensors = self.model.sensors().into_iter();
        let places = sensors.flat_map(|(name, places)| places.into_iter().map(move |at| (name, at)));
        self.by_name(places.map(|(name, at)| (name, self.model.observable_classes(at))))
    }

    /// The hidden variables and the shut observables.
    pub fn hidden(&self) -> BTreeMap<&'a str, View> {
        let (model, names) = (self.model, sensor_names(self.model.variables(), self.model.arrays()));
        let hidden = (0..names.len()).filter(|&at| !model.variables()[at].seen);
        let hidden = hidden.map(|at| (names[at], model.variable_classes(self.graph.states(), at)));
        self.by_name(hidden.chain(model.hidden_observable_classes(self.graph)))
    }

    /// The entries of an array are one sensor. So are an observable and a variable that share a name.
    fn by_name(&self, offered: impl Iterator<Item = (&'a str, View)>) -> BTreeMap<&'a str, View> {
        let mut views = BTreeMap::new();
        for (name, mut view) in offered {
            self.graph.states().filter(|&state| !self.graph.is_open(state)).for_each(|state| view[state.index()] = 0);
            views.entry(name).and_modify(|other: &mut View| *other = common_refinement(other, &view).0).or_insert(view);
        }
        views
    }

    /// The game under a view with that many classes. `None` if the model then has an error.
    pub fn seeing(&self, view: &[u32], classes: usize, budget: &mut Budget<'_>) -> Result<Option<Game>, Stop> {
        let problem = match Temporal::of(self.game) {
            Some(temporal) => temporal.problem.seeing(view),
            None => match self.game.with_view(|state| view[state.index()]) {
                seeing if seeing.observations().len() == classes => return Ok(Some(seeing)),
                // That game has more observations because it shows her the priority.
                _ => Problem::of_parity(self.game).seeing(view),
            },
        };
        match problem.into_game(budget) {
            Ok(seeing) => Ok(Some(seeing)),
            Err(ReductionError::Undefined(_)) => Ok(None),
            Err(ReductionError::Stopped(stop)) => Err(stop),
        }
    }

    /// The same with the game's measure and rewards.
    pub fn measuring(&self, view: &[u32], classes: usize, budget: &mut Budget<'_>) -> Result<Option<Game>, Stop> {
        let Some((game, measure)) = self.seeing(view, classes, budget)?.zip(Measure::of(self.game)) else {
            return Ok(None);
        };
        // States that now look alike may have different actions.
        let game = game.without_local_actions().with_extra(measure.clone());
        let Some(temporal) = Temporal::of(&game).filter(|_| RewardTable::of(self.game).is_some()) else {
            return Ok(Some(game));
        };
        let origin = |state: State| game.is_open(state).then(|| temporal.origin(state));
        let table = RewardTable::of(self.graph).and_then(|table| table.over(game.states().map(origin)));
        Ok(table.map(|table| game.with_extra(table)))
    }
}
