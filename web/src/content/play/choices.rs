//! What the user can do next: show her an observation, or play an action.

use alpaga::model::Fact;
use alpaga::report::tell::{self, Availability};
use alpaga::unstable::{ActionFamilies, ActionFamily, Outlook, percent};
use alpaga::{Action, Observation, Simulator, State};
use serde::{Deserialize, Serialize};

use crate::content::page::{Page, Turned};
use crate::content::reason::{Risks, risks};
use crate::content::scene::Scene;
use crate::content::sets::SetText;

/// With more actions than this, those that are not possible are left out.
const MOST_MARKED: usize = 40;

#[derive(Serialize, Deserialize)]
pub enum Choices {
    Observations(Page<ObservationChoice>),
    /// With how many are left out, and why the shield bars some.
    Actions {
        /// The families that have too many actions on offer for the list.
        composed: Vec<ActionFamily>,
        page: Page<ActionChoice>,
        left_out: usize,
        has_worths: bool,
        barred: Option<Risks>,
    },
    /// Player 1's play is over.
    Nothing,
}

#[derive(Serialize, Deserialize)]
pub struct ObservationChoice {
    pub observation: Observation,
    /// What tells it from the others.
    pub cue: String,
    pub priority: Option<String>,
    /// How likely it is under her belief, if it is one of several.
    pub chance: Option<String>,
    /// What she then knows: the states, or a model's hidden variables if it has any.
    pub states: Option<SetText>,
    pub unseen: Option<Vec<Fact>>,
}

#[derive(Serialize, Deserialize)]
pub struct ActionChoice {
    pub action: Action,
    pub name: String,
    pub standing: Standing,
    /// What she gets from here on if she plays it, and then plays as well as she can.
    pub worth: Option<String>,
}

/// How an action stands in the present round.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Standing {
    Open,
    /// It is not possible in some of the states.
    Doubtful,
    /// It is possible in none.
    Impossible,
    Allowed,
    Barred,
}

pub fn observations(
    scene: &Scene,
    simulator: &Simulator,
    outlook: Option<&Outlook>,
    turned: Option<Turned>,
) -> Choices {
    let (game, cells) = (&*scene.game, simulator.choices());
    let mut observations: Vec<_> = cells.iter().map(|cell| game.observation(cell[0])).collect();
    // An only way to go on is told by how it differs from the present.
    let going_on = cells.iter().filter(|cell| game.inside_safe(cell) && !game.inside_target(cell)).count();
    observations
        .extend(simulator.current().filter(|_| going_on == 1).map(|round| game.observation(round.knowledge[0])));
    let cues = tell::cues(game, &observations, 4);
    let step = outlook.map(|outlook| &outlook.belief).zip(simulator.current().and_then(|round| round.action));
    let chances = step.filter(|_| cells.len() > 1).map(|(belief, action)| belief.chances(game, action, cells));
    Choices::Observations(Page::of(cells.len(), None, turned, |index| {
        let unseen = scene.vocabulary().map(|vocabulary| vocabulary.knowledge(game, &cells[index]).hidden);
        ObservationChoice {
            observation: observations[index],
            cue: cues[index].clone(),
            priority: scene.priority(&cells[index]),
            chance: chances.as_ref().map(|chances| percent(chances[index])),
            states: unseen.is_none().then(|| SetText::short(scene, &cells[index])),
            unseen: unseen.filter(|facts| !facts.is_empty()),
        }
    }))
}

/// Her actions in the present round, with what the shield says of them if the user may know that.
pub struct Offer<'a> {
    scene: &'a Scene,
    simulator: &'a Simulator,
    outlook: Option<&'a Outlook>,
    pub knowledge: &'a [State],
    is_shielded: bool,
}

impl<'a> Offer<'a> {
    /// Nothing once the play is over.
    pub fn of(
        scene: &'a Scene,
        simulator: &'a Simulator,
        outlook: Option<&'a Outlook>,
        shows_shield: bool,
    ) -> Option<Self> {
        let knowledge = &simulator.current().filter(|_| !simulator.is_over())?.knowledge;
        let is_shielded = shows_shield && scene.kind.policy.is_shield && !simulator.allowed().is_empty();
        Some(Self { scene, simulator, outlook, knowledge, is_shielded })
    }

    fn standing(&self, action: Action) -> Standing {
        let game = &*self.scene.game;
        match tell::availability(game, self.knowledge, action) {
            _ if self.is_shielded && self.simulator.allowed().binary_search(&action).is_ok() => Standing::Allowed,
            Availability::Never if game.is_totalized() => Standing::Impossible,
            _ if self.is_shielded => Standing::Barred,
            Availability::NotIn(_) if game.is_totalized() => Standing::Doubtful,
            _ => Standing::Open,
        }
    }

    pub fn bars(&self, action: Action) -> bool {
        self.is_shielded && self.standing(action) == Standing::Barred
    }

    pub fn choice(&self, action: Action) -> ActionChoice {
        let worth = self.outlook.and_then(|outlook| outlook.worths.iter().find(|entry| entry.0 == action));
        let (name, worth) = (self.scene.game.action_name(action).to_owned(), worth.map(|entry| entry.1.clone()));
        ActionChoice { action, name, standing: self.standing(action), worth }
    }

    pub fn choices(&self, turned: Option<Turned>) -> Choices {
        let (game, knowledge) = (&*self.scene.game, self.knowledge);
        let offered = if game.actions().len() > MOST_MARKED {
            game.distinct_actions(knowledge)
        } else {
            game.actions().collect()
        };
        let (left_out, families) =
            (game.actions().len() - offered.len(), self.scene.remember((), || ActionFamilies::of(game)));
        let (composed, listed) = families.partition(offered);
        let barred: Vec<_> = listed.iter().filter(|&&action| self.bars(action)).collect();
        let reasons = barred.iter().filter_map(|&&action| Some((action, self.simulator.risk(action)?)));
        Choices::Actions {
            composed: composed.into_iter().cloned().collect(),
            page: Page::of(listed.len(), None, turned, |index| self.choice(listed[index])),
            left_out,
            has_worths: self.outlook.is_some_and(|outlook| !outlook.worths.is_empty()),
            barred: (!barred.is_empty()).then(|| risks(game, knowledge, reasons, barred.len())),
        }
    }
}
