//! Some knowledge on the board.

use alpaga::State;
use alpaga::report::board::{Picture, Spread, spreads};
use alpaga::unstable::{shaded_picture, shaded_spreads};
use serde::{Deserialize, Serialize};

use super::scene::{BeliefId, Query, Scene, SetId};

/// What a board or a graph is to show.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Highlight {
    pub title: String,
    pub set: SetId,
    /// Where the play really is, for those who may know.
    pub truth: Option<State>,
    /// How likely each of the states is.
    pub belief: Option<BeliefId>,
}

impl Highlight {
    pub fn of(title: impl Into<String>, set: SetId) -> Self {
        Self { title: title.into(), set, truth: None, belief: None }
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct BoardOf(pub Highlight);

#[derive(Serialize, Deserialize)]
pub struct Board {
    pub caption: String,
    pub body: Body,
    pub shows_truth: bool,
    /// Whether anything on it has a probability.
    pub is_shaded: bool,
}

#[derive(Serialize, Deserialize)]
pub enum Body {
    Picture(Picture),
    /// For a model with no `draw`.
    Variables(Vec<Spread>),
}

impl Query for BoardOf {
    type Answer = Board;

    fn answer(&self, scene: &Scene) -> Board {
        let (game, Highlight { title, set, truth, belief }) = (&*scene.game, &self.0);
        let (states, truth, belief) = match scene.states(*set) {
            Some(states) => (states, *truth, belief.and_then(|belief| scene.belief(belief))),
            None => (game.initial().into(), None, None),
        };
        let body = match (scene.sheet(), belief) {
            (Some(sheet), Some(belief)) => Body::Picture(shaded_picture(sheet, game, belief.weights(), truth)),
            (Some(sheet), None) => Body::Picture(sheet.picture(game, &states, truth)),
            (None, Some(belief)) => Body::Variables(shaded_spreads(game, belief.weights(), truth)),
            (None, None) => Body::Variables(spreads(game, &states, truth)),
        };
        let is_shaded = match &body {
            Body::Picture(picture) => picture.shapes.iter().any(|shape| shape.percent.is_some()),
            Body::Variables(all) => all.iter().flat_map(|spread| &spread.values).any(|value| value.percent.is_some()),
        };
        let caption = if *states == [State::SINK] { "SINK: the play has left the board" } else { title };
        Board { caption: caption.to_owned(), body, shows_truth: truth.is_some(), is_shaded }
    }
}
