//! Some knowledge on the board.

use alpaga::State;
use alpaga::report::board::{Picture, Spread, spreads};
use serde::{Deserialize, Serialize};

use super::scene::{Query, Scene, SetId};

/// What a board or a graph is to show.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Highlight {
    pub title: String,
    pub set: SetId,
    /// Where the play really is, for those who may know.
    pub truth: Option<State>,
}

impl Highlight {
    pub fn of(title: impl Into<String>, set: SetId) -> Self {
        Self { title: title.into(), set, truth: None }
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct BoardOf(pub Highlight);

#[derive(Serialize, Deserialize)]
pub struct Board {
    pub caption: String,
    pub body: Body,
    pub shows_truth: bool,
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
        let (game, Highlight { title, set, truth }) = (&*scene.game, &self.0);
        let (states, truth) =
            scene.states(*set).map_or_else(|| (game.initial().into(), None), |states| (states, *truth));
        let body = match scene.sheet() {
            Some(sheet) => Body::Picture(sheet.picture(game, &states, truth)),
            None => Body::Variables(spreads(game, &states, truth)),
        };
        let caption = if *states == [State::SINK] { "SINK: the play has left the board" } else { title };
        Board { caption: caption.to_owned(), body, shows_truth: truth.is_some() }
    }
}
