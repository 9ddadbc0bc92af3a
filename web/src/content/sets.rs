//! Sets of states and of actions: by their names, or in a model's own words.

use alpaga::model::Knowledge;
use alpaga::report::tell;
use alpaga::write::set;
use alpaga::{Action, Game, State};
use serde::{Deserialize, Serialize};

use super::page::{Few, Page, Turned};
pub use super::scene::SetId;
use super::scene::{Query, Scene};

/// A set names this many states inside a button or a sentence, and this many on its own until it is unfolded.
const SHORT: usize = 12;
pub const FOLDED: usize = 24;
/// A sentence names this many actions.
const MOST_NAMED: usize = 12;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum SetText {
    Facts(Knowledge),
    Names(String),
}

impl SetText {
    /// For a button or a sentence.
    pub fn short(scene: &Scene, states: &[State]) -> Self {
        Self::of(scene, states, SHORT)
    }

    fn of(scene: &Scene, states: &[State], most: usize) -> Self {
        let known = scene.vocabulary().map(|vocabulary| vocabulary.knowledge(&scene.game, states));
        known.filter(|known| known.states > 0).map_or_else(|| Self::Names(set(&scene.game, states, most)), Self::Facts)
    }
}

/// A set that can be unfolded, or shown on the board.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct StateSet {
    pub id: SetId,
    pub states: usize,
    pub text: SetText,
}

impl StateSet {
    pub fn of(scene: &Scene, states: &[State]) -> Self {
        Self { id: scene.id_of(states), states: states.len(), text: SetText::of(scene, states, FOLDED) }
    }
}

/// A set by up to `most` of its names.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct MoreNames {
    pub set: SetId,
    pub most: usize,
}

impl Query for MoreNames {
    type Answer = (SetId, Option<String>);

    fn answer(&self, scene: &Scene) -> Self::Answer {
        (self.set, scene.states(self.set).map(|states| set(&scene.game, &states, self.most)))
    }
}

/// The states of a set one by one, each by the variables in which they differ.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ExactStates {
    pub set: SetId,
    pub turned: Option<Turned>,
}

impl Query for ExactStates {
    type Answer = Page<String>;

    fn answer(&self, scene: &Scene) -> Page<String> {
        let states = scene.states(self.set).unwrap_or_default();
        Page::of(states.len(), None, self.turned, |index| tell::hidden(&scene.game, states[index], &states))
    }
}

/// The names of up to `most` actions.
pub fn names(game: &Game, actions: &[Action], most: usize) -> Few<String> {
    Few::of(actions.iter().map(|&action| game.action_name(action).to_owned()), most)
}

/// Some actions for a sentence.
pub fn actions(game: &Game, actions: &[Action]) -> Few<String> {
    names(game, actions, MOST_NAMED)
}
