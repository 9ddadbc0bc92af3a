//! Where the user's play stands.

mod choices;
mod composed;
mod odds;
mod rounds;

use alpaga::report::tell;
use alpaga::unstable::Outlook;
use alpaga::{Role, Simulator};
use serde::{Deserialize, Serialize};

pub use choices::{ActionChoice, Choices, ObservationChoice, Standing};
pub use composed::{ActionNamed, Composed, ComposedOf};
pub use odds::Odds;
pub use rounds::{Note, PastRound, PresentRound, Tone};

use choices::Offer;

use super::board::Highlight;
use super::page::Turned;
use super::record::{PlayOutcome, Record};
use super::scene::{Query, Scene};

/// The menu of starts lists this many cells. Any other has its own button under Solution.
const MOST_STARTS: usize = 100;
/// More moves than this are never made between two answers.
const MOST_OUTCOMES: usize = 64;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct PlayOf {
    pub record: Record,
    pub turned: Option<Turned>,
    pub shows_hint: bool,
    /// Whether to say what the shield allows, or what each action is worth.
    pub shows_shield: bool,
    /// Says nothing that tells whether she could have won.
    pub hides_verdict: bool,
    pub is_checked: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Play {
    /// Those of the record that it answers.
    pub seed: u32,
    pub moves: usize,
    /// Nothing while the first observation is still to be picked.
    pub present: Option<PresentRound>,
    pub highlight: Option<Highlight>,
    pub choices: Choices,
    pub notes: Vec<Note>,
    pub hint: Option<String>,
    /// The name of the action that the hint names.
    pub hinted: Option<String>,
    pub history: Vec<PastRound>,
    pub is_over: bool,
    pub can_undo: bool,
    /// Whether the strategy has a machine, and the state that the play has taken it to.
    pub machine: Option<Option<usize>>,
    /// The latest, each with the index of its move.
    pub outcomes: Vec<(usize, PlayOutcome)>,
}

fn outlook(scene: &Scene, simulator: &Simulator, shows_worths: bool) -> Option<Outlook> {
    let mut outlook = Outlook::of(&scene.run, simulator)?;
    if !shows_worths {
        outlook.worths.clear();
    }
    Some(outlook)
}

impl Query for PlayOf {
    type Answer = Play;

    fn answer(&self, scene: &Scene) -> Play {
        let replay = self.record.replay(scene);
        let (replay, game) = (replay.borrow(), &*scene.game);
        let simulator = &replay.simulator;
        let seen = simulator.rounds().iter().map(|round| game.observation(round.knowledge[0]));
        let outlook = outlook(scene, simulator, self.shows_shield && !self.hides_verdict);
        let outlook = outlook.as_ref();
        let hinted = self.shows_hint.then(|| simulator.hint().or_else(|| Some(outlook?.worths.first()?.0))).flatten();
        Play {
            seed: self.record.seed,
            moves: self.record.moves.len(),
            present: rounds::present(scene, simulator, outlook),
            highlight: rounds::highlight(scene, simulator, outlook),
            choices: match simulator.role() {
                Role::Player1 => Offer::of(scene, simulator, outlook, self.shows_shield)
                    .map_or(Choices::Nothing, |offer| offer.choices(self.turned)),
                Role::Player2 => choices::observations(scene, simulator, outlook, self.turned),
            },
            notes: rounds::notes(scene, simulator, self.hides_verdict),
            hint: self.shows_hint.then(|| rounds::hint(simulator, outlook.filter(|_| scene.kind.policy.optimises))),
            hinted: hinted.map(|action| game.action_name(action).to_owned()),
            history: rounds::history(scene, simulator),
            is_over: simulator.is_over(),
            can_undo: simulator.can_undo(),
            machine: scene.controller().map(|machine| machine.follow(seen)),
            outcomes: replay.outcomes[replay.outcomes.len().saturating_sub(MOST_OUTCOMES)..].to_vec(),
        }
    }
}

/// The entries of the menu of starts, among which is the chosen one.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct StartsOf(pub Option<usize>);

impl Query for StartsOf {
    type Answer = Vec<(Option<usize>, String)>;

    fn answer(&self, scene: &Scene) -> Self::Answer {
        let (cells, starts) = (scene.solution.winning_cells(), scene.starts());
        let listed = (0..starts.min(MOST_STARTS)).chain(self.0.filter(|index| (MOST_STARTS..starts).contains(index)));
        let entry = |index: usize| (Some(index), tell::knowledge(&scene.game, &cells[index], 4));
        [(None, "INIT".to_owned())].into_iter().chain(listed.map(entry)).collect()
    }
}
