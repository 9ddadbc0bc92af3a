//! An action that the user has put together from its arguments.

use alpaga::Action;
use alpaga::report::tell;
use serde::{Deserialize, Serialize};

use super::choices::{ActionChoice, Offer};
use super::outlook;
use crate::content::record::Record;
use crate::content::scene::{Query, Scene};

/// The action of that name, if there is one.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ActionNamed(pub String);

impl Query for ActionNamed {
    type Answer = Option<Action>;

    fn answer(&self, scene: &Scene) -> Option<Action> {
        scene.game.action(&self.0)
    }
}

/// How the action of that name stands in a play. It is apart from the round, which need not be told again at each change.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ComposedOf {
    pub name: String,
    pub record: Record,
    /// As for the round.
    pub shows_shield: bool,
    pub hides_verdict: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Composed {
    pub name: String,
    /// Nothing if no action has that name.
    pub choice: Option<ActionChoice>,
    /// Why the shield bars it.
    pub risk: Option<String>,
}

impl Query for ComposedOf {
    type Answer = Composed;

    fn answer(&self, scene: &Scene) -> Composed {
        let replay = self.record.replay(scene);
        let simulator = &replay.borrow().simulator;
        let outlook = outlook(scene, simulator, self.shows_shield && !self.hides_verdict);
        let offer = Offer::of(scene, simulator, outlook.as_ref(), self.shows_shield);
        let found = offer.as_ref().zip(scene.game.action(&self.name));
        let risk = found
            .filter(|(offer, action)| offer.bars(*action))
            .and_then(|(offer, action)| Some(tell::risk(&scene.game, &simulator.risk(action)?, offer.knowledge)));
        Composed { name: self.name.clone(), choice: found.map(|(offer, action)| offer.choice(action)), risk }
    }
}
